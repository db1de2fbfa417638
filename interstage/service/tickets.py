"""The names by which clients stop their own requests."""

import asyncio
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

from interstage.service.api.replies import Refusal

Stopper = AbstractContextManager[asyncio.Event]


class Tickets:
    def __init__(self) -> None:
        self._in_hand: dict[str, asyncio.Event] = {}

    @contextmanager
    def held(self, ticket: str | None) -> Iterator[asyncio.Event]:
        """For the length of a request: an event that `stop` sets."""
        if ticket is None:
            yield asyncio.Event()
            return
        if ticket in self._in_hand:
            raise Refusal.about(
                "ticket", "input", "ticket: another request in hand has it. Choose a new one."
            )
        try:
            yield self._in_hand.setdefault(ticket, asyncio.Event())
        finally:
            del self._in_hand[ticket]

    def stop(self, ticket: str) -> bool:
        """Returns whether a request has this ticket."""
        if event := self._in_hand.get(ticket):
            event.set()
        return event is not None
