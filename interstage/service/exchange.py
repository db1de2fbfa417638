"""One request's way to a worker and back."""

import asyncio
from contextlib import AbstractContextManager, suppress

from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response
from starlette.types import Receive, Scope, Send

from interstage.service.api.replies import Refusal, Reply, json_bytes
from interstage.service.api.routes import STREAM, Route
from interstage.service.limits import SENDING_SECONDS
from interstage.service.processes.messages import ProgressUpdate, Task
from interstage.service.processes.pool import Pool
from scenarios.limits import MEGABYTE

_DRAINING_SECONDS = 2.0  # for which the rest of a refused body is read, so that its sender gets the refusal


def http_response(reply: Reply) -> Response:
    return Response(reply.content, reply.status, reply.headers, reply.media_type)


class Exchange(Response):
    """Reads a request's body, has a worker answer it, and sends the progress and the reply.

    It is a response, and reads the body itself, because it must also listen for the client hanging up.
    `ticket` comes from `Tickets.hold`, and `format` is that of a report.
    """

    def __init__(
        self,
        pool: Pool,
        path: str,
        route: Route,
        ticket: AbstractContextManager[asyncio.Event],
        format: str = "",
    ) -> None:
        super().__init__()
        self._pool = pool
        self._path = path
        self._route = route
        self._ticket = ticket
        self._format = format
        self._streaming = False  # whether a line of progress has been sent

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        request = Request(scope, receive)
        body = _BodyReader(receive)
        try:
            self._check_headers(request)
            with self._pool.admit(), self._ticket as stop:
                task = Task(
                    path=self._path,
                    format=self._format,
                    content_type=request.headers["content-type"],
                    body=await self._read(body, _announced_size(request)),
                    seconds=self._pool.limits.seconds,
                )
                reply = await self._run(task, request, send, stop)
        except ClientDisconnect:
            return
        except Refusal as refusal:
            reply = refusal.reply
            # A client that sent "Expect: 100-continue" holds its body back until it is asked for it.
            if "expect" not in request.headers:
                await body.drain()
        if self._streaming:
            last_line = b'{"status": %d, "body": %s}\n' % (reply.status, reply.content)
            await send({"type": "http.response.body", "body": last_line})
        else:
            await http_response(reply)(scope, receive, send)

    def _check_headers(self, request: Request) -> None:
        media_type = request.headers.get("content-type", "").partition(";")[0].strip().lower()
        if media_type != self._route.request_type:
            raise Refusal.about("Content-Type", "media_type", f"Send the body as {self._route.request_type}.")
        self._check_size(_announced_size(request))

    def _check_size(self, size: int) -> None:
        if size > self._route.max_bytes:
            limit = self._route.max_bytes // MEGABYTE
            text = f"This is larger than the service's limit of {limit} MB. The command line takes more."
            raise Refusal.about("body", "too_large", text)

    async def _read(self, body: "_BodyReader", announced_size: int) -> bytes:
        """Read the whole body. Refuse one that is too large, too slow, or shorter than it was announced to be."""
        content = bytearray()
        try:
            async with asyncio.timeout(SENDING_SECONDS):
                while body.has_more:
                    content += await body.next_chunk()
                    self._check_size(len(content))
        except TimeoutError:
            text = f"The request did not arrive within {SENDING_SECONDS:g} s."
            if announced_size:
                text += " " + _shortfall(len(content), announced_size)
            raise Refusal.about("body", "too_slow", text) from None
        if len(content) < announced_size:
            text = f"The request was cut short. {_shortfall(len(content), announced_size)} Send it again."
            raise Refusal.about("body", "input", text)
        return bytes(content)

    async def _run(self, task: Task, request: Request, send: Send, stop: asyncio.Event) -> Reply:
        """Wait for the worker's reply, and cancel the work if the client hangs up first."""
        wants_progress = STREAM in request.headers.get("accept", "") and self._route.can_stream

        async def on_progress(update: ProgressUpdate) -> None:
            if wants_progress:
                await self._send_progress(update, send)

        work = asyncio.create_task(self._pool.run(task, on_progress, stop))
        hang_up = asyncio.ensure_future(request.receive())
        try:
            await asyncio.wait((work, hang_up), return_when=asyncio.FIRST_COMPLETED)
            if not work.done():
                raise ClientDisconnect
            return work.result()
        finally:
            work.cancel()
            hang_up.cancel()

    async def _send_progress(self, update: ProgressUpdate, send: Send) -> None:
        if not self._streaming:
            self._streaming = True
            headers = [(b"content-type", STREAM.encode())]
            await send({"type": "http.response.start", "status": 200, "headers": headers})
        line = json_bytes(update._asdict()) + b"\n"
        await send({"type": "http.response.body", "body": line, "more_body": True})


def _announced_size(request: Request) -> int:
    """The body's length in bytes as the headers give it, or 0 if they do not."""
    return int(request.headers.get("content-length", 0))


def _shortfall(size: int, announced_size: int) -> str:
    return f"Only {size:,} of its {announced_size:,} bytes came."


class _BodyReader:
    """Reads a request's body chunk by chunk, and remembers whether any is left."""

    def __init__(self, receive: Receive) -> None:
        self._receive = receive
        self.has_more = True

    async def next_chunk(self) -> bytes:
        message = await self._receive()
        if message["type"] == "http.disconnect":
            raise ClientDisconnect
        self.has_more = message.get("more_body", False)
        return message.get("body", b"")

    async def drain(self) -> None:
        """Read and drop the rest. A client that is cut off while it sends would never read the refusal."""
        with suppress(ClientDisconnect, TimeoutError):
            async with asyncio.timeout(_DRAINING_SECONDS):
                while self.has_more:
                    await self.next_chunk()
