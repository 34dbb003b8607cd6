"""The site as vehicles see it: node ids and positions for regions, and regions for what a vehicle reports."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import lru_cache

from orchestrator.model.commands import Drive
from orchestrator.model.site import Site

from .dialect import Point
from .messages import State
from .settings import Settings


@dataclass(frozen=True)
class Fix:
    """Where a vehicle is, in the site's terms."""

    region: str  # the one that it counts as being in
    off_node: Point | None = None  # its position, unless it stands on that region's node
    lane: frozenset[str] = frozenset()  # the ends of the lane that it is then on

    def along(self, drive: Drive) -> bool:
        return self.lane == {drive.origin, drive.destination}


class Layout:
    """Translates between the site's regions and maps and the vehicles' node ids, map ids and positions."""

    def __init__(self, site: Site, settings: Settings) -> None:
        self._site = site
        self._settings = settings
        self._regions = {self.node_id(name): name for name in site.regions}
        self._maps = {map_id: name for name, map_id in settings.maps.items()}
        self._points = {
            name: Point(region.x, region.y, settings.maps.get(region.map, region.map))
            for name, region in site.regions.items()
            if region.x is not None and region.y is not None
        }
        # A vehicle that is parked off its node asks the same question with every state.
        self._nearest = lru_cache(maxsize=4096)(self._search)

    def node_id(self, region: str) -> str:
        return self._settings.nodes.get(region, region)

    def region(self, node_id: str) -> str | None:
        return self._regions.get(node_id)

    def map_name(self, map_id: str) -> str:
        return self._maps.get(map_id, map_id)

    def point(self, region: str) -> Point | None:
        return self._points.get(region)

    def locate(self, state: State, expected: str) -> Fix | None:
        """None if it is far from every region and lane. Without coordinates, its last node has to be believed."""
        last, position = self.region(state.last_node_id), state.agv_position
        if position is None or (last or expected) not in self._points:
            return Fix(last or expected)
        here = Point(position.x, position.y, position.map_id)
        for region in (expected, last):
            if region in self._points and _distance(here, self._points[region]) <= self._settings.tolerance:
                return Fix(region)
        found = self._nearest(Point(round(here.x, 1), round(here.y, 1), here.map))
        if found is None:
            return None
        region, lane = found
        on_node = _distance(here, self._points[region]) <= self._settings.tolerance
        return Fix(region) if on_node else Fix(region, here, lane)

    def _search(self, here: Point) -> tuple[str, frozenset[str]] | None:
        points, reach = self._points, self._settings.reach
        lanes = [(a, b) for a, b in self._site.graph.edges if a in points and b in points]
        aside, lane = min(((_aside(here, points[a], points[b]), (a, b)) for a, b in lanes), default=(math.inf, ()))
        away, region = min((_distance(here, point), name) for name, point in points.items())
        if away <= reach and (region in lane or away <= aside):
            return region, frozenset(lane if region in lane and aside <= reach else ())
        if not lane or aside > reach:
            return None
        ends = lane if self._site.graph.has_edge(lane[1], lane[0]) else lane[1:]  # one way: it cannot turn back
        return min(ends, key=lambda end: _distance(here, points[end])), frozenset(lane)


def _distance(a: Point, b: Point) -> float:
    return math.hypot(a.x - b.x, a.y - b.y) if a.map == b.map else math.inf


def _aside(here: Point, a: Point, b: Point) -> float:
    """The distance from the straight lane between two points."""
    dx, dy = b.x - a.x, b.y - a.y
    if a.map != b.map or not dx * dx + dy * dy:
        return math.inf
    share = min(1.0, max(0.0, ((here.x - a.x) * dx + (here.y - a.y) * dy) / (dx * dx + dy * dy)))
    return _distance(here, Point(a.x + share * dx, a.y + share * dy, a.map))
