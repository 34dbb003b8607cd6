"""Putting a planner's verdicts into force. The fleet has gone on meanwhile, so they are checked against the present."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace

from orchestrator.logic.poset import RELEASE
from orchestrator.logic.task import Task, TaskState
from orchestrator.planning.agenda import Taken
from orchestrator.planning.schedule import Award
from orchestrator.state.release import unready
from orchestrator.state.state import State

from .journal import Journal
from .tasks.tracker import TaskTracker


class Stale(Exception):
    """Too much has happened since the round began."""


def carried_over(judged: Mapping[str, Task], before: State, state: State, taken: Iterable[Taken]) -> dict[str, Task]:
    """The same verdicts, on the tasks as they are now. Those that have ended meanwhile are left out."""
    started = {step.job for step in taken if isinstance(step, Award)}
    live = (task for name, task in judged.items() if name in state.tasks)
    return {task.name: _carried_over(task, before.tasks[task.name], state, started) for task in live}


def _carried_over(judged: Task, was: Task, state: State, started: set[str]) -> Task:
    task = state.tasks[judged.name]
    if judged.binding == was.binding and (RELEASE in task.started) == (RELEASE in judged.started):
        return replace(task, state=judged.state, reason=judged.reason, poset=judged.poset)
    unchanged = (task.started, task.finished, task.forfeited) == (was.started, was.finished, was.forfeited)
    if not unchanged or (judged.binding and not started.isdisjoint(judged.binding.subtasks.values())):
        raise Stale
    # An operator may have changed these meanwhile.
    judged = replace(judged, priority=task.priority, deadline=task.deadline, preempt=task.preempt)
    if RELEASE in judged.started - was.started:
        assert judged.poset is not None and judged.binding is not None
        if unready(state, judged, judged.poset.resolve(judged.binding.picks)):
            raise Stale
        return replace(judged, release_line=state.counters.lines)
    return replace(judged, broken=task.broken, leads=task.leads)


def announce(judged: Task, journal: Journal, tracker: TaskTracker) -> None:
    """Record one verdict, with its line in the trace."""
    name, was = judged.name, journal.state.tasks[judged.name]
    if judged.state is TaskState.REJECTED:
        tracker.end(judged, TaskState.REJECTED, judged.reason)
        return
    tracker.rebind(judged)
    if RELEASE in judged.started - was.started:
        tracker.release(name)
    elif judged.state is TaskState.ACTIVE and was.state is TaskState.BLOCKED:
        journal.log("unblocked", task=name)
    if judged.reason and (judged.state, judged.reason) != (was.state, was.reason):
        journal.log(judged.state.value, task=name, reason=judged.reason)
