"""Regions and the lanes between them."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar

import networkx as nx

from .capacity import Capacities

Metres = TypeVar("Metres", bound=Any)


def travel_time(metres: Metres, speed: Any) -> Metres:
    """The seconds that a drive takes. Every estimate comes from here. It takes NumPy arrays too."""
    seconds: Metres = metres / speed
    return seconds


@dataclass(frozen=True)
class Region:
    """A place where robots and objects can be: a node of the site's graph, with its position in metres."""

    name: str
    x: float | None = None
    y: float | None = None
    map: str = "map"
    parking: bool = False  # a robot may be left here, as during an alarm
    capacity: int | None = None  # how many robots it holds. None: any number


@dataclass(frozen=True)
class Lane:
    """A way between two regions, `length` metres long: an edge of the site's graph."""

    origin: str
    destination: str
    length: float
    one_way: bool = False
    capacity: int | None = None  # for both directions together. None: any number
    only: frozenset[str] = frozenset()  # the robot types that may take it. Empty: all
    speed_limit: float | None = None

    def admits(self, robot_type: str | None) -> bool:
        return not self.only or robot_type is None or robot_type in self.only

    def seconds(self, speed: float) -> float:
        return travel_time(self.length, min(speed, self.speed_limit or speed))


@dataclass(frozen=True)
class Zone:
    """Regions and lanes that together hold only so many robots, such as a crossing."""

    name: str
    regions: tuple[str, ...] = ()
    lanes: tuple[tuple[str, str], ...] = ()  # each by its ends, in either order
    capacity: int = 1


@dataclass(frozen=True)
class Site:
    """The graph that robots drive on, with regions as its nodes and lanes as its edges."""

    regions: Mapping[str, Region]
    lanes: tuple[Lane, ...] = ()
    zones: Mapping[str, Zone] = field(default_factory=dict)

    @cached_property
    def graph(self) -> nx.DiGraph[str]:
        """An edge, with its `length`, for each direction that may be driven. Of parallel lanes the shorter counts."""
        graph: nx.DiGraph[str] = nx.DiGraph()
        graph.add_nodes_from(self.regions)
        for lane in sorted(self.lanes, key=lambda lane: -lane.length):
            graph.add_edge(lane.origin, lane.destination, length=lane.length)
            if not lane.one_way:
                graph.add_edge(lane.destination, lane.origin, length=lane.length)
        return graph

    def length(self, origin: str, destination: str) -> float:
        return float(self.graph[origin][destination]["length"])

    @cached_property
    def parallel(self) -> Mapping[tuple[str, str], list[Lane]]:
        """For each direction that may be driven, the lanes that lead that way."""
        lanes: dict[tuple[str, str], list[Lane]] = {}
        for lane in self.lanes:
            lanes.setdefault((lane.origin, lane.destination), []).append(lane)
            if not lane.one_way:
                lanes.setdefault((lane.destination, lane.origin), []).append(lane)
        return lanes

    @cached_property
    def capacities(self) -> Capacities:
        regions = {name: region.capacity for name, region in self.regions.items()}
        lanes = [((lane.origin, lane.destination), lane.capacity) for lane in self.lanes]
        zones = [(name, zone.regions, zone.lanes, zone.capacity) for name, zone in self.zones.items()]
        return Capacities(regions, lanes, zones)

    def lane_seconds(self, origin: str, destination: str, speed: float, robot_type: str | None = None) -> float:
        """On the quickest lane between them that a robot of this type may take. Infinite if it may take none."""
        lanes = self.parallel[origin, destination]
        return min([lane.seconds(speed) for lane in lanes if lane.admits(robot_type)], default=math.inf)
