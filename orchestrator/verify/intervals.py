"""Sets of trace positions, as sorted half-open intervals that do not touch. Positions count from 0."""

from __future__ import annotations

import sys
from bisect import bisect_right
from collections.abc import Iterable
from operator import itemgetter

BEGINNING = -1
"""Before the first line: where the scenario puts robots and objects, and where rules come into force."""

NEVER = sys.maxsize

Interval = tuple[int, int]
Intervals = list[Interval]

_END = itemgetter(1)


def union(pieces: Iterable[Interval]) -> Intervals:
    joined: Intervals = []
    for start, end in sorted(pieces):
        if joined and start <= joined[-1][1]:
            joined[-1] = joined[-1][0], max(end, joined[-1][1])
        elif start < end:
            joined.append((start, end))
    return joined


def within(intervals: Intervals, start: int, end: int) -> Intervals:
    found: Intervals = []
    index = bisect_right(intervals, start, key=_END)
    while index < len(intervals) and (low := max(start, intervals[index][0])) < end:
        found.append((low, min(end, intervals[index][1])))
        index += 1
    return found


def intersection(one: Intervals, other: Intervals) -> Intervals:
    few, many = sorted((one, other), key=len)
    return [piece for start, end in few for piece in within(many, start, end)]


def gaps(intervals: Intervals, start: int, end: int) -> Intervals:
    edges = [start, *(edge for interval in within(intervals, start, end) for edge in interval), end]
    return [(low, high) for low, high in zip(edges[::2], edges[1::2], strict=True) if low < high]


def around(intervals: Intervals, position: int) -> Interval | None:
    index = bisect_right(intervals, position, key=_END)
    return intervals[index] if index < len(intervals) and intervals[index][0] <= position else None


def switch(intervals: Intervals, position: int, on: bool) -> None:
    """Extends a set that is being recorded line by line."""
    if on and not is_on(intervals):
        intervals.append((position, NEVER))
    elif not on and is_on(intervals):
        intervals[-1] = intervals[-1][0], position


def is_on(intervals: Intervals) -> bool:
    return bool(intervals) and intervals[-1][1] == NEVER
