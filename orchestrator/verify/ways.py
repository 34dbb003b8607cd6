"""The ways in which a formula holds, and how the operators combine them.

Each is a stretch of positions, so the work follows the number of runs and visits, not the number of lines.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from heapq import heappop, heappush
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

from .stretches import NEVER, Stretch
from .timeline import Execution


class Way(NamedTuple):
    """The formula holds at every position from `start` up to `end`."""

    start: int
    end: int
    oldest: int = NEVER  # the start of the first run that it rests on, now or later. Under `X` later is better
    runs: frozenset[Execution] = frozenset()  # those under way that make it true

    @property
    def finish(self) -> int:
        return max(run.end for run in self.runs)


_START = attrgetter("start")
_FALSE = -NEVER


def plainly(stretches: Iterable[Stretch]) -> list[Way]:
    return [Way(start, end) for start, end in stretches]


def best(ways: Iterable[Way]) -> list[Way]:
    """Forgets the runs under way and keeps, for each position, the best `oldest`. Sorted, without overlaps."""
    pending = sorted((way for way in ways if way.start < way.end), key=_START, reverse=True)
    if len(pending) < 2:
        return [Way(*way[:3]) for way in pending]
    edges = sorted({edge for way in pending for edge in way[:2]})
    current: list[tuple[int, int]] = []
    found: list[Way] = []
    for start, end in pairwise(edges):
        while pending and pending[-1].start <= start:
            way = pending.pop()
            heappush(current, (-way.oldest, way.end))
        while current and current[0][1] <= start:
            heappop(current)
        if current:
            oldest = -current[0][0]
            goes_on = found and found[-1].end == start and found[-1].oldest == oldest
            found.append(Way(found.pop().start if goes_on else start, end, oldest))
    return found


def either(ways: Iterable[Way]) -> list[Way]:
    distinct = dict.fromkeys(ways)
    return [*best(way for way in distinct if not way.runs), *(way for way in distinct if way.runs)]


def both(ones: list[Way], others: list[Way]) -> list[Way]:
    return either(
        Way(later.start, min(earlier.end, later.end), min(earlier.oldest, later.oldest), earlier.runs | later.runs)
        for earlier, later in _overlapping(ones, others)
    )


def _overlapping(ones: list[Way], others: list[Way]) -> Iterator[tuple[Way, Way]]:
    begun: list[list[Way]] = [[], []]
    sided = [(way, side) for side, ways in enumerate((ones, others)) for way in ways]
    for way, side in sorted(sided, key=lambda entry: entry[0].start):
        begun[1 - side] = [other for other in begun[1 - side] if other.end > way.start]
        yield from ((other, way) for other in begun[1 - side])
        begun[side].append(way)


def until(left: list[Way], right: list[Way]) -> list[Way]:
    """Works backwards: it holds where the right does, or where the left does and it holds just after."""
    left, right = best(left), best(right)
    edges = sorted({edge for way in (*left, *right) for edge in way[:2]}, reverse=True)
    found: list[Way] = []
    oldest = _FALSE
    for end, start in pairwise(edges):
        oldest = max(_rewind(right, start), min(_rewind(left, start), oldest))
        if oldest != _FALSE:
            goes_on = found and found[-1].start == end and found[-1].oldest == oldest
            found.append(Way(start, found.pop().end if goes_on else end, oldest))
    return found[::-1]


def _rewind(ways: list[Way], position: int) -> int:
    """The `oldest` at a position. Uses up the ways after it."""
    while ways and ways[-1].start > position:
        ways.pop()
    return ways[-1].oldest if ways and ways[-1].end > position else _FALSE
