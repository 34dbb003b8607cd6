"""Who holds each region, lane and zone that has a limit, from where the robots are and what they have been handed."""

from __future__ import annotations

from collections.abc import Collection

from orchestrator.model.capacity import Capacities, Resource


class Occupancy:
    """The holders of each resource. It follows the live state, and knows nothing of any plan."""

    def __init__(self, capacities: Capacities) -> None:
        self.capacities = capacities
        self.holders: dict[Resource, dict[str, str | None]] = {}  # robot: the end of a lane that it drives to
        self._held: dict[str, tuple[tuple[str, ...], Collection[Resource]]] = {}

    def put(self, robot: str, extent: tuple[str, ...]) -> None:
        """With no extent, the robot has left the fleet."""
        old, resources = self._held.pop(robot, ((), ()))
        if old != extent:
            for resource in resources:
                del self.holders[resource][robot]
            resources = held = self.capacities.along(extent) if extent else {}
            for resource, towards in held.items():
                self.holders.setdefault(resource, {})[robot] = towards
        if extent:
            self._held[robot] = extent, resources

    def obstacle(self, robots: Collection[str], origin: str, destination: str) -> Resource | None:
        """A resource that these robots would need for a lane, and that is full or is driven the other way."""
        for resource, towards in self.capacities.along((origin, destination)).items():
            holders = self.holders.get(resource, {})
            newcomers = sum([robot not in holders for robot in robots])
            if newcomers and len(holders) + newcomers > self.capacities.limits[resource]:
                return resource
            if towards and any(end != towards for robot, end in holders.items() if robot not in robots):
                return resource
        return None
