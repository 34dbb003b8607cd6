"""An undo log, so that a search can change one structure in place and take the changes back."""

from __future__ import annotations

from collections.abc import Callable, MutableMapping
from typing import Any, TypeVar

K = TypeVar("K")
V = TypeVar("V")


class Trail:
    """An undo log for backtracking search: each change is recorded with the call that reverses it."""

    def __init__(self) -> None:
        self._undo: list[tuple[Callable[..., object], tuple[Any, ...]]] = []

    def checkpoint(self) -> int:
        return len(self._undo)

    def back_to(self, checkpoint: int) -> None:
        while len(self._undo) > checkpoint:
            undo, arguments = self._undo.pop()
            undo(*arguments)

    def on_undo(self, undo: Callable[..., object], *arguments: object) -> None:
        self._undo.append((undo, arguments))

    def put(self, mapping: MutableMapping[K, V], key: K, value: V) -> None:
        if key in mapping:
            self._undo.append((mapping.__setitem__, (key, mapping[key])))
        else:
            self._undo.append((mapping.__delitem__, (key,)))
        mapping[key] = value

    def append(self, items: list[V], item: V) -> None:
        self._undo.append((items.pop, ()))
        items.append(item)
