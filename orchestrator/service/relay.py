"""Carries a request from the event loop to the control loop, and its answer back."""

from __future__ import annotations

import asyncio
from typing import TypeVar

from .daemon import Daemon
from .errors import NotReady, Overloaded
from .inbox import Request, Submit

T = TypeVar("T")

HINDERED_FOR = 3
"""Seconds after which a request gives up on a control loop that is stuck in a call to the database."""


class Relay:
    """Submits requests to the control loop, and awaits their answers. Only the event loop's thread uses it."""

    def __init__(self, daemon: Daemon) -> None:
        self._daemon = daemon
        self._unanswered = 0

    async def ask(self, request: Request[T]) -> T:
        if hindrance := self._daemon.hindrance:
            raise NotReady(hindrance)
        # A flood of submissions must not keep out a cancellation or a pause.
        if isinstance(request, Submit) and self._unanswered >= (limit := self._daemon.wiring.settings.max_queue):
            raise Overloaded(f"the queue is full: {limit} requests await their answers")
        self._unanswered += 1
        answer = asyncio.wrap_future(request.answer)
        try:
            self._daemon.wiring.inbox.put(request)
            return await self._wait_for(answer)
        finally:
            self._unanswered -= 1
            answer.cancel()  # which withdraws the request, unless it has been taken in

    async def _wait_for(self, answer: asyncio.Future[T]) -> T:
        hindered = 0
        while not (await asyncio.wait([answer], timeout=1))[0]:
            hindrance = self._daemon.hindrance
            hindered = hindered + 1 if hindrance else 0
            if hindered >= HINDERED_FOR:
                raise NotReady(hindrance)
        return answer.result()
