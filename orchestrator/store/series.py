"""A sequence kept in a table, of which a new version costs only the rows that differ."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping
from itertools import count
from operator import is_
from typing import Generic, TypeVar

from sqlalchemy import Table

from .batch import Batch
from .rows import Row

T = TypeVar("T")

_GAP = 1024  # between positions, so that an item can be slipped in without moving those after it


class Series(Generic[T]):
    """An ordered list stored as rows. Positions have gaps, so that an insertion seldom moves other rows."""

    def __init__(
        self, table: Table, key: Callable[[T], Hashable], row: Callable[[T], Row], stored: Mapping[int, T], **owner: int
    ) -> None:
        """`stored` is what the table holds, by position. `owner` picks the rows, if the table holds many series."""
        self._table, self._key, self._row, self._stored, self._owner = table, key, row, stored, owner

    def replace(self, items: Iterable[T], batch: Batch, same: Callable[[T, T], bool] = lambda a, b: a == b) -> None:
        old, items = self._stored, list(items)
        if len(items) >= len(old) and all(map(is_, old.values(), items)):
            self._append(items[len(old) :], batch)
            return
        new = self._place(items)
        for position in old.keys() - new.keys():
            batch.delete(self._table, **self._owner, position=position)
        for position, item in new.items():
            if position not in old or (old[position] is not item and not same(old[position], item)):
                batch.put(self._table, {**self._owner, "position": position, **self._row(item)})
        self._stored = new

    def _append(self, items: Iterable[T], batch: Batch) -> None:
        added = dict(zip(count(max(self._stored, default=0) + _GAP, _GAP), items, strict=False))
        for position, item in added.items():
            batch.put(self._table, {**self._owner, "position": position, **self._row(item)})
        self._stored = {**self._stored, **added}

    def _place(self, items: list[T]) -> dict[int, T]:
        """Each item stays where it is if that is still after the item before it."""
        end, last, placed = max(self._stored, default=0), 0, {}
        positions = self._positions(items)
        for item, position, following in zip(items, positions, [*positions[1:], 0], strict=False):
            # One that has moved forward gives up its place, or all that it has overtaken would lose theirs.
            stays = last < position and not last < following < position
            last = position if stays else last + (1 if last < end else _GAP)
            placed[last] = item
        return placed

    def _positions(self, items: list[T]) -> list[int]:
        """Where each is stored, or 0. Most are the very objects that were stored, so few need their key taken."""
        by_identity = dict(zip(map(id, self._stored.values()), self._stored, strict=True))
        positions = [by_identity.pop(id(item), 0) for item in items]
        by_key: dict[Hashable, list[int]] = {}
        for position in sorted(self._stored.keys() - positions, reverse=True):
            by_key.setdefault(self._key(self._stored[position]), []).append(position)
        for index, position in enumerate(positions):
            if not position and (free := by_key.get(self._key(items[index]))):
                positions[index] = free.pop()
        return positions
