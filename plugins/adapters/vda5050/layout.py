"""The site as vehicles see it: node ids and positions for regions, and regions for what a vehicle reports."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from functools import lru_cache

from orchestrator.model.commands import Drive
from orchestrator.model.fleet import RobotType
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

    def speed_limit(self, origin: str, destination: str, kind: RobotType) -> float | None:
        """That of the quickest lane which this type may take."""
        lanes = [lane for lane in self._site.parallel.get((origin, destination), ()) if lane.admits(kind.name)]
        return min(lanes, key=lambda lane: lane.seconds(kind.speed)).speed_limit if lanes else None

    def approach_limit(self, fix: Fix, kind: RobotType) -> float | None:
        """The speed limit between a vehicle and the node of the region that it counts as being in."""
        return next((self.speed_limit(end, fix.region, kind) for end in fix.lane - {fix.region}), None)

    def is_contested(self, fix: Fix) -> bool:
        """Whether it rests on a lane where robots take turns."""
        return bool(fix.lane and self._site.capacities.along(sorted(fix.lane)))

    def onward(self, fix: Fix) -> Fix:
        """The same place, counted to an end of its lane that may be driven to."""
        assert fix.off_node is not None
        return replace(fix, region=self._end_to_reach(fix.off_node, tuple(sorted(fix.lane))))

    def nearer_end(self, fix: Fix) -> str:
        here = fix.off_node
        assert here is not None
        return min(sorted(fix.lane), key=lambda end: _distance(here, self._points[end]))

    def is_exposed(self, fix: Fix) -> bool:
        """Whether others could be sent to where it rests, if it held only the region that it counts as being in."""
        if not (fix.off_node and fix.lane):
            return False
        if _distance(fix.off_node, self._points[fix.region]) <= 2 * self._settings.tolerance:  # as in a shared region
            return False
        capacities = self._site.capacities
        needed = {*capacities.of_lane(*fix.lane), *capacities.of_region(self.nearer_end(fix))}
        needed -= set(capacities.of_region(fix.region))
        # Nobody takes a lane without holding both its ends.
        return any(one.kind != "lane" or capacities.width(fix.region) > 1 for one in needed)

    def locate(self, state: State, expected: str, held: Collection[frozenset[str]] = ()) -> Fix | None:
        """None if it is far from every region and lane. Without coordinates, its last node has to be believed.

        Where lanes cross or run close together, it is taken to be on one of those that it holds.
        """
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
        if on_node:
            return Fix(region)
        aside, own = self._nearest_lane(here, [tuple(sorted(ends)) for ends in held])
        if lane not in held and aside <= self._settings.tolerance:
            return Fix(self._end_to_reach(here, own), here, frozenset(own))
        return Fix(region, here, lane)

    def _search(self, here: Point) -> tuple[str, frozenset[str]] | None:
        points, reach = self._points, self._settings.reach
        aside, lane = self._nearest_lane(here, self._site.graph.edges)
        away, region = min((_distance(here, point), name) for name, point in points.items())
        if away <= reach and (region in lane or away <= aside):
            return region, frozenset(lane if region in lane and aside <= reach else ())
        if not lane or aside > reach:
            return None
        return self._end_to_reach(here, lane), frozenset(lane)

    def _nearest_lane(self, here: Point, lanes: Iterable[tuple[str, ...]]) -> tuple[float, tuple[str, ...]]:
        points = self._points
        placed = ((a, b) for a, b in lanes if a in points and b in points)
        return min(((_aside(here, points[a], points[b]), (a, b)) for a, b in placed), default=(math.inf, ()))

    def _end_to_reach(self, here: Point, lane: tuple[str, ...]) -> str:
        """The nearer end, but on a one-way lane it cannot turn back."""
        ends = (end for end, other in (lane, lane[::-1]) if self._site.graph.has_edge(other, end))
        return min(ends, key=lambda end: _distance(here, self._points[end]))


def _distance(a: Point, b: Point) -> float:
    return math.hypot(a.x - b.x, a.y - b.y) if a.map == b.map else math.inf


def _aside(here: Point, a: Point, b: Point) -> float:
    """The distance from the straight lane between two points."""
    dx, dy = b.x - a.x, b.y - a.y
    if a.map != b.map or not dx * dx + dy * dy:
        return math.inf
    share = min(1.0, max(0.0, ((here.x - a.x) * dx + (here.y - a.y) * dy) / (dx * dx + dy * dy)))
    return _distance(here, Point(a.x + share * dx, a.y + share * dy, a.map))
