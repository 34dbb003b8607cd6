"""The part of a run that follows its start: its team's drive, and its finish.

A carry with waypoints is booked in pieces. Its own award books the start, and leaves it open. The award of each job
that needs the object on the way takes the team there, to wait until that job has started. After the last of them, the
team is sent on to the destination as soon as the bans allow, and the carry's booking is brought up to date.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import NamedTuple

from orchestrator.model.atoms import Act
from orchestrator.planning.plan import Booking, Hop, run_id
from orchestrator.planning.problem import Job
from orchestrator.planning.schedule import Team
from orchestrator.routing.ban_state import OPEN, Allowance, Gate
from orchestrator.routing.router import Party

from .departures import Departures
from .progress import Progress


class Carry(NamedTuple):
    """One run of a job, with its team."""

    job: Job
    position: int  # among the job's runs
    act: Act  # with its real origin
    team: Team

    @property
    def run(self) -> str:
        return self.job.run.id if self.job.run else run_id(self.job.id, self.position)


class Carries:
    """Routes the teams of a draft's runs, and keeps the carries that are open."""

    def __init__(self, departures: Departures, progress: Progress, bookings: dict[str, Booking]) -> None:
        self.departures, self.progress, self.bookings = departures, progress, bookings
        self.evictor, self.forecast = departures.evictor, departures.forecast
        self.problem, self.trail = self.forecast.problem, self.forecast.trail
        self._open: dict[str, Carry | None] = {}  # by object

    def unfinished(self) -> list[Carry]:
        return [carry for carry in self._open.values() if carry]

    def waypoints(self, job: Job, act: Act) -> dict[str, str]:
        """The unbooked jobs that need a run's object on its way, in their planned order, with their regions."""
        planned = self.problem.waypoints.get((job.id, act.object or ""))
        if not planned or (job.run.act if job.run else act).stationary:
            return {}
        return {name: region for name, region in planned.items() if name not in self.bookings}

    def carry_for(self, item: str, job: Job) -> Carry | None:
        """The open carry that is to bring an object to this job."""
        carry = self._open.get(item)
        return carry if carry and job.id in self.waypoints(carry.job, carry.act) else None

    def metres_via(self, origin: str, regions: Collection[str], destination: str) -> float:
        stops = [origin, *regions, destination]
        return sum(map(self.problem.distances.metres, stops[:-1], stops[1:]))

    def party(self, carry: Carry) -> Party:
        job = carry.job
        allowance = Allowance(run_line=job.run.line if job.run else None, run=(job.subtask, carry.act))
        return self.forecast.party(carry.team, carry.act.object, allowance)

    def set_off(
        self, carry: Carry, start: float, acted: float, staying: Collection[str]
    ) -> tuple[tuple[Hop, ...], float] | None:
        """Book a run from its start: its route, and when that ends. `staying` are the robots of its job."""
        job, act, forecast = carry.job, carry.act, self.forecast
        if waypoints := self.waypoints(job, act):
            passable = self.metres_via(act.origin or "", waypoints.values(), act.destination) < math.inf
            if not passable or any(map(forecast.is_held, carry.team)):
                return None
            self._leave_open(carry, Gate(start, () if job.run else (job.id,)), acted)
            return (), acted
        # Any other run has waited at its start for all that needs the object where it is.
        gate = forecast.leave_gate(act.object) if job.run and act.object else OPEN
        if (driven := self._drive(carry, act.origin or "", act.destination, acted, gate, staying)) is not None:
            self._finish(carry, driven[1])
        return driven

    def bring(self, carry: Carry, region: str, staying: Collection[str]) -> bool:
        """Take an open carry to a waypoint, unless one-way lanes would then keep it from the rest."""
        onward = [*self.waypoints(carry.job, carry.act).values(), carry.act.destination]
        reaches = all(self.problem.distances.metres(region, other) < math.inf for other in onward)
        return reaches and self._drive_on(carry, region, staying) is not None

    def deliver(self) -> None:
        """Finish each open carry that has passed its waypoints, if its way is clear by now."""
        while self._open and any(map(self._deliver, self._passed_all())):
            pass  # that finish may have lifted a ban on another

    def finish(self, subtask: str, run: str, act: Act, team: Team, end: float) -> None:
        finish = Gate(end, (run,))
        self.forecast.disband(team, act.object, finish)
        self.forecast.ban_state.end(self.problem.bans.runs(act), run, finish)
        self.progress.finish_run(subtask, finish)

    def _finish(self, carry: Carry, end: float) -> None:
        job = carry.job
        self.finish(job.subtask, carry.run, job.run.act if job.run else carry.act, carry.team, end)

    def _leave_open(self, carry: Carry, start: Gate, acted: float) -> None:
        forecast, item = self.forecast, carry.act.object or ""
        self.trail.put(self._open, item, carry)
        for who in (*carry.team, item):
            self.trail.put(forecast.engaged, who, carry.run)
        for robot in carry.team:
            forecast.occupy(robot, acted)
        forecast.keep_until(item, start)

    def _passed_all(self) -> Iterator[Carry]:
        return (carry for carry in self.unfinished() if not self.waypoints(carry.job, carry.act))

    def _deliver(self, carry: Carry) -> bool:
        checkpoint = self.trail.checkpoint()
        if (end := self._drive_on(carry, carry.act.destination, ())) is None:
            self.trail.back_to(checkpoint)
            return False
        self._finish(carry, end)
        self.trail.put(self._open, carry.act.object or "", None)
        if carry.job.run:
            self.departures.send_out(carry.team)
        return True

    def _drive_on(self, carry: Carry, region: str, staying: Collection[str]) -> float | None:
        """When the team of an open carry gets there."""
        forecast, item = self.forecast, carry.act.object or ""
        gate = forecast.leave_gate(item)
        ready = max(gate.time, *(forecast.ready[robot] for robot in carry.team))
        if (driven := self._drive(carry, forecast.place[item], region, ready, gate, staying)) is None:
            return None
        (hops, end), booking = driven, self.bookings[carry.job.id]
        if hops:
            forecast.keep_until(item, Gate(end, (forecast.ranks - 1,)))
        routes = tuple(route + hops if i == carry.position else route for i, route in enumerate(booking.routes))
        longer = replace(booking, routes=routes, end=max(booking.end, end), end_rank=forecast.next_rank())
        self.trail.put(self.bookings, carry.job.id, longer)
        return end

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
