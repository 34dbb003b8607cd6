"""Tells a submission that is sent again from another one under the same name."""

from __future__ import annotations

from dataclasses import replace
from operator import attrgetter

from orchestrator.model.events import Event, Submitted
from orchestrator.model.scenario import Scenario
from orchestrator.scenario import InputError, parse_event, parse_submission
from orchestrator.store import StoredTask

from .inbox import Submit


def is_repeat(request: Submit, stored: StoredTask, scenario: Scenario) -> bool:
    """The same body, or one that means the same. A template may have been edited since, so both are needed."""
    if request.body == stored.request:
        return True
    try:
        first, again = (_read(body, request, scenario) for body in (stored.request, request.body))
    except InputError:  # it did not come over HTTP, or names something that has gone since
        first, again = _as_it_stands(stored), request.task
    return _in_order(replace(first, formula=stored.task.formula)) == _in_order(again)


def _read(body: object, request: Submit, scenario: Scenario) -> Submitted:
    """The first body counts, and not what the task has been changed to. One time of receipt serves for both."""
    parse = parse_event if isinstance(body, dict) and "event" in body else parse_submission
    event: Event = parse(body, scenario, request.received)
    assert isinstance(event, Submitted)
    return event


def _as_it_stands(stored: StoredTask) -> Submitted:
    task = stored.task
    terms = task.priority, task.deadline, task.robots, task.same_robot, task.not_before, task.preempt
    return Submitted(task.name, task.formula, *terms)


def _in_order(task: Submitted) -> Submitted:
    objects = tuple(sorted(task.objects, key=attrgetter("object")))
    return replace(task, robots=tuple(sorted(task.robots)), objects=objects)
