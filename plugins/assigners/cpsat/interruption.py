"""Calls that cannot poll, made on a thread of their own so that the caller still can."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

T = TypeVar("T")

POLL_SECONDS = 0.01


def interruptible(
    call: Callable[[], T], stop: Callable[[], bool], cancel: Callable[[], None] | None = None
) -> T | None:
    """Told to stop, it cancels the call and gives its result. With no way to cancel, it leaves it and gives None."""
    if stop():
        return None
    pool = ThreadPoolExecutor(1, "cpsat")
    future = pool.submit(call)
    pool.shutdown(wait=False)
    try:
        while not future.done() and not stop():
            wait([future], POLL_SECONDS)
    finally:
        while cancel and not future.done():  # again and again: a solver that has not begun would miss it
            cancel()
            wait([future], POLL_SECONDS)
    return future.result() if future.done() else None
