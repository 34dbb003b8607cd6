"""When the drives and steps of a course would happen, if each were made as soon as those before it allow."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from copy import copy

from orchestrator.routing.ban_state import Milestone
from orchestrator.traffic.joint import Shift

from ..plan import Booking
from .stages import Stages, Step


class Timeline:
    """List scheduling: robots enter each resource in the order of the course. Times are in seconds."""

    def __init__(self, stages: Stages, bookings: Mapping[str, Booking]) -> None:
        self.problem, self.network, self._unit = stages.problem, stages.network, stages.unit
        self._bookings = bookings
        self._booking_of = {run: booking for booking in bookings.values() for run in booking.runs}
        self.ready = [self.problem.outset.ready[robot] for robot in stages.robots]  # by unit
        self._arrived = [self.problem.outset.arrived[robot].time for robot in stages.robots]
        self.reached: dict[Milestone, float] = {}  # the starts of jobs and the finishes of runs
        self._ends: dict[str, float] = {}  # by subtask
        self._vacancies: dict[int, tuple[float, ...]] = {}  # by resource: since when each place given up is free
        self._unused = list(self.network.limits)  # by resource: the places that nobody has held yet
        self._clear: dict[tuple[int, int], float] = {}  # by direction of a lane: when the last robot has left it
        for resource, count in stages.obstacles:
            self._unused[resource] -= count
        for resource in (resource for region in stages.outset for resource in self.network.holds[region]):
            self._unused[resource] -= 1
        for run in (run for run in self.problem.runs if run.id not in self.problem.jobs):
            self._finish(run.subtask, run.id, run.team, self.problem.unloading(run, run.act))

    def after(self, step: Step, shifts: Iterable[Shift]) -> Timeline:
        """A copy that has gone on through these drives and the step that they lead to."""
        later = copy(self)
        later.ready, later._arrived, later._unused = self.ready[:], self._arrived[:], self._unused[:]
        later.reached, later._ends = dict(self.reached), dict(self._ends)
        later._vacancies, later._clear = dict(self._vacancies), dict(self._clear)
        roads = {mover.units: mover.roads for mover in step.stage.movers}
        for shift in shifts:
            later._drive(shift, (roads[shift.units].time(shift.origin, shift.end) or 0) / 1000)
        if step.starts:
            later._start(step)
        elif booking := self._booking_of.get(step.milestone):
            job, index = booking.job, booking.runs.index(step.milestone)
            unloading = self.problem.unloading(job.run, booking.acts[index])
            later._finish(job.subtask, step.milestone, booking.award.teams[index], unloading)
        return later

    def completions(self) -> dict[str, float]:
        """By task: the end of the last of its subtasks so far."""
        completions: dict[str, float] = {}
        for subtask, end in self._ends.items():
            for task in self.problem.served[subtask]:
                completions[task] = max(end, completions.get(task, end))
        return completions

    def _drive(self, shift: Shift, seconds: float) -> None:
        network, (_, units, origin, end) = self.network, shift
        needs, waits = network.needs[origin, end], [self.ready[unit] for unit in units]
        waits += (self._take(resource) for resource in needs for _ in units)
        if any(network.is_lane[resource] for resource in needs):
            waits.append(self._clear.get((end, origin), 0.0))
        arrives = max(waits) + seconds
        self._clear[origin, end] = max(arrives, self._clear.get((origin, end), 0.0))
        for unit in units:
            self.ready[unit] = self._arrived[unit] = arrives
            for resource in {*network.holds[origin], *needs}.difference(network.holds[end]):
                self._give_up(resource, arrives)

    def _take(self, resource: int) -> float:
        """Since when there has been room for one more."""
        if self._unused[resource] > 0:
            self._unused[resource] -= 1
            return 0.0
        vacancies = self._vacancies.get(resource) or (0.0,)
        self._vacancies[resource] = vacancies[1:]
        return vacancies[0]

    def _give_up(self, resource: int, time: float) -> None:
        if self._unused[resource] < 0:  # it was overfilled
            self._unused[resource] += 1
        else:
            self._vacancies[resource] = tuple(sorted((*self._vacancies.get(resource, ()), time)))

    def _start(self, step: Step) -> None:
        """The drafted start is a lower bound, which also covers the bans that the drives know nothing of."""
        booking, present = self._bookings[step.milestone], [unit for unit, _ in step.stage.targets]
        job, working = booking.job, [self._unit[robot] for team in booking.award.teams for robot in team]
        waits = [booking.start, *(self.reached.get(one, 0.0) for one in booking.after)]
        start = max(*waits, *(self.ready[unit] for unit in working), *(self._arrived[unit] for unit in present), 0.0)
        self.reached[job.id] = start
        self._ends[job.subtask] = max(start, self._ends.get(job.subtask, start))
        for unit in present:
            self.ready[unit] = max(self.ready[unit], start)
        for run, act, team in zip(booking.runs, booking.acts, booking.award.teams, strict=True):
            for robot in team:
                self.ready[self._unit[robot]] = start + self.problem.loading(job, act)
            if act.stationary:
                self._finish(job.subtask, run, team, self.problem.unloading(job.run, act))

    def _finish(self, subtask: str, run: str, team: Iterable[str], unloading: float) -> None:
        units = [self._unit[robot] for robot in team if robot in self._unit]
        self.reached[run] = end = max([self.ready[unit] for unit in units], default=self.problem.now) + unloading
        self._ends[subtask] = max(end, self._ends.get(subtask, end))
        for unit in units:
            self.ready[unit] = end
