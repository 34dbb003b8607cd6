"""Schedules, from a scenario or a request's body."""

from __future__ import annotations

from datetime import UTC, datetime, time

from cronsim import CronSimError

from orchestrator.logic.parser import parse
from orchestrator.logic.spelling import FormulaError
from orchestrator.model.scenario import Recurrence, Scenario
from orchestrator.model.times import When

from . import values
from .errors import InputError, Keys
from .forms import ScheduleForm
from .references import OpenVocabulary
from .requests import formula_of

MIN_INTERVAL = 1.0


def parse_schedule(name: str, body: object, scenario: Scenario) -> Recurrence:
    """The keys of an entry under `schedules`. Which robots and objects there are just then is not checked."""
    try:
        name = values.name(name)
    except ValueError as error:
        raise InputError(str(error), ("name",)) from None
    schedule = recurrence(name, ScheduleForm.read(body), scenario, ())
    try:
        parse(schedule.formula, OpenVocabulary.of(scenario))
    except FormulaError as error:
        raise InputError.in_formula(error, ("formula",)) from None
    return schedule


def recurrence(name: str, form: ScheduleForm, scenario: Scenario, keys: Keys) -> Recurrence:
    if (form.every is None) == (form.cron is None):
        raise InputError('give either "every" (such as 2h) or "cron" (such as "30 6 * * MON-FRI")', keys)
    if form.every is not None and form.every < MIN_INTERVAL:
        raise InputError(f"must be at least {MIN_INTERVAL:g} second", (*keys, "every"))
    start, end = _recurring(form.not_before, (*keys, "not_before")), _recurring(form.deadline, (*keys, "deadline"))
    if form.timezone and form.cron is None and not isinstance(start, time) and not isinstance(end, time):
        raise InputError('it applies only to "cron" and to times of day; remove it', (*keys, "timezone"))
    schedule = Recurrence(
        name,
        formula_of(form, scenario, keys),
        form.every,
        form.cron,
        form.priority,
        end,
        form.timezone or scenario.timezone,
        tuple(form.robots),
        form.same_robot,
        start,
        form.preempt,
        form.skip_if_open,
    )
    if form.cron is not None:
        _check_cron(schedule, (*keys, "cron"))
    return schedule


def cron_doubt(cron: str | None) -> str | None:
    """Other schedulers put a sixth field last, for the year."""
    fields = (cron or "").split()
    if len(fields) != 6:
        return None
    return (
        f"of six fields the first is seconds, so this means second {fields[0]}, minute {fields[1]}, hour {fields[2]};"
        " write five for minute, hour, day, month and weekday"
    )


def _recurring(when: When | None, keys: Keys) -> float | time | None:
    if isinstance(when, datetime):
        raise InputError("a date fits one occurrence only; give a time of day such as 14:30, or a duration", keys)
    return when


def _check_cron(schedule: Recurrence, keys: Keys) -> None:
    try:
        first = schedule.cron_after(datetime(2000, 1, 1, tzinfo=UTC))
    except (CronSimError, ValueError) as error:
        cause = f'{str(error).lower()}; write minute, hour, day, month and weekday, as in "30 6 * * MON-FRI"'
        raise InputError(cause, keys) from None
    if first is None:
        raise InputError("it names no time that ever comes", keys)
