"""Serving some tasks before others, whatever that costs: those with `preempt`, and those older than `patience`.

It is applied to the assigner's answer, so it holds for every assigner. Robots take their jobs in the order of booking,
so the jobs that must go first are moved up, and all from there on get new teams.
"""

from __future__ import annotations

from bisect import bisect
from collections.abc import Collection, Iterable
from itertools import groupby
from math import inf
from typing import NamedTuple

from orchestrator.logic.task import Task
from orchestrator.state.schedule import Award
from orchestrator.state.state import State

from .agenda import Agenda
from .booking.progress import Cost, cost_of
from .draft import Draft
from .listing import fill
from .problem import Problem


class Turn(NamedTuple):
    """When a task or a job is to be served. The least goes first."""

    urgency: float  # minus the priority of the urgent task that it is, or goes with; otherwise 0
    time: float  # when the task grows older than `patience`; or the job's end, if that is sooner
    number: int = 0  # with no patience at all, it orders tasks that were submitted together


def urgent_tasks(tasks: Collection[Task]) -> list[Task]:
    """Those with `preempt` and a higher priority than some other."""
    lowest = min((task.priority for task in tasks), default=0.0)
    return [task for task in tasks if task.preempt and task.priority > lowest]


def in_turn(draft: Draft) -> Draft:
    """The draft, or one that serves urgent and old tasks sooner and leaves no more tasks stuck."""
    turns = _pressing(draft.problem, draft.completions())
    if not turns or not _is_out_of_turn(draft, keys := _job_turns(draft, turns), set(turns.values())):
        return draft
    first = min(turns.values())
    kept = [one for one in draft.schedule if isinstance(one, Award) and keys[one.job] < first]
    other = Draft.following(draft.problem, tuple(kept), walks=True)
    fill(other, [booking.job for booking in draft.bookings.values()], lambda job: keys[job.id])
    sound = other.stuck() <= draft.stuck() and len(other.bookings) == len(draft.bookings)
    sound = sound and other.trapped.keys() <= draft.trapped.keys()
    return other if sound and _waits(other, turns) < _waits(draft, turns) else draft


def precedence_cost(draft: Draft) -> tuple[Cost, ...]:
    """That of the tasks that are urgent or old already, in their turns. It outweighs any other cost."""
    return _waits(draft, _pressing(draft.problem, {}))


def with_ancestors(problem: Problem, keys: dict[str, Turn]) -> dict[str, Turn]:
    """What a job waits for goes no later than it does."""
    found: dict[str, Turn] = {}
    for name in sorted(keys, key=keys.__getitem__):
        stack = [name]
        while stack:
            if (job := stack.pop()) not in found:
                found[job] = keys[name]
                stack += problem.jobs[job].waits
    return found


def is_behind_younger(agenda: Agenda, state: State, name: str) -> bool:
    """One of a task's robots is first to do a job that only younger tasks without `preempt` need."""
    task = state.tasks[name]
    own = set(task.binding.subtasks.values()) if task.binding else set()
    own.update(run.id for run in state.runs.values() if run.subtask in own)
    for booking in (agenda.bookings[job] for job in own if job in agenda.bookings):
        for steps in (agenda.steps[robot] for robot in booking.robots):
            ahead = (agenda.bookings[step] for step in steps[: steps.index(booking.job.id)] if isinstance(step, str))
            if any(_are_younger(state, one.job.tasks, task) for one in ahead):
                return True
    return False


def _are_younger(state: State, names: Iterable[str], than: Task) -> bool:
    tasks = (state.tasks[name] for name in names if name in state.tasks)
    return all(task.submitted_at > than.submitted_at and not task.preempt for task in tasks)


def _pressing(problem: Problem, completions: dict[str, float]) -> dict[str, Turn]:
    """The tasks that are urgent, or old now or by their completion. None, if that sets no task before another."""
    patience, tasks = problem.world.scenario.patience, problem.tasks
    old = {name for name, task in tasks.items() if task.submitted_at + patience <= completions.get(name, problem.now)}
    if old and patience:  # the youngest precede nobody
        newest = max(task.submitted_at for task in tasks.values())
        old = {name for name in old if tasks[name].submitted_at < newest}
    urgency = _urgencies(tasks.values(), old)
    turns = {name: Turn(-level, inf) for name, level in urgency.items()}
    for task in (tasks[name] for name in old):
        turns[task.name] = Turn(
            -urgency.get(task.name, 0.0), task.submitted_at + patience, 0 if patience else task.number
        )
    return turns if len(turns) < len(tasks) or len(set(turns.values())) > 1 else {}


def _urgencies(tasks: Collection[Task], old: Collection[str]) -> dict[str, float]:
    """An urgent task passes only lower priorities. So the others go with it, unless an old one precedes them."""
    levels, found, ceiling = sorted({task.priority for task in urgent_tasks(tasks)}), {}, inf
    for task in sorted(tasks, key=lambda task: task.number) if levels else ():
        if place := bisect(levels, task.priority if task.preempt else min(task.priority, ceiling)):
            found[task.name] = levels[place - 1]
        if task.name in old:
            ceiling = min(ceiling, task.priority)
    return found


def _job_turns(draft: Draft, turns: dict[str, Turn]) -> dict[str, Turn]:
    """A job that would end after an older task has grown old gives way to that. So none is begun just before."""
    keys = {}
    for name, booking in draft.bookings.items():
        job = booking.job
        own = [turns[task] for task in job.tasks if task in turns]
        under_way = job.run and (job.run.team or job.run.carriers)  # nobody else could use its robots
        keys[name] = Turn(-inf, 0.0) if under_way else min([Turn(0.0, booking.end), *own])
    return with_ancestors(draft.problem, keys)


def _is_out_of_turn(draft: Draft, keys: dict[str, Turn], pressing: Collection[Turn]) -> bool:
    """Some job that has been moved up starts no sooner than one that it should precede."""
    latest = Turn(-inf, 0.0)
    for _, group in groupby(sorted(draft.bookings.values(), key=lambda one: one.start), key=lambda one: one.start):
        starting = [(keys[booking.job.id], booking.end) for booking in group]
        latest = max(latest, *(key for key, _ in starting))
        if any(key in pressing and key < min(latest, Turn(0.0, end)) for key, end in starting):
            return True
    return False


def _waits(draft: Draft, turns: dict[str, Turn]) -> tuple[Cost, ...]:
    """The cost of each group of tasks that have the same turn."""
    completions, names = draft.completions() if turns else {}, sorted(turns, key=turns.__getitem__)
    groups = (group for _, group in groupby(names, key=turns.__getitem__))
    tasks = draft.problem.tasks
    return tuple(
        [cost_of((tasks[name], completions[name]) for name in group if name in completions) for group in groups]
    )
