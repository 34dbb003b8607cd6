"""Amending a large plan, at a cost that follows the change.

1. What outside events have upset is mended in place: other routes, and substitutes for robots that are out. A job
   for which there is neither is unbooked, with all that waits for it.
2. Those jobs, the blocked tasks and the new ones are planned as a small problem of their own, which begins where
   the plan ends. The assigner sees only that.
3. The result is appended. If jobs of the plan are in its way, they are unbooked too, and step 2 is repeated.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from math import inf

from orchestrator.logic.task import Task, TaskState
from orchestrator.planning.admission.caution import objects_of
from orchestrator.planning.admission.proofs import cut_off
from orchestrator.planning.admission.relaxation import has_faults
from orchestrator.planning.admission.verdicts import Verdicts
from orchestrator.planning.admission.workspace import Workspace
from orchestrator.planning.draft import Draft
from orchestrator.planning.request import Need, PlanRequest, PlanResult
from orchestrator.state.state import State

from ..precedence import is_behind_younger, urgent_tasks
from .disturbances import Disturbances
from .editor import NotLocal, PlanEditor
from .mending import Mender
from .remainder import remainder
from .splicing import Splice
from .whole import plan_whole

ATTEMPTS = 4


def amend(
    workspace: Workspace, request: PlanRequest, newcomers: Sequence[Task], verdicts: Verdicts
) -> PlanResult | None:
    """None if the whole plan must be made again. A new task that cannot be appended is left to a background search."""
    assert request.in_force is not None
    agenda, bans, events = request.in_force
    if not agenda.pending.isdisjoint(agenda.unfinished):  # a team is to stop half way, which spans cannot express
        return None
    if _has_load_to_resume(workspace.state) or (
        any(task.preempt for task in newcomers) and _preempts(workspace.state, newcomers)
    ):
        return None
    editor = PlanEditor(workspace.round.world, workspace.state.copy(), request.now, agenda, bans)
    try:
        if request.need >= Need.REPLAN:
            Disturbances(Mender(editor, workspace.round.meter.step), events).mend()
        editor = _with_all_that_fit(editor, workspace, request, newcomers)
    except NotLocal:
        return None
    workspace.state.tasks |= editor.state.tasks
    for task in newcomers:
        if not editor.state.tasks[task.name].binding:
            verdicts.weigh(workspace, task)
    changed = request.changed_tasks(workspace.state)
    replanned = request.need >= Need.REPLAN or any(task.binding for task in changed.values())
    result = PlanResult(changed, editor.finished() if replanned else None, workspace.round.subtasks, amended=True)
    result = replace(result, queued=editor.queued, urgent=_is_urgent(editor, newcomers), overdue=_is_overdue(editor))
    return replace(result, cut_short=editor.cut_short)


def _has_load_to_resume(state: State) -> bool:
    """An amendment would route its carriers without it. While one of them is out, the others just stand by."""
    runs = state.loads().values()
    return any(all(state.robots[name].able and name not in run.barred for name in run.carriers) for run in runs)


def _preempts(state: State, newcomers: Sequence[Task]) -> bool:
    urgent = {task.name for task in urgent_tasks(state.tasks.values())}
    return any(task.name in urgent for task in newcomers)


def _is_overdue(editor: PlanEditor) -> bool:
    """A job of an urgent or an old task has lost its place, and has been put behind others."""
    bookings, tasks, patience = editor.agenda.bookings, editor.state.tasks, editor.world.scenario.patience
    names = {name for job in editor.placed if job in bookings for name in bookings[job].job.tasks}
    old = (name for name in names if tasks[name].submitted_at + patience <= editor.now)
    if any(tasks[name].preempt for name in names) and _preempts(editor.state, [tasks[name] for name in names]):
        return bool(editor.queued)
    return any(is_behind_younger(editor.agenda, editor.state, name) for name in old)


def _with_all_that_fit(
    editor: PlanEditor, workspace: Workspace, request: PlanRequest, tasks: Sequence[Task]
) -> PlanEditor:
    """All of them or, by halves, as many as can be appended."""
    try:
        return _extended(editor, workspace, request, tasks)
    except NotLocal:
        if not tasks:
            raise
    if len(tasks) == 1:
        return _extended(editor, workspace, request, ())
    editor = _with_all_that_fit(editor, workspace, request, tasks[: len(tasks) // 2])
    return _with_all_that_fit(editor, workspace, replace(request, need=Need.ADMIT), tasks[len(tasks) // 2 :])


def _extended(base: PlanEditor, workspace: Workspace, request: PlanRequest, tasks: Sequence[Task]) -> PlanEditor:
    """A copy of the editor, with the remainder planned and appended."""
    step, retries = workspace.round.meter.step, request.need >= Need.REPLAN or request.thorough
    for _ in range(ATTEMPTS):
        repairs = bool(base.unbooked) or (retries and bool(base.agenda.stuck))
        if not (tasks or repairs):
            return base
        mender = Mender(editor := base.copy(), step)
        part = Workspace(replace(workspace.round, afresh=True, amends=True), remainder(mender), workspace.propose)
        need = Need.REPLAN if repairs else Need.ADMIT
        part, draft, cut_short = plan_whole(part, replace(request, need=need), tasks, None)
        workspace.round.subtasks = part.round.subtasks
        if draft is None:
            return base
        editor.unbooked, editor.cut_short = {}, cut_short if repairs else base.cut_short
        Splice(mender, draft, part.state.tasks).run()
        if not editor.unbooked:
            _note_stuck(mender, draft, base, repairs)
            return editor
        base = _without(base, editor, step)
    raise NotLocal


def _without(base: PlanEditor, attempt: PlanEditor, step: Callable[[], None]) -> PlanEditor:
    """The plan, less the jobs that were in the way of an attempt."""
    mender = Mender(editor := base.copy(), step)
    if not (jobs := [job for job in attempt.unbooked if job in editor.agenda.bookings]):
        raise NotLocal
    for job in jobs:
        editor.unbook(job)
    mender.settle()
    return editor


def _note_stuck(mender: Mender, draft: Draft, base: PlanEditor, repairs: bool) -> None:
    """A task is left blocked only if no whole plan could serve it either, and the agenda cannot shut it out."""
    editor, stuck, tasks = mender.editor, draft.stuck(), mender.state.tasks
    if stuck and repairs:
        proved = cut_off(editor.world, editor.state, stuck).reasons
        lasting = (mender.spans.of_ban(ban) for ban in editor.bans.all if ban.owner in stuck and not ban.is_rule)
        risky = any(span.opener and span.high == inf for span in lasting) or not editor.world.is_reversible(editor.bans)
        risky = risky or any(
            tasks[name].same_robot and tasks[name].leads is None and name not in proved for name in stuck
        )
        unexplained = [name for name in stuck if name not in proved and not tasks[name].broken]
        if risky or (unexplained and _might_fit_earlier(editor, unexplained)):
            raise NotLocal
        tasks |= {name: replace(tasks[name], reason=tasks[name].broken or why) for name, why in proved.items()}
    elif stuck:
        tasks |= {name: replace(tasks[name], reason=base.state.tasks[name].reason) for name in stuck}
    if draft.trapped.keys() - editor.agenda.trapped:
        raise NotLocal
    editor.agenda.stuck = stuck


def _might_fit_earlier(editor: PlanEditor, names: Collection[str]) -> bool:
    """No fault explains why these tasks are stuck, or the plan takes robots or objects from them."""
    state = editor.state
    items = objects_of(state, names)
    serving = (task for item in items for booking in editor.bookings_about(item) for task in booking.job.tasks)
    return not has_faults(state) or bool(editor.posted) or any(task not in names for task in serving)


def _is_urgent(editor: PlanEditor, newcomers: Sequence[Task]) -> bool:
    """Some new task is expected to be late, or matters more than one that it has been put behind."""
    tasks = editor.state.tasks
    admitted = [tasks[task.name] for task in newcomers if tasks[task.name].state is TaskState.ACTIVE]
    if not (admitted and editor.queued):
        return False
    lowest = min(task.priority for task in tasks.values() if task.binding)
    return any(task.priority > lowest or _is_late(task, editor) for task in admitted)


def _is_late(task: Task, editor: PlanEditor) -> bool:
    assert task.binding is not None
    ends = (editor.agenda.bookings[job].end for job in task.binding.subtasks.values())
    return task.deadline is not None and max(ends, default=0.0) > task.submitted_at + task.deadline
