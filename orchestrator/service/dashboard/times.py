"""Start times and deadlines as typed into the page, where a time of day is the browser's and not the site's."""

from __future__ import annotations

from datetime import UTC, datetime
from zoneinfo import ZoneInfo

from orchestrator.model.times import on_calendar, seconds_until
from orchestrator.scenario.form import Form
from orchestrator.scenario.requests import Receipt
from orchestrator.scenario.values import Moment, Name, Zone
from orchestrator.state.state import State

from ..clock import Clock


class TimesForm(Form):
    """What was typed, with the browser's time zone. `task` names the live task that it is to change, if any."""

    timezone: Zone
    not_before: Moment | None = None
    deadline: Moment | None = None
    task: Name | None = None


def resolve(body: object, state: State, clock: Clock) -> dict[str, float | str | None]:
    """Each as the API takes it from anywhere: seconds, or for a new task a date and time with its offset."""
    form, now = TimesForm.read(body), datetime.now(UTC)
    zone, keys = ZoneInfo(form.timezone), ("not_before", "deadline")
    if form.task is None:
        times = on_calendar(form.not_before, form.deadline, now, zone)
        dated = (when.isoformat() if isinstance(when, datetime) else when for when in times)
        return dict(zip(keys, dated, strict=True))
    task = state.tasks.get(form.task)  # if it has ended, the change will be ignored with that reason
    receipt = Receipt(now, clock.speed, clock.now() - task.submitted_at if task else 0.0)
    times = on_calendar(form.not_before, form.deadline, receipt.start(task.not_before if task else None), zone)
    return dict(zip(keys, (seconds_until(when, *receipt) for when in times), strict=True))
