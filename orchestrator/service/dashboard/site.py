"""What the page needs of a scenario, with a place on its floor for every region."""

from __future__ import annotations

from dataclasses import asdict
from statistics import median
from typing import Any

import networkx as nx
import numpy as np

from orchestrator.logic.templates import placeholders
from orchestrator.model.capacity import Resource
from orchestrator.model.scenario import Scenario
from orchestrator.model.site import Lane, Region, Site

Point = tuple[float, float]

MOST_TO_SCALE = 300
"""A floor with more regions and no coordinates gets a quicker layout, which takes no notice of lanes' lengths."""


def describe(scenario: Scenario) -> dict[str, Any]:
    """It leaves out adapters' settings and robots' options, which may hold credentials."""
    site, places = scenario.site, _places(scenario.site)
    return {
        "regions": [_region(one, places[name]) for name, one in site.regions.items()],
        "lanes": [
            _lane(site, origin, end)
            for origin, end in site.graph.edges
            if origin < end or not site.graph.has_edge(end, origin)
        ],
        "zones": [asdict(zone) for zone in site.zones.values()],
        "limited": bool(site.capacities),
        "robotTypes": list(scenario.robot_types),
        "objectTypes": sorted(scenario.object_types),
        "delivers": any(one.unload is not None for one in scenario.behaviors.values()),
        "behaviors": [{"name": name, "object": bool(one.object_types)} for name, one in scenario.behaviors.items()],
        "templates": [
            {"name": name, "formula": one.formula, "placeholders": placeholders(one.formula), "trigger": one.trigger}
            for name, one in scenario.templates.items()
        ],
    }


def _region(region: Region, place: Point) -> dict[str, Any]:
    facts = {"name": region.name, "floor": region.map, "surveyed": region.x is not None, "parking": region.parking}
    return facts | {"x": place[0], "y": place[1], "capacity": region.capacity}


def _lane(site: Site, origin: str, end: str) -> dict[str, Any]:
    """Parallel lanes are drawn as one, with the types and the speed that any of them allows."""
    lanes: list[Lane] = [*site.parallel[origin, end], *site.parallel.get((end, origin), ())]
    facts: dict[str, Any] = {"from": origin, "to": end, "oneWay": not site.graph.has_edge(end, origin)}
    if capacity := site.capacities.limits.get(Resource.lane(origin, end)):
        facts["capacity"] = capacity
    if all(lane.only for lane in lanes):
        facts["only"] = sorted({kind for lane in lanes for kind in lane.only})
    if all(lane.speed_limit for lane in lanes):
        facts["speedLimit"] = max(lane.speed_limit or 0 for lane in lanes)
    return facts


def _places(site: Site) -> dict[str, Point]:
    floors: dict[str, list[Region]] = {}
    for region in site.regions.values():
        floors.setdefault(region.map, []).append(region)
    return {name: point for regions in floors.values() for name, point in _lay_out(site, regions).items()}


def _lay_out(site: Site, regions: list[Region]) -> dict[str, Point]:
    given = {one.name: (one.x, one.y) for one in regions if one.x is not None and one.y is not None}
    if len(given) == len(regions):
        return given
    graph: nx.Graph[str] = nx.Graph()
    graph.add_nodes_from(one.name for one in regions)
    graph.add_edges_from(edge for edge in site.graph.edges(graph, data=True) if edge[1] in graph)
    usual = median([lane["length"] for _, _, lane in graph.edges(data=True) if lane["length"]] or [1.0])
    for _, _, lane in graph.edges(data=True):  # so that no two regions coincide, and no lane dwarfs the floor
        lane["length"] = min(max(lane["length"], usual / 2), usual * 4)
    pieces = [min(piece) for piece in nx.connected_components(graph)]
    graph.add_edges_from(((pieces[0], other) for other in pieces[1:]), length=usual * 2)  # or they would fly apart
    found = _among(graph, given, usual) if given else _afresh(graph)
    return {name: (float(x), float(y)) for name, (x, y) in found.items()} | given


def _afresh(graph: nx.Graph[str]) -> dict[str, Any]:
    """The spectral layout has no twists, but puts like regions on one spot. The second one spreads them."""
    random = np.random.default_rng(0)
    start = {name: point + random.normal(size=2) / 100 for name, point in nx.spectral_layout(graph).items()}
    if len(graph) <= MOST_TO_SCALE:
        return nx.kamada_kawai_layout(graph, pos=start, weight="length")
    return nx.spring_layout(graph, pos=start, iterations=_planner(graph), seed=0)


def _among(graph: nx.Graph[str], given: dict[str, Point], usual: float) -> dict[str, Any]:
    """Each of the other regions starts beside a neighbour, and springs settle it, in units of the usual lane."""
    corner, random = np.min(list(given.values()), axis=0), np.random.default_rng(0)
    start = {name: (np.array(point) - corner) / usual for name, point in given.items()}
    for near, name in nx.bfs_edges(graph, next(iter(given))):
        start.setdefault(name, start[near] + random.normal(size=2) / 2)
    settled = nx.spring_layout(graph, k=0.6, pos=start, fixed=list(given), iterations=_planner(graph), seed=0)
    return {name: point * usual + corner for name, point in settled.items()}


def _planner(graph: nx.Graph[str]) -> int:
    """Each costs the square of the floor's size."""
    return max(3, min(50, 15_000 // len(graph)))
