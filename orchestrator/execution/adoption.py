"""Putting a planner's outcome into force. The fleet has gone on meanwhile, so it is checked against the present."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from orchestrator.logic.poset import RELEASE
from orchestrator.logic.task import Task, TaskState
from orchestrator.planning.agenda import Agenda, Taken
from orchestrator.planning.draft import Draft
from orchestrator.planning.problem import Problem
from orchestrator.planning.request import PlanResult
from orchestrator.planning.schedule import Award
from orchestrator.state.release import unready
from orchestrator.state.state import State

from .journal import Journal
from .tasks.tracker import TaskTracker


class Stale(Exception):
    """Too much has happened since the round began."""


def bring_up_to_date(
    outcome: PlanResult, before: State, state: State, taken: list[Taken], now: float, upset: bool
) -> tuple[Mapping[str, Task], Agenda | None]:
    """The same verdicts and schedule, on the present state. If it is not `upset`, only `taken` have changed it."""
    started = {step_taken.job for step_taken in taken if isinstance(step_taken, Award)}
    tasks = {
        name: _carried_over(judged, before.tasks[name], state, started)
        for name, judged in outcome.tasks.items()
        if name in state.tasks
    }
    if outcome.plan is None:
        return tasks, None
    # Mostly the fleet has done just what the new plan keeps of the old, and nothing needs to be routed again.
    if not upset and len(tasks) == len(outcome.tasks) and (agenda := Agenda(outcome.plan)).catch_up(taken):
        return tasks, agenda
    present = state.copy()
    present.tasks = {name: task for name, task in (state.tasks | tasks).items() if not task.state.ended}
    present.schedule = outcome.plan.schedule
    problem = Problem(outcome.plan.world, present, now)
    plan = Draft.following(problem, problem.previous).plan()
    if not (plan.stuck <= outcome.plan.stuck and plan.trapped <= outcome.plan.trapped):
        raise Stale
    return tasks, Agenda(plan)


def _carried_over(judged: Task, was: Task, state: State, started: set[str]) -> Task:
    task = state.tasks[judged.name]
    if judged.binding == was.binding and (RELEASE in task.started) == (RELEASE in judged.started):
        return replace(task, state=judged.state, reason=judged.reason, poset=judged.poset)
    unchanged = (task.started, task.finished, task.forfeited) == (was.started, was.finished, was.forfeited)
    if not unchanged or (judged.binding and not started.isdisjoint(judged.binding.subtasks.values())):
        raise Stale
    if RELEASE in judged.started - was.started:
        assert judged.poset is not None and judged.binding is not None
        if unready(state, judged.poset.resolve(judged.binding.picks)):
            raise Stale
        return replace(judged, release_line=state.counters.lines)
    return replace(judged, broken=task.broken)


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
