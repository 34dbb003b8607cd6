"""Warnings about a scenario that is valid but probably not what its author meant."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from orchestrator.execution.engine import Engine
from orchestrator.logic.formula import Formula
from orchestrator.logic.parser import parse_rule
from orchestrator.logic.spelling import unknown
from orchestrator.logic.task import TaskState
from orchestrator.logic.warnings import asked_runs, shared_trip, warnings
from orchestrator.model.events import RobotJoined
from orchestrator.model.scenario import Scenario
from orchestrator.planning.planner import Planner
from orchestrator.registry import PluginError, Registry

from ..agenda import Written, parsed_formulas
from ..decoding import read_text
from ..document import Lines, read_document
from ..errors import Doubt, InputError, Keys
from .crossings import crossing_doubts
from .reach import reach_doubts
from .room import room_doubts
from .script import script_doubts
from .terms import spelling_doubts, term_doubts


def doubts(scenario: Scenario, file: Path, registry: Registry) -> list[InputError]:
    """Each with its file and line, in the file's order."""
    formulas = [pair for pair in parsed_formulas(scenario) if pair[0].reader is not parse_rule]
    text = read_text(file)
    sources = chain(
        _formulas(formulas),
        reach_doubts(scenario),
        crossing_doubts(scenario.site),
        room_doubts(scenario, formulas),
        _teams(scenario),
        _shared_trips(scenario, formulas),
        term_doubts(scenario, {written.keys: formula for written, formula in formulas}),
        spelling_doubts(read_document(text, is_json=file.suffix.lower() == ".json")),
        script_doubts(scenario),
        _adapters(scenario, registry),
        _rejections(scenario, registry),
    )
    found = [InputError(cause, keys) for keys, cause in sources]
    lines = Lines(text if found else "")
    for doubt in found:
        doubt.file, doubt.line = str(file), lines.of(doubt.keys)
    return sorted(found, key=lambda doubt: doubt.line or 0)


def adapter_uses(scenario: Scenario) -> dict[str, Keys]:
    """Each adapter that the scenario names, with one of the places where it does."""
    uses: dict[str, Keys] = {name: ("adapters", name) for name in scenario.adapters}
    for name, robot in scenario.robots.items():
        uses.setdefault(robot.adapter, ("robots", name, "adapter"))
    for index, entry in enumerate(scenario.events):
        if isinstance(entry.event, RobotJoined):
            uses.setdefault(entry.event.adapter, ("events", index, "adapter"))
    return uses


def _rejections(scenario: Scenario, registry: Registry) -> Iterator[Doubt]:
    """The first planning round, with the events of t = 0: one may bring what a task needs."""
    if not scenario.tasks:
        return
    engine, planner = Engine(scenario), Planner(scenario, registry.translator(), registry.assigner())
    for entry in scenario.script:
        if entry.t == 0:
            engine.handle(0.0, entry.event)
    while request := engine.plan_request(0.0):
        engine.adopt(0.0, planner.decide(request))
    judged = engine.drain().tasks
    for task in (judged[submitted.task] for submitted in scenario.tasks):
        if task.state is TaskState.REJECTED:
            yield ("tasks", task.name), f"it would be rejected: {task.reason}"


def _formulas(formulas: list[tuple[Written, Formula]]) -> Iterator[Doubt]:
    for written, formula in formulas:
        if written.keys[-1] == "formula":  # a template is judged once, unfilled
            yield from ((written.keys, written.context + warning) for warning in warnings(formula))


def _shared_trips(scenario: Scenario, formulas: list[tuple[Written, Formula]]) -> Iterator[Doubt]:
    """Once for each behaviour. One with `unload` is meant for trips, even if only live tasks will ask for them."""
    trips = {act.behavior for _, formula in formulas for act in asked_runs(formula) if not act.stationary}
    for name, behavior in scenario.behaviors.items():
        if (name in trips or behavior.unload is not None) and (warning := shared_trip(behavior)):
            yield ("behaviors", name), warning


def _teams(scenario: Scenario) -> Iterator[Doubt]:
    actions = {action for kind in scenario.robot_types.values() for action in kind.actions}
    for name, behavior in scenario.behaviors.items():
        for action in behavior.needs:
            if action not in actions:
                yield ("behaviors", name, "needs"), f"{unknown('action', action, actions)}; no robot type has it"


def _adapters(scenario: Scenario, registry: Registry) -> Iterator[Doubt]:
    """Only a doubt: `simulate` needs none of them, and the daemon may run on another machine."""
    for adapter, keys in adapter_uses(scenario).items():
        try:
            registry.adapter(adapter)
        except PluginError as error:
            yield keys, str(error)
