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
from interstage.service.limits import SHORTEST_TOKEN, Limits
from interstage.service.processes.pool import Pool
from interstage.service.processes.worker_process import WorkerLost
from interstage.service.resources import available_resources, default_memory, default_workers, memory_warning
from scenarios.errors import InputError

_SHUTDOWN_SECONDS = 2  # for the last replies to be sent after Ctrl-C
_BACKLOG = 1024  # connections that may wait to be accepted, as all do while the first worker warms up
_HOW_TO_MAKE_A_TOKEN = 'Make one with: python -c "import secrets; print(secrets.token_urlsafe())"'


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
    family, address = _resolve(host, port)
    is_loopback = ipaddress.ip_address(address[0]).is_loopback
    _check_token(token, host, is_loopback)
    host_names = [host, *allow_hosts]
    if not is_loopback:
        host_names.append(socket.gethostname())
    with _listen(family, address, host) as listener, suppress(KeyboardInterrupt):
        pool = Pool(_limits(workers, queue, time_limit, memory))
        config = uvicorn.Config(
            Guard(application(pool, needs_token=bool(token)), host_names, token),
            ws="none",
            lifespan="off",
            log_level="warning",
            access_log=False,
            proxy_headers=False,
            timeout_graceful_shutdown=_SHUTDOWN_SECONDS,
        )
        asyncio.run(_PooledServer(config, pool, _url(listener)).run_on(listener))


class _PooledServer(uvicorn.Server):
    """A uvicorn server that starts and closes the pool of workers with itself."""

    def __init__(self, config: uvicorn.Config, pool: Pool, url: str) -> None:
        super().__init__(config)
        self._pool = pool
        self._url = url

    async def run_on(self, listener: socket.socket) -> None:
        """Warm up the first worker, and then serve. Clients that connect in the meantime wait."""
        print("Warming up the models.", file=sys.stderr)
        try:
            await self._pool.start()
            print(f"Interstage is at {self._url} (Ctrl-C stops it)", file=sys.stderr)
            await self.serve([listener])
        except WorkerLost:
            raise SystemExit("Error: the first worker could not start.") from None
        finally:
            await self._pool.close()

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        """Close the pool first, so that the requests in hand are answered at once."""
        await self._pool.close()
        await super().shutdown(sockets)


def _limits(workers: int | None, queue: int, seconds: float, memory: int | None) -> Limits:
    """Complete the flags with defaults that fit this computer or container, and warn if the result does not fit."""
    resources = available_resources()
    workers = workers or default_workers(resources, memory)
    memory = memory or default_memory(resources, workers)
    limits = Limits(workers, queue, seconds, memory)
    warning = memory_warning(resources, limits)
    if warning:
        print(warning, file=sys.stderr)
    return limits


def _resolve(host: str, port: int) -> tuple[socket.AddressFamily, tuple]:
    """The address family and the socket address of a host. IPv4 is chosen if the name has IPv6 too."""
    try:
        family, *_, address = min(socket.getaddrinfo(host, port, type=socket.SOCK_STREAM))
    except (OSError, UnicodeError):
        raise InputError(f"--host: '{host}' is no address or known name.", field="host") from None
    return family, address


def _check_token(token: str | None, host: str, is_loopback: bool) -> None:
    if not token and not is_loopback:
        raise InputError(
            f"Other computers can reach {host}, so it needs a token. Set INTERSTAGE_TOKEN or give --token. "
            f"{_HOW_TO_MAKE_A_TOKEN}",
            field="token",
        )
    if not token:
        return
    is_visible_ascii = all("!" <= character <= "~" for character in token)
    if len(token) < SHORTEST_TOKEN or not is_visible_ascii:
        raise InputError(
            f"The token must be {SHORTEST_TOKEN} or more ASCII characters, with no spaces. {_HOW_TO_MAKE_A_TOKEN}",
            field="token",
        )


def _listen(family: socket.AddressFamily, address: tuple, host: str) -> socket.socket:
    try:
        listener = socket.create_server(address, family=family, backlog=_BACKLOG)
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
    if ":" in host:  # IPv6
        host = f"[{host}]"
    return f"http://{host}:{port}/"
