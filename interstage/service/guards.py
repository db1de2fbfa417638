"""Who is answered: the service's own host names, its own page, and the holder of the token."""

import secrets
from collections.abc import Iterable
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from interstage.service.api.replies import Refusal
from interstage.service.exchange import http_response

_LOOPBACK_NAMES = ("localhost", "127.0.0.1", "::1")
_SECURITY_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


class Guard:
    """Middleware that refuses a request with a wrong host name, origin or token, and adds security headers.

    Only the routes under /v1 need the token. The page, the description and /healthz hold no one's data.
    """

    def __init__(self, app: ASGIApp, hosts: Iterable[str], token: str | None) -> None:
        self._app = app
        self._token = token
        self._hosts = {_without_port(host) or host.lower() for host in hosts} | set(_LOOPBACK_NAMES)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_SECURITY_HEADERS)
            await send(message)

        refusal = self._refusal(scope)
        if refusal:
            await http_response(refusal.reply)(scope, receive, send_with_headers)
        else:
            await self._app(scope, receive, send_with_headers)

    def _refusal(self, scope: Scope) -> Refusal | None:
        headers = Headers(scope=scope)
        host = headers.get("host", "").lower()
        own_address = scope["server"][0]
        if _without_port(host) not in self._hosts | {own_address}:
            text = (
                "The service does not answer to this host name. Start it with --allow-host NAME if it should."
            )
            return Refusal.about("Host", "host", text)
        if _is_from_another_site(headers, scope["method"], host):
            return Refusal.about("Origin", "cross_site", "The service does not answer other sites' pages.")
        if self._token and scope["path"].startswith("/v1") and not _has_token(headers, self._token):
            text = "The token is missing or wrong. Send it as 'Authorization: Bearer TOKEN'."
            return Refusal.about("Authorization", "token", text)
        return None


def _is_from_another_site(headers: Headers, method: str, host: str) -> bool:
    """Whether another site's page made the request. A link that the user follows from there does not count."""
    origin = headers.get("origin", f"http://{host}").lower()
    if origin not in (f"http://{host}", f"https://{host}"):
        return True
    follows_link = method == "GET" and headers.get("sec-fetch-mode") == "navigate"
    return headers.get("sec-fetch-site") in ("cross-site", "same-site") and not follows_link


def _has_token(headers: Headers, token: str) -> bool:
    scheme, _, given = headers.get("authorization", "").partition(" ")
    return scheme.lower() == "bearer" and secrets.compare_digest(given.encode(), token.encode())


def _without_port(host: str) -> str | None:
    """The name in a Host header, or None if it is malformed."""
    try:
        return urlsplit(f"//{host}").hostname
    except ValueError:
        return None
