"""Which runs an urgent task may interrupt. The planner asks when it proposes that, and the engine before it does."""

from __future__ import annotations

from collections.abc import Collection

from orchestrator.logic.task import Task
from orchestrator.model.fleet import Behavior, Run

from .state import State


def may_preempt(state: State, urgent: Collection[Task], run: Run, served: Collection[Task], behavior: Behavior) -> bool:
    """A task interrupts a run only once between outside events, so that planning rounds come to an end."""
    if not (run.team and behavior.interruptible) or run.carriers or run.stops_at or run.yields:
        return False
    if behavior.unload is not None and not all(state.robots[name].commands for name in run.team):
        return False  # a member has loaded, though another has not or nobody has confirmed it
    entitled = (task for task in urgent if task.preempt and task.name not in run.preempted_for)
    return any(all(other.priority < task.priority for other in served) for task in entitled)
