"""Carries out one plan, by dependency: a step is taken when the events that it waits for have been reported."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Mapping

from orchestrator.model.atoms import At
from orchestrator.model.commands import Drive
from orchestrator.model.fleet import Robot, Run
from orchestrator.planning.ledger import Mark
from orchestrator.planning.plan import Booking, Hop, Plan, Step, run_id

from .intruders import Intruders
from .journal import Journal, members
from .permit import Permit
from .runs import Runs

Try = tuple[Callable[[str], None], str]
"""Something to try again: a robot's next step, or a job's start."""


class Dispatcher:
    def __init__(self, plan: Plan, journal: Journal, runs: Runs) -> None:
        self.plan, self.journal, self.state, self.runs = plan, journal, journal.state, runs
        self.permit = Permit(journal, plan.problem.constraints)
        self.intruders = Intruders(journal, self.permit, plan.problem.atlas)
        self.lookahead: Mapping[str, int] = {}  # by adapter
        self.unstarted = dict(plan.bookings)
        self._steps: dict[str, deque[Step]] = {}
        for robot, step in plan.steps:
            self._steps.setdefault(robot, deque()).append(step)
        self._routes: dict[str, deque[Hop]] = {}  # by run
        for booking in plan.bookings.values():
            if booking.job.run and booking.job.run.team:
                self._routes[booking.job.id] = deque(self.unstarted.pop(booking.job.id).routes[0])
        self._reached: set[Mark] = set()
        self._handed: dict[str, deque[tuple[int, Mark]]] = {}  # robot: (command, its mark), handed in advance
        self._waiting: dict[Mark, list[Try]] = {}
        self._refused: dict[Try, None] = {}  # by the permit, which says nothing of when to ask again
        self._due: dict[Try, None] = dict.fromkeys((self._try_job, job) for job in self.unstarted)
        journal.reached.clear()
        journal.stirred = dict.fromkeys(self.state.robots)

    @property
    def has_work(self) -> bool:
        return bool(self.unstarted or self._routes)

    def dispatch(self) -> None:
        version = -1
        while self._take_news() or (self._refused and version != self.journal.version + len(self._reached)):
            if not self._due:
                version = self.journal.version + len(self._reached)
                self._due, self._refused = self._refused, {}
            due, self._due = self._due, {}
            for attempt, name in due:
                attempt(name)

    def _take_news(self) -> bool:
        journal = self.journal
        for name in journal.stirred:
            if name in self.state.robots:
                self._due[self._try_robot, name] = None
                self._note_departures(self.state.robots[name])
        for mark in journal.reached:
            self._reached.add(mark)
            self._due |= dict.fromkeys(self._waiting.pop(mark, ()))
        journal.stirred, journal.reached = {}, []
        return bool(self._due)

    def _note_departures(self, robot: Robot) -> None:
        handed = self._handed.get(robot.name)
        while handed and all(command.id != handed[0][0] for command in robot.commands[1:]):
            self.journal.reached.append(handed.popleft()[1])

    def _is_due(self, after: Iterable[Mark], attempt: Try) -> bool:
        for mark in after:
            if mark not in self._reached:
                self._waiting.setdefault(mark, []).append(attempt)
                return False
        return True

    def _try_robot(self, name: str) -> None:
        robot, steps = self.state.robots.get(name), self._steps.get(name)
        if robot is None or not robot.able:
            return
        if name in self.journal.run_of:
            self._try_team(self.state.runs[self.journal.run_of[name]], name)
        elif steps and isinstance(steps[0], str):
            if not robot.commands:
                self._try_job(steps[0])
        elif steps and isinstance(hop := steps[0], Hop) and self._can_take(robot, hop):
            if not self._is_due(hop.after, (self._try_robot, name)):
                return
            if self.permit.may_drive([name], hop.origin, hop.ahead[0]):
                self.intruders.clear(name)
                self._drive([name], hop, steps)
            else:
                self._refused[self._try_robot, name] = None

    def _can_take(self, robot: Robot, hop: Hop) -> bool:
        if not robot.commands:
            return robot.at == hop.origin
        room = robot.driving and len(robot.commands) <= self.lookahead.get(robot.adapter, 0) and not robot.owed
        return room and robot.heading[-1] == hop.origin and self.permit.is_unwatched(robot.name, hop.ahead[0])

    def _try_team(self, run: Run, caller: str) -> None:
        route, robots = self._routes.get(run.id), [self.state.robots[name] for name in run.team]
        if not route or route[0].origin != run.at or any(robot.commands or not robot.able for robot in robots):
            return
        if self._is_due(route[0].after, (self._try_robot, caller)):
            if self.permit.may_drive(members(run), run.at, route[0].ahead[0], run):
                self._drive(members(run), route[0], route)
            else:
                self._refused[self._try_robot, caller] = None
        if not route:
            del self._routes[run.id]

    def _drive(self, party: list[str], hop: Hop, queue: deque[Step] | deque[Hop]) -> None:
        """Set off on the first lane of the hop at the head of the queue."""
        if rest := hop.rest():
            queue[0] = rest
        else:
            queue.popleft()
        everyone = [self.state.robots.get(who) or self.state.objects[who] for who in party]
        for robot in (one for one in everyone if isinstance(one, Robot)):
            command = self.journal.command(Drive, robot.name, hop.origin, hop.ahead[0])
            if hop.mark is None:
                continue
            if robot.commands:
                self._handed.setdefault(robot.name, deque()).append((command.id, hop.mark))
            else:
                self.journal.reached.append(hop.mark)
        self.runs.tracker.lookout.came_true(At(who, hop.ahead[0]) for one in everyone for who in (one.name, one.type))

    def _try_job(self, name: str) -> None:
        booking = self.unstarted.get(name)
        if booking is None or not self._is_due(booking.after, (self._try_job, name)):
            return
        named = (*(robot for team in booking.award.teams for robot in team), *booking.award.posts)
        robots = [who for who in dict.fromkeys(named) if who in self.plan.problem.index]
        if not all(self._steps[robot][0] == name and self.permit.is_free(robot) for robot in robots):
            return
        if not self._is_current(booking) or not self.permit.may_start(booking):
            self._refused[self._try_job, name] = None
            return
        del self.unstarted[name]
        for robot in robots:
            self._steps[robot].popleft()
            self.journal.stirred[robot] = None
        self._start(booking)

    def _is_current(self, booking: Booking) -> bool:
        """An event since the plan was made may have ended the run that it was to resume, or one that it follows."""
        job, runs = booking.job, self.state.runs
        if job.run:
            return job.id in runs and not runs[job.id].team
        return not any(strict and earlier in self.runs.tracker.serves for earlier, strict in job.after.items())

    def _start(self, booking: Booking) -> None:
        job = booking.job
        for index, route in enumerate(booking.routes):
            if route:
                self._routes[job.id if job.run else run_id(job.id, index)] = deque(route)
        if job.run:
            self.runs.resume(self.state.runs[job.id], booking.award.teams[0], booking.acts[0].origin or "")
        else:
            self.runs.start(job.id, booking.acts, booking.award.teams)
