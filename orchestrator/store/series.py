"""A sequence kept in a table, of which a new version costs only the rows that differ."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping
from itertools import compress, count, repeat
from operator import ge, is_, is_not, not_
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
        for position, item in compress(new.items(), map(is_not, map(old.get, new), new.values())):
            if position not in old or not same(old[position], item):
                batch.put(self._table, {**self._owner, "position": position, **self._row(item)})
        self._stored = new

    def _append(self, items: Iterable[T], batch: Batch) -> None:
        added = dict(zip(count(max(self._stored, default=0) + _GAP, _GAP), items, strict=False))
        for position, item in added.items():
            batch.put(self._table, {**self._owner, "position": position, **self._row(item)})
        self._stored = {**self._stored, **added}

    def _place(self, items: list[T]) -> dict[int, T]:
        """Each item stays where it is if that is still after the item before it."""
        positions = self._positions(items)
        following, end, last, i = [*positions[1:], 0], max(self._stored, default=0), 0, 0
        for stop in list(compress(count(), map(ge, positions, following))):  # the last of each rising stretch
            while i <= stop:
                if i < stop and last < positions[i]:  # then all stay, up to that one
                    i, last = stop, positions[stop - 1]
                # One that has moved forward gives up its place, or all that it has overtaken would lose theirs.
                stays = last < positions[i] and not last < following[i] < positions[i]
                last = positions[i] = positions[i] if stays else last + (1 if last < end else _GAP)
                i += 1
        return dict(zip(positions, items, strict=True))

    def _positions(self, items: list[T]) -> list[int]:
        """Where each is stored, or 0. Most are the very objects that were stored, so few need their key taken."""
        by_identity = dict(zip(map(id, self._stored.values()), self._stored, strict=True))
        positions = list(map(by_identity.pop, map(id, items), repeat(0)))
        by_key: dict[Hashable, list[int]] = {}
        for position in sorted(by_identity.values(), reverse=True):
            by_key.setdefault(self._key(self._stored[position]), []).append(position)
        for i in list(compress(count(), map(not_, positions))):
            if free := by_key.get(self._key(items[i])):
                positions[i] = free.pop()
        return positions
