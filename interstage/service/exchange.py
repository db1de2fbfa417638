"""One request's way to a worker and back."""

import asyncio
from contextlib import suppress

from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response
from starlette.types import Receive, Scope, Send

from interstage.service.api.replies import Refusal, Reply, encoded
from interstage.service.api.routes import STREAM, Route
from interstage.service.limits import SENDING_SECONDS
from interstage.service.processes.pool import Pool
from interstage.service.processes.wire import Step, Task
from interstage.service.tickets import Stopper
from scenarios.limits import MEGABYTE

_DRAINING_SECONDS = 2.0


def response(reply: Reply) -> Response:
    return Response(reply.content, reply.status, reply.headers, reply.media_type)


class Exchange(Response):
    """A response that reads the body itself, since it must also listen for the client hanging up."""

    def __init__(self, pool: Pool, path: str, route: Route, stopper: Stopper, format: str = "") -> None:
        super().__init__()
        self._pool, self._path, self._route, self._format = pool, path, route, format
        self._stopper, self._streaming = stopper, False

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        request, body = Request(scope, receive), _Body(receive)
        try:
            self._check(request)
            with self._pool.seat(), self._stopper as stop:
                content = await self._content(body)
                kind, seconds = request.headers["content-type"], self._pool.limits.seconds
                reply = await self._reply(
                    Task(self._path, self._format, kind, content, seconds), request, send, stop
                )
        except ClientDisconnect:
            return
        except Refusal as refusal:
            reply = refusal.reply
            if "expect" not in request.headers:
                await body.drain()
        if self._streaming:
            line = b'{"status": %d, "body": %s}\n' % (reply.status, reply.content)
            await send({"type": "http.response.body", "body": line})
        else:
            await response(reply)(scope, receive, send)

    def _check(self, request: Request) -> None:
        if request.headers.get("content-type", "").partition(";")[0].strip().lower() != self._route.takes:
            raise Refusal.about("Content-Type", "media_type", f"Send the body as {self._route.takes}.")
        self._check_size(int(request.headers.get("content-length", 0)))

    def _check_size(self, size: int) -> None:
        if size > self._route.most_bytes:
            limit = self._route.most_bytes // MEGABYTE
            text = f"This is larger than the service's limit of {limit} MB. The command line takes more."
            raise Refusal.about("body", "too_large", text)

    async def _content(self, body: "_Body") -> bytes:
        content = bytearray()
        try:
            async with asyncio.timeout(SENDING_SECONDS):
                while body.more:
                    content += await body.chunk()
                    self._check_size(len(content))
        except TimeoutError:
            text = f"The request did not arrive within {SENDING_SECONDS:g} s."
            raise Refusal.about("body", "too_slow", text) from None
        return bytes(content)

    async def _reply(self, task: Task, request: Request, send: Send, stop: asyncio.Event) -> Reply:
        wanted = STREAM in request.headers.get("accept", "") and STREAM in self._route.gives

        async def report(step: Step) -> None:
            if not wanted:
                return
            if not self._streaming:
                self._streaming = True
                headers = [(b"content-type", STREAM.encode())]
                await send({"type": "http.response.start", "status": 200, "headers": headers})
            await send(
                {"type": "http.response.body", "body": encoded(step._asdict()) + b"\n", "more_body": True}
            )

        work = asyncio.create_task(self._pool.run(task, report, stop))
        hang_up = asyncio.ensure_future(request.receive())
        try:
            await asyncio.wait((work, hang_up), return_when=asyncio.FIRST_COMPLETED)
            if not work.done():
                raise ClientDisconnect
            return work.result()
        finally:
            work.cancel()
            hang_up.cancel()


class _Body:
    def __init__(self, receive: Receive) -> None:
        self._receive, self.more = receive, True

    async def chunk(self) -> bytes:
        message = await self._receive()
        if message["type"] == "http.disconnect":
            raise ClientDisconnect
        self.more = message.get("more_body", False)
        return message.get("body", b"")

    async def drain(self) -> None:
        """A client that is cut off while it sends would never read why."""
        with suppress(ClientDisconnect, TimeoutError):
            async with asyncio.timeout(_DRAINING_SECONDS):
                while self.more:
                    await self.chunk()
