"""The scene's robots, each with its route and what it waits for, and its objects."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from orchestrator.model.adapter import Telemetry
from orchestrator.model.atoms import Act
from orchestrator.model.fleet import Object, Robot, Run, RunPhase
from orchestrator.model.scenario import Scenario
from orchestrator.planning.schedule import Assignment

from ..publisher import Snapshot, condition
from ..waiting import Explained, explained_waits
from .patch import Entry, Section
from .runs import upcoming


class AssignedRun(NamedTuple):
    """The run that a robot is in or, failing that, is to join next."""

    subtask: str
    act: Act
    under_way: bool


def assigned_runs(plan: Iterable[Assignment], subtasks: Section, runs: Mapping[str, Run]) -> dict[str, AssignedRun]:
    found = {
        robot: AssignedRun(one.subtask, act, False)
        for one in reversed(list(upcoming(plan, subtasks, runs)))
        for act, team in zip(one.acts, one.teams, strict=True)
        for robot in team
    }
    return found | {robot: AssignedRun(run.subtask, run.act, True) for run in runs.values() for robot in run.team}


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
        self._painted: dict[str, tuple[object, Entry]] = {}  # each robot's entry, with all that it was made from

    def paint(
        self, snapshot: Snapshot, runs: Mapping[str, AssignedRun], notes: Section, telemetry: Mapping[str, Telemetry]
    ) -> Section:
        before, self._painted, waits = self._painted, {}, explained_waits(snapshot)
        for name, robot in snapshot.state.robots.items():
            own = robot, runs.get(name), waits.get(name), telemetry.get(name)
            facts, last = (own, snapshot.routes.get(name)), before.get(name)
            entry = last[1] if last and last[0] == facts else self._entry(*own, snapshot.route(robot))
            self._painted[name] = facts, entry
        return {name: entry | notes[name] if name in notes else entry for name, (_, entry) in self._painted.items()}

    def _entry(
        self,
        robot: Robot,
        run: AssignedRun | None,
        wait: Explained | None,
        telemetry: Telemetry | None,
        route: tuple[str, ...],
    ) -> Entry:
        entry: Entry = {"type": robot.type, "at": robot.at}
        entry["condition"] = condition(robot, bool(run and run.under_way))
        if robot.driving:
            seconds = self._scenario.command_seconds(robot.commands[0], robot.type)
            entry["lane"] = {"to": robot.heading[0], "since": round(robot.since, 2), "seconds": round(seconds, 2)}
        if run:
            entry |= {"subtask": run.subtask, "run": str(run.act)}
        if route:
            entry["route"] = list(route)
        if wait:
            entry["wait"] = _paint_wait(wait)
        if telemetry and telemetry.battery is not None and math.isfinite(telemetry.battery):
            entry["battery"] = round(telemetry.battery)
        notes = {"offline": telemetry and not telemetry.online, "stranded": robot.stranded, "overdue": robot.lagging}
        return entry | {note: True for note, holds in notes.items() if holds}


def _paint_wait(explained: Explained) -> Entry:
    wait = explained.wait
    return {
        "kind": wait.resource.kind,
        "names": list(wait.resource.names),
        "for": list(wait.holders or wait.ahead[:1]),
        "since": round(wait.since, 2),
        "reason": explained.reason,
        "stuck": explained.obstacle is not None,
    }


def paint_objects(objects: Mapping[str, Object], runs: Mapping[str, Run]) -> Section:
    teams = {run.act.object: run.team for run in runs.values() if run.team and not run.act.stationary}
    teams |= {run.act.object: run.carriers for run in runs.values() if run.carriers}  # also while it is interrupted
    carriers = {item: next(iter(team)) for item, team in teams.items()}
    return {name: {"type": one.type, "at": one.at, "carrier": carriers.get(name)} for name, one in objects.items()}
