"""The scene's robots, each with its expected route, and its objects."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from orchestrator.model.adapter import Telemetry
from orchestrator.model.atoms import Act
from orchestrator.model.fleet import Object, Robot, Run, RunPhase
from orchestrator.model.scenario import Scenario
from orchestrator.planning.schedule import Assignment
from orchestrator.routing.distances import Distances

from ..publisher import condition
from .bans import EVERY_ROBOT
from .patch import Entry, Section
from .runs import upcoming

Lanes = frozenset[tuple[str, str]]


class AssignedRun(NamedTuple):
    """The run that a robot is in or, failing that, is to join next."""

    subtask: str
    act: Act
    goal: str
    under_way: bool


def assigned_runs(plan: Iterable[Assignment], subtasks: Section, runs: Mapping[str, Run]) -> dict[str, AssignedRun]:
    found = {
        robot: AssignedRun(one.subtask, act, act.origin or act.destination, False)
        for one in reversed(list(upcoming(plan, subtasks, runs)))
        for act, team in zip(one.acts, one.teams, strict=True)
        for robot in team
    }
    return found | {
        robot: AssignedRun(run.subtask, run.act, run.goal, True) for run in runs.values() for robot in run.team
    }


def run_notes(runs: Mapping[str, Run], awaiting: Iterable[Run]) -> dict[str, Entry]:
    """For each robot that it applies to: the load that it has aboard, and that it unloads or awaits confirmation."""
    notes: dict[str, Entry] = {}
    for run in runs.values():
        unloading = {"unloading": True} if run.phase is RunPhase.UNLOADING else {}
        notes |= {name: {"load": run.act.object or "a load", **unloading} for name in run.carriers}
    return notes | {name: {**notes.get(name, {}), "unconfirmed": True} for run in awaiting for name in run.team}


class Robots:
    """Paints the scene's section on robots, and reuses the entry of each robot that has not changed."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self._distances = lru_cache(maxsize=16)(lambda closed: Distances(scenario.site, closed))
        self._painted: dict[str, tuple[object, Entry]] = {}  # each robot's entry, with all that it was made from

    def paint(
        self,
        robots: Mapping[str, Robot],
        runs: Mapping[str, AssignedRun],
        notes: Section,
        closed: Lanes,
        bans: Section,
        telemetry: Mapping[str, Telemetry],
    ) -> Section:
        before, self._painted = self._painted, {}
        for name, robot in robots.items():
            facts, last = (robot, runs.get(name), closed, bans, telemetry.get(name)), before.get(name)
            self._painted[name] = facts, last[1] if last and last[0] == facts else self._entry(*facts)
        return {name: entry | notes[name] if name in notes else entry for name, (_, entry) in self._painted.items()}

    def _entry(
        self, robot: Robot, run: AssignedRun | None, closed: Lanes, bans: Section, telemetry: Telemetry | None
    ) -> Entry:
        entry: Entry = {"type": robot.type, "at": robot.at}
        entry["condition"] = condition(robot, bool(run and run.under_way))
        if robot.driving:
            seconds = self._scenario.command_seconds(robot.commands[0], robot.type)
            entry["lane"] = {"to": robot.heading[0], "since": round(robot.since, 2), "seconds": round(seconds, 2)}
        if run:
            entry |= {"subtask": run.subtask, "run": str(run.act)}
        if route := [*robot.heading, *(self._onward(robot, run, closed, bans) if run and robot.able else ())]:
            entry["route"] = route
        if telemetry and telemetry.battery is not None and math.isfinite(telemetry.battery):
            entry["battery"] = round(telemetry.battery)
        notes = {"offline": telemetry and not telemetry.online, "stranded": robot.stranded, "overdue": robot.lagging}
        return entry | {note: True for note, holds in notes.items() if holds}

    def _onward(self, robot: Robot, run: AssignedRun, closed: Lanes, bans: Section) -> Sequence[str]:
        """The shortest way on from the lanes that it has been handed, round what is banned to it if there is one."""
        here = robot.heading[-1] if robot.heading else robot.at
        names = {robot.name, robot.type, EVERY_ROBOT, run.act.object if run.under_way else None}
        banned = {ban["region"] for ban in bans.values() if ban["who"] in names} - {run.goal}
        path = self._distances(closed).path(here, run.goal) or ()
        if banned.isdisjoint(path):
            return path
        doors = frozenset(self._scenario.site.graph.in_edges(banned))
        return self._distances(closed | doors).path(here, run.goal) or path


def paint_objects(objects: Mapping[str, Object], runs: Mapping[str, Run]) -> Section:
    teams = {run.act.object: run.team for run in runs.values() if run.team and not run.act.stationary}
    teams |= {run.act.object: run.carriers for run in runs.values() if run.carriers}  # also while it is interrupted
    carriers = {item: next(iter(team)) for item, team in teams.items()}
    return {name: {"type": one.type, "at": one.at, "carrier": carriers.get(name)} for name, one in objects.items()}
