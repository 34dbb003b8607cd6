"""How a robot or a team gets about: which lanes it may take and fits through, and how long each is for it."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple

from orchestrator.model.fleet import RobotType
from orchestrator.model.site import Site


class Driver(NamedTuple):
    """All that the lanes ask of one robot."""

    type: str | None  # None: it may take every lane. Empty: it is of a type that no lane names
    speed: float


class Mobility(NamedTuple):
    """All that the site asks of a party. Parties that it does not tell apart have the same."""

    drivers: frozenset[Driver] = frozenset()  # empty: it takes every lane at its top speed
    size: int = 1

    def metres(self, site: Site, origin: str, destination: str) -> float:
        """How far it would get at its top speed in the time that this lane takes. Infinite if it cannot take it.

        Each member takes the quickest of parallel lanes that it may, and the team regroups at the end.
        """
        if self.size > 1 and site.capacities.width(origin, destination) < self.size:
            return math.inf
        if not self.drivers:
            return site.length(origin, destination)
        seconds = max(site.lane_seconds(origin, destination, speed, kind) for kind, speed in self.drivers)
        return seconds * min(driver.speed for driver in self.drivers)


UNHINDERED = Mobility()


class Mobilities:
    """Finds the mobility of any party on one site."""

    def __init__(self, site: Site) -> None:
        self._named = frozenset(kind for lane in site.lanes for kind in lane.only)
        self._slowest = min((lane.speed_limit for lane in site.lanes if lane.speed_limit), default=math.inf)
        self._narrowest = min(site.capacities.limits.values(), default=math.inf)
        self.tells_types_apart = bool(self._named) or self._slowest < math.inf

    def of(self, kinds: Iterable[RobotType], size: int = 1) -> Mobility:
        """Of a party of `size` robots, among which are these types."""
        size = size if size > self._narrowest else 1
        if not self.tells_types_apart:
            return Mobility(size=size)
        drivers = frozenset([Driver(kind.name if kind.name in self._named else "", kind.speed) for kind in kinds])
        hindered = self._named or any(driver.speed > self._slowest for driver in drivers)
        return Mobility(drivers if hindered else frozenset(), size)

    def at_speed(self, speed: float) -> Mobility:
        """Of a robot that may take every lane."""
        return Mobility(frozenset([Driver(None, speed)])) if speed > self._slowest else UNHINDERED
