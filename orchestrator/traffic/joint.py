"""The exact search: drives, one at a time, that take several parties through a sequence of stages.

Whatever robots can do at once they can do in turn, so if it finds no way, there is none.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from heapq import heappop, heappush
from itertools import count
from operator import itemgetter
from typing import Any, NamedTuple

from .network import NEVER, Network, Roads

Places = tuple[int, ...]
"""The region of each *unit*: a robot, or a team that stays together throughout."""
Costs = Sequence[int] | Mapping[int, int]
"""By region."""
Trace = tuple[Any, int, tuple[int, ...], int, int] | None
"""The trace before a drive, and the fields of its `Shift`."""


FEW_REGIONS = 16
FEW_ARRANGEMENTS = 1_000_000


def is_small(regions: int, robots: int) -> bool:
    """Every way to arrange the robots can be tried."""
    return bool(regions <= FEW_REGIONS or regions ** min(robots, 9) <= FEW_ARRANGEMENTS)


class Mover(NamedTuple):
    """Units that may drive during a stage, and only together."""

    units: tuple[int, ...]
    roads: Roads
    barred: frozenset[int] = frozenset()
    bound_for: int | None = None  # where a task wants it next. Only on the way there may it go beyond return
    forbidden: frozenset[int] = frozenset()  # those of the barred regions that no way back will ever lead through


class Stage(NamedTuple):
    """Who may drive, until some units are in their regions and some are out of others."""

    movers: tuple[Mover, ...]
    targets: tuple[tuple[int, int], ...]  # (unit, region)
    vacated: tuple[tuple[int, frozenset[int]], ...] = ()


class Shift(NamedTuple):
    """One drive of a solution."""

    stage: int
    units: tuple[int, ...]
    origin: int
    end: int


class Outcome(NamedTuple):
    """What a search has come to."""

    shifts: list[Shift] | None
    places: Places  # after them
    certain: bool  # if there are none: every arrangement has been tried
    steps: int

    @property
    def is_impossible(self) -> bool:
        return self.shifts is None and self.certain


class JointSearch:
    """Best first, and the latest stage first. `sizes` is by unit, and `obstacles` is what others take of resources."""

    def __init__(
        self, network: Network, sizes: Sequence[int], obstacles: Mapping[int, int], stages: Sequence[Stage]
    ) -> None:
        self.network, self.sizes, self.obstacles, self.stages = network, sizes, obstacles, stages
        self._alike = self._interchangeable()
        self._costs: dict[int, list[Costs]] = {}
        self._room = [limit - obstacles.get(resource, 0) for resource, limit in enumerate(network.limits)]

    def run(self, start: Places, most: int, eagerness: float = 1.0) -> Outcome:
        """It gives up after `most` arrangements. With more `eagerness` it is quicker, and its way may be longer."""
        order, best = count(), {self._key(0, start): 0}
        frontier: list[tuple[int, float, int, int, tuple[int, ...], Places, Trace]] = []
        frontier.append((0, 0.0, 0, 0, self._key(0, start), start, None))
        steps = 0
        while frontier and steps < most:
            later, _, _, spent, key, places, trace = heappop(frontier)
            if best[key] != spent:
                continue
            steps, best[key] = steps + 1, -1
            if (stage := -later) == len(self.stages):
                return Outcome(_unwind(trace), places, True, steps)
            if self._is_met(self.stages[stage], places) and (key := self._key(stage + 1, places)) not in best:
                best[key] = 0
                heappush(frontier, (later - 1, 0.0, 0, 0, key, places, trace))
            left = self._left(stage, places)
            for units, origin, end, time in self._drives(stage, places):
                after = list(places)
                for unit in units:
                    after[unit] = end
                if spent + time < best.get(key := self._key(stage, after), NEVER):
                    best[key], costs = spent + time, self._costs[stage][units[0]]
                    estimate = spent + time + eagerness * (left + costs[end] - costs[origin])
                    step = (trace, stage, units, origin, end)
                    heappush(frontier, (later, estimate, -next(order), spent + time, key, tuple(after), step))
        return Outcome(None, start, not frontier, steps)

    def _drives(self, stage: int, places: Places) -> Iterator[tuple[tuple[int, ...], int, int, int]]:
        """Each that could be made next: its units, origin, end and time."""
        holds, needs, room, sizes = self.network.holds, self.network.needs, self._room[:], self.sizes
        for size, place in zip(sizes, places, strict=True):
            for resource in holds[place]:
                room[resource] -= size
        for units, roads, barred, bound_for, forbidden in self.stages[stage].movers:
            here, size, part = places[units[0]], sizes[units[0]] * len(units), roads.parts(forbidden)
            for there, time, _ in roads.exits[here]:
                if there in barred or not (part[there] == part[here] or _asked(roads, there, bound_for)):
                    continue
                for resource in needs[here, there]:
                    if room[resource] < size:
                        break
                else:
                    yield units, here, there, time

    def _is_met(self, stage: Stage, places: Places) -> bool:
        there = all(places[unit] == region for unit, region in stage.targets)
        return there and not any(places[unit] in regions for unit, regions in stage.vacated)

    def _left(self, stage: int, places: Places) -> int:
        """Roughly what a stage still takes: the drives to its targets, and those of others out of their way."""
        if stage not in self._costs:
            self._costs[stage] = self._estimates(self.stages[stage], places)
        return sum([costs[place] for costs, place in zip(self._costs[stage], places, strict=True)])

    def _estimates(self, stage: Stage, places: Places) -> list[Costs]:
        targets, nothing = dict(stage.targets), Counter[int]()
        costs: list[Costs] = [nothing] * len(places)
        wanted = {unit: mover for mover in stage.movers for unit in mover.units if unit in targets}
        ways = {region for unit, mover in wanted.items() for region in mover.roads.path(places[unit], targets[unit])}
        narrow = {region for region in ways if any(self.network.limits[one] < 3 for one in self.network.holds[region])}
        aside = {roads: _ways_off(roads, narrow) for roads in {mover.roads for mover in stage.movers}}
        for mover in stage.movers:
            own = next((unit for unit in mover.units if unit in targets), None)
            costs[mover.units[0]] = aside[mover.roads] if own is None else mover.roads.times_to(targets[own])
        return costs

    def _key(self, stage: int, places: Sequence[int]) -> tuple[int, ...]:
        single, groups = self._alike[stage]
        key = [stage, *[places[unit] for unit in single]]
        for pick in groups:
            key += sorted(pick(places))
        return tuple(key)

    def _interchangeable(self) -> list[tuple[list[int], list[Callable[[Sequence[int]], Iterable[int]]]]]:
        """By stage: the units that are told apart from there on, and groups in which it matters not who is where."""
        traits: list[Hashable] = list(self.sizes)
        found = [_grouped(traits)]
        for stage in reversed(self.stages):
            roles: dict[int, Hashable] = {}
            for mover in stage.movers:
                role = mover.roads.shape, *mover[2:], mover.units if mover.units[1:] else ()
                roles |= {unit: (roles.get(unit), role) for unit in mover.units}
            for unit, where in (*stage.targets, *stage.vacated):
                roles[unit] = roles.get(unit), where
            numbers: dict[Hashable, int] = {}
            traits = [numbers.setdefault((own, roles.get(unit)), len(numbers)) for unit, own in enumerate(traits)]
            found.append(_grouped(traits))
        return found[::-1]


def _grouped(traits: list[Hashable]) -> tuple[list[int], list[Callable[[Sequence[int]], Iterable[int]]]]:
    groups: dict[Hashable, list[int]] = {}
    for unit, own in enumerate(traits):
        groups.setdefault(own, []).append(unit)
    single = [units[0] for units in groups.values() if not units[1:]]
    return single, [itemgetter(*units) for units in groups.values() if units[1:]]


def _asked(roads: Roads, region: int, bound_for: int | None) -> bool:
    return bound_for is not None and roads.times_to(bound_for)[region] < NEVER


def _ways_off(roads: Roads, regions: set[int]) -> Counter[int]:
    """For each of these regions, the time to the nearest other. It is 0 elsewhere, and where there is no way."""
    times, changed = Counter[int](), True
    while changed:
        changed = False
        for here in regions:
            ways = [time + times[end] for end, time, _ in roads.exits[here] if end not in regions or end in times]
            if ways and min(ways) < times.get(here, NEVER):
                times[here], changed = min(ways), True
    return times


def _unwind(trace: Trace) -> list[Shift]:
    shifts = []
    while trace:
        shifts.append(Shift(*trace[1:]))
        trace = trace[0]
    return shifts[::-1]
