"""The phases that tasks and runs go through. The journal refuses any other change, so a bug stops before it is stored.

A task is judged once it is submitted. Once it is released it is active, or blocked while an outside event holds it up.
A run's team acts at the origin, drives, and may unload. If the team is lost, another begins with the action again; but
robots that have the load aboard drive on with it.
"""

from __future__ import annotations

from collections.abc import Mapping

from orchestrator.logic.task import TaskState as T
from orchestrator.model.fleet import Behavior, Run
from orchestrator.model.fleet import RunPhase as R

TASK_TRANSITIONS: Mapping[T | None, set[T]] = {
    None: {T.SUBMITTED},
    T.SUBMITTED: {T.WAITING, T.ACTIVE, T.REJECTED, T.CANCELLED},
    T.WAITING: {T.ACTIVE, T.REJECTED, T.CANCELLED},
    T.ACTIVE: {T.BLOCKED, T.COMPLETED, T.CANCELLED},
    T.BLOCKED: {T.ACTIVE, T.COMPLETED, T.CANCELLED},
    T.COMPLETED: set(),
    T.CANCELLED: set(),
    T.REJECTED: set(),
}

RUN_TRANSITIONS: Mapping[R | None, set[R]] = {
    None: {R.ACTING},
    R.ACTING: {R.DRIVING, R.STOPPING, R.INTERRUPTED, R.FINISHED, R.ABANDONED},
    R.DRIVING: {R.UNLOADING, R.STOPPING, R.INTERRUPTED, R.FINISHED, R.ABANDONED},
    R.UNLOADING: {R.INTERRUPTED, R.FINISHED},
    R.STOPPING: {R.INTERRUPTED, R.FINISHED, R.ABANDONED},
    R.INTERRUPTED: {R.ACTING, R.DRIVING, R.ABANDONED},
    R.FINISHED: set(),
    R.ABANDONED: set(),
}


class IllegalTransition(Exception):
    """A change of phase that no table allows."""


def check_task(name: str, old: T | None, new: T) -> None:
    if old is not new and new not in TASK_TRANSITIONS[old]:
        raise IllegalTransition(f"task {name} cannot go from {old} to {new}")


def check_run(name: str, old: R | None, new: R) -> None:
    if old is not new and new not in RUN_TRANSITIONS[old]:
        raise IllegalTransition(f"run {name} cannot go from {old} to {new}")


def has_action_left(run: Run, behavior: Behavior) -> bool:
    """Its team has yet to be told to unload, or to repeat an action."""
    return bool(run.due) or (behavior.unload is not None and run.phase is not R.UNLOADING)
