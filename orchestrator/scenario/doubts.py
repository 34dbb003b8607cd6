"""Warnings about a scenario that is valid but probably not what its author meant."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

import networkx as nx

from orchestrator.execution.engine import Engine
from orchestrator.logic.parser import parse_rule
from orchestrator.logic.spelling import quote, unknown
from orchestrator.logic.task import TaskState
from orchestrator.logic.warnings import warnings
from orchestrator.model.events import Cancelled, LaneClosed, LaneOpened, ObjectAppeared, RobotJoined, Submitted
from orchestrator.model.scenario import Scenario
from orchestrator.planning.planner import Planner
from orchestrator.registry import PluginError, Registry

from .agenda import parsed_formulas, scripted_vocabulary
from .decoding import read_text
from .document import Lines
from .errors import InputError, Keys
from .requests import triggered

Doubt = tuple[Keys, str]


def doubts(scenario: Scenario, file: Path, registry: Registry) -> list[InputError]:
    """Each with its file and line, in the file's order."""
    sources = _formulas(scenario), _site(scenario), _teams(scenario), _script(scenario), _adapters(scenario, registry)
    found = [InputError(cause, keys) for keys, cause in chain(*sources, _rejections(scenario, registry))]
    lines = Lines(read_text(file) if found else "")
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


def _formulas(scenario: Scenario) -> Iterator[Doubt]:
    for written, formula in parsed_formulas(scenario):
        if written.reader is not parse_rule and written.keys[-1] == "formula":  # a template is judged once, unfilled
            yield from ((written.keys, written.context + warning) for warning in warnings(formula))


def _site(scenario: Scenario) -> Iterator[Doubt]:
    parts = sorted(nx.weakly_connected_components(scenario.site.graph), key=len, reverse=True)
    for part in parts[1:]:
        yield ("regions", min(part)), f"no lanes join it to {quote(min(parts[0]))}, so no robot can drive between them"


def _teams(scenario: Scenario) -> Iterator[Doubt]:
    actions = {action for kind in scenario.robot_types.values() for action in kind.actions}
    for name, behavior in scenario.behaviors.items():
        for action in behavior.needs:
            if action not in actions:
                yield ("behaviors", name, "needs"), f"{unknown('action', action, actions)}; no robot type has it"


def _script(scenario: Scenario) -> Iterator[Doubt]:
    """Events that the engine is sure to ignore."""
    vocabulary, graph = scripted_vocabulary(scenario), scenario.site.graph
    tasks = Counter(_task_names(scenario))
    for index, event in enumerate(entry.event for entry in scenario.events):
        line, cause = event.line(), None
        if "robot" in line and line["robot"] not in vocabulary.robots:
            cause = unknown("robot", line["robot"], vocabulary.robots)
        elif "object" in line and line["object"] not in vocabulary.objects:
            cause = unknown("object", line["object"], vocabulary.objects)
        elif isinstance(event, Cancelled) and event.task not in tasks:
            cause = unknown("task", event.task, tasks)
        elif isinstance(event, Submitted) and tasks[event.task] > 1:
            yield (
                ("events", index),
                f"there are {tasks[event.task]} tasks named {quote(event.task)}; only the first counts",
            )
        elif isinstance(event, LaneClosed | LaneOpened):
            ends = event.origin, event.destination
            cause = None if graph.has_edge(*ends) or graph.has_edge(*ends[::-1]) else "no lane joins these regions"
        if cause:
            yield ("events", index), f"{cause}, so the event will be ignored"


def _task_names(scenario: Scenario) -> Iterator[str]:
    for event in (entry.event for entry in scenario.script):
        if isinstance(event, Submitted):
            yield event.task
        elif isinstance(event, ObjectAppeared):
            yield from (f"{template}-{event.object}" for template, _ in triggered(event, scenario, ()))


def _adapters(scenario: Scenario, registry: Registry) -> Iterator[Doubt]:
    """Only a doubt: `simulate` needs none of them, and the daemon may run on another machine."""
    for adapter, keys in adapter_uses(scenario).items():
        try:
            registry.adapter(adapter)
        except PluginError as error:
            yield keys, str(error)
