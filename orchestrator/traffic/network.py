"""The site in the form that traffic searches: numbered regions and resources, and whole milliseconds."""

from __future__ import annotations

from array import array
from collections.abc import Collection, Sequence
from functools import cached_property, lru_cache
from statistics import median

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from orchestrator.model.capacity import Ends, Resource
from orchestrator.model.scenario import Scenario

NEVER = 2**60
"""Later than any time. Times are whole milliseconds, so that a claim can begin exactly as another ends."""
NO_LANE = -1
GOALS_KEPT = 1500

Exit = tuple[int, int, int]
"""The region that a lane leads to, how long the drive takes, and the lane's place, or `NO_LANE` if it has no limit."""


def ticks(seconds: float) -> int:
    return round(seconds * 1000)


class Network:
    """The regions, and the resources that limit them.

    A *place* is a region, or one direction of a lane that has a limit of its own. Regions come first.
    """

    def __init__(self, scenario: Scenario) -> None:
        self.scenario, site, capacities = scenario, scenario.site, scenario.site.capacities
        self.names = list(site.regions)
        self.index = {name: i for i, name in enumerate(self.names)}
        self.resources: list[Resource] = list(capacities.limits)
        self.limits = list(capacities.limits.values())
        self.number = {resource: i for i, resource in enumerate(self.resources)}
        # By place: what it takes up, and the region that it leads to.
        self.holds = [tuple(self.number[one] for one in capacities.of_region(name)) for name in self.names]
        self.towards = list(range(len(self.names)))
        self.lanes = {(self.index[a], self.index[b]): self._add_lane(a, b) for a, b in site.parallel}
        self.places: list[list[int]] = [[] for _ in self.resources]  # by resource
        for place, resources in enumerate(self.holds):
            for resource in resources:
                self.places[resource].append(place)
        self.is_lane = [resource.kind == "lane" for resource in self.resources]
        self.is_parking = [region.parking for region in site.regions.values()]
        self.roads = lru_cache(maxsize=64)(self._roads)

    @cached_property
    def taken_by(self) -> dict[tuple[int, int], tuple[int, ...]]:
        """By lane: its resources, and those of the region that it leads to."""
        holds = self.holds
        return {ends: (() if lane == NO_LANE else holds[lane]) + holds[ends[1]] for ends, lane in self.lanes.items()}

    @cached_property
    def needs(self) -> dict[tuple[int, int], tuple[int, ...]]:
        """By lane: those of them that a robot does not hold already by standing at its origin."""
        taken = self.taken_by.items()
        return {ends: tuple(one for one in resources if one not in self.holds[ends[0]]) for ends, resources in taken}

    @cached_property
    def usual_lane(self) -> int:
        """How long a middling lane takes a middling robot. Margins and penalties are measured in it."""
        speeds = [kind.speed for kind in self.scenario.robot_types.values()]
        lanes = [lane.seconds(median(speeds or [1.0])) for lane in self.scenario.site.lanes]
        return max(1, ticks(median(lanes or [1.0])))

    @cached_property
    def in_the_way(self) -> list[int]:
        """By region: how much farther a robot that makes way should drive, rather than be left standing there."""
        graph = self.scenario.site.graph
        through = self.usual_lane * (6 if any(self.is_parking) else 1)
        is_dead_end = [len({*graph.succ[name], *graph.pred[name]}) < 2 for name in self.names]
        kinds = zip(self.is_parking, is_dead_end, strict=True)
        return [0 if parking else through // 2 if dead_end else through for parking, dead_end in kinds]

    def _add_lane(self, origin: str, end: str) -> int:
        """A robot on a lane holds both ends too, so a lane needs no claims if one of those holds only one robot."""
        capacities = self.scenario.site.capacities
        ends = {*capacities.of_region(origin), *capacities.of_region(end)}
        single_file = any(capacities.limits[one] == 1 for one in ends)
        own = [one for one in capacities.of_lane(origin, end) if one not in ends]
        if not (own := [one for one in own if not (single_file and one.kind == "lane")]):
            return NO_LANE
        self.holds.append(tuple(self.number[one] for one in own))
        self.towards.append(self.index[end])
        return len(self.holds) - 1

    def _roads(self, types: tuple[str, ...], closed: frozenset[Ends]) -> Roads:
        return Roads(self, types, closed)


class Roads:
    """The open lanes that robots of these types can drive together, one type for each robot."""

    def __init__(self, network: Network, types: Sequence[str], closed: Collection[Ends]) -> None:
        self.network, scenario, names = network, network.scenario, network.names
        speeds = {name: scenario.robot_types[name].speed for name in types}
        self.exits: list[list[Exit]] = [[] for _ in names]
        for (origin, end), lane in network.lanes.items():
            a, b = names[origin], names[end]
            seconds = max(scenario.site.lane_seconds(a, b, speed, name) for name, speed in speeds.items())
            wide = len(types) == 1 or scenario.site.capacities.width(a, b) >= len(types)
            if wide and seconds < np.inf and (a, b) not in closed:
                self.exits[origin].append((end, max(1, ticks(seconds)), lane))
        self.way_out = [min([time for _, time, _ in exits], default=NEVER) for exits in self.exits]
        self.times_to = lru_cache(maxsize=GOALS_KEPT)(self._times_to)
        self.parts = lru_cache(maxsize=16)(self._parts)

    def time(self, origin: int, end: int) -> int | None:
        """Of one lane. None if they cannot take it."""
        return next((time for there, time, _ in self.exits[origin] if there == end), None)

    def path(self, origin: int, goal: int) -> list[int]:
        """A quickest way with nobody else on the site, from `origin` on. Empty if there is none."""
        times, path = self.times_to(goal), [origin]
        while times[origin] < NEVER and path[-1] != goal:
            path.append(min(self.exits[path[-1]], key=lambda way: way[1] + times[way[0]])[0])
        return path if times[origin] < NEVER else []

    @cached_property
    def shape(self) -> frozenset[tuple[int, int]]:
        """Its lanes, whatever their times."""
        return frozenset((origin, end) for origin, exits in enumerate(self.exits) for end, _, _ in exits)

    @cached_property
    def part(self) -> list[int]:
        return self.parts(frozenset())

    @cached_property
    def times_to_parking(self) -> list[float]:
        """By region: to the nearest parking region, whether or not that has room."""
        times: list[float] = dijkstra(
            self._backwards, indices=np.flatnonzero(self.network.is_parking), min_only=True
        ).tolist()
        return times

    def _parts(self, forbidden: frozenset[int]) -> list[int]:
        """By region: the same number for those that can each be reached from the other, round the forbidden ones."""
        permitted = np.ones(len(self.exits))
        permitted[list(forbidden)] = 0
        lanes = csr_array(self._backwards.multiply(permitted[:, None]))
        lanes.eliminate_zeros()
        parts: list[int] = connected_components(lanes, connection="strong")[1].tolist()
        return parts

    def _times_to(self, goal: int) -> Sequence[int]:
        return array("q", np.minimum(dijkstra(self._backwards, indices=goal), NEVER).astype(np.int64).tobytes())

    @cached_property
    def _backwards(self) -> csr_array:
        lanes = [(end, origin, time) for origin, exits in enumerate(self.exits) for end, time, _ in exits]
        ends, origins, times = np.array(lanes, dtype=float).reshape(-1, 3).T
        return csr_array((times, (ends.astype(np.int32), origins.astype(np.int32))), shape=(len(self.exits),) * 2)
