"""Who holds each region, lane and zone that has a capacity."""

from __future__ import annotations

from collections import defaultdict

from orchestrator.model.capacity import Resource

from .intervals import is_on, switch
from .lanes import Ways
from .timeline import Timeline
from .verdict import Impossible

_MOST_NAMED = 5


class Holdings:
    """What each robot holds at the present line. It raises `Impossible` for a departure that has no room."""

    def __init__(self, ways: Ways, timeline: Timeline) -> None:
        self._ways, self._timeline = ways, timeline
        self._holders: defaultdict[Resource, set[str]] = defaultdict(set)
        self._held: dict[str, tuple[Resource, ...]] = {}
        self.heading: dict[str, str] = {}  # for each robot on a lane, failed or not, that lane's end

    def stand(self, robot: str, region: str | None) -> None:
        """There need be no room: only an outside event can bring a robot to a region that it does not hold."""
        if not self._ways.limits:
            return
        self.heading.pop(robot, None)
        held, kept = self._held.get(robot, ()), () if region is None else self._ways.standing(region)
        for resource in set(held).symmetric_difference(kept):
            self._change(robot, resource)
        self._held[robot] = kept

    def depart(self, robot: str, origin: str, destination: str) -> None:
        if not self._ways.limits:
            return
        entered = self._ways.entered(origin, destination)
        for resource in entered:
            if obstacle := self._obstacle(resource, destination):
                raise Impossible(f"{robot} sets off from {origin} to {destination}, but {obstacle}")
        for resource in entered:
            self._change(robot, resource)
        self._held[robot] += entered
        self.heading[robot] = destination

    def _obstacle(self, resource: Resource, destination: str) -> str | None:
        if not (holders := self._holders[resource]):
            return None
        if resource.kind == "lane" and any(self.heading[other] != destination for other in holders):
            return f"{resource} is being driven the other way by {self._named(holders)}"
        if len(holders) >= (limit := self._ways.limits[resource]):
            return f"{resource} has room for {limit} and is held by {self._named(holders)}"
        return None

    def _change(self, robot: str, resource: Resource) -> None:
        """It takes the resource, or gives it up."""
        holders = self._holders[resource]
        (holders.remove if robot in holders else holders.add)(robot)
        switch(self._timeline.full[resource], self._timeline.now, len(holders) >= self._ways.limits[resource])

    def _named(self, robots: set[str]) -> str:
        names = [
            f"{name} (failed or paused)" if is_on(self._timeline.halted[name]) else name for name in sorted(robots)
        ]
        more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
        return ", ".join(names[:_MOST_NAMED]) + more
