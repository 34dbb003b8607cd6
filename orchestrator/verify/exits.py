"""The ways out of a forbidden region that a robot has."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Set
from dataclasses import dataclass
from math import inf

import networkx as nx

from orchestrator.model.atoms import At
from orchestrator.model.site import Site

from .intervals import Intervals, around, intersection, union, within
from .timeline import Timeline, Visit

_TIE = 1e-6
"""Metres by which two ways of the same length may differ, from rounding."""


@dataclass(frozen=True)
class Exits:
    """Finds a robot's lanes to permitted regions.

    A trace does not say which stage each task has reached, so what is forbidden is known only between two bounds. Any
    doubt goes in the robot's favour.
    """

    site: Site
    timeline: Timeline
    possibly_forbidden: Mapping[At, Intervals]  # while a task or rule that forbids it at any stage is in force
    surely_forbidden: Mapping[At, Intervals]  # while one that forbids it throughout is

    def shut_in(self, visit: Visit, start: int, end: int) -> Intervals:
        """When the robot has no open lane to a permitted region."""
        shut_in = [(start, end)]
        for neighbour in self.site.graph.successors(visit.region):
            bans = (self.possibly_forbidden.get(atom, []) for atom in visit.presences(neighbour))
            obstacles = (self.timeline.closed[frozenset((visit.region, neighbour))], *bans)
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
        rest = self._distance_out(destination, is_forbidden, now, avoiding=origin.region)
        taken = self.site.length(origin.region, destination) + rest
        return taken < inf and taken <= self._distance_out(origin.region, may_be_forbidden, now) + _TIE

    def _distance_out(self, start: str, forbidden: Callable[[str], bool], now: int, avoiding: str = "") -> float:
        """Metres over open lanes to the nearest region that is not forbidden."""

        def length(origin: str, destination: str, _: object) -> float | None:
            closed = around(self.timeline.closed[frozenset((origin, destination))], now)
            usable = forbidden(origin) and not closed and destination != avoiding
            return self.site.length(origin, destination) if usable else None

        reached = nx.single_source_dijkstra_path_length(self.site.graph, start, weight=length)
        return min((metres for region, metres in reached.items() if not forbidden(region)), default=inf)


def _names_any(bans: Mapping[At, Intervals], atoms: Iterable[At], position: int) -> bool:
    return any(around(bans.get(atom, []), position) for atom in atoms)
