"""The lanes that each type of robot may take, and the regions, lanes and zones that hold only so many."""

from __future__ import annotations

from collections import defaultdict
from math import inf

import networkx as nx

from orchestrator.model.capacity import Resource
from orchestrator.model.scenario import Scenario


class Ways:
    """Worked out from the site's plain fields, and not from the tables that the planner uses."""

    def __init__(self, scenario: Scenario) -> None:
        self.site, self._types = scenario.site, scenario.robot_types
        self._graphs: dict[str, nx.DiGraph[str]] = {}
        self.limits = {Resource.region(name): one.capacity for name, one in self.site.regions.items() if one.capacity}
        for lane in sorted(self.site.lanes, key=lambda lane: -(lane.capacity or inf)):  # the least comes last
            if lane.capacity:
                self.limits[Resource.lane(lane.origin, lane.destination)] = lane.capacity
        self._zones: defaultdict[Resource, list[Resource]] = defaultdict(list)
        for zone in self.site.zones.values():
            self.limits[whole := Resource("zone", (zone.name,))] = zone.capacity
            for part in [*map(Resource.region, zone.regions), *(Resource.lane(*ends) for ends in zone.lanes)]:
                self._zones[part].append(whole)
        self._standing: dict[str, tuple[Resource, ...]] = {}
        self._entered: dict[tuple[str, str], tuple[Resource, ...]] = {}

    def of_type(self, robot_type: str) -> nx.DiGraph[str]:
        """Each edge has the least `metres` and the least `seconds` of the parallel lanes that the type may take."""
        if robot_type not in self._graphs:
            self._graphs[robot_type] = self._graph(robot_type)
        return self._graphs[robot_type]

    def standing(self, region: str) -> tuple[Resource, ...]:
        """The limited resources that a robot in this region holds."""
        if region not in self._standing:
            self._standing[region] = self._limited(Resource.region(region))
        return self._standing[region]

    def entered(self, origin: str, destination: str) -> tuple[Resource, ...]:
        """Those that it takes besides when it sets off."""
        if (origin, destination) not in self._entered:
            held = self.standing(origin)
            needed = self._limited(Resource.lane(origin, destination)) + self.standing(destination)
            self._entered[origin, destination] = tuple(one for one in dict.fromkeys(needed) if one not in held)
        return self._entered[origin, destination]

    def _limited(self, part: Resource) -> tuple[Resource, ...]:
        return tuple(one for one in dict.fromkeys([part, *self._zones.get(part, ())]) if one in self.limits)

    def _graph(self, robot_type: str) -> nx.DiGraph[str]:
        graph: nx.DiGraph[str] = nx.DiGraph()
        graph.add_nodes_from(self.site.regions)
        for lane in self.site.lanes:
            if lane.only and robot_type not in lane.only:
                continue
            seconds = lane.length / min(self._types[robot_type].speed, lane.speed_limit or inf)
            for ends in [(lane.origin, lane.destination), (lane.destination, lane.origin)][: 1 if lane.one_way else 2]:
                known = graph.get_edge_data(*ends) or {"metres": inf, "seconds": inf}
                graph.add_edge(*ends, metres=min(lane.length, known["metres"]), seconds=min(seconds, known["seconds"]))
        return graph
