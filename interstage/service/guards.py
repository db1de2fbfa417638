"""Who is answered: the service's own host names, its own page, and the holder of the token."""

import secrets
from collections.abc import Iterable
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from interstage.service.api.replies import Refusal
from interstage.service.exchange import response

_ALWAYS = ("localhost", "127.0.0.1", "::1")
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


class Guard:
    """The page, the description and /healthz hold no one's data, and need no token."""

    def __init__(self, app: ASGIApp, hosts: Iterable[str], token: str | None) -> None:
        self._app, self._token = app, token
        self._hosts = {_name(host) or host.lower() for host in hosts} | set(_ALWAYS)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def stamped(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        refusal = self._refusal(scope)
        await (response(refusal.reply) if refusal else self._app)(scope, receive, stamped)

    def _refusal(self, scope: Scope) -> Refusal | None:
        headers = Headers(scope=scope)
        host = headers.get("host", "").lower()
        if _name(host) not in self._hosts | {scope["server"][0]}:
            text = (
                "The service does not answer to this host name. Start it with --allow-host NAME if it should."
            )
            return Refusal.about("Host", "host", text)
        origin = headers.get("origin", f"http://{host}").lower()
        foreign = headers.get("sec-fetch-site") in ("cross-site", "same-site")
        by_link = scope["method"] == "GET" and headers.get("sec-fetch-mode") == "navigate"
        if origin not in (f"http://{host}", f"https://{host}") or (foreign and not by_link):
            return Refusal.about("Origin", "cross_site", "The service does not answer other sites' pages.")
        if self._token and scope["path"].startswith("/v1"):
            scheme, _, given = headers.get("authorization", "").partition(" ")
            if scheme.lower() != "bearer" or not secrets.compare_digest(given.encode(), self._token.encode()):
                text = "The token is missing or wrong. Send it as 'Authorization: Bearer TOKEN'."
                return Refusal.about("Authorization", "token", text)
        return None


def _name(host: str) -> str | None:
    """Without the port."""
    try:
        return urlsplit(f"//{host}").hostname
    except ValueError:
        return None
