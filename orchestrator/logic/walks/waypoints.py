"""Where in a walk each presence is best met: where the object lies anyway, or as a waypoint of one of its moves."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from enum import Enum
from itertools import chain, groupby, pairwise
from typing import NamedTuple

from .problem import Walk, WalkProblem

NO_WAY = 1e9
"""Metres that stand for no way at all, so that detours can still be compared."""

Metres = Callable[[str, str], float]


class Barred(NamedTuple):
    """The regions that an object may not enter until one presence is met, and those that it may not enter after."""

    until: dict[str, str | None]  # each from some use on, or from now if None
    after: set[str]  # for good
    next: set[str]  # those that it must be out of before the task starts another run


class _Kind(Enum):
    """What happens at a stop."""

    START = "start"  # of a move
    FINISH = "finish"
    STAY = "stay"


class _Stop(NamedTuple):
    """A moment of a walk, and where the object then is."""

    use: str
    kind: _Kind
    region: str
    move: str | None = None  # that has the object from then on

    @property
    def enters(self) -> bool:
        return self.kind is not _Kind.START


class Tour:
    """A walk as a sequence of stops, in which each presence is moved to where it costs the least detour."""

    def __init__(self, problem: WalkProblem, walk: Walk, metres: Metres, here: str) -> None:
        """`here` is where the object is now."""
        self.problem, self._metres, self.here = problem, metres, here
        self.stops = list(self._stops(walk))

    @property
    def length(self) -> float:
        return sum(self.metres(one.region, other.region) for one, other in pairwise(self.stops))

    def metres(self, origin: str, destination: str) -> float:
        return min(NO_WAY, self._metres(origin, destination))

    def shorten(self, barred: Mapping[str, Barred], rank: Mapping[str, int]) -> Walk:
        """Those with a `rank` keep their planned order while its lanes are open, since only that is known to work."""
        names = [stop.use for stop in self.stops if stop.use in self.problem.waypoints]
        for name in (*reversed(names), *names):
            region = self.problem.uses[name].destination
            self.stops = [stop for stop in self.stops if stop.use != name]
            slots = self._slots(name, region, barred)
            slot = min((no_way, self._disorder(name, i, rank), detour, i) for no_way, detour, i in slots)[-1]
            self.stops.insert(slot, _Stop(name, _Kind.STAY, region, self.stops[slot - 1].move if slot else None))
        stages: list[list[str]] = []
        for staying, group in groupby(self.stops, lambda stop: stop.kind is _Kind.STAY and not stop.move):
            names = [stop.use for stop in group if stop.kind is not _Kind.FINISH]
            stages += [names] if staying else [[name] for name in names]
        return Walk(stages, {stop.use: stop.move for stop in self.stops if stop.kind is _Kind.STAY and stop.move})

    def _disorder(self, name: str, slot: int, rank: Mapping[str, int]) -> int:
        """How many uses would be on the other side of it than was planned."""
        if name not in rank:
            return 0
        planned = ((i, stop.use) for i, stop in enumerate(self.stops) if stop.kind is not _Kind.FINISH)
        return sum((i < slot) != (rank[use] < rank[name]) for i, use in planned if use in rank)

    def _stops(self, walk: Walk) -> Iterator[_Stop]:
        problem, place = self.problem, self.problem.start
        met: dict[str, list[_Stop]] = {}
        for name, move in walk.passed.items():
            met.setdefault(move, []).append(_Stop(name, _Kind.STAY, problem.uses[name].destination, move))

        def carry(move: str, origin: str, destination: str) -> list[_Stop]:
            return [_Stop(move, _Kind.START, origin, move), *met.get(move, ()), _Stop(move, _Kind.FINISH, destination)]

        if problem.under_way:
            yield from carry(problem.under_way, self.here, place)
        for name in (name for name in chain(*walk.stages) if name not in walk.passed):
            if problem.carries(name, place):
                yield from carry(name, place, place := problem.uses[name].destination)
            else:
                yield _Stop(name, _Kind.STAY, place)

    def _slots(self, name: str, region: str, barred: Mapping[str, Barred]) -> Iterator[tuple[int, float, int]]:
        """Each index at which it may go, after the number of bans or missing lanes in its way, and the detour."""
        problem, stops = self.problem, self.stops
        follows = (problem.before[name], problem.waypoints[name])
        first = max((i + 1 for i, s in enumerate(stops) if s.use in follows[s.kind is _Kind.FINISH]), default=0)
        last = next((i for i, stop in enumerate(stops) if name in problem.before.get(stop.use, ())), len(stops))
        until, after, next_ = barred.get(name, Barred({}, set(), set()))
        lifting = {use for use, other in barred.items() if other.until.get(region, "") is None}
        to_follow = (i for i, s in enumerate(stops) if s.use in lifting or (s.enters and s.region in after))
        too_early, too_late = max(to_follow, default=-1), self._first_breach(until)
        for slot in range(max(first, bool(problem.under_way)), last + 1):
            broken, place = (slot > too_late) + (slot <= too_early), stops[slot - 1].region if slot else self.here
            if slot and stops[slot - 1].move:
                onward = stops[slot].region
                detour = self.metres(place, region) + self.metres(region, onward) - self.metres(place, onward)
                yield broken + (detour > NO_WAY / 2), round(detour, 6), slot
            elif place == region:
                yield broken + (region in next_), 0.0, slot  # only a move that has started could take it away

    def _first_breach(self, barred: Mapping[str, str | None]) -> int:
        """The index of the first stop in a region that is barred by then."""
        begun: set[str | None] = {None}
        for i, stop in enumerate(self.stops):
            if stop.enters and stop.region in barred and barred[stop.region] in begun:
                return i
            begun.add(stop.use)
        return len(self.stops)
