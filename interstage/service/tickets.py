"""Tickets: the names that clients give their requests, so that they can stop them."""

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager

from interstage.service.api.replies import Refusal


class Tickets:
    """Holds the stop event of each running request that has a ticket."""

    def __init__(self) -> None:
        self._stop_events: dict[str, asyncio.Event] = {}

    @contextmanager
    def hold(self, ticket: str | None) -> Iterator[asyncio.Event]:
        """Reserve a ticket for the length of a request, and yield the event that `stop` sets."""
        event = asyncio.Event()
        if ticket is None:
            yield event
            return
        if ticket in self._stop_events:
            text = "ticket: another request in hand has it. Choose a new one."
            raise Refusal.about("ticket", "input", text)
        self._stop_events[ticket] = event
        try:
            yield event
        finally:
            del self._stop_events[ticket]

    def stop(self, ticket: str) -> bool:
        """Tell the request with this ticket to stop, and return whether there is one."""
        if ticket not in self._stop_events:
            return False
        self._stop_events[ticket].set()
        return True
