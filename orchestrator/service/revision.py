"""A restart with an edited scenario: what is safe is applied, and what would orphan live work is refused."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from orchestrator.execution.changes import Changes
from orchestrator.execution.engine import Engine
from orchestrator.logic.parser import parse
from orchestrator.logic.spelling import FormulaError
from orchestrator.logic.task import TaskState
from orchestrator.logic.vocabulary import Vocabulary
from orchestrator.model.commands import Drive
from orchestrator.model.events import Event, ObjectAppeared, RobotJoined, RobotLeft
from orchestrator.model.fleet import Robot, Run
from orchestrator.model.scenario import Scenario
from orchestrator.planning.planner import Planner
from orchestrator.planning.request import Need, PlanRequest
from orchestrator.registry import Registry
from orchestrator.state.state import State

from .errors import CannotServe

Record = dict[str, Any]
"""What is stored of the scenario last served: enough to tell an edit from what events have changed."""


def record(scenario: Scenario) -> Record:
    world = [
        [list(scenario.site.regions), [vars(lane) for lane in scenario.site.lanes]],
        {name: [sorted(kind.actions), kind.speed] for name, kind in scenario.robot_types.items()},
        {name: [dict(one.needs), sorted(one.object_types), one.seconds] for name, one in scenario.behaviors.items()},
        [sorted(scenario.object_types), dict(scenario.rules)],
    ]
    return {
        "world": _digest(world),
        "robots": {name: _digest([one.type, one.adapter, dict(one.options)]) for name, one in scenario.robots.items()},
        "objects": sorted(scenario.objects),
    }


def revise(scenario: Scenario, registry: Registry, state: State, before: Record, now: float, database: str) -> Changes:
    """What must be stored for the state to fit the scenario. `database` is its name, for the refusal."""
    current = record(scenario)["robots"]
    gone = [name for name in state.robots if name in before["robots"] and name not in current]
    edited = {
        name: replace(state.robots[name], type=one.type, adapter=one.adapter, options=one.options)
        for name, one in scenario.robots.items()
        if name in state.robots and current[name] != before["robots"].get(name)
    }
    state.robots |= edited
    _refuse_any(_misfits(scenario, state, gone), database)
    state.robots |= {name: replace(state.robots[name], commands=()) for name in gone}
    state.closed = _closures(scenario, state)
    state.schedule = ()  # it may lead through what the edit has removed
    engine = Engine(replace(scenario, templates={}), state)  # objects that the file lists trigger nothing
    for event in (*map(RobotLeft, gone), *_arrivals(scenario, state, before)):
        engine.handle(now, event)
    changes = engine.drain()
    _refuse_any(_casualties(scenario, registry, state, now), database)
    return replace(changes, robots=edited | changes.robots, closed=state.closed, schedule=(), assignments=())


def _digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True, default=str).encode()).hexdigest()[:32]


def _closures(scenario: Scenario, state: State) -> frozenset[tuple[str, str]]:
    graph = scenario.site.graph
    return frozenset((a, b) for a, b in state.closed if graph.has_edge(a, b) or graph.has_edge(b, a))


def _arrivals(scenario: Scenario, state: State, before: Record) -> Iterator[Event]:
    for name, robot in scenario.robots.items():
        if name not in before["robots"] and name not in state.robots:
            yield RobotJoined(name, robot.type, robot.at, robot.adapter, robot.options)
    for name, item in scenario.objects.items():
        if name not in before["objects"] and name not in state.objects:
            yield ObjectAppeared(name, item.type, item.at)


def _refuse_any(faults: Iterator[str], database: str) -> None:
    if found := list(faults):
        more = [f"and {len(found) - 10} more"] if len(found) > 10 else []
        listed = "".join(f"\n  {fault}" for fault in [*found[:10], *more])
        raise CannotServe(
            f"the scenario does not fit what database {database} holds, so nothing was changed:{listed}\n"
            "For another site, or to start afresh, name a new database: --db sqlite:///other.db\n"
            "To keep this one, serve the earlier scenario first. Let a listed task end, or cancel it;\n"
            "for a listed object send the event object_removed, and for a robot robot_left."
        )


def _misfits(scenario: Scenario, state: State, gone: list[str]) -> Iterator[str]:
    staying = {name: robot for name, robot in state.robots.items() if name not in gone}
    vocabulary = Vocabulary.of(scenario).including(
        {name: robot.type for name, robot in staying.items()}, {name: one.type for name, one in state.objects.items()}
    )
    for task in state.tasks.values():
        try:
            parse(task.formula, vocabulary)
        except FormulaError as error:
            yield f"task {task.name}: {error}"
    for run in state.runs.values():
        if fault := _run_misfit(scenario, run, staying):
            yield f"{_served_by(state, run)}: {run.act} is under way, and {fault}"
    for robot in staying.values():
        if fault := _robot_misfit(scenario, robot):
            yield f"robot {robot.name}: {fault}"
    for item in state.objects.values():
        if item.type not in scenario.object_types:
            yield f"object {item.name}: its type {item.type} is gone"
        elif item.at not in scenario.site.regions:
            yield f"object {item.name}: it is in region {item.at}, which is gone"


def _served_by(state: State, run: Run) -> str:
    names = [t.name for t in state.tasks.values() if t.binding and run.subtask in t.binding.subtasks.values()]
    return f"task {', '.join(names)}" if names else f"run {run.id}"


def _run_misfit(scenario: Scenario, run: Run, robots: dict[str, Robot]) -> str | None:
    behavior = scenario.behaviors.get(run.act.behavior)
    if behavior is None or not {run.at, run.act.destination} <= scenario.site.regions.keys():
        return "its behaviour or one of its regions is gone"
    if run.team and sorted(run.team.values()) != sorted(a for a, n in behavior.needs.items() for _ in range(n)):
        return "its behaviour now needs another team"
    for name, action in run.team.items():
        if name not in robots:
            return f"its robot {name} is gone"
        if (kind := scenario.robot_types.get(robots[name].type)) and action not in kind.actions:
            return f"its robot {name} can no longer {action}"
    return None


def _robot_misfit(scenario: Scenario, robot: Robot) -> str | None:
    if robot.type not in scenario.robot_types:
        return f"its type {robot.type} is gone"
    if robot.at not in scenario.site.regions:
        return f"it is in region {robot.at}, which is gone"
    for lane in robot.commands:
        if isinstance(lane, Drive) and not scenario.site.graph.has_edge(lane.origin, lane.destination):
            return f"it is driving from {lane.origin} to {lane.destination}, and that lane is gone"
    return None


def _casualties(scenario: Scenario, registry: Registry, state: State, now: float) -> Iterator[str]:
    """The tasks that a trial round finds it cannot carry out."""
    planner = Planner(scenario, registry.translator(), registry.assigner())
    for name, task in planner.decide(PlanRequest(state.copy(), now, Need.AFRESH, thorough=True)).tasks.items():
        was_fine = state.tasks[name].state in (TaskState.ACTIVE, TaskState.WAITING)
        if was_fine and task.state in (TaskState.BLOCKED, TaskState.REJECTED):
            yield f"task {name}: {task.reason}"
