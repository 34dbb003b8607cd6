"""What is to happen in a scenario: tasks, scripted events and schedules, with every formula checked."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from orchestrator.logic.formula import Formula
from orchestrator.logic.parser import parse, parse_rule
from orchestrator.logic.spelling import FormulaError, quote
from orchestrator.logic.templates import parse_template
from orchestrator.logic.vocabulary import Vocabulary
from orchestrator.model.events import ObjectAppeared, ObjectRemoved, RobotJoined, RuleAdded, Submitted
from orchestrator.model.scenario import Recurrence, Scenario, Scripted

from .errors import InputError, Keys
from .event_forms import Timing
from .forms import ScenarioForm
from .references import object_exists, require, require_unused
from .requests import read_event, submission, triggered
from .schedules import recurrence


class Written(NamedTuple):
    """A formula's text, with its place in the scenario."""

    keys: Keys
    text: str
    reader: Callable[[str, Vocabulary], Formula] = parse
    context: str = ""


def with_agenda(scenario: Scenario, form: ScenarioForm) -> Scenario:
    scenario = replace(
        scenario,
        tasks=tuple(submission(name, task, scenario, ("tasks", name)) for name, task in form.tasks.items()),
        events=tuple(_scripted(entry, scenario, ("events", index)) for index, entry in enumerate(form.events)),
        schedules={name: recurrence(name, one, scenario, ("schedules", name)) for name, one in form.schedules.items()},
    )
    for _ in parsed_formulas(scenario):
        pass
    _check_robots(scenario)
    _check_brought_objects(scenario)
    return scenario


def orders(scenario: Scenario) -> Iterator[tuple[Keys, Submitted | Recurrence]]:
    """Every task and schedule, with its place."""
    yield from ((("tasks", task.task), task) for task in scenario.tasks)
    yield from ((("schedules", name), schedule) for name, schedule in scenario.schedules.items())
    for index, entry in enumerate(scenario.events):
        if isinstance(entry.event, Submitted):
            yield ("events", index), entry.event


def new_objects(scenario: Scenario) -> Iterator[tuple[Keys, ObjectAppeared]]:
    """Those that appear by themselves, and those that tasks bring."""
    for index, entry in enumerate(scenario.events):
        if isinstance(entry.event, ObjectAppeared):
            yield ("events", index), entry.event
    for keys, order in orders(scenario):
        if isinstance(order, Submitted):
            yield from (((*keys, "objects", item.object), item) for item in order.objects)


def parsed_formulas(scenario: Scenario) -> Iterator[tuple[Written, Formula]]:
    vocabulary = scripted_vocabulary(scenario)
    for written in _formulas(scenario):
        try:
            yield written, written.reader(written.text, vocabulary)
        except FormulaError as error:
            raise InputError.in_formula(error, written.keys, written.context) from None


def scripted_vocabulary(scenario: Scenario) -> Vocabulary:
    """With the robots and objects that the script brings in."""
    robots = {entry.event.robot: entry.event.type for entry in scenario.events if isinstance(entry.event, RobotJoined)}
    objects: dict[str, str] = {}
    for keys, item in new_objects(scenario):
        require_unused(item.object, {"a robot": robots}, (*keys, "object"))
        objects[item.object] = item.type
    return Vocabulary.of(scenario).including(robots, objects)


def _formulas(scenario: Scenario) -> Iterator[Written]:
    for task in scenario.tasks:
        yield Written(("tasks", task.task, "formula"), task.formula)
    for name, rule in scenario.rules.items():
        yield Written(("rules", name), rule, parse_rule)
    for name, template in scenario.templates.items():
        yield Written(("templates", name, "formula"), template.formula, parse_template)
    for name, schedule in scenario.schedules.items():
        yield Written(("schedules", name, "formula"), schedule.formula)
    for index, event in enumerate(entry.event for entry in scenario.events):
        if isinstance(event, Submitted):
            yield Written(("events", index, "formula"), event.formula, context=f"task {event.task}: ")
        elif isinstance(event, RuleAdded):
            yield Written(("events", index, "formula"), event.formula, parse_rule, f"rule {event.rule}: ")
    for keys, item in new_objects(scenario):
        for name, formula in triggered(item, scenario, keys):
            yield Written(keys, formula, context=f"template {quote(name)}: ")


def _scripted(entry: object, scenario: Scenario, keys: Keys) -> Scripted:
    event = read_event(entry, scenario, keys)
    assert isinstance(entry, Mapping)
    return Scripted(Timing.read({"t": entry.get("t")}, keys).t, event)


def _check_brought_objects(scenario: Scenario) -> None:
    """The engine would ignore the whole task, and a simulation would end well without it."""
    places, present = {id(item): keys for keys, item in new_objects(scenario)}, set(scenario.objects)
    for event in (entry.event for entry in scenario.script):
        if isinstance(event, ObjectRemoved):
            present.discard(event.object)
        elif isinstance(event, ObjectAppeared):
            present.add(event.object)
        for item in event.objects if isinstance(event, Submitted) else ():
            if item.object in present:
                raise InputError(object_exists(item.object), places[id(item)])
            present.add(item.object)


def _check_robots(scenario: Scenario) -> None:
    vocabulary = scripted_vocabulary(scenario)
    known = {*vocabulary.robots, *vocabulary.robot_types}
    for keys, order in orders(scenario):
        for name in order.robots:
            require("robot or robot type", name, known, (*keys, "robots"))
