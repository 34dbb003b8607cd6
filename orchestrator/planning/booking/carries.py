"""The part of a run that follows its start: its team's drive, and its finish.

A carry with waypoints is booked in pieces. Its own award books the start, and leaves it open. The award of each job
that needs the object on the way takes the team there, to wait until that job has started. After the last of them, the
team is sent on to the destination as soon as the bans allow, and the carry's booking is brought up to date.

So is a carry that may not reach its destination before some later job. If that job needs one of its robots somewhere,
the whole team goes there.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import reduce
from itertools import groupby, islice
from typing import NamedTuple

from orchestrator.model.atoms import Act
from orchestrator.model.fleet import Run
from orchestrator.planning.plan import Booking, Hop, run_id
from orchestrator.planning.problem import Job
from orchestrator.planning.schedule import Team
from orchestrator.routing.ban_state import OPEN, Allowance, Gate
from orchestrator.routing.router import Leg, Party, Route
from orchestrator.state.bans import Change

from .departures import Departures
from .eviction import EXITS_CONSIDERED
from .progress import Progress


class Carry(NamedTuple):
    """One run of a job, with its team."""

    job: Job
    position: int  # among the job's runs
    act: Act  # with its real origin
    team: Team

    @property
    def members(self) -> tuple[str, ...]:
        return (*self.team, self.act.object) if self.act.object else tuple(self.team)

    @property
    def lead(self) -> str:
        """The member whose place is the carry's: its object, if it has one."""
        return self.act.object or next(iter(self.team))

    @property
    def run(self) -> str:
        return self.job.run.id if self.job.run else run_id(self.job.id, self.position)


