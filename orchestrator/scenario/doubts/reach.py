"""Regions that the lanes keep robots from."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator

import networkx as nx

from orchestrator.logic.spelling import quote
from orchestrator.logic.wording import counted
from orchestrator.model.events import RobotJoined, RobotMoved, RobotRecovered
from orchestrator.model.scenario import Scenario
from orchestrator.model.site import Site

from ..agenda import scripted_vocabulary
from ..errors import Doubt


def reach_doubts(scenario: Scenario) -> Iterator[Doubt]:
    parts = sorted(nx.weakly_connected_components(scenario.site.graph), key=len, reverse=True)
    for part in parts[1:]:
        yield ("regions", min(part)), f"no lanes join it to {quote(min(parts[0]))}, so no robot can drive between them"
    if any(lane.only for lane in scenario.site.lanes):
        yield from _kept_in(scenario)
        yield from _kept_out(scenario)


def starts_by_type(scenario: Scenario) -> dict[str, set[str]]:
    """Where the scenario or its script puts robots of each type."""
    types, starts = scripted_vocabulary(scenario).robots, defaultdict[str, set[str]](set)
    for robot in scenario.robots.values():
        starts[robot.type].add(robot.at)
    for event in (entry.event for entry in scenario.events):
        if isinstance(event, RobotJoined | RobotMoved | RobotRecovered) and event.robot in types:
            starts[types[event.robot]].add(event.at)
    return dict(starts)


def reached(site: Site, starts: Iterable[str], robot_type: str | None) -> set[str]:
    """The regions that a type can drive to from any of these. With no type, `only` is left aside."""
    found = set(queue := list(starts))
    for region in queue:
        ahead = [end for end in site.graph[region] if end not in found and _may_take(site, region, end, robot_type)]
        found.update(ahead)
        queue += ahead
    return found


def _may_take(site: Site, origin: str, destination: str, robot_type: str | None) -> bool:
    return any(lane.admits(robot_type) for lane in site.parallel[origin, destination])


def _kept_in(scenario: Scenario) -> Iterator[Doubt]:
    for name, robot in scenario.robots.items():
        exits = scenario.site.graph[robot.at]
        if exits and not any(_may_take(scenario.site, robot.at, end, robot.type) for end in exits):
            yield ("robots", name), f"it cannot leave {quote(robot.at)}: no lane's `only` there has {quote(robot.type)}"


def _kept_out(scenario: Scenario) -> Iterator[Doubt]:
    site, starts = scenario.site, starts_by_type(scenario)
    lost = reached(site, {start for some in starts.values() for start in some}, None)
    lost = lost.difference(*(reached(site, some, kind) for kind, some in starts.items()))
    for part in nx.weakly_connected_components(site.graph.subgraph(lost)):
        more = f", nor to {counted(len(part) - 1, 'region')} next to it" if len(part) > 1 else ""
        yield ("regions", min(part)), f"no robot can drive to it{more}: each way has a lane that is `only` for others"
