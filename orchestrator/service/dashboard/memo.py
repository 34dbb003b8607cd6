"""Caching between scenes: a snapshot shares most objects with the one before, so most sections can be reused."""

from __future__ import annotations

from collections.abc import Callable
from typing import Generic, ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")


class Memo(Generic[P, T]):
    """Remembers a function's last answer. Unlike `lru_cache`, it takes arguments that have no hash."""

    def __init__(self, function: Callable[P, T]) -> None:
        self._function = function
        self._last: tuple[object, T] | None = None

    def __call__(self, *args: P.args, **keywords: P.kwargs) -> T:
        if self._last is None or self._last[0] != (args, keywords):
            self._last = (args, keywords), self._function(*args, **keywords)
        return self._last[1]
