"""Things that the engine does at a set time, when nothing else prompts it."""

from __future__ import annotations

import heapq
from collections.abc import Callable
from itertools import count


class Timers:
    """Calls that are due at given times. One that has ceased to matter is dropped, and wakes nobody."""

    def __init__(self) -> None:
        self._heap: list[tuple[float, int, Callable[[], bool], Callable[[], None]]] = []
        self._order = count()

    def set(self, when: float, matters: Callable[[], bool], call: Callable[[], None]) -> None:
        heapq.heappush(self._heap, (when, next(self._order), matters, call))

    @property
    def next(self) -> float | None:
        while self._heap and not self._heap[0][2]():
            heapq.heappop(self._heap)
        return self._heap[0][0] if self._heap else None

    def fire(self, now: float) -> None:
        while self._heap and self._heap[0][0] <= now:
            _, _, matters, call = heapq.heappop(self._heap)
            if matters():
                call()
