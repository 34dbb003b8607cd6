"""Planning rounds, as the engine sees them: when one is wanted, and which plan is in force meanwhile."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from orchestrator.logic.task import Task, TaskState
from orchestrator.model.site import Site
from orchestrator.planning.agenda import Agenda, Taken
from orchestrator.planning.request import Need, PlanRequest, PlanResult
from orchestrator.planning.schedule import Assignment

from .adoption import Stale, announce, bring_up_to_date
from .dispatch.dispatcher import Dispatcher
from .journal import Journal
from .runs import Runs
from .tasks.intake import Intake

RETRY_EACH_STEP_BELOW = 200
"""With more live subtasks than this, waiting tasks are tried again only when a task ends."""


class Rounds:
    def __init__(self, site: Site, journal: Journal, runs: Runs, intake: Intake) -> None:
        self.journal, self.state, self.runs, self.tracker, self.intake = (
            journal,
            journal.state,
            runs,
            runs.tracker,
            intake,
        )
        self.site = site
        self.assignments: tuple[Assignment, ...] = ()
        self._need = Need.REPLAN
        self._open: PlanRequest | None = None
        self._dispatcher: Dispatcher | None = None
        self._held = False  # the last outcome came too late, so nobody is sent off until the next is in
        self._waiting = False
        self._share = 0.0  # of the budget, for improving the plan in force
        self._tried = self._progress()
        self._planned_at = (-1, -1)

    def want(self, need: Need) -> None:
        self._need = max(self._need, need)
        if self._open and need > Need.IMPROVE:
            self._open.hurried = True

    def begin(self) -> PlanRequest | None:
        if self._waiting and self._tried != self._progress():
            self.want(Need.ADMIT)
        if self._open or not self._need:
            return None
        state, trapped = self.journal.snapshot(), self._dispatcher.plan.trapped if self._dispatcher else frozenset()
        if self._need > Need.IMPROVE:
            for number, offered in enumerate(self.intake.offers.values(), start=state.counters.tasks):
                state.tasks[offered.task] = self.intake.draft(offered, number)
        self._open, self._need = PlanRequest(state, self.journal.now, self._need, trapped, self._share), Need.NOTHING
        self._tried, self.journal.taken = self._progress(), []
        return self._open

    def adopt(self, outcome: PlanResult | None) -> None:
        request, self._open = self._open, None
        taken, self.journal.taken = self.journal.taken or [], None
        assert request is not None
        try:
            if outcome is None:
                raise Stale
            tasks, agenda = self._current(outcome, request, taken)
        except Stale:
            if request.need > Need.IMPROVE:
                self._held |= outcome is not None
                self.want(request.need)
            return
        self._held = False
        self.journal.counts["subtasks"] = outcome.subtasks
        for task in tasks.values():
            self._record(task)
        if agenda:
            self._put_in_force(agenda)
        for name in tasks:
            if name in self.state.tasks:
                self.tracker.complete_if_done(name)
        self._waiting = any(task.state is TaskState.WAITING and not task.binding for task in self.state.tasks.values())
        self._share = outcome.improvable
        self.want(Need.IMPROVE if outcome.improvable else Need.NOTHING)

    def dispatch(self, lookahead: Mapping[str, int]) -> None:
        """The plan in force goes on while the next is made: the permit refuses whatever an event has overturned."""
        dispatcher = self._dispatcher
        if dispatcher is None or self._held:
            return
        dispatcher.lookahead = lookahead
        dispatcher.dispatch()
        if self._planned_at != (self.journal.version, self.tracker.steps) and self._is_at_a_loss(dispatcher):
            self.want(Need.REPLAN)

    def _is_at_a_loss(self, dispatcher: Dispatcher) -> bool:
        """A robot stays in a forbidden region that it could leave, or nothing moves though work is left."""
        if dispatcher.intruders.could_leave():
            return True
        unfinished = dispatcher.has_work or dispatcher.plan.stuck
        return bool(unfinished) and not any(robot.commands for robot in self.state.robots.values())

    def _current(
        self, outcome: PlanResult, request: PlanRequest, taken: list[Taken]
    ) -> tuple[Mapping[str, Task], Agenda | None]:
        state = self.journal.snapshot()
        state.tasks |= {name: task for name, task in request.state.tasks.items() if name in self.intake.offers}
        return bring_up_to_date(outcome, request.state, state, taken, self.journal.now, self._need >= Need.REPLAN)

    def _record(self, judged: Task) -> None:
        if offered := self.intake.offers.pop(judged.name, None):
            if judged.state is TaskState.REJECTED:
                self.journal.changes.refused[judged.name] = judged.reason or ""
                return
            entered = self.intake.submit(offered)
            judged = replace(judged, number=entered.number, submitted_at=entered.submitted_at)
        announce(judged, self.journal, self.tracker)

    def _put_in_force(self, agenda: Agenda) -> None:
        plan, self._dispatcher = agenda.plan, Dispatcher(self.site, agenda, self.journal, self.runs)
        self.state.schedule = self.journal.changes.schedule = plan.schedule
        self.assignments = self.journal.changes.assignments = tuple(b.assignment for b in plan.bookings.values())
        self._planned_at = self.journal.version, self.tracker.steps

    def _progress(self) -> tuple[int, int]:
        return self.tracker.endings, self.tracker.steps if len(self.tracker.serves) < RETRY_EACH_STEP_BELOW else 0
