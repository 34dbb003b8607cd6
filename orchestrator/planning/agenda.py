"""What is left of a plan. The dispatcher strikes steps off it, and the planner amends a copy of it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import takewhile
from typing import NamedTuple

from orchestrator.model.atoms import Act
from orchestrator.routing.ban_state import Milestone
from orchestrator.state.state import State

from .plan import Booking, Hop, Plan, Step
from .schedule import Assignment, Award, Schedule


class Drove(NamedTuple):
    """A robot or a team has been sent along one lane."""

    mover: str  # a robot on its own, or a run
    as_team: bool
    destination: str
    handed: int | None = None  # the command, if it was handed over in advance


class Ended(NamedTuple):
    """A run has finished, or has been abandoned."""

    run: str


Taken = Drove | Award | Ended
"""A step that the fleet has taken. An award stands for its job's start."""


@dataclass
class Agenda:
    """The steps that have yet to be taken. Its dictionaries hold only immutable values, so a copy costs little."""

    schedule: Schedule
    assignments: dict[str, Assignment]  # by job, with those that have started since it was planned
    stuck: frozenset[str]  # tasks with a job that is not booked
    trapped: frozenset[str]  # robots in a forbidden region with no way out
    closed: frozenset[tuple[str, str]]  # the lanes that it avoids
    ranks: int  # every rank and every departure's number is below this
    front: int = 0  # and no step has a rank below this, less one
    unfinished: frozenset[str] = frozenset()  # runs that it does not take to their end
    scripted: bool = False
    bookings: dict[str, Booking] = field(default_factory=dict)  # of the jobs that have not started
    about: dict[str, tuple[str, ...]] = field(default_factory=dict)  # those jobs, by `subject`
    with_presence: dict[str, None] = field(default_factory=dict)  # those of them that need one, or have no run
    steps: dict[str, tuple[Step, ...]] = field(default_factory=dict)  # by robot
    routes: dict[str, tuple[Hop, ...]] = field(default_factory=dict)  # by run under way
    pending: set[Milestone] = field(default_factory=set)  # any other milestone counts as reached
    # For each robot, the lanes that it has been handed and has not begun: (command, departure).
    handed: dict[str, tuple[tuple[int, int], ...]] = field(default_factory=dict)

    @classmethod
    def of(cls, plan: Plan, state: State) -> Agenda:
        """All of a plan that was made for this state."""
        assignments = {name: booking.assignment for name, booking in plan.bookings.items()}
        agenda = cls(plan.schedule, assignments, plan.stuck, plan.trapped, state.closed, plan.ranks, 0, plan.unfinished)
        agenda.scripted = plan.scripted
        steps: dict[str, list[Step]] = {}
        for robot, step in plan.steps:
            steps.setdefault(robot, []).append(step)
        agenda.steps = {robot: tuple(own) for robot, own in steps.items()}
        agenda.pending.update(departures(step for _, step in plan.steps))
        agenda.pending.update(run.id for run in state.runs.values() if run.team and run.act.stationary)
        for booking in plan.bookings.values():
            agenda.pending.update(milestones(booking))
            if booking.job.run and booking.job.run.team:
                agenda._take_routes(booking)
            else:
                agenda.add(booking)
        return agenda

    @property
    def size(self) -> int:
        """How many jobs are left."""
        return len(self.bookings) + len(self.routes)

    def copy(self) -> Agenda:
        mutable = {name: value.copy() for name, value in vars(self).items() if isinstance(value, dict | set)}
        return replace(self, **mutable)  # type: ignore[arg-type]

    def next_step(self, mover: str, as_team: bool = False) -> Step | None:
        queue = (self.routes if as_team else self.steps).get(mover)
        return queue[0] if queue else None

    def is_next(self, booking: Booking) -> bool:
        return all(self.next_step(robot) == booking.job.id for robot in booking.robots)

    def drive(self, drove: Drove) -> list[Milestone]:
        """Strike off one lane. Returns the milestones that this reaches."""
        hop = self.next_step(drove.mover, drove.as_team)
        assert isinstance(hop, Hop)
        rest = hop.rest()
        if not drove.as_team:
            self.steps[drove.mover] = (*rest, *self.steps[drove.mover][1:])
        elif route := (*rest, *self.routes.pop(drove.mover)[1:]):
            self.routes[drove.mover] = route
        if hop.departure is None:
            return []
        if drove.handed is None:
            return [hop.departure]
        self.handed[drove.mover] = (*self.handed.get(drove.mover, ()), (drove.handed, hop.departure))
        return []

    def pass_hops(self, mover: str, as_team: bool, count: int | None = None) -> list[Milestone]:
        """Strike off so many whole hops, or all before the next job. Returns the milestones that this reaches."""
        steps = self.routes.pop(mover, ()) if as_team else self.steps.get(mover, ())
        hops = list(takewhile(lambda step: isinstance(step, Hop), steps[:count]))
        if not as_team:
            self.steps[mover] = steps[len(hops) :]
        elif route := tuple(step for step in steps[len(hops) :] if isinstance(step, Hop)):
            self.routes[mover] = route
        return list(departures(hops))

    def add(self, booking: Booking) -> None:
        self.bookings[booking.job.id] = booking
        if booking.award.posts or not booking.acts:
            self.with_presence[booking.job.id] = None
        for key in set(map(subject, booking.acts)):
            self.about[key] = (*self.about.get(key, ()), booking.job.id)

    def pop(self, job: str) -> Booking:
        booking = self.bookings.pop(job)
        self.with_presence.pop(job, None)
        for key in set(map(subject, booking.acts)):
            if others := tuple(other for other in self.about.pop(key) if other != job):
                self.about[key] = others
        return booking

    def start(self, booking: Booking) -> None:
        self.pop(booking.job.id)
        for robot in booking.robots:
            self.steps[robot] = self.steps[robot][1:]
        self._take_routes(booking)

    def catch_up(self, taken: Iterable[Taken]) -> bool:
        """Strike off what was done under an older plan. False unless this one would have had it done just so."""
        return all(map(self._repeat, taken))

    def catch_up_in_traffic(self, taken: Iterable[Taken]) -> bool:
        """The same where the lanes are traffic's choice, so that only starts and ends must agree."""
        for step in (step for step in taken if not isinstance(step, Drove)):
            if isinstance(step, Ended):
                self.pending.difference_update(self.pass_hops(step.run, as_team=True))
            elif booking := self.bookings.get(step.job):
                for who in dict.fromkeys((*booking.robots, *booking.award.posts)):
                    before = takewhile(lambda one: isinstance(one, Hop), self.steps.get(who, ()))
                    count = sum(isinstance(hop, Hop) and hop.rank < booking.start_rank for hop in before)
                    self.pending.difference_update(self.pass_hops(who, False, count) if count else ())
            if not self._repeat(step):
                return False
        return True

    def _repeat(self, step: Taken) -> bool:
        if isinstance(step, Ended):
            self.pending.discard(step.run)
            return step.run not in self.routes and step.run not in self.bookings
        if isinstance(step, Drove):
            hop = self.next_step(step.mover, step.as_team)
            if not (isinstance(hop, Hop) and hop.ahead[0] == step.destination and self.pending.isdisjoint(hop.after)):
                return False
            self.pending.difference_update(self.drive(step))
            return True
        booking = self.bookings.get(step.job)
        if not (booking and booking.award == step and self.pending.isdisjoint(booking.after) and self.is_next(booking)):
            return False
        self.start(booking)
        if not booking.job.run:
            self.pending.discard(step.job)
        return True

    def _take_routes(self, booking: Booking) -> None:
        self.routes |= {run: route for run, route in zip(booking.runs, booking.routes, strict=True) if route}


def subject(act: Act) -> str:
    """Its object or, if it has none, its destination."""
    return act.object or act.destination


def departures(steps: Iterable[Step]) -> Iterator[int]:
    return (step.departure for step in steps if isinstance(step, Hop) and step.departure is not None)


def milestones(booking: Booking) -> list[Milestone]:
    """Its start, its runs' finishes, and its teams' departures."""
    return [booking.job.id, *booking.runs, *departures(hop for route in booking.routes for hop in route)]
