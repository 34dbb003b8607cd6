"""What is to happen in a scenario: tasks, scripted events and schedules, with every formula checked."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from datetime import UTC, datetime
from typing import NamedTuple
from zoneinfo import ZoneInfoNotFoundError, available_timezones

from cronsim import CronSimError

from orchestrator.logic.formula import Formula
from orchestrator.logic.parser import parse, parse_rule
from orchestrator.logic.spelling import FormulaError, quote, unknown
from orchestrator.logic.templates import parse_template
from orchestrator.logic.vocabulary import Vocabulary
from orchestrator.model.events import ObjectAppeared, RobotJoined, Submitted
from orchestrator.model.scenario import Recurrence, Scenario, Scripted

from .errors import InputError, Keys
from .event_forms import Timing
from .forms import ScenarioForm, ScheduleForm
from .references import require_unused
from .requests import formula_of, read_event, submission, triggered

MIN_INTERVAL = 1.0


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
        schedules={name: _recurrence(name, schedule, scenario) for name, schedule in form.schedules.items()},
    )
    for _ in parsed_formulas(scenario):
        pass
    return scenario


def parsed_formulas(scenario: Scenario) -> Iterator[tuple[Written, Formula]]:
    vocabulary = scripted_vocabulary(scenario)
    for written in _formulas(scenario):
        try:
            yield written, written.reader(written.text, vocabulary)
        except FormulaError as error:
            raise InputError.in_formula(error, written.keys, written.context) from None


def scripted_vocabulary(scenario: Scenario) -> Vocabulary:
    """With the robots and objects that the script brings in."""
    robots: dict[str, str] = {}
    objects: dict[str, str] = {}
    for index, event in enumerate(entry.event for entry in scenario.events):
        if isinstance(event, RobotJoined):
            require_unused(event.robot, {"an object": objects}, ("events", index, "robot"))
            robots[event.robot] = event.type
        elif isinstance(event, ObjectAppeared):
            require_unused(event.object, {"a robot": robots}, ("events", index, "object"))
            objects[event.object] = event.type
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
        elif isinstance(event, ObjectAppeared):
            for name, formula in triggered(event, scenario, ("events", index)):
                yield Written(("events", index), formula, context=f"template {quote(name)}: ")


def _scripted(entry: object, scenario: Scenario, keys: Keys) -> Scripted:
    event = read_event(entry, scenario, keys)
    assert isinstance(entry, Mapping)
    return Scripted(Timing.read({"t": entry.get("t")}, keys).t, event)


def _recurrence(name: str, form: ScheduleForm, scenario: Scenario) -> Recurrence:
    keys = ("schedules", name)
    if (form.every is None) == (form.cron is None):
        raise InputError('give either "every" (seconds) or "cron" (such as "30 6 * * MON-FRI")', keys)
    if form.every is not None and form.every < MIN_INTERVAL:
        raise InputError(f"must be at least {MIN_INTERVAL:g} second", (*keys, "every"))
    if form.timezone and form.cron is None:
        raise InputError('it applies only to "cron"; remove it', (*keys, "timezone"))
    formula, zone = formula_of(form, scenario, keys), form.timezone or "UTC"
    recurrence = Recurrence(name, formula, form.every, form.cron, form.priority, form.deadline, zone)
    if form.cron is not None:
        _check_cron(recurrence, keys)
    return recurrence


def _check_cron(recurrence: Recurrence, keys: Keys) -> None:
    try:
        first = recurrence.cron_after(datetime(2000, 1, 1, tzinfo=UTC))
    except CronSimError as error:
        cause = f'{str(error).lower()}; write minute, hour, day, month and weekday, as in "30 6 * * MON-FRI"'
        raise InputError(cause, (*keys, "cron")) from None
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise InputError(
            unknown("time zone", recurrence.timezone, available_timezones()), (*keys, "timezone")
        ) from None
    if first is None:
        raise InputError("it names no time that ever comes", (*keys, "cron"))
