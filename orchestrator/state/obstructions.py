"""What failed and paused robots hold, and the directions that this leaves with no room."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from orchestrator.model.atoms import spell
from orchestrator.model.capacity import Ends, Resource
from orchestrator.model.fleet import Robot, Run, RunPhase
from orchestrator.model.site import Site

from .state import State


class Stopped(NamedTuple):
    """A robot that will not move until an outside event lets it."""

    robot: str
    extent: tuple[str, ...]  # the regions that it holds, with the lanes between them
    why: str  # such as "has failed"


class Obstruction(NamedTuple):
    """A region, lane or zone in which stopped robots leave no room."""

    resource: Resource
    holders: tuple[Stopped, ...]

    def __str__(self) -> str:
        return " and ".join(f"{spell(one.robot)} {one.why} and holds {self.resource}" for one in self.holders)


def obstructed(site: Site, state: State, size: int = 1) -> dict[Ends, Obstruction]:
    """Each direction that stopped robots keep a robot, or a team of this size, from driving."""
    return Obstructions(site, stopped(site, state)).directions(size)


def stopped(site: Site, state: State) -> tuple[Stopped, ...]:
    """The failed and the paused, and the team mates that those hold up. Nobody, on a site without capacities."""
    robots = state.robots.values() if site.capacities else ()
    out = [one for one in robots if one.failed or (one.paused and one.name not in state.posted)]
    found = {one.name: _stopped(one) for one in out}
    paused = {one.name for one in out if one.paused}
    for run in state.runs.values() if paused else ():
        if (member := next((name for name in run.team if name in paused), None)) and _has_more_to_do(run, state):
            for mate in (state.robots[name] for name in run.team if name not in found):
                found[mate.name] = Stopped(mate.name, mate.extent[-1:], f"waits for paused {spell(member)}")
    return tuple(found.values())


def _stopped(robot: Robot) -> Stopped:
    """A paused robot drives the lanes that it has been handed, and stands at their end."""
    if robot.failed:
        return Stopped(robot.name, robot.extent, "has failed")
    return Stopped(robot.name, robot.extent[-1:], "is paused")


def _has_more_to_do(run: Run, state: State) -> bool:
    """The run does not end with the commands that its team has."""
    unloads = bool(run.carriers) and run.phase is not RunPhase.UNLOADING
    return unloads or bool(run.due) or any(state.robots[name].extent[-1] != run.goal for name in run.team)


class Obstructions:
    """The room that some stopped robots take up."""

    def __init__(self, site: Site, robots: Iterable[Stopped]) -> None:
        self._site = site
        self.holders: dict[Resource, tuple[Stopped, ...]] = {}
        self._towards: dict[Resource, str] = {}  # a lane that is held is driven in that direction only
        for robot in robots:
            for resource, end in site.capacities.along(robot.extent).items():
                self.holders[resource] = (*self.holders.get(resource, ()), robot)
                if end is not None:
                    self._towards[resource] = end

    def directions(self, size: int = 1) -> dict[Ends, Obstruction]:
        """Whoever is in a region or zone already needs no more room there, so leaving it is never obstructed."""
        capacities, found = self._site.capacities, dict[Ends, Obstruction]()
        for resource, holders in self.holders.items():
            full = len(holders) + size > capacities.limits[resource]
            for origin, end in self._into(resource) if full or resource in self._towards else ():
                if (full or end != self._towards[resource]) and resource not in capacities.of_region(origin):
                    found.setdefault((origin, end), Obstruction(resource, holders))
        return found

    def _into(self, resource: Resource) -> Iterator[Ends]:
        graph, (kind, names) = self._site.graph, resource
        regions = self._site.zones[names[0]].regions if kind == "zone" else names if kind == "region" else ()
        lanes = self._site.zones[names[0]].lanes if kind == "zone" else [names] if kind == "lane" else ()
        yield from ((origin, region) for region in regions for origin in graph.pred[region])
        for one, other in lanes:
            yield from (ends for ends in ((one, other), (other, one)) if graph.has_edge(*ends))
