"""Carries out one plan, by dependency: a step is taken when the events that it waits for have been reported."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from itertools import takewhile
from typing import Any

from orchestrator.execution.journal import Journal, members
from orchestrator.execution.permit import Permit
from orchestrator.execution.runs import Runs
from orchestrator.model.atoms import At
from orchestrator.model.commands import Drive
from orchestrator.model.fleet import Robot, Run
from orchestrator.model.site import Site
from orchestrator.planning.agenda import Agenda, Drove
from orchestrator.planning.plan import Booking, Hop
from orchestrator.routing.ban_state import Milestone
from orchestrator.state.state import names_of

from ..loads import Loads
from .intruders import Intruders

Try = tuple[Callable[[Any, str], None], str]
"""Something to try again: a robot's next step, or a job's start. Unbound, so that an old plan is freed at once."""


class Dispatcher:
    """Takes each step of an agenda once its milestones are reached and the permit allows it."""

    def __init__(self, site: Site, agenda: Agenda, journal: Journal, runs: Runs) -> None:
        self.agenda, self.journal, self.state, self.runs = agenda, journal, journal.state, runs
        self.permit = Permit(journal, site)
        self.intruders = Intruders(journal, self.permit)
        self._loads = Loads(runs)
        self.lookahead: Mapping[str, int] = {}  # by adapter
        self._waiting: dict[Milestone, list[Try]] = {}
        self._refused: dict[Try, None] = {}  # by the permit, which says nothing of when to ask again
        self._reached = 0  # how many milestones
        # A job with a team is tried when one of its robots is ready for it.
        unmanned = (job for job in agenda.with_presence if not agenda.bookings[job].acts)
        self._due: dict[Try, None] = dict.fromkeys((type(self)._try_job, job) for job in unmanned)
        journal.reached.clear()
        journal.changed = dict.fromkeys(self.state.robots)

    @property
    def wake_at(self) -> float | None:
        """When `dispatch` should be called even if nothing has happened."""
        return None

    @property
    def is_planning(self) -> bool:
        """It has yet to look for some robot's way."""
        return False

    def is_refused_for_long(self) -> bool:
        """The permit keeps refusing a step, for a cause that the plan does not know of and will not remove."""
        return False

    def has_goal(self, robot: str) -> bool:
        """It stands still only because it waits for its turn."""
        return self.agenda.scripted and isinstance(self.agenda.next_step(robot), Hop)

    def dispatch(self) -> None:
        version = -1
        while self.take_news() or (self._refused and version != self.journal.version + self._reached):
            if not self._due:
                version = self.journal.version + self._reached
                self._due, self._refused = self._refused, {}
            due, self._due = self._due, {}
            for attempt, name in due:
                attempt(self, name)

    def take_news(self) -> bool:
        """Bring the agenda up to date with the journal. True if some step is now worth trying."""
        journal = self.journal
        for name in journal.changed:
            self._due[type(self)._note_robot, name] = None
            if name in self.state.robots:
                self._note_departures(self.state.robots[name])
        for milestone in journal.reached:
            self.agenda.pending.discard(milestone)
            self._due |= dict.fromkeys(self._waiting.pop(milestone, ()))
        self._reached += len(journal.reached)
        journal.changed, journal.reached = {}, []
        return bool(self._due)

    def ahead(self, robot: str) -> tuple[str, ...]:
        """The regions that it is to pass before its next job, beyond the lanes that it has been handed."""
        run = self.journal.run_of.get(robot)
        steps = self.agenda.routes.get(run, ()) if run else self.agenda.steps.get(robot, ())
        hops = takewhile(lambda step: isinstance(step, Hop), steps)
        return tuple(region for hop in hops if isinstance(hop, Hop) for region in hop.ahead)

    def _note_departures(self, robot: Robot) -> None:
        if handed := self.agenda.handed.pop(robot.name, ()):
            ahead = {command.id for command in robot.commands[1:]}
            self.journal.reached += [departure for command, departure in handed if command not in ahead]
            self.agenda.handed[robot.name] = tuple(lane for lane in handed if lane[0] in ahead)

    def _is_due(self, after: Iterable[Milestone], attempt: Try) -> bool:
        for milestone in after:
            if milestone in self.agenda.pending:
                self._waiting.setdefault(milestone, []).append(attempt)
                return False
        return True

    def _note_robot(self, name: str) -> None:
        """It has changed, or left."""
        self._try_robot(name)

    def _try_robot(self, name: str) -> None:
        robot, step = self.state.robots.get(name), self.agenda.next_step(name)
        if self.journal.is_waiting(name) and not (robot and robot.able and step):
            self.journal.put_wait(name, None)
        if robot is None or not robot.able:
            return
        if name in self.journal.run_of:
            self._try_team(self.state.runs[self.journal.run_of[name]], name)
        elif isinstance(step, str) and not robot.commands:
            self._try_job(step)
        elif isinstance(step, Hop) and self._can_take(robot, step):
            self._try_lane(name, step)

    def _can_take(self, robot: Robot, hop: Hop) -> bool:
        if not robot.commands:
            return robot.at == hop.origin
        return self._has_room_for(robot, hop.ahead[0]) and robot.heading[-1] == hop.origin

    def _has_room_for(self, robot: Robot, region: str) -> bool:
        """It may be handed the lane to a region in advance."""
        room = robot.driving and len(robot.commands) <= self.lookahead.get(robot.adapter, 0) and not robot.owed
        return room and self.permit.is_unrestricted(robot.name, region)

    def _try_team(self, run: Run, caller: str) -> None:
        hop, robots = self.agenda.next_step(run.id, as_team=True), (self.state.robots[name] for name in run.team)
        if run.unconfirmed or run.due or not all(robot.able and not robot.commands for robot in robots):
            return
        if isinstance(hop, Hop) and hop.origin == run.at:
            self._try_lane(caller, hop, run)
        elif hop is None and run.at == run.act.destination and run.id not in self.agenda.unfinished:
            self.runs.deliver(run)
            self.runs.actions.dispatch()

    def _try_lane(self, caller: str, hop: Hop, run: Run | None = None) -> None:
        party, there = members(run) if run else [caller], hop.ahead[0]
        if not self._is_due(hop.after, (Dispatcher._try_robot, caller)):
            return
        if not self.permit.may_drive(party, hop.origin, there, run, self.agenda.bookings.get(hop.lifts or "")):
            self._refused[Dispatcher._try_robot, caller] = None
            return
        in_advance = bool(self.state.robots[caller].commands)
        if self.journal.occupancy and not self._finds_room(list(run.team) if run else party, hop, in_advance):
            self._refused[Dispatcher._try_robot, caller] = None
            return
        command = self._send(caller, hop.origin, there, run)
        drove = Drove(run.id if run else caller, run is not None, there, command.id if in_advance else None)
        self.journal.reached += self.agenda.drive(drove)
        self.journal.note(drove)

    def _finds_room(self, robots: list[str], hop: Hop, in_advance: bool) -> bool:
        full = self.permit.lack_of_room(robots, hop.origin, hop.ahead[0])
        for robot in robots:
            self.journal.put_wait(robot, None if in_advance else full)
        return full is None

    def _send(self, caller: str, origin: str, there: str, run: Run | None) -> Drive:
        """Hand a lane to a robot, or to each of its run's team."""
        commands = [self.journal.command(Drive, robot, origin, there) for robot in (run.team if run else [caller])]
        if run is None:
            self.intruders.set_off(caller, origin)
            self._loads.set_off(caller)
        everyone = map(self.state.named, members(run) if run else self.journal.with_load(caller))
        self.runs.tracker.monitor.came_true(At(who, there) for one in everyone for who in names_of(one))
        return commands[0]

    def _try_job(self, name: str) -> None:
        booking = self.agenda.bookings.get(name)
        if booking is None or not self._is_due(booking.after, (type(self)._try_job, name)):
            return
        crew = booking.robots
        if not (self.agenda.is_next(booking) and all(map(self.permit.is_free, crew))):
            return
        if not self._is_current(booking) or not self.permit.may_start(booking):
            self._refused[type(self)._try_job, name] = None
            return
        self.agenda.start(booking)
        self.journal.note(booking.award)
        self.journal.changed |= dict.fromkeys(crew)
        if booking.job.run:
            self.runs.resume(self.state.runs[name], booking.award.teams[0], booking.acts[0].origin or "")
        else:
            self.runs.tracker.credit(name, (), (), dict(zip(booking.job.posts, booking.award.posts, strict=True)))
            self.runs.start(name, booking.acts, booking.award.teams)

    def _is_current(self, booking: Booking) -> bool:
        """An event since the plan was made may have ended the run that it was to resume, or one that it follows."""
        job, runs = booking.job, self.state.runs
        if job.run:
            return job.id in runs and not runs[job.id].team
        tracker = self.runs.tracker
        if job.posts and any(tracker.arrivals.is_premature(*own) for own in tracker.serves.get(job.id, {}).items()):
            return False
        return not any(strict and earlier in tracker.serves for earlier, strict in job.after.items())
