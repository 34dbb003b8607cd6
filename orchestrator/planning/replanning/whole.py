"""Planning all the tasks of a state together: repair what an event has upset, then admit what fits."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from orchestrator.logic.poset import RELEASE
from orchestrator.logic.task import Task, TaskState
from orchestrator.planning.admission.admission import Admission
from orchestrator.planning.admission.baseline import Baseline
from orchestrator.planning.admission.caution import safe_part
from orchestrator.planning.admission.diagnosis import Diagnosis
from orchestrator.planning.admission.giving_way import GivingWay
from orchestrator.planning.admission.proofs import cut_off
from orchestrator.planning.admission.reasons import some
from orchestrator.planning.admission.verdicts import Verdicts
from orchestrator.planning.admission.workspace import Workspace
from orchestrator.planning.draft import Draft
from orchestrator.planning.request import Need, PlanRequest

from .congestion import decongested
from .improvement import quickest_branches
from .repair import repair, unexplained

THOROUGH_STEPS = 30_000
"""The bids and awards that the background spends on blocked tasks, once after each outside event."""


class Planned(NamedTuple):
    """A workspace with a round's verdicts in its state, and the draft that goes with them."""

    workspace: Workspace
    draft: Draft | None  # None: the plan in force stays
    cut_short: bool = False  # a longer search might leave fewer tasks stuck


def plan_whole(
    workspace: Workspace, request: PlanRequest, newcomers: Sequence[Task], verdicts: Verdicts | None
) -> Planned:
    draft, cut_short, baseline = None, False, baseline_of(workspace, request)
    if (request.need >= Need.REPLAN and not (newcomers and _is_empty(workspace))) or request.thorough:
        meter = workspace.round.meter
        with meter.limited(THOROUGH_STEPS) if request.thorough else workspace.search_limit():
            workspace, draft = repair(workspace)
            cut_short = meter.exhausted and not request.thorough and bool(unexplained(workspace, draft))
        workspace.hint, baseline = draft.schedule, Baseline(draft.stuck(), frozenset(draft.trapped))
    if newcomers:
        admission = Admission(workspace, baseline, draft, verdicts)
        _admit_in_turn(admission, newcomers, verdicts)
        workspace, draft = admission.workspace, admission.draft
    if draft is None:
        return plan_whole(workspace, request, (), None) if request.need >= Need.REPLAN else Planned(workspace, None)
    choosing = list(workspace.state.tasks) if workspace.round.afresh else [task.name for task in newcomers]
    with workspace.search_limit():
        workspace, draft = quickest_branches(workspace, draft, choosing, baseline)
    return Planned(workspace, settled(workspace, decongested(draft)), cut_short)


def _admit_in_turn(admission: Admission, newcomers: Sequence[Task], verdicts: Verdicts | None) -> None:
    """One that would hold up another newcomer which precedes it is judged once that has been."""
    later: dict[str, Task] = {}
    if verdicts and newcomers[1:]:
        giving_way = GivingWay(admission.workspace, newcomers)
        later = {task.name: task for task in newcomers if giving_way.to(task)}
    admission.admit([task for task in newcomers if task.name not in later])
    if verdicts and later:
        admission.admit(verdicts.give_way(admission.workspace, list(later.values())))


def _is_empty(workspace: Workspace) -> bool:
    """There is nothing to repair: no released task, no run, and no rule that could trap a robot."""
    state = workspace.state
    return not (
        workspace.round.world.rules_in(state) or state.runs or any(task.binding for task in state.tasks.values())
    )


def baseline_of(workspace: Workspace, request: PlanRequest) -> Baseline:
    blocked = frozenset(name for name, task in workspace.state.tasks.items() if task.state is TaskState.BLOCKED)
    return Baseline(blocked, request.trapped)


def settled(workspace: Workspace, draft: Draft) -> Draft:
    """The part of a draft that is safe to carry out. The tasks that this leaves stuck are marked as blocked."""
    safe, state = safe_part(draft), workspace.state
    stuck, causes = safe.stuck(), draft.stuck()
    proofs = cut_off(workspace.round.world, state, causes).reasons if causes else {}
    for name, task in state.tasks.items():
        if name in stuck and RELEASE in task.started:
            if name not in causes:
                reason = f"going on now could keep task {some(sorted(causes))} from ever doing so"
            else:
                reason = task.broken or proofs.get(name) or Diagnosis(draft, name).stuck(name)
            state.tasks[name] = replace(task, state=TaskState.BLOCKED, reason=reason)
        elif task.state is TaskState.BLOCKED:
            state.tasks[name] = replace(task, state=TaskState.ACTIVE, reason=None)
    return safe
