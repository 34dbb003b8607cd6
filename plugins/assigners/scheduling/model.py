"""The problem in plain numbers, small enough for an inner loop and for a solver.

It is a relaxation: every drive takes the shortest way, nobody has to make way, and presences cost nothing. So no
draft of the same jobs costs less than its optimum, and each of its answers has to be routed by a draft before use.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import NamedTuple

import numpy as np

from orchestrator.model.atoms import Act
from orchestrator.planning.draft import Draft, Whereabouts
from orchestrator.planning.problem import Job

from .arrays import Floats

Crew = tuple[tuple[int, ...], ...]
"""The robots in each of an activity's roles."""


class Role(NamedTuple):
    """The places in one run's team that take the same action."""

    run: int
    action: str
    size: int
    robots: tuple[int, ...]  # all who could fill it


class Work(NamedTuple):
    """One run: its actions, and the drive."""

    origin: int
    destination: int
    seconds: float
    drives: tuple[float, ...]  # the seconds of the drive, for each pace: in a team of such robots


class Lockout(NamedTuple):
    """Robots that a ban keeps from an activity until others have finished."""

    robots: frozenset[int]
    until: tuple[int, ...]
    certain: bool  # they cannot reach its origin. Otherwise they could start it, and would be held up on the way


class Exclusion(NamedTuple):
    """An activity ends before a ban opens, or starts after it has closed."""

    opener: int
    closers: tuple[int, ...]


@dataclass
class Activity:
    """A job, with everything by number. Times count from now."""

    job: Job
    runs: list[Work]
    roles: list[Role]
    release: float = 0.0
    after_start: set[int] = field(default_factory=set)
    after_end: set[int] = field(default_factory=set)
    opposed: set[int] = field(default_factory=set)  # those that it may not overlap
    exclusions: list[Exclusion] = field(default_factory=list)
    lockouts: list[Lockout] = field(default_factory=list)


class Goal(NamedTuple):
    """A task that the plan completes."""

    activities: tuple[int, ...]
    release: float  # when its runs under way end
    weight: float
    age: float
    due: float


