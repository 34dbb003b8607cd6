"""The engine: events in; trace lines, records and commands out. It does no I/O, reads no clock and does not plan."""

from __future__ import annotations

import math
from collections.abc import Container, Mapping
from dataclasses import replace
from functools import partial
from types import MappingProxyType

from orchestrator.logic.task import Task
from orchestrator.model import events as e
from orchestrator.model.commands import Command, Done, Drive, Failed
from orchestrator.model.events import Event
from orchestrator.model.scenario import Scenario
from orchestrator.planning.request import Need, PlanRequest, PlanResult
from orchestrator.planning.schedule import Assignment
from orchestrator.state.bans import BanIndex
from orchestrator.state.rules import Rule, in_force, scenario_rules
from orchestrator.state.state import State
from orchestrator.traffic.control import Effort
from orchestrator.traffic.waits import Wait

from .changes import Changes
from .confirmations import Confirmations
from .dispatch.dispatchers import Dispatchers
from .journal import Journal
from .outside import Outside
from .restrictions import Restriction, Restrictions
from .rounds import Rounds
from .runs import Runs
from .tasks.intake import Intake, TaskEvent
from .tasks.tracker import TaskTracker
from .timers import Timers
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
        """`history` has the names of ended tasks. `lookahead` is by adapter.

        `patience` stretches the robots' timeouts. It has nothing to do with the scenario's key of that name.
        """
        self.scenario, self.lookahead = scenario, lookahead
        self.state = state or State(dict(scenario.robots), dict(scenario.objects))
        rules = scenario_rules(scenario)
        self._journal = journal = Journal(
            self.state, BanIndex(in_force(rules, self.state.rules)), scenario.site.capacities
        )
        if state is None:
            journal.changes.robots.update(self.state.robots)
            journal.changes.objects.update(self.state.objects)
        self._tracker = TaskTracker(journal)
        self._runs = Runs(journal, self._tracker, scenario.behaviors)
        self._outside = Outside(scenario, journal, self._runs)
        self._restrictions = Restrictions(scenario, rules, self._runs)
        self._intake = Intake(self._outside, history)
        self._rounds = Rounds(Dispatchers(scenario, self._runs), journal, self._runs, self._intake)
        self._watchdog = Watchdog(scenario, self.state, patience)
        self._timers = Timers()
        self._confirmations = Confirmations(self._runs, self._timers, partial(self._rounds.want, Need.AFRESH))
        self._awake = False
        journal.on_busy = lambda robot: self._watchdog.watch(robot, robot.since)
        self._runs.on_yield = partial(self._rounds.want, Need.AFRESH, whole=True)
        self._intake.on_object, self._intake.on_task = self._take_event, self._set_timers
        for task in self.state.tasks.values():
            self._set_timers(task)

    @property
    def assignments(self) -> tuple[Assignment, ...]:
        """Of the subtasks that have not finished."""
        serves, runs = self._tracker.serves, self.state.runs
        return tuple(one for one in self._rounds.assignments if one.subtask in serves or one.subtask in runs)

    @property
    def live_subtasks(self) -> int:
        return len(self._tracker.serves)

    @property
    def rules(self) -> Mapping[str, Rule]:
        """Those in force."""
        return self._restrictions.rules

    def routes(self) -> dict[str, tuple[str, ...]]:
        """For each robot that has somewhere to go, the regions ahead of it as far as its way is decided."""
        return self._rounds.routes()

    def waits(self) -> dict[str, Wait]:
        """The robots that stand still for others, by name."""
        return self._journal.waits()

    def successor(self, task: str) -> str | None:
        """The name under which a retry would submit a broken task anew. None if the task is not broken."""
        return self._intake.successor(task)

    def recall(self, assignments: tuple[Assignment, ...]) -> None:
        """After a restart: the stored assignments, which stand until there is a new plan."""
        self._rounds.assignments = assignments

    def amend_above(self, jobs: int) -> None:
        """Have plans with more jobs than this amended, rather than made again whole."""
        self._rounds.large_plan = jobs

    def spend_on_routes(self, budget: float, at_a_time: float = math.inf) -> None:
        """Before the first plan: the budget for traffic, and after how many search states `dispatch` is to return."""
        self._rounds.dispatchers.effort = Effort(budget, at_a_time)

    @property
    def wake_at(self) -> float | None:
        """When `dispatch` should be called even if nothing has happened."""
        alarms = self._watchdog.next_alarm, self._timers.next, self._rounds.wake_at
        return min((when for when in alarms if when is not None), default=None)

    def handle(self, now: float, item: Event | Done | Failed) -> str | None:
        """Returns the reason if an event does not apply."""
        self._tick(now)
        if isinstance(item, Done | Failed):
            self._take_report(item)
            return None
        if objection := self._objection(item):
            self._journal.log("ignored", what=item.line(), reason=objection)
        elif isinstance(item, TaskEvent):
            self._take_task_event(item)
        elif isinstance(item, e.Confirmed):
            self._confirmations.take(item)
        else:
            self._take_event(item)
            if isinstance(item, e.ObjectAppeared):
                self._intake.trigger(item)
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
        self._runs.actions.dispatch()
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
        self._timers.fire(self._journal.now)

    def _set_timers(self, task: Task) -> None:
        def is_live() -> bool:
            return task.name in self.state.tasks

        if task.not_before and not task.binding:
            self._timers.set(task.starts_at, is_live, partial(self._rounds.wake, task.name))
        if 0 < (patience := self.scenario.patience) < math.inf:
            self._timers.set(task.submitted_at + patience, is_live, partial(self._rounds.hasten, task.name))

    def _objection(self, event: Event) -> str | None:
        if isinstance(event, TaskEvent):
            return self._intake.objection(event)
        if isinstance(event, Restriction):
            return self._restrictions.objection(event)
        if isinstance(event, e.ObjectAppeared | e.RobotJoined):
            name = event.robot if isinstance(event, e.RobotJoined) else event.object
            return self._outside.objection(event) or self._intake.reserved(name)
        return self._outside.objection(event)

    def _take_task_event(self, event: TaskEvent) -> None:
        match event:
            case e.Submitted():
                self._intake.submit(event)
                self._rounds.want(Need.ADMIT)
            case e.Cancelled(task):
                self._rounds.want(self._intake.cancel(task), event)
            case e.Changed():
                self._intake.change(event)
                self._rounds.want(Need.AFRESH, whole=True)
            case e.Retried():
                self._intake.retry(event)
                self._rounds.want(Need.AFRESH, whole=True)

    def _take_event(self, event: Event) -> None:
        loaded = set(self._journal.load_of)
        arriving, arrived = self._tracker.arrivals.under_way(), self._tracker.arrivals.made()
        if isinstance(event, Restriction):
            self._restrictions.apply(event)
        else:
            self._outside.apply(event)
        for arrival in filter(self._tracker.arrivals.is_off, arriving):
            self._tracker.take_back(arrival)
        for arrival in filter(self._tracker.arrivals.is_off, arrived):
            self._tracker.count(arrival)
        self._tracker.monitor.after_outside_event()
        self._runs.forget_preemptions()
        if isinstance(event, e.RobotUnpaused) and (robot := self.state.robots[event.robot]).commands:
            self._watchdog.watch(robot, robot.since)
        elif isinstance(event, e.RobotLeft):
            self._watchdog.forget(event.robot)
        whole = isinstance(event, Restriction | e.RobotUnloaded) or not loaded.issubset(self._journal.load_of)
        self._rounds.want(Need.REPLAN if isinstance(event, e.ObjectAppeared) else Need.AFRESH, event, whole=whole)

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
            if not self._runs.retry(self.state.runs[command.run], command, report.reason):
                self._rounds.want(Need.AFRESH)

    def _take_done(self, name: str) -> None:
        journal, robot = self._journal, self.state.robots[name]
        if robot.lagging:
            self._rounds.want(Need.AFRESH)
        if isinstance(command := robot.commands[0], Drive):
            journal.log("arrived", robot=name, at=command.destination)
            robot = replace(robot, at=command.destination)
        journal.begin(robot, robot.commands[1:])
        self._outside.announcements.settle(name)
        self._outside.loads.follow(name)
        if name in journal.run_of:
            self._runs.regroup(self.state.runs[journal.run_of[name]])
