"""The engine: events in; trace lines, records and commands out. It does no I/O, reads no clock and does not plan."""

from __future__ import annotations

from collections.abc import Container, Mapping
from dataclasses import replace
from types import MappingProxyType

from orchestrator.model import events as e
from orchestrator.model.commands import Command, Done, Drive, Failed
from orchestrator.model.events import Event
from orchestrator.model.scenario import Scenario
from orchestrator.planning.request import Need, PlanRequest, PlanResult
from orchestrator.planning.schedule import Assignment
from orchestrator.state.bans import BanIndex, rule_clauses
from orchestrator.state.state import State

from .changes import Changes
from .journal import Journal
from .outside import Outside
from .rounds import Rounds
from .runs import Runs
from .tasks.intake import Intake
from .tasks.tracker import TaskTracker
from .watchdog import Watchdog


class Engine:
    """The live state and the rules by which it changes.

    Call `plan_request` and `adopt` to plan, `dispatch` to act, and `drain` for all that has happened.
    """

    def __init__(
        self,
        scenario: Scenario,
        state: State | None = None,
        history: Container[str] = (),
        lookahead: Mapping[str, int] = MappingProxyType({}),
        patience: float = 1.0,
    ) -> None:
        """`history` has the names of ended tasks. `lookahead` is by adapter. `patience` stretches the timeouts."""
        self.scenario, self.lookahead = scenario, lookahead
        self.state = state or State(dict(scenario.robots), dict(scenario.objects))
        self._journal = journal = Journal(self.state, BanIndex(rule_clauses(scenario)))
        if state is None:
            journal.changes.robots.update(self.state.robots)
            journal.changes.objects.update(self.state.objects)
        self._tracker = TaskTracker(journal)
        self._runs = Runs(journal, self._tracker, scenario.behaviors)
        self._outside = Outside(scenario, journal, self._runs)
        self._intake = Intake(scenario, journal, self._runs, history)
        self._rounds = Rounds(scenario.site, journal, self._runs, self._intake)
        self._watchdog = Watchdog(scenario, self.state, patience)
        self._awake = False
        journal.on_busy = lambda robot: self._watchdog.watch(robot, robot.since)

    @property
    def assignments(self) -> tuple[Assignment, ...]:
        """Of the subtasks that have not finished."""
        serves, runs = self._tracker.serves, self.state.runs
        return tuple(one for one in self._rounds.assignments if one.subtask in serves or one.subtask in runs)

    @property
    def live_subtasks(self) -> int:
        return len(self._tracker.serves)

    def recall(self, assignments: tuple[Assignment, ...]) -> None:
        """After a restart: the stored assignments, which stand until there is a new plan."""
        self._rounds.assignments = assignments

    def amend_above(self, jobs: int) -> None:
        """Have plans with more jobs than this amended, rather than made again whole."""
        self._rounds.large_plan = jobs

    @property
    def wake_at(self) -> float | None:
        """When `dispatch` should be called even if nothing has happened."""
        return self._watchdog.next_alarm

    def handle(self, now: float, item: Event | Done | Failed) -> str | None:
        """Returns the reason if an event does not apply."""
        self._tick(now)
        if isinstance(item, Done | Failed):
            self._take_report(item)
            return None
        about_task = isinstance(item, e.Submitted | e.Cancelled)
        if objection := self._intake.objection(item) if about_task else self._outside.objection(item):
            self._journal.log("ignored", what=item.line(), reason=objection)
        elif isinstance(item, e.Submitted):
            self._intake.submit(item)
            self._rounds.want(Need.ADMIT)
        elif isinstance(item, e.Cancelled):
            self._rounds.want(self._intake.cancel(item.task), item)
        else:
            self._take_event(item)
        return objection

    def offer(self, now: float, submitted: e.Submitted, *, unstored: bool = False) -> None:
        """Submit a task that leaves no record if it is rejected. `Changes.tasks` or `Changes.refused` will tell.

        `unstored`: the caller has found that the database has no such task, so `history` is not asked again.
        """
        self._tick(now)
        self._intake.offer(submitted, unstored=unstored)
        self._rounds.want(Need.ADMIT)

    def plan_request(self, now: float) -> PlanRequest | None:
        """What the planner is to decide, if anything. Until it is adopted there is no other."""
        self._tick(now)
        return self._rounds.begin()

    situation = plan_request  # its released name

    def adopt(self, now: float, result: PlanResult | None) -> None:
        """None: the round has failed, and is to be asked for again."""
        self._tick(now)
        self._rounds.adopt(result)

    def dispatch(self, now: float) -> None:
        self._tick(now)
        for robot in self._watchdog.overdue(now):
            if robot.lagging:
                self._take_event(e.RobotFailed(robot.name, f"no answer for {now - robot.since:.0f} s"))
            else:
                self._journal.log("lagging", robot=robot.name)
                self._journal.update_robot(robot.name, lagging=True)
                self._watchdog.watch(self.state.robots[robot.name], now)
                self._rounds.want(Need.AFRESH)
        self._rounds.dispatch(self.lookahead)

    def drain(self) -> Changes:
        return self._journal.drain()

    def unanswered(self) -> list[Command]:
        """To be sent again after a restart."""
        return sorted((c for robot in self.state.robots.values() for c in robot.commands), key=lambda c: c.id)

    def _tick(self, now: float) -> None:
        self._journal.now = max(now, self._journal.now)
        if not self._awake:  # time spent down is not held against a robot
            self._awake = True
            for robot in self.state.robots.values():
                if robot.commands:
                    self._watchdog.watch(robot, now)

    def _take_event(self, event: Event) -> None:
        arriving, arrived = self._tracker.arrivals.under_way(), self._tracker.arrivals.made()
        self._outside.apply(event)
        for arrival in filter(self._tracker.arrivals.is_off, arriving):
            self._tracker.take_back(arrival)
        for arrival in filter(self._tracker.arrivals.is_off, arrived):
            self._tracker.count(arrival)
        self._tracker.monitor.after_outside_event()
        if isinstance(event, e.RobotUnpaused) and (robot := self.state.robots[event.robot]).commands:
            self._watchdog.watch(robot, robot.since)
        elif isinstance(event, e.RobotLeft):
            self._watchdog.forget(event.robot)
        if isinstance(event, e.ObjectAppeared):
            self._intake.trigger(event)
        self._rounds.want(Need.REPLAN if isinstance(event, e.ObjectAppeared) else Need.AFRESH, event)

    def _take_report(self, report: Done | Failed) -> None:
        robot = self.state.robots.get(report.robot)
        if robot is None or all(command.id != report.command for command in robot.commands):
            return
        # Commands are carried out in order, so a report on a later one stands for those before it.
        while (command := self.state.robots[robot.name].commands[0]).id != report.command:
            self._take_done(robot.name)
        if isinstance(report, Done):
            self._take_done(robot.name)
        elif isinstance(command, Drive):
            self._take_event(e.RobotFailed(robot.name, report.reason))
        else:
            self._journal.log("action_failed", run=command.run, robot=robot.name, reason=report.reason)
            if not self._runs.retry(self.state.runs[command.run], command):
                self._rounds.want(Need.AFRESH)

    def _take_done(self, name: str) -> None:
        journal, robot = self._journal, self.state.robots[name]
        if robot.lagging:
            self._rounds.want(Need.AFRESH)
        if isinstance(command := robot.commands[0], Drive):
            journal.log("arrived", robot=name, at=command.destination)
            robot = replace(robot, at=command.destination)
        journal.begin(robot, robot.commands[1:])
        self._outside.settle(name)
        if name in journal.run_of:
            self._runs.regroup(self.state.runs[journal.run_of[name]])
