"""Planning rounds, as the engine sees them: when one is wanted, and which plan is in force meanwhile."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from orchestrator.logic.task import Task, TaskState
from orchestrator.model.events import Event
from orchestrator.model.fleet import Object
from orchestrator.planning.agenda import Agenda, Taken
from orchestrator.planning.precedence import is_behind_younger
from orchestrator.planning.request import LARGE_PLAN, InForce, Need, PlanRequest, PlanResult
from orchestrator.planning.schedule import Assignment
from orchestrator.state.state import State

from .adoption import Stale, announce, carried_over
from .background import Background
from .dispatch.dispatcher import Dispatcher
from .dispatch.dispatchers import Dispatchers
from .journal import Journal
from .runs import Runs
from .tasks.intake import Intake
from .tasks.waiting import WaitingList

WAKE_AT_EACH_STEP_BELOW = 200
"""With more live subtasks than this, a task wakes those that wait for it only when it ends."""

MOST_OFFERS = 200
"""In one round, so that the first clients of a burst are answered without waiting for the last."""

UNDECIDED = "the search for a plan that completes it is still going on"


class Rounds:
    """Asks for one round at a time, adopts its result, and has the plan in force carried out."""

    def __init__(self, dispatchers: Dispatchers, journal: Journal, runs: Runs, intake: Intake) -> None:
        self.dispatchers, self.journal, self.state, self.intake = dispatchers, journal, journal.state, intake
        self.runs, self.tracker = runs, runs.tracker
        self.assignments: tuple[Assignment, ...] = ()
        self._acting: dict[str, Assignment] = {}  # those of them that the agenda does not have, by subtask
        self.large_plan = LARGE_PLAN
        self._waiting, self._background = WaitingList(), Background()
        self._need = Need.REPLAN  # of the next foreground round
        self._events: list[Event] = []  # since the plan in force was made
        self._open: PlanRequest | None = None
        self._outdated: tuple[PlanRequest, PlanResult] | None = None  # a whole plan that the fleet has moved on from
        self._dispatcher: Dispatcher | None = None
        self._held = False  # the last result came too late, so nobody is sent off until the next is in
        self._dropped = False  # the last foreground round was, so the next is seen through
        self._amendable = True
        self._whole = False  # something has happened since the plan in force was made that no amendment allows for
        self._planned_at = (-1, -1)
        self.tracker.on_progress = self._progressed

    @property
    def wake_at(self) -> float | None:
        return self._dispatcher.wake_at if self._dispatcher and not self._held else None

    def want(self, need: Need, event: Event | None = None, *, whole: bool = False) -> None:
        self._need, self._whole = max(self._need, need), self._whole or whole
        if event:
            self._events.append(event)
            self._whole |= bool(self.dispatchers.impasses.known)
            self.dispatchers.note_event()
        if need >= Need.REPLAN:
            self._waiting.wake_all()
        if self._open and need and self._is_overtaken(self._open, need):
            self._open.hurried = True

    def wake(self, task: str) -> None:
        """Its time has come."""
        self._waiting.progressed(task)
        self.want(Need.ADMIT)

    def hasten(self, task: str) -> None:
        """It has grown older than `patience`. The plan allows for that, unless the fleet has fallen behind."""
        if self._dispatcher and is_behind_younger(self._dispatcher.agenda, self.state, task):
            self._background.hasten()

    def begin(self) -> PlanRequest | None:
        if self._open:
            return None
        self._open = self._rebooking() if self._outdated else self._next_request()
        if self._open:
            self.journal.taken = []
        return self._open

    def adopt(self, result: PlanResult | None) -> None:
        request, self._open = self._open, None
        taken, self.journal.taken = self.journal.taken or [], None
        assert request is not None
        if result is None or result.dropped:
            self._dropped |= not request.need.in_background
            self._give_up(request, hold=request.proposal is not None and request.need >= Need.SEARCH)
            return
        try:
            tasks = carried_over(result.tasks, request.state, self._present(), taken)
        except Stale:
            self._give_up(request, hold=request.need >= Need.SEARCH)
            return
        if len(tasks) < len(result.tasks):  # its plan has work for a task that has been cancelled since
            self.want(Need.AFRESH)
        self._adopt_if_current(request, replace(result, tasks=tasks), taken)

    def dispatch(self, lookahead: Mapping[str, int]) -> None:
        """The plan in force goes on while the next is made: the permit refuses whatever an event has overturned."""
        for name in self._waiting.undecided:
            if (task := self.state.tasks.get(name)) and task.state is TaskState.SUBMITTED:
                announce(replace(task, state=TaskState.WAITING, reason=UNDECIDED), self.journal, self.tracker)
        dispatcher = self._dispatcher
        if dispatcher is None or self._held:
            return
        dispatcher.lookahead = lookahead
        dispatcher.dispatch()
        if dispatcher.agenda.scripted and not (dispatcher.agenda.size or any(dispatcher.agenda.steps.values())):
            self._dispatcher = self.dispatchers.of(replace(dispatcher.agenda, scripted=False))  # so that robots park
            self.dispatch(lookahead)
        elif self._need < Need.REPLAN and not (self._open and self._open.need >= Need.REPLAN):
            self._check_progress(dispatcher)

    def routes(self) -> dict[str, tuple[str, ...]]:
        ahead = self._dispatcher.ahead if self._dispatcher else lambda _: ()
        routes = ((name, (*robot.heading, *ahead(name))) for name, robot in self.state.robots.items())
        return {name: route for name, route in routes if route}

    def _check_progress(self, dispatcher: Dispatcher) -> None:
        if self._planned_at != self._version() and self._is_at_a_loss(dispatcher) and self.dispatchers.may_replan():
            self._amendable = False
            self.want(Need.REPLAN)
        elif self.dispatchers.have_news(dispatcher.agenda, partial(self._is_at_a_standstill, dispatcher)):
            self.want(Need.AFRESH, whole=True)
        elif self.dispatchers.is_congested(dispatcher) and dispatcher.agenda.size <= self.large_plan:
            self._background.reconsider()  # a large plan is refreshed as it goes on

    def _is_at_a_loss(self, dispatcher: Dispatcher) -> bool:
        """A robot stays in a forbidden region that it could leave, or nothing moves though work is left."""
        overstays = dispatcher.intruders.could_leave(dispatcher.has_goal)
        return overstays or dispatcher.is_refused_for_long() or self._is_at_a_standstill(dispatcher)

    def _is_at_a_standstill(self, dispatcher: Dispatcher) -> bool:
        unfinished = dispatcher.agenda.size or dispatcher.agenda.stuck
        if not unfinished or any(robot.commands for robot in self.state.robots.values()) or dispatcher.is_planning:
            return False
        return not any(run.unconfirmed for run in self.state.runs.values())

    def _is_overtaken(self, request: PlanRequest, need: Need) -> bool:
        if request.proposal:  # the fleet is waiting for it
            return False
        if request.need.in_background:
            return not self._held and self._background.yields(request)
        return need >= Need.REPLAN and not (self._dropped or self._held)

    def _progressed(self, name: str, finished: bool) -> None:
        self._background.finished += finished
        ended = name not in self.state.tasks
        if ended:
            self._waiting.forget(name)
        if (ended or len(self.tracker.serves) < WAKE_AT_EACH_STEP_BELOW) and self._waiting.progressed(name):
            self.want(Need.ADMIT)

    def _next_request(self) -> PlanRequest | None:
        agenda, waiting, background = self._dispatcher and self._dispatcher.agenda, self._waiting, self._background
        need = self._need or background.due(bool(waiting.undecided), agenda.size if agenda else 0)
        if not need:
            self._held = False
            return None
        waiting.begin_round()
        request = PlanRequest(self._present(), self.journal.now, need, share=background.share)
        request.trapped = agenda.trapped if agenda else frozenset()
        request.thorough = need is Need.SEARCH and not waiting.undecided
        request.restores = self._dispatcher is None and len(self.state.schedule) > self.large_plan
        request.skipped, self._need = self._left_out(request)
        if request.thorough or not need.in_background:
            request.in_force = self._to_amend()
        request.state.delays = self.dispatchers.delays(self._dispatcher, appending=request.in_force is not None)
        return request

    def _left_out(self, request: PlanRequest) -> tuple[frozenset[str], Need]:
        """The tasks that a round is not to judge, and the round that they call for afterwards."""
        tasks, waiting = request.state.tasks, self._waiting
        if request.restores:  # the round that was wanted can then amend the plan
            return frozenset(name for name, task in tasks.items() if not task.binding), request.need
        if request.need is Need.SEARCH:
            return frozenset(tasks.keys() - {next(iter(waiting.undecided), None)}), Need.NOTHING
        left = frozenset((*waiting.asleep, *waiting.undecided))
        offers = [] if request.need.in_background else [name for name in self.intake.offers if name not in left]
        return left.union(late := offers[MOST_OFFERS:]), Need.ADMIT if late else Need.NOTHING

    def _to_amend(self) -> InForce | None:
        dispatcher = self._dispatcher
        if dispatcher is None or self._whole or not self._amendable:
            return None
        if dispatcher.agenda.size <= self.large_plan and not self.dispatchers.is_backed_up(dispatcher):
            return None
        if not self.dispatchers.can_amend or self.dispatchers.impasses.known:
            return None
        dispatcher.take_news()
        return InForce(dispatcher.agenda.copy(), self.journal.bans.copy(), tuple(self._events))

    def _rebooking(self) -> PlanRequest:
        assert self._outdated is not None
        (request, result), self._outdated = self._outdated, None
        return replace(request, state=self._present(), now=self.journal.now, hurried=False, proposal=result)

    def _present(self) -> State:
        """A copy of the live state, with the offers as if they had been submitted."""
        state = self.journal.snapshot()
        state.impasses = self.dispatchers.impasses.known
        for number, offered in enumerate(self.intake.offers.values(), start=state.counters.tasks):
            state.tasks[offered.task] = self.intake.draft(offered, number)
            state.objects |= {one.object: Object(one.object, one.type, one.at) for one in offered.objects}
        return state

    def _give_up(self, request: PlanRequest, *, hold: bool = False) -> None:
        self._held = hold or (self._held and not request.need.in_background)
        if request.need.in_background:
            self._background.dropped(request)
        else:
            self._need = max(self._need, request.need)

    def _adopt_if_current(self, request: PlanRequest, result: PlanResult, taken: list[Taken]) -> None:
        if result.plan and not self.dispatchers.catch_up(result.plan, taken):
            if result.amended:  # which is as quickly made again
                self._give_up(request, hold=not request.need.in_background)
            elif request.hurried and request.need < Need.SEARCH:
                self._give_up(request)
            else:
                self._outdated, self._held = (request, result), True
            return
        self._held = self._dropped = False
        self.journal.counts["subtasks"] = result.subtasks
        self._background.adopted(request, result)
        searched = request.state.tasks.keys() - request.skipped if request.need is Need.SEARCH else ()
        if self._waiting.end_round(searched, result.causes, self._to_be_searched(request, result)):
            self.want(Need.ADMIT)
        offered = {item.object for offer in self.intake.offers.values() for item in offer.objects}
        for task in result.tasks.values():
            self._record(task)
        if result.plan:
            self._put_in_force(result.plan, request)
            self._check_objects(result.plan, offered - self.state.objects.keys())
        self._preempt(result.preempts)
        for name in result.tasks:
            if name in self.state.tasks:
                self.tracker.complete_if_done(name)

    def _check_objects(self, plan: Agenda, absent: set[str]) -> None:
        """A plan may count on an object that another offer was to bring, and that offer may not have been accepted."""
        posted = (who for job in plan.with_presence for who in plan.bookings[job].award.posts)
        if absent and not absent.isdisjoint((*plan.about, *posted)):
            self.want(Need.AFRESH, whole=True)

    def _preempt(self, preempts: Mapping[str, tuple[str, ...]]) -> None:
        for name, tasks in preempts.items():
            if run := self.state.runs.get(name):
                self.runs.preempt(run, [self.state.tasks[task] for task in tasks if task in self.state.tasks])
            if run and name not in self.journal.run_of.values():
                self._held = True  # or the plan in force would send its robots on to other work
                self.want(Need.AFRESH, whole=True)

    def _to_be_searched(self, request: PlanRequest, result: PlanResult) -> list[str]:
        """Oldest first, and without those cancelled meanwhile, whose searches no verdict would ever end."""
        live = (name for name in result.undecided if name in self.state.tasks or name in self.intake.offers)
        return sorted(live, key=lambda name: request.state.tasks[name].number)

    def _record(self, judged: Task) -> None:
        if judged.state is TaskState.SUBMITTED and judged.name in self.intake.offers:  # it is undecided
            return
        if offered := self.intake.offers.pop(judged.name, None):
            if judged.state is TaskState.REJECTED:
                self.journal.changes.refused[judged.name] = judged.reason or ""
                return
            entered = self.intake.submit(offered)
            judged = replace(judged, number=entered.number, submitted_at=entered.submitted_at)
        announce(judged, self.journal, self.tracker)

    def _put_in_force(self, agenda: Agenda, request: PlanRequest) -> None:
        self._acting = self._still_acting(agenda)
        self._dispatcher = self.dispatchers.of(agenda, self._dispatcher)
        self.state.schedule = self.journal.changes.schedule = agenda.schedule
        self.assignments = self.journal.changes.assignments = (*self._acting.values(), *agenda.assignments.values())
        self._planned_at = self._version()
        self._amendable |= request.in_force is None
        if self._need < Need.REPLAN:
            self._events.clear()
            self._whole = False

    def _still_acting(self, agenda: Agenda) -> dict[str, Assignment]:
        """A run that stays in one region is no job of a plan made after its start, so it keeps its assignment."""
        runs = (run for run in self.state.runs.values() if run.team and run.act.stationary)
        old = self._dispatcher.agenda.assignments if self._dispatcher else {a.subtask: a for a in self.assignments}
        missing = (run.subtask for run in runs if run.subtask not in agenda.assignments)
        return {name: kept for name in missing if (kept := old.get(name) or self._acting.get(name))}

    def _version(self) -> tuple[int, int]:
        return self.journal.version, self.tracker.steps
