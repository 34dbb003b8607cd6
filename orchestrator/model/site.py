"""Regions and the lanes between them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

import networkx as nx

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


@dataclass(frozen=True)
class Lane:
    """A way between two regions, `length` metres long: an edge of the site's graph."""

    origin: str
    destination: str
    length: float
    one_way: bool = False


@dataclass(frozen=True)
class Site:
    """The graph that robots drive on, with regions as its nodes and lanes as its edges."""

    regions: Mapping[str, Region]
    lanes: tuple[Lane, ...] = ()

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

    def lane_seconds(self, origin: str, destination: str, speed: float) -> float:
        return travel_time(self.length(origin, destination), speed)
