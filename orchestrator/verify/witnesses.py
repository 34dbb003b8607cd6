"""The witnesses of a formula, which say where it holds and by which runs, and how the operators combine them.

Each is an interval of positions, so the work follows the number of runs and visits, not the number of lines.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from heapq import heappop, heappush
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

from .intervals import BEGINNING, NEVER, Interval
from .timeline import ObservedRun


class Witness(NamedTuple):
    """An interval in which a formula holds, at every position from `start` up to `end`, and the runs it rests on."""

    start: int
    end: int
    oldest: int = NEVER  # the start of the first run that it rests on, now or later. Under `X` later is better
    runs: frozenset[ObservedRun] = frozenset()  # those under way that make it true
    kept_since: int = BEGINNING  # right under `X`: nothing that began after this broke its standing prohibitions

    @property
    def finish(self) -> int:
        return max(run.end for run in self.runs)


_START = attrgetter("start")
_FALSE = -NEVER


def plainly(intervals: Iterable[Interval]) -> list[Witness]:
    return [Witness(start, end) for start, end in intervals]


def best(witnesses: Iterable[Witness]) -> list[Witness]:
    """Keeps only the best `oldest` for each position, and no later field. Sorted, without overlaps."""
    pending = sorted((witness for witness in witnesses if witness.start < witness.end), key=_START, reverse=True)
    if len(pending) < 2:
        return [Witness(*witness[:3]) for witness in pending]
    edges = sorted({edge for witness in pending for edge in witness[:2]})
    current: list[tuple[int, int]] = []
    found: list[Witness] = []
    for start, end in pairwise(edges):
        while pending and pending[-1].start <= start:
            witness = pending.pop()
            heappush(current, (-witness.oldest, witness.end))
        while current and current[0][1] <= start:
            heappop(current)
        if current:
            oldest = -current[0][0]
            goes_on = found and found[-1].end == start and found[-1].oldest == oldest
            found.append(Witness(found.pop().start if goes_on else start, end, oldest))
    return found


def either(witnesses: Iterable[Witness]) -> list[Witness]:
    """Merges those that differ only in their positions and `oldest`."""
    distinct, mergeable = dict.fromkeys(witnesses), defaultdict(list)
    for witness in distinct:
        if not witness.runs:
            mergeable[witness.kept_since].append(witness)
    merged = (one._replace(kept_since=since) for since, group in mergeable.items() for one in best(group))
    return [*merged, *(witness for witness in distinct if witness.runs)]


def both(ones: list[Witness], others: list[Witness]) -> list[Witness]:
    return either(_joint(earlier, later) for earlier, later in _overlapping(ones, others))


def _joint(earlier: Witness, later: Witness) -> Witness:
    end, oldest = min(earlier.end, later.end), min(earlier.oldest, later.oldest)
    return Witness(later.start, end, oldest, earlier.runs | later.runs, max(earlier.kept_since, later.kept_since))


def _overlapping(ones: list[Witness], others: list[Witness]) -> Iterator[tuple[Witness, Witness]]:
    begun: list[list[Witness]] = [[], []]
    sided = [(witness, side) for side, witnesses in enumerate((ones, others)) for witness in witnesses]
    for witness, side in sorted(sided, key=lambda entry: entry[0].start):
        begun[1 - side] = [other for other in begun[1 - side] if other.end > witness.start]
        yield from ((other, witness) for other in begun[1 - side])
        begun[side].append(witness)


def until(left: list[Witness], right: list[Witness]) -> list[Witness]:
    """Works backwards: it holds where the right does, or where the left does and it holds just after."""
    left, right = best(left), best(right)
    edges = sorted({edge for witness in (*left, *right) for edge in witness[:2]}, reverse=True)
    found: list[Witness] = []
    oldest = _FALSE
    for end, start in pairwise(edges):
        oldest = max(_rewind(right, start), min(_rewind(left, start), oldest))
        if oldest != _FALSE:
            goes_on = found and found[-1].start == end and found[-1].oldest == oldest
            found.append(Witness(start, found.pop().end if goes_on else end, oldest))
    return found[::-1]


def _rewind(witnesses: list[Witness], position: int) -> int:
    """The `oldest` at a position. Uses up the witnesses after it."""
    while witnesses and witnesses[-1].start > position:
        witnesses.pop()
    return witnesses[-1].oldest if witnesses and witnesses[-1].end > position else _FALSE
