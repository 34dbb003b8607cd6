"""The scene's tasks, with their terms and progress."""

from __future__ import annotations

from collections.abc import Mapping

from orchestrator.logic.poset import RELEASE
from orchestrator.logic.task import Task, TaskState

from .patch import Entry, Section

LONGEST = 2_000
"""Characters of a formula that are shown. It is sent again with each step of its task."""


def paint_tasks(ended: Section, live: Mapping[str, Task], failed: frozenset[str]) -> Section:
    """`failed` has the subtasks with an action that a robot has given up on."""
    return {**ended, **{name: paint_task(task, failed) for name, task in live.items()}}


def paint_task(task: Task, failed: frozenset[str] = frozenset()) -> Entry:
    steps = task.binding.subtasks.keys() - {RELEASE} if task.binding and not task.state.ended else set()
    optional = {
        "robots": list(task.robots),
        "sameRobot": task.same_robot,
        "notBefore": task.not_before,
        "preempt": task.preempt,
        "retry": _may_retry(task, failed),
    }
    return {
        "number": task.number,
        "state": task.state.value,
        "reason": task.reason,
        "formula": abridged(task.formula),
        "priority": task.priority,
        "deadline": task.deadline,
        "submitted": task.submitted_at,
        "ended": task.ended_at,
        "steps": len(steps),
        "done": len(steps & task.finished),
    } | {key: value for key, value in optional.items() if value}


def abridged(formula: str) -> str:
    return formula[:LONGEST] + "…" * (len(formula) > LONGEST)


def _may_retry(task: Task, failed: frozenset[str]) -> bool:
    if task.state is not TaskState.BLOCKED:
        return False
    return bool(task.broken or (task.binding and not failed.isdisjoint(task.binding.subtasks.values())))
