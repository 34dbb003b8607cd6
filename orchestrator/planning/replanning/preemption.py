"""Choosing the runs that are worth interrupting for urgent tasks."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from itertools import groupby

from orchestrator.logic.task import Task
from orchestrator.model.fleet import Run, RunPhase
from orchestrator.state.preemption import may_preempt
from orchestrator.state.state import State

from ..admission.workspace import Workspace
from ..draft import Draft
from ..precedence import urgent_tasks


def runs_to_preempt(workspace: Workspace, draft: Draft) -> dict[str, tuple[str, ...]]:
    """By run, the tasks that want its robots. One priority is seen to in a round: the interruption brings the next."""
    completions = draft.completions()
    urgent = [task for task in urgent_tasks(draft.problem.tasks.values()) if task.name in completions]
    for _, group in groupby(sorted(urgent, key=lambda task: -task.priority), key=lambda task: task.priority):
        tasks = list(group)
        if runs := _worth_interrupting(workspace, draft, tasks):
            return {run.id: tuple(task.name for task in tasks) for run in runs}
    return {}


def _worth_interrupting(workspace: Workspace, draft: Draft, urgent: list[Task]) -> list[Run]:
    """It plans as if every run that may be interrupted were, and then keeps to those whose robots that used."""
    if not (runs := [run for run in workspace.state.runs.values() if _is_candidate(run, draft, urgent)]):
        return []
    trial, names = _planned_without(workspace, draft, runs), {task.name for task in urgent}
    bookings = (booking for booking in trial.bookings.values() if not names.isdisjoint(booking.job.tasks))
    used = {robot for booking in bookings for robot in (*booking.robots, *booking.award.posts)}
    if not (wanted := [run for run in runs if not used.isdisjoint(run.team)]):
        return []
    trial = trial if wanted == runs else _planned_without(workspace, draft, wanted)
    sound = trial.stuck() <= draft.stuck() and trial.trapped.keys() <= draft.trapped.keys()
    return wanted if sound and _gains(trial, draft, urgent, wanted) else []


def _is_candidate(run: Run, draft: Draft, urgent: list[Task]) -> bool:
    problem = draft.problem
    robots, served = [problem.state.robots[name] for name in run.team], problem.served[run.subtask]
    arriving = any(robot.heading[-1:] == (run.goal,) for robot in robots)  # it will have finished when it regroups
    ordinary = [problem.tasks[name] for name in served]
    able = all(robot.able for robot in robots)
    return able and not arriving and may_preempt(problem.state, urgent, run, ordinary, problem.behavior(run.act))


def _planned_without(workspace: Workspace, draft: Draft, runs: Collection[Run]) -> Draft:
    fork = workspace.fork()
    for run in runs:
        _interrupt(fork.state, run)
    return fork.solve(draft.stuck())


def _interrupt(state: State, run: Run) -> None:
    """As it will be once its team has regrouped."""
    robots = [state.robots[name] for name in run.team]
    region = next((robot.heading[-1] for robot in robots if robot.driving), run.at)
    state.robots |= {robot.name: replace(robot, commands=(), lagging=False) for robot in robots if not robot.driving}
    state.runs[run.id] = replace(run, phase=RunPhase.INTERRUPTED, team={}, at=region, due=frozenset())
    if run.act.object:
        state.objects[run.act.object] = replace(state.objects[run.act.object], at=region)


def _gains(trial: Draft, draft: Draft, urgent: list[Task], runs: list[Run]) -> bool:
    """The urgent tasks are less late, or gain more time than is thrown away. Both times are weighted by priority."""
    new, old, problem = trial.completions(), draft.completions(), draft.problem
    due = {task.name: task.submitted_at + task.deadline for task in urgent if task.deadline is not None}
    if sum(max(new[name], time) - max(old[name], time) for name, time in due.items()) < -1e-6:
        return True
    done = ((run, min(problem.now - run.staffed_at, problem.behavior(run.act).seconds)) for run in runs)
    lost = sum(problem.tasks[name].priority * seconds for run, seconds in done for name in problem.served[run.subtask])
    return sum(task.priority * (old[task.name] - new[task.name]) for task in urgent) > lost + 1e-6
