"""Clearing a way with no regard to time: whoever stands on it goes aside first, and clears its own way likewise.

It is quick on any site, but unlike the exact search it may miss a way that there is.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from heapq import heappop, heappush
from itertools import pairwise

from .joint import Mover, Shift
from .network import NEVER, Network

MOST_WAYS = 300
"""How many ways are looked for before it gives up."""
DEEPEST = 60
ROUNDS = 4
"""How often one way is cleared. Those who go aside may push others onto it, or the one that is to take it off it."""
OCCUPIED = 4
"""What a region costs from which someone must be sent aside first, in usual lanes."""


class Pushing:
    """One arrangement of movers, changed a drive at a time. Each mover is one unit, and has its number."""

    def __init__(
        self,
        network: Network,
        movers: Sequence[Mover],
        sizes: Sequence[int],
        places: Sequence[int],
        obstacles: Mapping[int, int],
        parts: Callable[[int], Sequence[int]],
    ) -> None:
        """`parts` numbers the regions for a unit, alike where it could drive there and back."""
        self._parts = parts
        self.network, self.movers, self.sizes, self.places = network, movers, sizes, list(places)
        self.shifts: list[Shift] = []
        self.steps = 0  # regions looked at
        self._fixed, self._ways = Counter(obstacles), 0
        self._holders: dict[int, list[int]] = {}  # by resource
        for unit, place in enumerate(places):
            for resource in network.holds[place]:
                self._holders.setdefault(resource, []).append(unit)

    def could_reach(self, unit: int, goal: int) -> bool:
        """If not, then no moving of the others would help."""
        return bool(self._way(unit, goal.__eq__, self.movers[unit].roads.times_to(goal)))

    def bring(self, unit: int, goal: int, avoid: Container[int] = ()) -> bool:
        """And keep it there from then on. Those who make way stay out of `avoid` if they can."""
        if not self._drive(unit, goal.__eq__, self.movers[unit].roads.times_to(goal), [avoid], 0):
            return False
        for resource in self.network.holds[goal]:
            self._holders[resource].remove(unit)
            self._fixed[resource] += self.sizes[unit]
        return True

    def _drive(
        self,
        unit: int,
        is_end: Callable[[int], bool],
        times: Sequence[int] | None,
        kept: list[Container[int]],
        depth: int,
    ) -> bool:
        """`kept` has the ways that others are about to take."""
        for _ in range(ROUNDS):
            if not (way := self._way(unit, is_end, times)):
                return False
            if not self._clear(unit, way, [*kept, set(way)], depth):
                return False
            if self.places[unit] == way[0]:
                for origin, end in pairwise(way):
                    self._shift(unit, origin, end)
                return True
        return False

    def _clear(self, unit: int, way: list[int], kept: list[Container[int]], depth: int) -> bool:
        for _ in range(2 * len(way)):
            if (other := next(self._blockers(unit, way), None)) is None or self.places[unit] != way[0]:
                return True
            crossed = {resource for lane in pairwise(way) for resource in self.network.taken_by[lane]}
            if depth > min(DEEPEST, len(self.movers)) or not self._aside(other, crossed, kept, depth + 1):
                break
        return False

    def _aside(self, unit: int, crossed: set[int], kept: list[Container[int]], depth: int) -> bool:
        """Off all the ways that are kept or, failing that, off the last."""
        holds, here = self.network.holds, self.places[unit]
        for ways in (kept, kept[-1:]):

            def is_end(region: int, ways: list[Container[int]] = ways) -> bool:
                return region != here and crossed.isdisjoint(holds[region]) and not any(region in way for way in ways)

            if self._drive(unit, is_end, None, kept, depth):
                return True
        return False

    def _blockers(self, unit: int, way: list[int]) -> Iterator[int]:
        for lane in pairwise(way):
            for resource in self.network.needs[lane]:
                if self._lacks_room(unit, resource):
                    yield from (other for other in self._holders[resource] if other != unit)

    def _lacks_room(self, unit: int, resource: int) -> bool:
        others = sum([self.sizes[other] for other in self._holders.get(resource, ()) if other != unit])
        return others + self._fixed[resource] + self.sizes[unit] > self.network.limits[resource]

    def _way(self, unit: int, is_end: Callable[[int], bool], times: Sequence[int] | None) -> list[int]:
        """From where it stands, round those that cannot move. Without `times` it stays where it can come back from."""
        self._ways += 1
        network, mover, start = self.network, self.movers[unit], self.places[unit]
        roads, barred, part = mover.roads, mover.barred, self._parts(unit)
        came, frontier = dict[int, int](), [(0, 0, start, start)] if self._ways <= MOST_WAYS else []
        while frontier:
            _, spent, here, before = heappop(frontier)
            if here in came:
                continue
            came[here], self.steps = before, self.steps + 1
            if is_end(here):
                return _unwind(came, here)
            for there, time, _ in roads.exits[here]:
                needs, left = network.needs[here, there], times[there] if times else 0
                open_ = there not in barred and (left < NEVER if times else part[there] == part[start])
                if open_ and all(self._fixed[one] + self.sizes[unit] <= network.limits[one] for one in needs):
                    cost = spent + time + OCCUPIED * network.usual_lane * any(self._lacks_room(unit, r) for r in needs)
                    heappush(frontier, (cost + left, cost, there, here))
        return []

    def _shift(self, unit: int, origin: int, end: int) -> None:
        for resource in self.network.holds[origin]:
            self._holders[resource].remove(unit)
        for resource in self.network.holds[end]:
            self._holders.setdefault(resource, []).append(unit)
        self.places[unit] = end
        self.shifts.append(Shift(0, (unit,), origin, end))


def _unwind(came: Mapping[int, int], region: int) -> list[int]:
    way = [region]
    while came[way[-1]] != way[-1]:
        way.append(came[way[-1]])
    return way[::-1]