class Carries:
    """Routes the teams of a draft's runs, and keeps the carries that are open."""

    def __init__(self, departures: Departures, progress: Progress, bookings: dict[str, Booking]) -> None:
        self.departures, self.progress, self.bookings = departures, progress, bookings
        self.evictor, self.forecast = departures.evictor, departures.forecast
        self.problem, self.trail = self.forecast.problem, self.forecast.trail
        self._open: dict[str, Carry | None] = {}  # by lead

    def unfinished(self) -> list[Carry]:
        return [carry for carry in self._open.values() if carry]

    def waypoints(self, job: Job, act: Act) -> dict[str, str]:
        """The unbooked jobs that need a run's object on its way, in their planned order, with their regions."""
        planned = self.problem.waypoints.get((job.id, act.object or ""))
        if not planned or (job.run.act if job.run else act).stationary:
            return {}
        return {name: region for name, region in planned.items() if name not in self.bookings}

    def awaited(self, job: Job, act: Act) -> list[str]:
        """The unbooked jobs that must come before a run reaches its destination."""
        names = self.problem.awaited.get((job.id, act.destination))
        return [name for name in names if name not in self.bookings] if names and not act.stationary else []

    def carry_for(self, who: str, job: Job) -> Carry | None:
        """The open carry that is to bring an object, or a robot of its team, to this job."""
        if (carry := self._with(who)) is None:
            return None
        on_its_way = self.awaited if who in carry.team else self.waypoints
        return carry if job.id in on_its_way(carry.job, carry.act) else None

    def carry_to(self, waypoint: str) -> Carry | None:
        """The open carry that goes to this job's region next, and is to meet the job there."""
        for carry in self.unfinished():
            regions = self.waypoints(carry.job, carry.act)
            if any(waypoint in stop for _, stop in islice(groupby(regions, regions.__getitem__), 1)):
                return carry
        return None

    def would_yield(self, who: str) -> bool:
        """It could be sent out of a job's way: on its own, or with an open carry."""
        return self.forecast.can_be_sent(who) or self._free_to_drive(who) is not None

    def seconds_via(self, team: Collection[str], act: Act, regions: Collection[str] = ()) -> float:
        """How long a run's drive takes by way of these regions, with no ban in its way."""
        party, stops = self.forecast.party(team), [act.origin or "", *regions, act.destination]
        return party.seconds(sum(map(party.distances.metres, stops[:-1], stops[1:])))

    def meeting_place(self, run: Run) -> str:
        """Where the carriers of a load resume its run: at the place of one of them, with the least way to go.

        If none of those is wide enough for the team to go on from, the best of all regions.
        """
        if run.act.stationary:
            return run.goal
        places = {robot: self.forecast.place[robot] for robot in run.carriers}
        alone, together = self.problem.own_distances, self.forecast.party(run.carriers).distances

        def metres(place: str) -> float:
            gathering = max(alone(robot).metres(here, place) for robot, here in places.items())
            return gathering + together.metres(place, run.goal)

        width = self.problem.world.scenario.site.capacities.width
        nearest = min(places.values(), key=lambda place: (width(place) < len(places), metres(place)))
        if len(places) == 1 or (width(nearest) >= len(places) and metres(nearest) < math.inf):
            return nearest
        wide = (name for name in together.regions if together.metres(name, run.goal) < math.inf)
        return min((name for name in wide if width(name) >= len(places)), key=metres, default=nearest)

    def party(self, carry: Carry) -> Party:
        job = carry.job
        allowance = Allowance(run_line=job.run.line if job.run else None, run=job.as_started(carry.act))
        return self.forecast.party(carry.team, carry.act.object, allowance)

    def set_off(
        self, carry: Carry, start: float, acted: float, staying: Collection[str]
    ) -> tuple[tuple[Hop, ...], float] | None:
        """Book a run from its start: its route, and when that ends. `staying` are the robots of its job."""
        job, act, forecast = carry.job, carry.act, self.forecast
        if (waypoints := self.waypoints(job, act)) or self.awaited(job, act):
            passable = self.seconds_via(carry.team, act, waypoints.values()) < math.inf
            if not passable or any(map(forecast.is_held, carry.team)):
                return None
            self._leave_open(carry, Gate(start, () if job.run else (job.id,)), acted)
            return (), acted
        # Any other run has waited at its start for all that needs the object where it is.
        gate = forecast.leave_gate(act.object) if job.run and act.object else OPEN
        if (driven := self._drive(carry, act.origin or "", act.destination, acted, gate, staying)) is None:
            return None
        return driven[0], self._finish(carry, driven[1])

    def bring(self, carry: Carry, region: str, staying: Collection[str]) -> bool:
        """Take an open carry to a waypoint, unless one-way lanes would then keep it from the rest."""
        onward = [*self.waypoints(carry.job, carry.act).values(), carry.act.destination]
        reaches = all(self.party(carry).distances.metres(region, other) < math.inf for other in onward)
        return reaches and self._drive_on(carry, region, staying) is not None

    def make_way(self, change: Change, staying: Collection[str]) -> None:
        """Drive on each open carry that keeps a change from being made by standing where it is."""
        ban_state = self.forecast.ban_state
        for _, facts in list(ban_state.obstacles(change)) if self._open else ():
            for who in (who for fact in facts for who in ban_state.holders(fact)):
                carry = self._free_to_drive(who)
                if carry and not any(member in staying for member in carry.members):
                    if region := self._place_aside(carry, change):
                        self._drive_on(carry, region, staying)
                    break

    def take_lane(self, carry: Carry, leg: Leg, lifts: str) -> None:
        """Drive an open carry along a lane at whose beginning a job starts."""
        (hop,) = self.forecast.travel(self.party(carry), [leg])
        self._lengthen(carry, (hop._replace(lifts=lifts),), leg.arrives)

    def sets_off(self, carry: Carry) -> float:
        return max(self._leave_gate(carry).time, *(self.forecast.ready[robot] for robot in carry.team))

    def deliver(self) -> None:
        """Finish each open carry that has passed its waypoints, if its way is clear by now."""
        while self._open and any(map(self._deliver, self._passed_all())):
            pass  # that finish may have lifted a ban on another

    def finish(self, subtask: str, run: str, act: Act, team: Team, end: float) -> None:
        finish = Gate(end, (run,))
        self.forecast.disband(team, act.object, finish)
        self.forecast.ban_state.end(self.problem.bans.runs(act), run, finish)
        self.progress.finish_run(subtask, finish)

    def _finish(self, carry: Carry, arrives: float) -> float:
        job, end = carry.job, arrives + self.problem.unloading(carry.job.run, carry.act)
        self.finish(job.subtask, carry.run, job.run.act if job.run else carry.act, carry.team, end)
        return end

    def _leave_open(self, carry: Carry, start: Gate, acted: float) -> None:
        forecast = self.forecast
        self.trail.put(self._open, carry.lead, carry)
        for who in carry.members:
            self.trail.put(forecast.engaged, who, carry.run)
        for robot in carry.team:
            forecast.occupy(robot, acted)
        forecast.keep_until(carry.lead, start)

    def _leave_gate(self, carry: Carry) -> Gate:
        return reduce(Gate.join, map(self.forecast.leave_gate, carry.members))

    def _passed_all(self) -> Iterator[Carry]:
        passed = (carry for carry in self.unfinished() if not self.waypoints(carry.job, carry.act))
        return (carry for carry in passed if not self.awaited(carry.job, carry.act))

    def _deliver(self, carry: Carry) -> bool:
        checkpoint = self.trail.checkpoint()
        if (end := self._drive_on(carry, carry.act.destination, ())) is None:
            self.trail.back_to(checkpoint)
            return False
        if (unloaded := self._finish(carry, end)) > end:
            self._lengthen(carry, (), unloaded)
        self.trail.put(self._open, carry.lead, None)
        if carry.job.run:
            self.departures.send_out(carry.team)
        return True

    def _drive_on(self, carry: Carry, region: str, staying: Collection[str]) -> float | None:
        """When the team of an open carry gets there."""
        here, gate, ready = self.forecast.place[carry.lead], self._leave_gate(carry), self.sets_off(carry)
        if (driven := self._drive(carry, here, region, ready, gate, staying)) is None:
            return None
        self._lengthen(carry, *driven)
        return driven[1]

    def _lengthen(self, carry: Carry, hops: tuple[Hop, ...], end: float) -> None:
        forecast, booking = self.forecast, self.bookings[carry.job.id]
        if hops:
            forecast.keep_until(carry.lead, Gate(end, (forecast.ranks - 1,)))
        routes = tuple(route + hops if i == carry.position else route for i, route in enumerate(booking.routes))
        longer = replace(booking, routes=routes, end=max(booking.end, end), end_rank=forecast.next_rank())
        self.trail.put(self.bookings, carry.job.id, longer)

    def _with(self, who: str) -> Carry | None:
        return next((carry for carry in self.unfinished() if who in carry.members), None) if self._open else None

    def _free_to_drive(self, who: str) -> Carry | None:
        """The open carry that has a robot or object, unless a task keeps one of its members where it is."""
        carry = self._with(who)
        return carry if carry and not any(map(self.forecast.is_held, carry.members)) else None

    def _place_aside(self, carry: Carry, change: Change) -> str | None:
        """Of the nearest regions where it is not in the way of a change, the best to go on from."""
        forecast, party, router = self.forecast, self.party(carry), self.forecast.router
        may_stay = router.entry(party._replace(allowance=party.allowance._replace(context=change)))
        lasting = Change((), tuple(ban for ban in change.opening if ban.lasting))
        later = party._replace(allowance=party.allowance._replace(context=lasting))
        goal = next(iter(self.waypoints(carry.job, carry.act).values()), carry.act.destination)

        def drawbacks(route: Route) -> tuple[bool, float]:
            region, arrives = route[-1].destination, route[-1].arrives
            if (onward := router.route(later, region, goal, arrives)) is None:  # a ban may lift first
                return True, arrives + party.seconds_between(region, goal)
            return False, onward[-1].arrives if onward else arrives

        here = forecast.place[carry.lead]
        routes = router.explore(party, here, self.sets_off(carry), lambda region: may_stay(None, region) is not None)
        best = min(islice(routes, EXITS_CONSIDERED), key=drawbacks, default=None)
        return best[-1].destination if best else None

    def _drive(
        self, carry: Carry, origin: str, destination: str, ready: float, gate: Gate, staying: Collection[str]
    ) -> tuple[tuple[Hop, ...], float] | None:
        if origin == destination:
            return (), ready
        party = self.party(carry)
        if any(self.forecast.is_held(member[0]) for member in party.members):
            return None
        route = self.evictor.route(party, origin, destination, max(ready, gate.time), staying)
        return None if route is None else (self.forecast.travel(party, route, gate), route[-1].arrives)
