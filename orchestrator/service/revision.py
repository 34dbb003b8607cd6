"""A restart with an edited scenario: what is safe is applied, and what would orphan live work is refused."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from types import MappingProxyType

from orchestrator.execution.changes import Changes
from orchestrator.execution.engine import Engine
from orchestrator.logic.task import TaskState
from orchestrator.model.events import Event, ObjectAppeared, RobotJoined, RobotLeft, RuleAdded, RuleRemoved
from orchestrator.model.scenario import Scenario
from orchestrator.planning.planner import Planner
from orchestrator.planning.request import Need, PlanRequest
from orchestrator.registry import Registry
from orchestrator.state.rules import Rule, in_force
from orchestrator.state.state import State

from .errors import CannotServe
from .live_schedules import Edit
from .misfits import Misfits
from .scenario_record import Record, changes_room, completed, record


def revise(
    scenario: Scenario,
    registry: Registry,
    state: State,
    before: Record,
    now: float,
    database: str,
    schedules: Mapping[str, Edit] = MappingProxyType({}),
) -> Changes:
    """What must be stored for the state to fit the scenario. `database` is its name, for the refusal."""
    before, after = completed(before, scenario), record(scenario)
    current = after["robots"]
    if before["rules"] is None:  # 0.1.0 did not keep them. They count as new only if the live work is in their way
        with suppress(CannotServe):
            return revise(scenario, registry, state.copy(), before | {"rules": scenario.rules}, now, database)
        before = before | {"rules": {}}
    gone = [name for name in state.robots if name in before["robots"] and name not in current]
    edited = {
        name: replace(state.robots[name], type=one.type, adapter=one.adapter, options=one.options)
        for name, one in scenario.robots.items()
        if name in state.robots and current[name] != before["robots"].get(name)
    }
    state.robots |= edited
    rules, misfits = _RuleEdit(before["rules"], scenario.rules, state), Misfits(scenario, state, before, gone)
    work = chain(misfits.in_work(), misfits.in_traffic() if changes_room(before, after) else ())
    _refuse_any(chain(work, misfits.in_rules(rules.staying), misfits.in_schedules(schedules)), database)
    state.robots |= {name: replace(state.robots[name], commands=()) for name in gone}
    state.closed, state.rules = _closures(scenario, state), rules.staying | rules.outgoing
    state.schedule = ()  # it may lead through what the edit has removed
    earlier = replace(scenario, templates={}, rules=rules.untouched)  # objects that the file lists trigger nothing
    engine = Engine(earlier, state)
    for event in (*map(RobotLeft, gone), *_arrivals(scenario, state, before), *rules.events):
        engine.handle(now, event)
    changes = engine.drain()
    _refuse_any(_casualties(earlier, registry, state, now), database)
    robots = edited | changes.robots
    return replace(changes, robots=robots, closed=state.closed, rules=state.rules, schedule=(), assignments=())


class _RuleEdit:
    """An edit of the scenario's rules, as the events that an operator would have sent. The later edit wins."""

    def __init__(self, old: Mapping[str, str], new: Mapping[str, str], state: State) -> None:
        self.untouched = {name: formula for name, formula in new.items() if old.get(name) == formula}
        # Without clauses, since one that is on its way out may name what is gone.
        binding = in_force({name: Rule(formula, ()) for name, formula in old.items()}, state.rules)
        formulas = {name: rule.formula for name, rule in binding.items()}
        added = {name: text for name, text in new.items() if name not in self.untouched and formulas.get(name) != text}
        dropped = (name for name, text in old.items() if name not in new and formulas.get(name) == text)
        self.outgoing = {name: binding[name] for name in (*dropped, *added) if name in binding}
        self.staying = {
            name: rule
            for name, rule in state.rules.items()
            if (name not in self.outgoing if rule else name in self.untouched)
        }
        self.events: list[Event] = [*map(RuleRemoved, self.outgoing), *map(RuleAdded, added, added.values())]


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
            "for a listed object send the event object_removed, for a robot robot_left, and for a rule rule_removed;\n"
            "delete a listed schedule. Pause the fleet until a driving robot stands; send robot_moved for a failed one."
        )


def _casualties(scenario: Scenario, registry: Registry, state: State, now: float) -> Iterator[str]:
    """The tasks that a trial round finds it cannot carry out. An alarm or a rule that came later only holds them up."""
    trial = replace(state.copy(), rules=dict.fromkeys(state.rules), alarm=False)
    planner = Planner(scenario, registry.translator(), registry.assigner())
    for name, task in planner.decide(PlanRequest(trial, now, Need.AFRESH, thorough=True)).tasks.items():
        was_fine = state.tasks[name].state in (TaskState.ACTIVE, TaskState.WAITING)
        if was_fine and task.state in (TaskState.BLOCKED, TaskState.REJECTED):
            yield f"task {name}: {task.reason}"
