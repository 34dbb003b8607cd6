"""Room to recurse on a deep formula, without changing the process for good.

The parser and the translators take a few frames for each level. Python's defaults do for any formula that a person
writes; a generated one, such as a `seq` of a thousand steps, gets a thread of its own for as long as the call lasts.
"""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from typing import TypeVar

from .formula import Formula, children

T = TypeVar("T")

MAX_DEPTH = 4_000
"""Operators inside one another. A step of a `seq` is three: `F`, `&` and `X`."""

SHALLOW = 50
"""So many levels fit within the default recursion limit, with half of it left to the caller."""

FRAMES = 10 * MAX_DEPTH
STACK_BYTES = 64 * 2**20


def is_deep(formula: Formula) -> bool:
    level = [formula]
    for _ in range(SHALLOW):
        level = [operand for node in level for operand in children(node)]
        if not level:
            return False
    return True


def with_room(call: Callable[[], T]) -> T:
    """Make a call with enough stack for the deepest formula."""
    outcome: Future[T] = Future()

    def run() -> None:
        try:
            with _LIMIT.raised():
                result = call()
        except BaseException as error:
            outcome.set_exception(error)
        else:
            outcome.set_result(result)

    with _STARTING:
        usual = threading.stack_size(STACK_BYTES)
        try:
            threading.Thread(target=run, name="deep-formula", daemon=True).start()
        finally:
            threading.stack_size(usual)
    return outcome.result()


def make_room_for_good() -> None:
    """For a process that is the product's own: every thread, a plugin's too, may recurse on any formula."""
    sys.setrecursionlimit(max(sys.getrecursionlimit(), FRAMES))
    threading.stack_size(STACK_BYTES)


class _RecursionLimit:
    """The interpreter's one limit for all threads, which stays raised until the last call that needs it has ended."""

    def __init__(self) -> None:
        self._lock, self._calls, self._usual = threading.Lock(), 0, 0

    @contextmanager
    def raised(self) -> Iterator[None]:
        with self._lock:
            if not self._calls:
                self._usual = sys.getrecursionlimit()
                sys.setrecursionlimit(max(self._usual, FRAMES))
            self._calls += 1
        try:
            yield
        finally:
            with self._lock:
                self._calls -= 1
                if not self._calls:
                    sys.setrecursionlimit(self._usual)


_LIMIT, _STARTING = _RecursionLimit(), threading.Lock()
