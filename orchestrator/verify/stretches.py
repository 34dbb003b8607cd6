"""Sets of trace positions, as sorted half-open stretches that do not touch. Positions count from 0."""

from __future__ import annotations

import sys
from bisect import bisect_right
from collections.abc import Iterable
from operator import itemgetter

BEGINNING = -1
"""Before the first line: where the scenario puts robots and objects, and where rules come into force."""

NEVER = sys.maxsize

Stretch = tuple[int, int]
Stretches = list[Stretch]

_END = itemgetter(1)


def union(pieces: Iterable[Stretch]) -> Stretches:
    joined: Stretches = []
    for start, end in sorted(pieces):
        if joined and start <= joined[-1][1]:
            joined[-1] = joined[-1][0], max(end, joined[-1][1])
        elif start < end:
            joined.append((start, end))
    return joined


def within(stretches: Stretches, start: int, end: int) -> Stretches:
    found: Stretches = []
    index = bisect_right(stretches, start, key=_END)
    while index < len(stretches) and (low := max(start, stretches[index][0])) < end:
        found.append((low, min(end, stretches[index][1])))
        index += 1
    return found


def intersection(one: Stretches, other: Stretches) -> Stretches:
    few, many = sorted((one, other), key=len)
    return [piece for start, end in few for piece in within(many, start, end)]


def gaps(stretches: Stretches, start: int, end: int) -> Stretches:
    edges = [start, *(edge for stretch in within(stretches, start, end) for edge in stretch), end]
    return [(low, high) for low, high in zip(edges[::2], edges[1::2], strict=True) if low < high]


def around(stretches: Stretches, position: int) -> Stretch | None:
    index = bisect_right(stretches, position, key=_END)
    return stretches[index] if index < len(stretches) and stretches[index][0] <= position else None


def switch(stretches: Stretches, position: int, on: bool) -> None:
    """Extends a set that is being recorded line by line."""
    if on and not is_on(stretches):
        stretches.append((position, NEVER))
    elif not on and is_on(stretches):
        stretches[-1] = stretches[-1][0], position


def is_on(stretches: Stretches) -> bool:
    return bool(stretches) and stretches[-1][1] == NEVER
