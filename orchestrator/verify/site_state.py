"""The physical rules for single robots, objects and lanes."""

from __future__ import annotations

from collections.abc import Set
from dataclasses import dataclass, field

from orchestrator.model.events import Line
from orchestrator.model.scenario import Scenario

from .holdings import Holdings
from .intervals import is_on, switch
from .lanes import Ways
from .timeline import Timeline, Visit
from .verdict import Impossible

ROUNDING = 0.002
"""Seconds by which a duration may fall short, because times are written to the millisecond."""


@dataclass(eq=False)
class Entity:
    """A robot or an object."""

    name: str
    type: str
    is_robot: bool
    visits: dict[str, Visit] = field(default_factory=dict)  # a carried object can be in two regions
    lane: tuple[str, str] | None = None
    left_at: int = 0  # the position at which it took that lane
    failed: bool = False
    paused: bool = False

    @property
    def region(self) -> str | None:
        return None if self.lane else next(iter(self.visits), None)

    @property
    def whereabouts(self) -> str:
        return f"on the lane from {self.lane[0]} to {self.lane[1]}" if self.lane else f"in {self.region}"

    def require_able(self, doing: str) -> None:
        if self.failed or self.paused:
            raise Impossible(f"{self.name} {doing} while it {'has failed' if self.failed else 'is paused'}")


class SiteState:
    """Where each robot and object is at the present line. It raises `Impossible` for a move that cannot happen."""

    def __init__(self, scenario: Scenario, timeline: Timeline, timing: bool) -> None:
        self.scenario, self.timeline, self.timing = scenario, timeline, timing
        self.ways = Ways(scenario)
        self.holdings = Holdings(self.ways, timeline)
        self.entities: dict[str, Entity] = {}
        for robot in scenario.robots.values():
            self.add(Entity(robot.name, robot.type, True), robot.at)
        for item in scenario.objects.values():
            self.add(Entity(item.name, item.type, False), item.at)

    def find(self, name: str, is_robot: bool) -> Entity:
        entity = self.entities.get(name)
        if entity is None or entity.is_robot != is_robot:
            raise Impossible(f"there is no {'robot' if is_robot else 'object'} {name}")
        return entity

    def require_region(self, region: str) -> None:
        if region not in self.scenario.site.regions:
            raise Impossible(f"there is no region {region}")

    def add(self, entity: Entity, region: str) -> None:
        if entity.name in self.entities:
            raise Impossible(f"the name {entity.name} is already in use")
        if entity.type not in (self.scenario.robot_types if entity.is_robot else self.scenario.object_types):
            raise Impossible(f"there is no {'robot' if entity.is_robot else 'object'} type {entity.type}")
        self.entities[entity.name] = entity
        self.place(entity, region)

    def remove(self, entity: Entity) -> None:
        self.leave_regions(entity)
        self.set_health(entity, failed=False, paused=False)
        self.holdings.stand(entity.name, None)
        del self.entities[entity.name]

    def place(self, entity: Entity, region: str) -> None:
        """Puts it in a region without a drive."""
        self.require_region(region)
        visit = entity.visits.get(region)
        self.leave_regions(entity, keeping={region} if visit and visit.arrival <= self.timeline.now else set())
        entity.lane = None
        if entity.is_robot:
            self.holdings.stand(entity.name, region)
        if region not in entity.visits:
            self.approach(entity, region).chosen = False
            self.reach(entity, region)

    def approach(self, entity: Entity, region: str) -> Visit:
        if region not in entity.visits:
            entity.visits[region] = Visit(entity.name, entity.type, entity.is_robot, region, self.timeline.now)
            self.timeline.record(entity.visits[region])
        return entity.visits[region]

    def reach(self, entity: Entity, region: str) -> None:
        visit = self.approach(entity, region)
        visit.arrival = min(visit.arrival, self.timeline.now)

    def leave_regions(self, entity: Entity, keeping: Set[str] = frozenset()) -> None:
        for region in entity.visits.keys() - keeping:
            entity.visits.pop(region).end = self.timeline.now

    def set_health(self, robot: Entity, failed: bool, paused: bool) -> None:
        robot.failed, robot.paused = failed, paused
        switch(self.timeline.halted[robot.name], self.timeline.now, failed or paused)
        if failed and robot.lane:  # it is no longer bound for the lane's end
            self.leave_regions(robot)

    def set_lane(self, line: Line, closed: bool) -> None:
        switch(self.timeline.closed[frozenset((line["from"], line["to"]))], self.timeline.now, closed)

    def depart(self, robot: Entity, origin: str, destination: str, following: bool) -> None:
        robot.require_able("sets off")
        if robot.region != origin:
            raise Impossible(f"{robot.name} sets off from {origin}, but it is {robot.whereabouts}")
        if not self.ways.of_type(robot.type).has_edge(origin, destination):
            road = self._wrong_road(robot, origin, destination)
            raise Impossible(f"{robot.name} drives from {origin} to {destination}, {road}")
        if not following and is_on(self.timeline.closed[frozenset((origin, destination))]):
            raise Impossible(f"{robot.name} sets off along the closed lane from {origin} to {destination}")
        self.holdings.depart(robot.name, origin, destination)
        previous = robot.visits[origin]
        self.leave_regions(robot)
        self.approach(robot, destination).previous = previous
        robot.lane, robot.left_at = (origin, destination), self.timeline.now

    def _wrong_road(self, robot: Entity, origin: str, destination: str) -> str:
        graph = self.scenario.site.graph
        if graph.has_edge(origin, destination):
            return f"by a lane that its type {robot.type} may not take"
        return "against a one-way lane" if graph.has_edge(destination, origin) else "where there is no lane"

    def arrive(self, robot: Entity, region: str) -> float:
        """Returns the least time that the drive can take."""
        if robot.lane is None or robot.lane[1] != region:
            raise Impossible(f"{robot.name} arrives in {region}, but it is {robot.whereabouts}")
        least: float = self.ways.of_type(robot.type).get_edge_data(*robot.lane)["seconds"]
        took = self.timeline.seconds_since(robot.left_at)
        if self.timing and took < least - ROUNDING:
            raise Impossible(
                f"{robot.name} drives from {robot.lane[0]} to {region} in {took:g} s, but needs {least:g} s"
            )
        if region in robot.visits:
            self.reach(robot, region)
        self.place(robot, region)
        return least
