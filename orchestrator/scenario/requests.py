"""Tasks and outside events, from a scenario's script or a request's body.

Whether a robot, object, task or lane exists just then is for the engine to say, and so it reads a request's formula.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from datetime import UTC, datetime, time, timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo

from orchestrator.logic.parser import parse_rule
from orchestrator.logic.spelling import FormulaError, quote
from orchestrator.logic.templates import fill, placeholders
from orchestrator.model.events import Changed, Event, ObjectAppeared, RobotJoined, RuleAdded, Submitted
from orchestrator.model.scenario import Scenario
from orchestrator.model.times import When, on_calendar, seconds_until

from .errors import InputError, Keys
from .event_forms import EVENT_FORMS, ChangedForm, SubmittedForm
from .forms import ChangeForm, SubmissionForm, TaskForm, TermsForm
from .references import OpenVocabulary, require, require_unused
from .values import describe

_KINDS = {event.kind: event for event in EVENT_FORMS}
_SCRIPTED = (
    "a scenario can start at any hour, so its tasks and events take no time of day;"
    ' give a duration such as 90m, or put the task under "schedules"'
)
_CHANGED = "this event takes a duration from submission; for a time of day, use `posetfleet change` or PATCH the task"


def parse_submission(body: object, scenario: Scenario, now: datetime | None = None, *, speed: float = 1.0) -> Submitted:
    """A task's keys and its `name`. A time of day counts from `now`, on a clock that runs `speed` times as fast."""
    form = SubmissionForm.read(body)
    return submission(form.name, form, scenario, (), Receipt(now or datetime.now(UTC), speed))


def parse_event(body: object, scenario: Scenario, now: datetime | None = None, *, speed: float = 1.0) -> Event:
    """One outside event in the trace's own form, without `t`."""
    if isinstance(body, Mapping) and "t" in body:
        raise InputError("leave it out: the event happens when it is received", ("t",))
    event = read_event(body, scenario, (), Receipt(now or datetime.now(UTC), speed))
    if isinstance(event, RuleAdded):
        try:
            parse_rule(event.formula, OpenVocabulary.of(scenario))
        except FormulaError as error:
            raise InputError.in_formula(error, ("formula",), f"rule {event.rule}: ") from None
    return event


def parse_change(
    task: str,
    body: object,
    scenario: Scenario,
    now: datetime | None = None,
    age: float = 0.0,
    *,
    speed: float = 1.0,
    not_before: float | None = None,
) -> Changed:
    """`{priority, deadline, preempt}`, or some of them, for a task that was submitted `age` seconds ago."""
    form = ChangeForm.read(body)
    receipt = Receipt(now or datetime.now(UTC), speed, age)
    _, deadline = receipt.seconds(receipt.start(not_before), form.deadline, scenario)
    return _change(task, form, deadline, ())


class Receipt(NamedTuple):
    """When a request is received, which gives a time of day its meaning."""

    now: datetime
    speed: float = 1.0  # of the daemon's clock
    age: float = 0.0  # of the task that the request concerns

    def start(self, not_before: float | None) -> datetime:
        """When a live task may start, or now if it may already. A deadline's time of day is the next after that."""
        return self.now.astimezone(UTC) + timedelta(seconds=max(0.0, (not_before or 0.0) - self.age) / self.speed)

    def seconds(self, start: When | None, end: When | None, scenario: Scenario) -> list[float | None]:
        times = on_calendar(start, end, self.now, ZoneInfo(scenario.timezone))
        return [seconds_until(when, *self) for when in times]


def submission(name: str, form: TaskForm, scenario: Scenario, keys: Keys, receipt: Receipt | None = None) -> Submitted:
    formula = formula_of(form, scenario, keys)
    if receipt:
        start, end = receipt.seconds(form.not_before, form.deadline, scenario)
    else:
        start, end = (_duration(getattr(form, key), (*keys, key), _SCRIPTED) for key in ("not_before", "deadline"))
    objects = tuple(ObjectAppeared(item, new.type, new.at, new.values) for item, new in form.objects.items())
    for item in objects:
        _check_references(item, scenario, (*keys, "objects", item.object))
    robots = tuple(form.robots)
    return Submitted(name, formula, form.priority, end, robots, form.same_robot, start, form.preempt, objects)


