"""A plan that has every drive of the exact search as a hop, for a small site where a wrong drive cannot be undone.

Each hop waits for the one before it to enter the same resource, and the permit for there to be room. So the robots pass
in the order that the search found, whatever their timing.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby

from orchestrator.model.atoms import At
from orchestrator.routing.ban_state import Milestone
from orchestrator.state.bans import Entering
from orchestrator.traffic.joint import FEW_REGIONS, Shift

from ..plan import Hop, Plan
from ..plan import Step as PlanStep
from ..problem import Problem
from .room import Course, Room
from .stages import Step, forbids_outright
from .timing import Timed


def course_to_script(room: Room, plan: Plan, timed: Timed | None) -> Course | None:
    """None if the passing order can be left to traffic."""
    course = timed.course if timed else room.course
    if course.places is None or not room.is_exact or not _is_within_the_search(room):
        return None
    if _meets_other_bans(room, plan, course):
        return None
    needed = (timed and timed.gives_way) or (not room.is_reversible() and _is_worth_it(course, room.problem))
    return course if needed else None


def _is_worth_it(course: Course, problem: Problem) -> bool:
    """With more regions, the stricter order is worth its cost only if someone has to make way."""
    aside = (shift for shift in course.shifts if shift.units[0] not in dict(course.steps[shift.stage].stage.targets))
    return len(problem.world.scenario.site.regions) <= FEW_REGIONS or any(aside)


def _is_within_the_search(room: Room) -> bool:
    """No first arrival is to be made, and every team that it moves is booked to drive straight to its end."""
    problem, steps = room.problem, room.course.steps
    plain = not problem.bans.arrivals
    carries = {run for step in steps for run in step.setting.carries}
    finished = carries.issubset(step.milestone for step in steps if not step.starts)
    return plain and finished and not (problem.awaited or any(problem.waypoints.values()) or problem.state.alarm)


def _meets_other_bans(room: Room, plan: Plan, course: Course) -> bool:
    """The search knows only bans on one presence. Some drive, the draft's or its own, bears on another kind."""
    problem, names, robots = room.problem, room.stages.network.names, room.stages.robots
    facts = (fact for ban in problem.bans.all if not forbids_outright(ban) for fact in ban.facts)
    if not (atoms := {fact.atom if isinstance(fact, Entering) else fact for fact in facts}):
        return False
    drives = [([robot], (hop.origin, *hop.ahead)) for robot, hop in plan.steps if isinstance(hop, Hop)]
    for booking in plan.bookings.values():
        for team, route in zip(booking.award.teams, booking.routes, strict=True):
            drives += [(list(team), (hop.origin, *hop.ahead)) for hop in route]
    drives += [([robots[unit] for unit in one.units], (names[one.origin], names[one.end])) for one in course.shifts]
    carried = {who for step in course.steps for some in step.setting.carries.values() for who in some}
    objects = (carried | {item for step in course.steps for item in step.setting.loads.values()}).difference(robots)
    movers = ((who, regions) for movers, regions in drives for who in (*movers, *objects))
    return any(At(name, at) in atoms for who, regions in movers for name in problem.names[who] for at in regions)


class Script:
    """Rewrites one plan."""

    def __init__(self, room: Room, plan: Plan) -> None:
        self.room, self.plan, self.problem, self.network = room, plan, room.problem, room.stages.network
        self._bookings, self._ranks = dict(plan.bookings), plan.ranks
        self._steps: list[tuple[str, PlanStep]] = []
        self._routes: dict[str, tuple[Hop, ...]] = {}
        self._entered: dict[int, int] = {}  # by resource: the last departure for it
        self._departed: dict[str, int] = {}  # by robot: its last departure
        self._gates: dict[str, list[Milestone]] = {}  # by robot: what its next hop waits for besides
        self._openers: dict[int, list[Milestone]] = {}  # by region: the jobs so far that open a ban on it

    def written(self, course: Course) -> Plan:
        shifts = {number: list(some) for number, some in groupby(course.shifts, key=lambda shift: shift.stage)}
        for number, step in enumerate(course.steps):
            for shift in shifts.get(number, ()):
                self._drive(shift, step)
            if step.starts:
                self._start(step, course.steps[number + 1] if course.steps[number + 1 :] else None)
        for job, booking in self._bookings.items():
            routes = (self._with_gates(run, old) for run, old in zip(booking.runs, booking.routes, strict=True))
            self._bookings[job] = replace(booking, routes=tuple(routes))
        return replace(self.plan, bookings=self._bookings, steps=tuple(self._steps), ranks=self._ranks, scripted=True)

    def _drive(self, shift: Shift, step: Step) -> None:
        network, rank = self.network, self._ranks
        robots = [self.room.stages.robots[unit] for unit in shift.units]
        taken = network.needs[shift.origin, shift.end]
        after = [*(self._entered[one] for one in taken if one in self._entered), *self._openers.get(shift.end, ())]
        after += (gate for robot in robots for gate in self._gates.pop(robot, ()))
        hop = Hop(network.names[shift.origin], (network.names[shift.end],), tuple(dict.fromkeys(after)), rank, rank)
        if run := next((run for run, company in step.setting.carries.items() if robots[0] in company), None):
            self._routes[run] = (*self._routes.get(run, ()), hop)
        else:
            self._steps.append((robots[0], hop))
        self._entered |= dict.fromkeys(taken, rank)
        self._departed |= dict.fromkeys(robots, rank)
        self._ranks += 1

    def _start(self, step: Step, following: Step | None) -> None:
        job, robots, stage = step.milestone, self.room.stages.robots, step.stage
        booking = self._bookings[job]
        concerned = [robots[unit] for unit, _ in (*stage.targets, *stage.vacated)]
        departures = (self._departed[robot] for robot in concerned if robot in self._departed)
        self._bookings[job] = replace(booking, after=(*_named(booking.after), *departures))
        self._steps += [(robot, job) for robot in booking.robots]
        freed = step.setting.held - following.setting.held if following else ()
        for robot in (*(robots[unit] for unit, _ in stage.targets), *self._with(freed, step)):
            if robot not in booking.robots:
                self._gates.setdefault(robot, []).append(job)
        for ban in () if booking.job.run else self.problem.bans.opening.get(job, ()):
            if isinstance(fact := ban.facts[0], At):
                self._openers.setdefault(self.network.index[fact.region], []).append(job)

    def _with(self, some: Iterable[str], step: Step) -> Iterator[str]:
        """These robots, and those that carry these objects."""
        for who in some:
            yield from next((company for company in step.setting.carries.values() if who in company), (who,))
            yield from (robot for robot, item in step.setting.loads.items() if item == who)

    def _with_gates(self, run: str, drafted: tuple[Hop, ...]) -> tuple[Hop, ...]:
        """A run's new route. Its object may have to stay for a job that needs it there."""
        route = self._routes.get(run, ())
        if not (route and drafted):
            return route
        return (route[0]._replace(after=(*route[0].after, *_named(drafted[0].after))), *route[1:])


def _named(milestones: Iterable[Milestone]) -> Iterator[Milestone]:
    """The starts and finishes among them. The draft's own departures are no more."""
    return (milestone for milestone in milestones if isinstance(milestone, str))
