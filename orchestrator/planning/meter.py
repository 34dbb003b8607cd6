"""A round's work, counted in bids and awards rather than in seconds, so that the same input gets the same answer."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager


class Overtaken(Exception):
    """More urgent work is waiting, so the round is dropped."""


class Meter:
    """Counts a round's steps, limits those of a search, and stops the round once it is overtaken."""

    def __init__(self, overtaken: Callable[[], bool] = lambda: False) -> None:
        self.overtaken = overtaken
        self.steps = 0
        self.advanced = False  # a search has ruled out something new in this round
        self._limit = math.inf
        self._interrupts = False

    def step(self) -> None:
        self.steps += 1
        if self.overtaken():
            raise Overtaken

    @property
    def exhausted(self) -> bool:
        """No further trial is to begin."""
        return self.steps >= self._limit

    def postpones(self) -> bool:
        """A task's search is to go on in a later round. In the background it must advance first, or it never would."""
        return self.exhausted and (self._interrupts or self.advanced)

    def interrupted(self) -> bool:
        """The trial under way is to stop."""
        return self._interrupts and self.exhausted

    @contextmanager
    def limited(self, steps: float, *, interrupts: bool = True) -> Iterator[None]:
        outer = self._limit, self._interrupts
        self._limit, self._interrupts = self.steps + steps, interrupts
        try:
            yield
        finally:
            self._limit, self._interrupts = outer
