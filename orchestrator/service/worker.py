"""A thread for code that may be slow, may hang, or is not ours."""

from __future__ import annotations

import heapq
import itertools
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

T = TypeVar("T")


class Worker:
    """Makes calls one at a time, in the order in which they fall due.

    Unlike the standard library's executors, it does not keep the process alive while a call hangs.
    """

    def __init__(self, name: str) -> None:
        self._calls: list[tuple[float, int, Callable[[], None]]] = []
        self._order = itertools.count()
        self._changed = threading.Condition()
        self._stopped = False
        threading.Thread(target=self._run, name=name, daemon=True).start()

    def submit(self, call: Callable[[], T], delay: float = 0.0) -> Future[T]:
        future: Future[T] = Future()

        def run() -> None:
            if not future.set_running_or_notify_cancel():
                return
            try:
                future.set_result(call())
            except Exception as error:
                future.set_exception(error)
            except BaseException as error:  # a plugin's sys.exit() must not end the thread that reads the result
                future.set_exception(RuntimeError(repr(error)))

        with self._changed:
            if not self._stopped:
                heapq.heappush(self._calls, (time.monotonic() + max(0.0, delay), next(self._order), run))
                self._changed.notify()
        return future

    def stop(self) -> None:
        """Drop the calls that have not begun."""
        with self._changed:
            self._stopped = True
            self._calls.clear()
            self._changed.notify()

    def _run(self) -> None:
        while call := self._next():
            call()

    def _next(self) -> Callable[[], None] | None:
        with self._changed:
            while not self._stopped:
                wait = self._calls[0][0] - time.monotonic() if self._calls else threading.TIMEOUT_MAX
                if wait <= 0:
                    return heapq.heappop(self._calls)[2]
                self._changed.wait(min(wait, threading.TIMEOUT_MAX))
        return None
