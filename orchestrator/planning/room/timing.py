"""The quickest of a few courses for one draft, and when its tasks would complete if the robots kept to that.

The course that checks the awards takes them in the order of booking and knows nothing of time. Here the steps are also
taken in the order of their drafted times, and robots go round those that are at work.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from orchestrator.routing.ban_state import Milestone
from orchestrator.traffic.joint import Places, Shift, Stage

from ..booking.progress import Cost, cost_of
from ..plan import Booking
from .room import Course, Room
from .stages import Step
from .timeline import Timeline

MOST_STEPS = 24
"""A longer course is not timed: its far end says little, and it costs too much."""
WORTH_GIVING_WAY = 0.1
"""The share of the cost that must be saved if a robot that could start work is to let others pass first."""


class Timed(NamedTuple):
    """A course, with what it would come to."""

    course: Course
    cost: Cost
    makespan: float
    gives_way: bool = False  # a job that could start at once is put off, which traffic would not do by itself

    def saves(self, share: float, other: Timed) -> bool:
        return self.cost < (other.cost.lateness, other.cost.duration * (1 - share))


class Timing:
    """Times one draft as it stands."""

    def __init__(self, room: Room, bookings: Mapping[str, Booking], drafted: Mapping[str, float]) -> None:
        """`drafted` has the completions of the tasks with nobody in the way."""
        self.room, self.problem, self.bookings, self.drafted = room, room.problem, bookings, drafted
        self._outset = Timeline(room.stages, bookings)
        self._booking_of = {name: one for one in bookings.values() for name in (one.job.id, *one.runs)}

    def best(self) -> Timed | None:
        """None if the course is unknown, or too long."""
        course = self.room.course
        if course.places is None or len(course.steps) > MOST_STEPS:
            return None
        found = self._as_it_is(course)
        if found.cost <= self._cost({}):
            return found._replace(gives_way=False)
        in_time = self._in_time(course.steps) if self._may_be_reordered(course.steps) else course.steps
        prompt = self._step_by_step(in_time)
        booked = None if in_time == course.steps else self._step_by_step(course.steps)
        best = min(filter(None, (found, prompt, booked)), key=lambda timed: (timed.cost, timed.makespan))
        pays = prompt and in_time != course.steps and best.saves(WORTH_GIVING_WAY, prompt)
        return best._replace(gives_way=best.gives_way and bool(pays))

    def _as_it_is(self, course: Course) -> Timed:
        timeline = self._outset
        for number, step in enumerate(course.steps):
            timeline = timeline.after(step, (shift for shift in course.shifts if shift.stage == number))
        return self._timed(course, timeline)

    def _step_by_step(self, steps: Sequence[Step]) -> Timed | None:
        """Each by the way that reaches it soonest. None if that leaves no way to a later one."""
        timeline, places, shifts = self._outset, self.room.stages.outset, list[Shift]()
        for number, step in enumerate(steps):
            ways = list(self._ways(step, places, timeline))
            if not ways:
                return None
            timeline, drives, places = min(ways, key=lambda way: way[0].reached.get(step.milestone, 0.0))
            shifts += (shift._replace(stage=number) for shift in drives)
        return self._timed(Course(tuple(steps), tuple(shifts), places), timeline)

    def _ways(self, step: Step, places: Places, timeline: Timeline) -> Iterator[tuple[Timeline, list[Shift], Places]]:
        """The shortest; and if that holds the step up, one that leaves alone the busy robots that it would move."""
        stage = step.stage
        while (outcome := self.room.search(places, (stage,), briefly=True)).shifts is not None:
            later = timeline.after(step, outcome.shifts)
            yield later, outcome.shifts, outcome.places
            others = {unit for shift in outcome.shifts for unit in shift.units}.difference(dict(stage.targets))
            busiest = max(sorted(others), key=timeline.ready.__getitem__, default=None)
            if busiest is None or timeline.ready[busiest] <= self.problem.now:
                return
            stage = _without(stage, busiest)

    def _timed(self, course: Course, timeline: Timeline) -> Timed:
        real, now = timeline.completions(), self.problem.now
        starts = (timeline.reached.get(name, now) for name, one in self.bookings.items() if _is_prompt(one, now))
        makespan = max([max(end, real.get(name, end)) for name, end in self.drafted.items()], default=0.0)
        return Timed(course, self._cost(real), round(makespan, 6), any(start > now for start in starts))

    def _cost(self, real: Mapping[str, float]) -> Cost:
        """A drive is timed to the millisecond, so less than a hundredth of a second is no delay."""
        ends = {name: real[name] if real.get(name, end) > end + 0.01 else end for name, end in self.drafted.items()}
        return cost_of((self.problem.tasks[name], end) for name, end in ends.items())

    def _may_be_reordered(self, steps: Sequence[Step]) -> bool:
        """No step changes where a robot may be, and each carry drives straight from its start to its end."""
        problem, last = self.problem, self.room.stages.setting()
        same = len({(step.setting.held, step.setting.bans) for step in steps}) == 1
        opens = any(problem.bans.opening.get(name) for name in self.bookings)
        hops = (hop for booking in self.bookings.values() for route in booking.routes for hop in route)
        gated = any(isinstance(milestone, str) for hop in hops for milestone in hop.after)
        stops = problem.awaited or any(problem.waypoints.values()) or last.carries or problem.outset.laden
        return same and last.held <= steps[0].setting.held and not (opens or gated or stops)

    def _in_time(self, steps: Sequence[Step]) -> tuple[Step, ...]:
        """In the order of their drafted times, but each after what it waits for and after its robots' earlier steps."""
        reached: dict[Milestone, float] = {}
        free: dict[int, float] = {}
        times = []
        for step in steps:
            booking, units = self._booking_of[step.milestone], [unit for unit, _ in step.stage.targets]
            waits = [*(reached.get(one, 0.0) for one in booking.after), *(free.get(unit, 0.0) for unit in units)]
            times.append(time := max([booking.start if step.starts else booking.end, *waits]))
            free |= dict.fromkeys(units, time)
            reached |= dict.fromkeys((step.milestone, *(booking.runs if step.starts else ())), time)
        order = sorted(range(len(steps)), key=times.__getitem__)
        return tuple(self._with_their_carries(steps, order))

    def _with_their_carries(self, steps: Sequence[Step], order: Sequence[int]) -> Iterator[Step]:
        """In another order, other teams are under way at each step."""
        companies = {run: company for step in steps for run, company in step.setting.carries.items()}
        carries = dict(steps[0].setting.carries)
        for step in map(steps.__getitem__, order):
            yield self.room.stages.among(step, dict(carries))
            if step.starts:
                carries |= {run: companies[run] for run in self.bookings[step.milestone].runs if run in companies}
            else:
                del carries[step.milestone]


def _without(stage: Stage, unit: int) -> Stage:
    return stage._replace(movers=tuple(mover for mover in stage.movers if unit not in mover.units))


def _is_prompt(booking: Booking, now: float) -> bool:
    return booking.start <= now and not booking.job.run
