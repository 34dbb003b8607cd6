"""One planning round: translate what is new, then amend the plan, make it again, or improve it."""

from __future__ import annotations

from dataclasses import replace
from itertools import accumulate

from orchestrator.logic.parser import FormulaError, parse
from orchestrator.logic.poset import RELEASE, Untranslatable
from orchestrator.logic.spelling import unknown
from orchestrator.logic.task import Task, TaskState
from orchestrator.logic.translator import Translator
from orchestrator.model.scenario import Scenario
from orchestrator.state.eligibility import choosy_about
from orchestrator.state.state import State

from .admission.search import Searches
from .admission.verdicts import Verdicts
from .admission.workspace import RoundContext, Workspace
from .agenda import Agenda
from .assigner import Assigner
from .draft import Draft
from .guard import GuardedPlugins
from .meter import Meter, Overtaken
from .replanning.alarm import plan_alarm
from .replanning.amendment import amend
from .replanning.congestion import decongested
from .replanning.improvement import Improvement, refreshed
from .replanning.preemption import runs_to_preempt
from .replanning.whole import Planned, baseline_of, plan_whole, settled
from .request import LARGE_PLAN, Need, PlanRequest, PlanResult
from .schedule import Award
from .world import World

LEAST_SHARE = 0.25
"""Of the budget. A small plan gets at least this much, and a large one none for less."""


class Planner:
    """Answers plan requests, from one thread at a time. Between rounds it keeps only caches and unfinished searches."""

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
        self._searches = Searches()

    def decide(self, request: PlanRequest) -> PlanResult:
        plugins, state = GuardedPlugins(*self._plugins), request.state
        afresh = request.need is Need.REFRESH or (request.need is Need.AFRESH and not _is_large(state))
        round_ = RoundContext(self.world, request.now, state.counters.subtasks, afresh, request.need.in_background)
        round_.meter = Meter(lambda: request.hurried)
        try:
            result = self._decide(Workspace(round_, state.copy(), plugins.assign), request, plugins)
        except Overtaken:
            result = PlanResult({}, None, round_.subtasks, dropped=True)
        return replace(result, seconds=round_.stopwatch.seconds, notes=plugins.notes, faults=tuple(plugins.faults))

    def _decide(self, workspace: Workspace, request: PlanRequest, plugins: GuardedPlugins) -> PlanResult:
        if workspace.state.alarm:
            return self._during_alarm(workspace, request, plugins)
        if request.proposal:
            return _booked_again(workspace, request.proposal)
        if request.restores and (draft := _restored(workspace.fork(), request)):
            return PlanResult({}, Agenda.of(draft.plan(), workspace.state), workspace.round.subtasks)
        if request.need in (Need.IMPROVE, Need.REFRESH):
            return self._result(self._improved(workspace, request, plugins), request)
        with workspace.round.stopwatch("translate"):
            newcomers = self._translated(workspace.state, request, plugins)
        verdicts = Verdicts(self._searches)
        newcomers = verdicts.screen(workspace, newcomers)
        result = amend(workspace, request, newcomers, verdicts) if request.in_force else None
        if result is None:
            if request.need >= Need.REPLAN:
                newcomers = sorted([*newcomers, *_unbind_unreleased(workspace.state)], key=lambda task: task.number)
            result = self._result(plan_whole(workspace, request, newcomers, verdicts), request)
        return self._with_verdicts(result, request, verdicts)

    def _during_alarm(self, workspace: Workspace, request: PlanRequest, plugins: GuardedPlugins) -> PlanResult:
        """No task is released, and the plan is made anew whatever the round was for: that costs little."""
        state, verdicts = workspace.state, Verdicts(self._searches)
        newcomers = self._translated(state, request, plugins)
        verdicts.screen(workspace, [*newcomers, *_unbind_unreleased(state)])
        plan = Agenda.of(plan_alarm(workspace).plan(), state)
        return self._with_verdicts(
            PlanResult(request.changed_tasks(state), plan, workspace.round.subtasks), request, verdicts
        )

    def _with_verdicts(self, result: PlanResult, request: PlanRequest, verdicts: Verdicts) -> PlanResult:
        self._searches.keep(lambda name: name in verdicts.undecided or name in request.skipped)
        return replace(result, causes=verdicts.causes, undecided=frozenset(verdicts.undecided))

    def _translated(self, state: State, request: PlanRequest, plugins: GuardedPlugins) -> list[Task]:
        """The tasks to be judged, but for those that cannot be translated, which are rejected."""
        names = [name for name, task in state.tasks.items() if not task.binding and name not in request.skipped]
        fresh = [state.tasks[name] for name in names if state.tasks[name].poset is None]
        vocabulary = self.world.vocabulary.including(*state.types()) if fresh else self.world.vocabulary
        for task in fresh:
            if reason := self._unknown_robot(state, task):
                state.tasks[task.name] = replace(task, state=TaskState.REJECTED, reason=reason)
                continue
            try:
                formula = parse(task.formula, vocabulary, choosy_about(task, self.world.scenario.robot_types))
                state.tasks[task.name] = replace(task, poset=plugins.translate(formula))
            except (FormulaError, Untranslatable) as error:
                state.tasks[task.name] = replace(task, state=TaskState.REJECTED, reason=str(error))
        return [state.tasks[name] for name in names if not state.tasks[name].state.ended]

    def _unknown_robot(self, state: State, task: Task) -> str | None:
        types = self.world.scenario.robot_types
        strangers = (who for who in task.robots if who not in state.robots and who not in types)
        return next(
            (f"robots: {unknown('robot or robot type', who, [*state.robots, *types])}" for who in strangers), None
        )

    def _improved(self, workspace: Workspace, request: PlanRequest, plugins: GuardedPlugins) -> Planned:
        baseline = baseline_of(workspace, request)
        if request.need is Need.REFRESH:
            draft = refreshed(workspace, baseline)
        else:
            improvement = Improvement(workspace, plugins, baseline, lambda: request.hurried)
            draft, workspace = improvement.run(self.budget * request.share), improvement.workspace
        return Planned(workspace, draft and settled(workspace, decongested(draft)))

    def _result(self, planned: Planned, request: PlanRequest) -> PlanResult:
        (workspace, draft, cut_short), state = planned, planned.workspace.state
        result = PlanResult(request.changed_tasks(state), None, workspace.round.subtasks)
        if draft is None:
            return result
        new = _new_jobs(draft, request)
        return replace(
            result,
            plan=Agenda.of(draft.plan(), state),
            improvable=_share(new, draft, request) if self.budget else 0.0,
            cut_short=cut_short,
            preempts=runs_to_preempt(workspace, draft),
            queued=new
            if len(draft.bookings) > LARGE_PLAN and draft.problem.kept and request.need > Need.REFRESH
            else 0,
        )


