"""A live task's start and deadline on this machine's clock."""

from __future__ import annotations

from datetime import UTC, datetime, timedelta

import typer

from .client import Client, Json

NEAR = timedelta(minutes=10)
"""A time that is nearer is shown with its seconds."""


def start_of(task: Json, fleet: Json) -> datetime | None:
    return _moment(task, "not_before", fleet)


def print_times(task: Json, client: Client) -> None:
    """So that a time which was read otherwise than it was meant shows at once."""
    if task["ended_at"] is not None or (task["deadline"] is None and not task.get("not_before")):
        return
    fleet = client.glance("fleet")
    for label, key in {"Earliest start": "not_before", "Deadline": "deadline"}.items():
        if moment := _moment(task, key, fleet):
            typer.echo(f"{label}: {_shown(moment)}")


def _moment(task: Json, key: str, fleet: Json) -> datetime | None:
    """None if the task has no such time, or the daemon has not told its clock."""
    if task.get(key) is None or not fleet:
        return None
    try:
        return datetime.now(UTC) + timedelta(seconds=(task["submitted_at"] + task[key] - fleet["t"]) / fleet["speed"])
    except OverflowError:  # on a clock that is slowed down, it can lie beyond the calendar
        return None


def _shown(moment: datetime) -> str:
    """Rounded, since the daemon's clock was read a moment ago."""
    if abs(moment - datetime.now(UTC)) < NEAR:
        return f"{(moment + timedelta(seconds=0.5)).astimezone():%a %Y-%m-%d %H:%M:%S %Z}"
    return f"{(moment + timedelta(seconds=30)).astimezone():%a %Y-%m-%d %H:%M %Z}"
