"""One planning round: translate what is new, repair what an event has upset, admit what fits."""

from __future__ import annotations

from dataclasses import replace

from orchestrator.logic.parser import FormulaError, parse
from orchestrator.logic.poset import RELEASE, Untranslatable
from orchestrator.logic.task import TaskState
from orchestrator.logic.translator import Translator
from orchestrator.model.scenario import Scenario
from orchestrator.state.state import State

from .admission.admission import Admission
from .admission.baseline import Baseline
from .admission.diagnosis import Diagnosis, some
from .admission.workspace import Round, Workspace
from .assigner import Assigner
from .draft import Draft
from .guard import GuardedPlugins
from .replanning.improvement import Improvement, quickest_branches
from .replanning.repair import repair, safe_part
from .request import Need, PlanRequest, PlanResult
from .schedule import Award
from .world import World

LEAST_SHARE = 0.25


class Planner:
    """It keeps nothing but caches between rounds, and must be called from one thread at a time."""

    def __init__(
        self,
        scenario: Scenario,
        translator: Translator,
        assigner: Assigner,
        budget: float = 0.0,
        fallback: Assigner | None = None,
    ) -> None:
        self.world, self.budget = World(scenario), budget
        self._plugins = translator, assigner, fallback

    def decide(self, request: PlanRequest) -> PlanResult:
        plugins, before = GuardedPlugins(*self._plugins), request.state
        round_ = Round(self.world, request.now, before.counters.subtasks, request.need is Need.AFRESH)
        workspace = Workspace(round_, before.copy(), plugins.assign)
        blocked = frozenset(name for name, task in before.tasks.items() if task.state is TaskState.BLOCKED)
        baseline = Baseline(blocked, request.trapped)
        if request.need is Need.IMPROVE:
            improvement = Improvement(workspace, plugins, baseline, lambda: request.hurried)
            draft = improvement.run(self.budget * request.share)
            workspace = improvement.workspace
        else:
            with round_.stopwatch("translate"):
                self._translate(workspace.state, plugins)
            workspace, draft = self._plan(workspace, request.need, baseline)
        if draft:
            bold, draft = draft, safe_part(draft)
            _mark_blocked(workspace.state, bold, draft.stuck())
        changed = {name: task for name, task in workspace.state.tasks.items() if task != before.tasks[name]}
        improvable = _novelty(draft, request) if draft and self.budget else 0.0
        plan, seconds = draft.plan() if draft else None, round_.stopwatch.seconds
        return PlanResult(changed, plan, round_.subtasks, improvable, seconds, plugins.notes, tuple(plugins.faults))

    def _translate(self, state: State, plugins: GuardedPlugins) -> None:
        if not (fresh := [task for task in state.tasks.values() if task.poset is None]):
            return
        vocabulary = self.world.vocabulary.including(*state.types())
        for task in fresh:
            try:
                state.tasks[task.name] = replace(task, poset=plugins.translate(parse(task.formula, vocabulary)))
            except (FormulaError, Untranslatable) as error:
                state.tasks[task.name] = replace(task, state=TaskState.REJECTED, reason=str(error))

    def _plan(self, workspace: Workspace, need: Need, baseline: Baseline) -> tuple[Workspace, Draft | None]:
        draft = None
        if need >= Need.REPLAN:
            _unbind_unreleased(workspace.state)
            workspace, draft = repair(workspace)
            workspace.hint, baseline = draft.schedule, Baseline(draft.stuck(), frozenset(draft.trapped))
        newcomers = [task for task in workspace.state.tasks.values() if not (task.binding or task.state.ended)]
        if newcomers:
            admission = Admission(workspace, baseline, draft)
            admission.admit(newcomers)
            workspace, draft = admission.workspace, admission.draft
        if draft is None:
            return workspace, None
        open_ = list(workspace.state.tasks) if need is Need.AFRESH else [task.name for task in newcomers]
        return quickest_branches(workspace, draft, open_, baseline)


def _novelty(draft: Draft, request: PlanRequest) -> float:
    """How much of a plan is new. The rest has had its turn at the budget already."""
    if request.need is Need.IMPROVE or not draft.bookings:
        return 0.0
    if request.need is Need.AFRESH:
        return 1.0
    known = {decision.job for decision in request.state.schedule if isinstance(decision, Award)}
    return max(LEAST_SHARE, len(draft.bookings.keys() - known) / len(draft.bookings))


def _unbind_unreleased(state: State) -> None:
    """A release that was planned as a step is judged again: it may have become possible at once, or not at all."""
    for name, task in state.tasks.items():
        if task.binding and RELEASE not in task.started:
            state.tasks[name] = replace(task, binding=None)


def _mark_blocked(state: State, draft: Draft, stuck: frozenset[str]) -> None:
    """`stuck` may have more than the draft leaves stuck: those that are held back for the others' sake."""
    causes = draft.stuck()
    for name, task in state.tasks.items():
        if name in stuck and RELEASE in task.started:
            held_back = f"going on now could keep task {some(sorted(causes))} from ever doing so"
            reason = Diagnosis(draft, name).stuck(name) if name in causes else held_back
            state.tasks[name] = replace(task, state=TaskState.BLOCKED, reason=reason)
        elif task.state is TaskState.BLOCKED:
            state.tasks[name] = replace(task, state=TaskState.ACTIVE, reason=None)
