"""Planning the released tasks again after an outside event, which may leave some of them stuck."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from itertools import islice

from orchestrator.logic.poset import Ban, Hold, Succession
from orchestrator.logic.task import Binding, Task
from orchestrator.planning.admission.folding import neighbours, trials_for, ways
from orchestrator.planning.admission.proofs import CutOff, cut_off
from orchestrator.planning.admission.relaxation import has_faults
from orchestrator.planning.admission.witness import serves_all
from orchestrator.planning.admission.workspace import Workspace
from orchestrator.planning.draft import Draft

TASKS_REFOLDED = 8


def repair(workspace: Workspace) -> tuple[Workspace, Draft]:
    """The plan that leaves fewest tasks stuck, with other branches and merges where those help.

    Tasks that are proved to be cut off get no search. For the others it goes on until the round's meter is exhausted.
    """
    if has_faults(workspace.state):
        workspace = _detached(workspace, cut_off(workspace.round.world, workspace.state))
    draft = workspace.solve()
    for name in sorted(draft.stuck()) if any(job.run and job.demands for job in draft.pending()) else ():
        if (task := _parted(workspace.state.tasks[name], draft)) and (
            better := _refold(workspace, task, draft.stuck() - {name})
        ):
            workspace, draft = better
    for name in sorted(unexplained(workspace, draft))[:TASKS_REFOLDED]:
        for other in [workspace.state.tasks[name], *neighbours(workspace, workspace.state.tasks[name])]:
            if name in draft.stuck() and (
                better := _refold(workspace, workspace.state.tasks[other.name], draft.stuck() - {name})
            ):
                workspace, draft = better
    return workspace, draft


def unexplained(workspace: Workspace, draft: Draft) -> Collection[str]:
    """The tasks that a draft leaves stuck, though nothing proves that they must be."""
    stuck = draft.stuck() - draft.lapsed
    return stuck - cut_off(workspace.round.world, workspace.state, draft.stuck()).reasons.keys()


def _detached(workspace: Workspace, proved: CutOff) -> Workspace:
    """Tasks that are cut off only by the branch that they took, or by a run that they share, get others.

    So does one whose ban would stay open only because the run that ends it is shared.
    """

    def is_attached(task: Task) -> bool:
        if task.name in proved.reasons:
            return not proved.subtasks.isdisjoint(proved.closers.get(task.name, ()))
        return task.binding is not None and not proved.subtasks.isdisjoint(task.binding.subtasks.values())

    if not (tasks := list(filter(is_attached, workspace.state.tasks.values()))):
        return workspace
    fork = workspace.fork([task.name for task in tasks])
    return fork if all(next(ways(fork, task, unshared=True), None) for task in tasks) else workspace


def _parted(task: Task, draft: Draft) -> Task | None:
    """The task as if it had not started a shared run that only another task's choice of robots keeps from resuming.

    None unless nothing of the task rests on that start. A run with an object keeps that, so no other could serve.
    """
    assert task.poset is not None and task.binding is not None
    held_up = (job for job in draft.pending() if job.run and not (job.run.team or job.run.act.object))
    subtasks = {job.subtask for job in held_up if any(one.runs and one.task != task.name for one in job.demands)}
    numbers = {number for number in task.started - task.finished if task.binding.subtasks[number] in subtasks}
    poset = task.poset.resolve(task.binding.picks)
    relations: tuple[Ban | Hold | Succession, ...] = (*poset.bans, *poset.holds, *poset.successions)
    related = {end for one in relations for end in (one.opens, one.closes)}
    related.update(order.before for order in poset.orders if order.after in task.started)
    if not (numbers := {number for number in numbers - related if len(poset.subtasks[number]) == 1}):
        return None
    kept = {number: name for number, name in task.binding.subtasks.items() if number not in numbers}
    return replace(task, started=task.started - numbers, binding=Binding(task.binding.picks, kept))


def _refold(workspace: Workspace, task: Task, spare: frozenset[str]) -> tuple[Workspace, Draft] | None:
    meter = workspace.round.meter
    if meter.exhausted:
        return None
    fork = workspace.fork([task.name])
    for bound in islice(ways(fork, task), max(2, trials_for(fork) // 4)):
        if bound.binding != task.binding and not meter.exhausted and serves_all(draft := fork.solve(spare), spare):
            return fork, draft
    return None
