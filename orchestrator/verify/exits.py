"""The ways out of a forbidden region that a robot has."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Set
from dataclasses import dataclass
from math import inf

import networkx as nx

from orchestrator.model.atoms import At

from .intervals import Intervals, around, intersection, union, within
from .lanes import Ways
from .timeline import Timeline, Visit

_TIE = 1e-6
"""Metres or seconds by which two ways of the same length may differ, from rounding."""


@dataclass(frozen=True)
class Exits:
    """Finds a robot's lanes to permitted regions.

    A trace does not say which stage each task has reached, so what is forbidden is known only between two bounds. Any
    doubt goes in the robot's favour.
    """

    ways: Ways
    timeline: Timeline
    possibly_forbidden: Mapping[At, Intervals]  # while a task or rule that forbids it at any stage is in force
    surely_forbidden: Mapping[At, Intervals]  # while one that forbids it throughout is

    def shut_in(self, visit: Visit, start: int, end: int, *, or_full: bool = False) -> Intervals:
        """When the robot has no open lane to a permitted region. With `or_full`, none that also has room."""
        shut_in = [(start, end)]
        for neighbour in self.ways.of_type(visit.type).successors(visit.region):
            bans = (self.possibly_forbidden.get(atom, []) for atom in visit.presences(neighbour))
            full = (self.timeline.full[one] for one in self.ways.entered(visit.region, neighbour) if or_full)
            obstacles = (self.timeline.closed[frozenset((visit.region, neighbour))], *bans, *full)
            barred = union(piece for obstacle in obstacles for piece in within(obstacle, start, end))
            if not (shut_in := intersection(shut_in, barred)):
                break
        return shut_in

    def is_way_out(self, origin: Visit, destination: str, forbidden: Set[At]) -> bool:
        """Whether the robot ends its visit by the shortest way through forbidden regions, and has no better one.

        `forbidden` are presences that the caller knows to be forbidden just then.
        """
        now = origin.end

        def may_be_forbidden(region: str) -> bool:
            return _names_any(self.possibly_forbidden, origin.presences(region), now)

        def is_forbidden(region: str) -> bool:
            atoms = origin.presences(region)
            return region == destination or bool(forbidden & atoms) or _names_any(self.surely_forbidden, atoms, now)

        if not (may_be_forbidden(origin.region) and self.shut_in(origin, now, now + 1)):
            return False
        graph = self.ways.of_type(origin.type)
        for measure in ("metres", "seconds"):  # speed limits may make them differ
            rest = self._distance_out(graph, measure, destination, is_forbidden, now, avoiding=origin.region)
            if rest == inf or self.ways.limits:  # where there are capacities, others may hold each shorter way
                return rest < inf
            least = self._distance_out(graph, measure, origin.region, may_be_forbidden, now)
            if graph[origin.region][destination][measure] + rest <= least + _TIE:
                return True
        return False

    def _distance_out(
        self,
        graph: nx.DiGraph[str],
        measure: str,
        start: str,
        forbidden: Callable[[str], bool],
        now: int,
        avoiding: str = "",
    ) -> float:
        """Over open lanes to the nearest region that is not forbidden."""

        def length(origin: str, destination: str, lane: Mapping[str, float]) -> float | None:
            closed = around(self.timeline.closed[frozenset((origin, destination))], now)
            return lane[measure] if forbidden(origin) and not closed and destination != avoiding else None

        reached = nx.single_source_dijkstra_path_length(graph, start, weight=length)
        return min((distance for region, distance in reached.items() if not forbidden(region)), default=inf)


def _names_any(bans: Mapping[At, Intervals], atoms: Iterable[At], position: int) -> bool:
    return any(around(bans.get(atom, []), position) for atom in atoms)