class Model:
    """The jobs that a draft has booked, numbered in its order. Runs under way go on as they are."""

    def __init__(self, draft: Draft) -> None:
        self.problem = problem = draft.problem
        self.bookings = [b for b in draft.bookings.values() if not (b.job.run and b.job.run.team)]
        self.under_way = [b.award for b in draft.bookings.values() if b.job.run and b.job.run.team]
        self.number = {booking.job.id: i for i, booking in enumerate(self.bookings)}
        self.of_subtask: dict[str, list[int]] = {}
        self.run_ends: dict[str, float] = {}  # of the runs under way
        self.pace: list[int] = problem.mobility.tolist()  # of each robot. A team is no quicker than any member's
        self.examples = [self.pace.index(pace) for pace in sorted(set(self.pace))]  # a robot of each
        origins = list(dict.fromkeys(act.origin or "" for booking in self.bookings for act in booking.acts))
        self._regions = {name: number for number, name in enumerate(origins)}
        outset = draft.outset()
        self.free = [outset[name].time - problem.now if outset[name].able else math.inf for name in problem.robots]
        self.place = [self._region(outset[name].region) for name in problem.robots]
        self._runs_of: dict[str, list[str]] = {}  # by subtask
        self._finish_runs(draft, outset)
        self._able: dict[bytes, tuple[int, ...]] = {}
        self.activities = [self._activity(booking.job, booking.acts) for booking in self.bookings]
        for i, booking in enumerate(self.bookings):
            self.of_subtask.setdefault(booking.job.subtask, []).append(i)
        self._add_orders()
        self._add_objects()
        self.of_task = self._subtasks_by_task()
        self.goals = [self._goal(name) for name in draft.completions()]
        self.regions = list(self._regions)
        # [pace, to, from], in seconds. The origins of runs have the lowest numbers, and only they are driven to.
        self.drives: Floats = np.array([problem.drive_times(self.regions, origins, [one]) for one in self.examples])

    def crews(self, draft: Draft | None = None) -> list[Crew]:
        """Those of a draft of the same jobs, by default the one that it was made from."""
        bookings = [draft.bookings[b.job.id] for b in self.bookings] if draft else self.bookings
        index = self.problem.index
        return [
            tuple(
                tuple(index[name] for name, action in booking.award.teams[role.run].items() if action == role.action)
                for role in activity.roles
            )
            for booking, activity in zip(bookings, self.activities, strict=True)
        ]

    def finish_of(self, subtasks: Iterable[str]) -> tuple[tuple[int, ...], float]:
        """The activities of these subtasks, and when their runs under way end."""
        names = list(subtasks)
        ends = (self.run_ends.get(run, 0.0) for name in names for run in self._runs_of.get(name, ()))
        return tuple(i for name in names for i in self.of_subtask.get(name, ())), max(ends, default=0.0)

    def shortest(self, activity: Activity) -> float:
        """How long it takes with the fastest team."""
        return max((self.seconds(activity, run) for run in range(len(activity.runs))), default=0.0)

    def seconds(self, activity: Activity, run: int) -> float:
        """How long one of its runs takes with the fastest team."""
        work = activity.runs[run]
        if min(work.drives) == max(work.drives):
            return work.seconds + work.drives[0]
        roles = (role for role in activity.roles if role.run == run)
        return work.seconds + max(sorted(work.drives[self.pace[r]] for r in one.robots)[one.size - 1] for one in roles)

    def _region(self, name: str) -> int:
        return self._regions.setdefault(name, len(self._regions))

    def _finish_runs(self, draft: Draft, outset: dict[str, Whereabouts]) -> None:
        problem = self.problem
        for run in problem.runs:
            self._runs_of.setdefault(run.subtask, []).append(run.id)
            team = [problem.index[name] for name in run.team]
            for robot in team:
                self.free[robot] = math.inf
            if not team or (run.id in problem.jobs and run.id not in draft.bookings):
                continue
            end = max(outset[name].time for name in run.team) - problem.now
            if run.id in problem.jobs:
                end += problem.drive_time(outset[next(iter(run.team))].region, run.goal, team)
                end += problem.action_seconds(problem.jobs[run.id], run.act)
            self.run_ends[run.id] = end = float(end)
            for name, robot in zip(run.team, team, strict=True):
                if outset[name].able:
                    self.free[robot], self.place[robot] = end, self._region(run.goal)

    def _activity(self, job: Job, acts: Sequence[Act]) -> Activity:
        runs = [self._work(job, act) for act in acts]
        roles = [
            Role(run, action, size, self._able_to(job, run, action, runs[run]))
            for run, act in enumerate(acts)
            for action, size in self.problem.behavior(act).needs.items()
        ]
        roles.sort(key=lambda role: len(role.robots) - role.size)
        return Activity(job, runs, roles)

    def _able_to(self, job: Job, run: int, action: str, work: Work) -> tuple[int, ...]:
        eligible = self.problem.eligible(job, run, action)
        if math.inf in work.drives:
            eligible = eligible[np.isfinite(work.drives)[self.problem.mobility[eligible]]]
        if (key := eligible.tobytes()) not in self._able:
            self._able[key] = tuple(robot for robot in eligible.tolist() if self.free[robot] < math.inf)
        return self._able[key]

    def _work(self, job: Job, act: Act) -> Work:
        origin, seconds = act.origin or "", self.problem.action_seconds(job, act)
        size = sum(self.problem.behavior(act).needs.values())
        drives = tuple([self.problem.drive_time(origin, act.destination, [one] * size) for one in self.examples])
        return Work(self._region(origin), self._region(act.destination), seconds, drives)

    def _add_orders(self) -> None:
        for activity in self.activities:
            job = activity.job
            finishing, activity.release = self.finish_of(name for name, strict in job.after.items() if strict)
            activity.after_end.update(finishing)
            waits = (self.number[name] for name in job.waits if name in self.number)
            unstarted = (i for i in waits if not self.activities[i].job.run and i < self.number[job.id])
            activity.after_start.update(i for i in unstarted if i not in activity.after_end)

    def _add_objects(self) -> None:
        """An object is in one run at a time. It is carried in the draft's order; between carries, any order will do."""
        freed = {run.act.object: self.run_ends.get(run.id, 0.0) for run in self.problem.runs if run.team}
        stays: dict[str, list[list[int]]] = {}
        for i, booking in enumerate(self.bookings):
            for act in booking.acts:
                if act.object:
                    self.activities[i].release = max(self.activities[i].release, freed.get(act.object, 0.0))
                    groups = stays.setdefault(act.object, [[]])
                    if act.stationary:
                        groups[-1].append(i)
                    else:
                        groups += [[i], []]
        for groups in stays.values():
            self._chain([group for group in groups if group])

    def _chain(self, groups: Sequence[list[int]]) -> None:
        for earlier, group in zip([[], *groups], groups, strict=False):
            for i in group:
                self.activities[i].after_end.update(earlier)
            for i, j in combinations(group, 2):
                self.oppose(i, j)

    def oppose(self, i: int, j: int) -> None:
        self.activities[i].opposed.add(j)
        self.activities[j].opposed.add(i)

    def _subtasks_by_task(self) -> dict[str, list[str]]:
        subtasks: dict[str, list[str]] = {name: [] for name in self.problem.tasks}
        for subtask, tasks in self.problem.served.items():
            for name in tasks:
                subtasks[name].append(subtask)
        return subtasks

    def _goal(self, name: str) -> Goal:
        task = self.problem.tasks[name]
        age = self.problem.now - task.submitted_at
        due = math.inf if task.deadline is None else task.deadline - age
        return Goal(*self.finish_of(self.of_task[name]), task.priority, age, due)
