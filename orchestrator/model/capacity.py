"""How many robots each region, lane and zone holds, and which of them a robot takes up."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

from .atoms import spell

Ends = tuple[str, str]


class Resource(NamedTuple):
    """A region, a lane or a zone, as something that robots hold."""

    kind: Literal["region", "lane", "zone"]
    names: tuple[str, ...]  # its name; or the ends of a lane, in sorted order

    @classmethod
    def region(cls, name: str) -> Resource:
        return cls("region", (name,))

    @classmethod
    def lane(cls, one: str, other: str) -> Resource:
        return cls("lane", (one, other) if one < other else (other, one))

    def __str__(self) -> str:
        return f"{self.kind} {'-'.join(map(spell, self.names))}"


class Capacities:
    """The resources of a site that have a limit. It is false if there are none."""

    def __init__(
        self,
        regions: Mapping[str, int | None],
        lanes: Iterable[tuple[Ends, int | None]],
        zones: Iterable[tuple[str, Iterable[str], Iterable[Ends], int]],
    ) -> None:
        self.limits = {Resource.region(name): limit for name, limit in regions.items() if limit is not None}
        for ends, limit in lanes:
            if limit is not None:
                lane = Resource.lane(*ends)
                self.limits[lane] = min(limit, self.limits.get(lane, limit))
        self._within: dict[Resource, tuple[Resource, ...]] = {one: (one,) for one in self.limits}
        for name, members, lanes_in, limit in zones:
            self.limits[zone := Resource("zone", (name,))] = limit
            for member in {*map(Resource.region, members), *(Resource.lane(*ends) for ends in lanes_in)}:
                self._within[member] = (*self._within.get(member, ()), zone)

    def __bool__(self) -> bool:
        return bool(self.limits)

    def of_region(self, name: str) -> tuple[Resource, ...]:
        """What a robot holds by standing there: the region and its zones."""
        return self._within.get(Resource.region(name), ())

    def of_lane(self, one: str, other: str) -> tuple[Resource, ...]:
        """The lane and its zones, without its ends."""
        return self._within.get(Resource.lane(one, other), ())

    def along(self, regions: Sequence[str]) -> dict[Resource, str | None]:
        """What a robot holds that is in the first of these and is sent on through the rest.

        Each lane comes with the end that it is driven to.
        """
        held: dict[Resource, str | None] = dict.fromkeys(self.of_region(regions[0]))
        for origin, end in pairwise(regions):
            for resource in (*self.of_lane(origin, end), *self.of_region(end)):
                held[resource] = end if resource.kind == "lane" else None
        return held

    def width(self, *regions: str) -> float:
        """The largest team that could stand in one region, or drive through several."""
        return min([self.limits[resource] for resource in self.along(regions)], default=math.inf)
