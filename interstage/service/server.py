"""Starting and stopping the service."""

import asyncio
import errno
import ipaddress
import math
import socket
import sys
from collections.abc import Sequence
from contextlib import suppress

import uvicorn

from interstage.service.app import application
from interstage.service.guards import Guard
from interstage.service.limits import DEFAULT_MEMORY, DEFAULT_WORKERS, SHORTEST_TOKEN, Limits
from interstage.service.processes.child import Lost
from interstage.service.processes.pool import Pool
from scenarios.errors import InputError

_MAKE_ONE = 'Make one with: python -c "import secrets; print(secrets.token_urlsafe())"'


def serve(
    host: str,
    port: int,
    *,
    queue: int,
    time_limit: float,
    workers: int | None = None,
    memory: int | None = None,
    token: str | None = None,
    allow_hosts: Sequence[str] = (),
) -> None:
    """Answer requests until the process is interrupted. The arguments are the flags of `interstage serve`."""
    if not 0 < time_limit < math.inf:
        raise InputError(f"--time-limit: must be above 0, not {time_limit:g}.", field="time_limit")
    family, address = _resolved(host, port)
    local = ipaddress.ip_address(address[0]).is_loopback
    _check_token(token, host, local)
    names = [host, *allow_hosts, *([] if local else [socket.gethostname()])]
    with _listening(family, address, host) as listener, suppress(KeyboardInterrupt):
        pool = Pool(Limits(workers or DEFAULT_WORKERS, queue, time_limit, memory or DEFAULT_MEMORY))
        config = uvicorn.Config(
            Guard(application(pool, bool(token)), names, token),
            ws="none",
            lifespan="off",
            log_level="warning",
            access_log=False,
            proxy_headers=False,
            timeout_graceful_shutdown=2,
        )
        asyncio.run(_Server(config, pool, _url(listener)).run_on(listener))


class _Server(uvicorn.Server):
    def __init__(self, config: uvicorn.Config, pool: Pool, url: str) -> None:
        super().__init__(config)
        self._pool, self._url = pool, url

    async def run_on(self, listener: socket.socket) -> None:
        """Clients that connect while the first worker warms up wait for it."""
        print("Warming up the models.", file=sys.stderr)
        try:
            await self._pool.start()
            print(f"Interstage is at {self._url} (Ctrl-C stops it)", file=sys.stderr)
            await self.serve([listener])
        except Lost:
            raise SystemExit("Error: the first worker could not start.") from None
        finally:
            await self._pool.close()

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        """The workers go first, so that the requests in hand are answered at once."""
        await self._pool.close()
        await super().shutdown(sockets)


def _resolved(host: str, port: int) -> tuple[socket.AddressFamily, tuple]:
    """IPv4 if the name has both."""
    try:
        family, *_, address = min(socket.getaddrinfo(host, port, type=socket.SOCK_STREAM))
    except (OSError, UnicodeError):
        raise InputError(f"--host: '{host}' is no address or known name.", field="host") from None
    return family, address


def _check_token(token: str | None, host: str, local: bool) -> None:
    if not token and not local:
        raise InputError(
            f"Other computers can reach {host}, so it needs a token. Set INTERSTAGE_TOKEN or give --token. {_MAKE_ONE}",
            field="token",
        )
    if token and (len(token) < SHORTEST_TOKEN or not all("!" <= c <= "~" for c in token)):
        raise InputError(
            f"The token must be {SHORTEST_TOKEN} or more ASCII characters, with no spaces. {_MAKE_ONE}",
            field="token",
        )


def _listening(family: socket.AddressFamily, address: tuple, host: str) -> socket.socket:
    try:
        listener = socket.create_server(address, family=family, backlog=1024)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            text = (
                f"Port {address[1]} is in use. Stop the program that has it, or choose another with --port."
            )
            raise InputError(text, field="port") from None
        raise InputError(
            f"Cannot listen on {host}, port {address[1]}: {error.strerror}. Check --host and --port.",
            field="host",
        ) from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def _url(listener: socket.socket) -> str:
    host, port, *_ = listener.getsockname()
    if ipaddress.ip_address(host).is_unspecified:
        host = socket.gethostname()
    return f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"
