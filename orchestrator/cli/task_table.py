"""A daemon's tasks, as the client commands show them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from orchestrator.logic.wording import listed, span

from .table import lateness, print_table

if TYPE_CHECKING:
    from .client import Json


def has_times(task: Json) -> bool:
    """Whether its row says how much time is left."""
    return task["ended_at"] is None and (task["deadline"] is not None or bool(task.get("not_before")))


def print_task_table(tasks: Iterable[Json], now: float | None) -> None:
    """`now` is on the daemon's clock, if that is known."""
    print_table(("task", "state", "duration", ""), (_row(task, now) for task in tasks), numbers=["duration"])


def _row(task: Json, now: float | None) -> tuple[str, ...]:
    if task["state"] == "completed":
        duration = task["ended_at"] - task["submitted_at"]
        return task["name"], task["state"], f"{duration:,.1f} s", lateness(duration, task["deadline"])
    if task["ended_at"] is not None:
        return task["name"], task["state"], "", task["reason"] or ""
    notes = *terms_of(task), _due(task, now), _start(task, now) or task["reason"]
    return task["name"], task["state"], "", "; ".join(filter(None, notes))


def _start(task: Json, now: float | None) -> str:
    """It stands in for the reason, which counts from submission."""
    if task["state"] != "waiting" or not task.get("not_before") or now is None:
        return ""
    left = task["submitted_at"] + task["not_before"] - now
    return f"starts in {span(round(left))}" if left > 0 else ""


def _due(task: Json, now: float | None) -> str:
    if task["deadline"] is None or now is None:
        return ""
    left = task["submitted_at"] + task["deadline"] - now
    return f"due in {span(round(left))}" if left >= 0 else f"overdue by {span(round(-left))}"


def terms_of(order: Json) -> Iterator[str]:
    """Where a task or schedule differs from the default, but for its times. An older daemon gives only `priority`."""
    if order["priority"] != 1:
        yield f"priority {order['priority']:.10g}"
    if order.get("preempt"):
        yield "preempts"
    if order.get("robots"):
        yield f"only {listed(order['robots'])}"
    if order.get("same_robot"):
        yield "on one robot"
