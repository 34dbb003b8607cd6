"""Tasks and outside events, from a scenario's script or a request's body.

Whether a robot, object, task or lane exists just then is for the engine to say, and so it reads a request's formula.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from orchestrator.logic.spelling import FormulaError, quote
from orchestrator.logic.templates import fill, placeholders
from orchestrator.model.events import Event, ObjectAppeared, RobotJoined, Submitted
from orchestrator.model.scenario import Scenario

from .errors import InputError, Keys
from .event_forms import EVENT_FORMS, SubmittedForm
from .forms import SubmissionForm, TaskForm
from .references import require, require_unused
from .values import describe

_KINDS = {event.kind: event for event in EVENT_FORMS}


def parse_submission(body: object, scenario: Scenario) -> Submitted:
    """`{name, formula, priority, deadline}`, or `template` and `with` for `formula`."""
    form = SubmissionForm.read(body)
    return submission(form.name, form, scenario, ())


def parse_event(body: object, scenario: Scenario) -> Event:
    """One outside event in the trace's own form, without `t`."""
    if isinstance(body, Mapping) and "t" in body:
        raise InputError("leave it out: the event happens when it is received", ("t",))
    return read_event(body, scenario, ())


def submission(name: str, form: TaskForm, scenario: Scenario, keys: Keys) -> Submitted:
    return Submitted(name, formula_of(form, scenario, keys), form.priority, form.deadline)


def formula_of(form: TaskForm, scenario: Scenario, keys: Keys) -> str:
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


def read_event(body: object, scenario: Scenario, keys: Keys) -> Event:
    if not isinstance(body, Mapping):
        raise InputError(f"expected a mapping such as {{event: robot_failed, robot: r1}}, found {describe(body)}", keys)
    if not isinstance(kind := body.get("event"), str):
        raise InputError(f'the key "event" must give one of {", ".join(_KINDS)}', keys)
    event_type = _KINDS[require("outside event", kind.strip(), _KINDS, (*keys, "event"))]
    form = EVENT_FORMS[event_type].read({key: body[key] for key in body if key not in ("event", "t")}, keys)
    if isinstance(form, SubmittedForm):
        return submission(form.task, form, scenario, keys)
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
