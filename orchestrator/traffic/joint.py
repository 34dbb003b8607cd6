"""The exact search: drives, one at a time, that take several parties through a sequence of stages.

Whatever robots can do at once they can do in turn, so if it finds no way, there is none.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from .network import NEVER, Network, Roads

Places = tuple[int, ...]
"""The region of each *unit*: a robot, or a team that stays together throughout."""


class Mover(NamedTuple):
    """Units that may drive during a stage, and only together."""

    units: tuple[int, ...]
    roads: Roads
    barred: frozenset[int] = frozenset()
    bound_for: int | None = None  # where a task wants it next. Only on the way there may it go beyond return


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


class JointSearch:
    """Best first, and the latest stage first. `sizes` is by unit, and `obstacles` is what others take of resources."""

    def __init__(
        self, network: Network, sizes: Sequence[int], obstacles: Mapping[int, int], stages: Sequence[Stage]
    ) -> None:
        self.network, self.sizes, self.obstacles, self.stages = network, sizes, obstacles, stages
        self._alike = self._interchangeable()
        self._costs: dict[int, list[Sequence[int] | Mapping[int, int]]] = {}

    def run(self, start: Places, most: int, eagerness: float = 1.0) -> Outcome:
        order, came = count(), dict[tuple[int, Places], tuple[tuple[int, Places], Shift | None] | None]()
        frontier = [(0, 0.0, 0, 0, start, came.get((0, start)))]
        seen: set[tuple[int, ...]] = set()
        while frontier and len(seen) < most:
            later, _, _, spent, places, step = heappop(frontier)
            if (key := self._key(stage := -later, places)) in seen:
                continue
            seen.add(key)
            came[stage, places] = step
            if stage == len(self.stages):
                return Outcome(_unwind(came, (stage, places)), places, True, len(seen))
            if self._is_met(self.stages[stage], places):
                heappush(frontier, (later - 1, 0.0, next(order), 0, places, ((stage, places), None)))
            left = self._left(stage, places)
            for shift, time in self._shifts(stage, places):
                after = tuple([shift.end if unit in shift.units else place for unit, place in enumerate(places)])
                if self._key(stage, after) not in seen:
                    estimate = spent + time + eagerness * (left + self._gain(shift))
                    heappush(frontier, (later, estimate, -next(order), spent + time, after, ((stage, places), shift)))
        return Outcome(None, start, not frontier, len(seen))

    def _shifts(self, stage: int, places: Places) -> Iterator[tuple[Shift, int]]:
        network, load = self.network, Counter[int]()
        for size, place in zip(self.sizes, places, strict=True):
            for resource in network.holds[place]:
                load[resource] += size
        for units, roads, barred, bound_for in self.stages[stage].movers:
            here, size = places[units[0]], sum([self.sizes[unit] for unit in units])
            for there, time, _ in roads.exits[here]:
                if there in barred or not (roads.part[there] == roads.part[here] or _asked(roads, there, bound_for)):
                    continue
                wanted = (one for one in network.taken_by(here, there) if one not in network.holds[here])
                if all(load[one] + self.obstacles.get(one, 0) + size <= network.limits[one] for one in wanted):
                    yield Shift(stage, units, here, there), time

    def _is_met(self, stage: Stage, places: Places) -> bool:
        there = all(places[unit] == region for unit, region in stage.targets)
        return there and not any(places[unit] in regions for unit, regions in stage.vacated)

    def _left(self, stage: int, places: Places) -> int:
        """Roughly what a stage still takes: the drives to its targets, and those of others out of their way."""
        if stage not in self._costs:
            self._costs[stage] = self._estimates(self.stages[stage], places)
        return sum([costs[place] for costs, place in zip(self._costs[stage], places, strict=True)])

    def _gain(self, shift: Shift) -> int:
        costs = self._costs[shift.stage]
        return sum([costs[unit][shift.end] - costs[unit][shift.origin] for unit in shift.units])

    def _estimates(self, stage: Stage, places: Places) -> list[Sequence[int] | Mapping[int, int]]:
        targets, nothing = dict(stage.targets), Counter[int]()
        costs: list[Sequence[int] | Mapping[int, int]] = [nothing] * len(places)
        wanted = {unit: mover for mover in stage.movers for unit in mover.units if unit in targets}
        ways = {region for unit, mover in wanted.items() for region in mover.roads.path(places[unit], targets[unit])}
        narrow = {region for region in ways if any(self.network.limits[one] < 3 for one in self.network.holds[region])}
        aside = {roads: _ways_off(roads, narrow) for roads in {mover.roads for mover in stage.movers}}
        for mover in stage.movers:
            own = next((unit for unit in mover.units if unit in targets), None)
            costs[mover.units[0]] = aside[mover.roads] if own is None else mover.roads.times_to(targets[own])
        return costs

    def _key(self, stage: int, places: Places) -> tuple[int, ...]:
        if len(self._alike) == len(places):
            return (stage, *places)
        return (stage, *[place for units in self._alike for place in sorted([places[unit] for unit in units])])

    def _interchangeable(self) -> list[list[int]]:
        """Groups of units that every stage treats alike, so that it does not matter which of them stands where."""
        traits: list[list[object]] = [[size] for size in self.sizes]
        for number, stage in enumerate(self.stages):
            for mover in stage.movers:
                for unit in mover.units:
                    traits[unit].append((number, mover[1:], mover.units if mover.units[1:] else ()))
            for unit, where in (*stage.targets, *stage.vacated):
                traits[unit].append((number, where))
        groups: dict[tuple[object, ...], list[int]] = {}
        for unit, own in enumerate(traits):
            groups.setdefault(tuple(own), []).append(unit)
        return list(groups.values())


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


def _unwind(
    came: Mapping[tuple[int, Places], tuple[tuple[int, Places], Shift | None] | None], state: tuple[int, Places]
) -> list[Shift]:
    shifts = []
    while step := came[state]:
        state, shift = step
        shifts += [shift] if shift else []
    return shifts[::-1]