def _is_large(state: State) -> bool:
    sizes = (len(task.binding.subtasks) - len(task.finished) for task in state.tasks.values() if task.binding)
    return any(total > LARGE_PLAN for total in accumulate(sizes))


def _restored(workspace: Workspace, request: PlanRequest) -> Draft | None:
    """None if the stored schedule does not fit the stored state: an event came just before the end."""
    draft = workspace.rebooked()
    return draft if draft.stuck() == baseline_of(workspace, request).stuck else None


def _booked_again(workspace: Workspace, proposal: PlanResult) -> PlanResult:
    """The same verdicts and schedule, from where the fleet is now. It is dropped if they do not hold there."""
    state, plan = workspace.state, proposal.plan
    assert plan is not None
    tasks = {name: task for name, task in proposal.tasks.items() if name in state.tasks}
    state.tasks = {name: task for name, task in (state.tasks | tasks).items() if not task.state.ended}
    state.schedule = plan.schedule
    booked = workspace.rebooked().plan()
    holds = booked.stuck <= plan.stuck and booked.trapped <= plan.trapped
    return replace(proposal, tasks=tasks, plan=Agenda.of(booked, state), dropped=not holds)


def _new_jobs(draft: Draft, request: PlanRequest) -> int:
    if not draft.problem.kept or request.need is Need.REFRESH:
        return len(draft.bookings)
    known = {decision.job for decision in request.state.schedule if isinstance(decision, Award)}
    return sum(name not in known and booking.job.subtask not in known for name, booking in draft.bookings.items())


def _share(new: int, draft: Draft, request: PlanRequest) -> float:
    """The budget is for what is new in a plan. The rest has had its turn."""
    if request.need is Need.IMPROVE or not draft.bookings:
        return 0.0
    share = new / len(draft.bookings)
    if len(draft.bookings) <= LARGE_PLAN:
        return max(LEAST_SHARE, share)
    return share if share >= LEAST_SHARE else 0.0


def _unbind_unreleased(state: State) -> list[Task]:
    """A release that was planned as a step is judged again: it may have become possible at once, or not at all."""
    tasks = [
        replace(task, binding=None) for task in state.tasks.values() if task.binding and RELEASE not in task.started
    ]
    state.tasks |= {task.name: task for task in tasks}
    return tasks