def _duration(when: When | None, keys: Keys, why: str) -> float | None:
    if isinstance(when, time | datetime):
        raise InputError(why, keys)
    return when


def _change(task: str, form: ChangeForm, deadline: float | None, keys: Keys) -> Changed:
    if deadline is None and "deadline" in form.model_fields_set:
        deadline = math.inf
    if form.priority is None and deadline is None and form.preempt is None:
        raise InputError('nothing would change; give "priority", "deadline" or "preempt"', keys)
    return Changed(task, form.priority, deadline, form.preempt)


def formula_of(form: TermsForm, scenario: Scenario, keys: Keys) -> str:
    if form.template is None:
        if form.formula is None:
            raise InputError('it needs a "formula", or a "template" and its values under "with"', keys)
        if form.values:
            raise InputError('these values are for a "template", and there is none', (*keys, "with"))
        return form.formula
    if form.formula is not None:
        raise InputError('give "formula" or "template", not both', (*keys, "template"))
    formula = scenario.templates[require("template", form.template, scenario.templates, (*keys, "template"))].formula
    for key in form.values:
        require("placeholder", key, placeholders(formula), (*keys, "with", key))
    return _filled(form.template, formula, form.values, keys)


def read_event(body: object, scenario: Scenario, keys: Keys, receipt: Receipt | None = None) -> Event:
    if not isinstance(body, Mapping):
        raise InputError(f"expected a mapping such as {{event: robot_failed, robot: r1}}, found {describe(body)}", keys)
    if not isinstance(kind := body.get("event"), str):
        raise InputError(f'the key "event" must give one of {", ".join(_KINDS)}', keys)
    event_type = _KINDS[require("outside event", kind.strip(), _KINDS, (*keys, "event"))]
    form = EVENT_FORMS[event_type].read({key: body[key] for key in body if key not in ("event", "t")}, keys)
    if isinstance(form, SubmittedForm):
        return submission(form.task, form, scenario, keys, receipt)
    if isinstance(form, ChangedForm):
        deadline = _duration(form.deadline, (*keys, "deadline"), _CHANGED if receipt else _SCRIPTED)
        return _change(form.task, form, deadline, keys)
    event = event_type(**dict(form))
    _check_references(event, scenario, keys)
    return event


def triggered(event: ObjectAppeared, scenario: Scenario, keys: Keys) -> Iterator[tuple[str, str]]:
    """The name and filled formula of each template that this fires."""
    values = {**event.values, "object": event.object, "at": event.at}
    for name, template in scenario.templates.items():
        if template.trigger == event.type:
            yield name, _filled(name, template.formula, values, keys)


def _filled(template: str, formula: str, values: Mapping[str, str], keys: Keys) -> str:
    try:
        return fill(formula, values)
    except FormulaError as error:
        raise InputError.in_formula(error, keys, f"template {quote(template)}: ") from None


def _check_references(event: Event, scenario: Scenario, keys: Keys) -> None:
    for key, region in event.line().items():
        if key in ("at", "from", "to"):
            require("region", region, scenario.site.regions, (*keys, key))
    types = {"a robot type": scenario.robot_types, "an object type": scenario.object_types}
    if isinstance(event, RobotJoined):
        require("robot type", event.type, scenario.robot_types, (*keys, "type"))
        require_unused(event.robot, {**types, "an object": scenario.objects}, (*keys, "robot"))
    elif isinstance(event, ObjectAppeared):
        require("object type", event.type, scenario.object_types, (*keys, "type"))
        require_unused(event.object, {**types, "a robot": scenario.robots}, (*keys, "object"))
        list(triggered(event, scenario, keys))
