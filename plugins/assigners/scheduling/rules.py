"""The first plan: list scheduling by priority rules, with one bid for each job.

Tasks are ranked by deadline and then by Smith's rule, least work per weight first. Within a task the longest path
goes first. A job is put back by the time for which its orders hold it up, so that robots are not booked to wait.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from graphlib import CycleError, TopologicalSorter
from statistics import harmonic_mean

import numpy as np

from orchestrator.model.atoms import Act
from orchestrator.planning.draft import Draft
from orchestrator.planning.listing import fill
from orchestrator.planning.problem import Job, Problem

REPLANNED_UP_TO = 120
"""With more jobs than this, what is left of the plan in force is kept and only the rest is planned."""

RANK_WEIGHT = 10.0
"""Seconds that a job is put back for each second of the whole fleet's work on tasks that rank higher."""


def first_plan(problem: Problem) -> Draft:
    draft = by_rules(Draft.following(problem, problem.kept, walks=True))
    if len(problem.jobs) > REPLANNED_UP_TO:
        return draft
    if problem.kept:
        draft = min(draft, by_rules(Draft(problem)), key=merit)
    if len(problem.tasks) > 1 and any(task.deadline is not None for task in problem.tasks.values()):
        draft = min(draft, by_rules(Draft(problem), deadlines=False), key=merit)
    return draft


def merit(draft: Draft) -> tuple[int, int, float, float, float]:
    """Lower is better. Makespan breaks ties."""
    return len(draft.stuck()), -len(draft.bookings), *draft.cost(), draft.makespan()


def by_rules(draft: Draft, *, deadlines: bool = True) -> Draft:
    jobs = draft.pending()
    return fill(draft, jobs, _Keys(draft, jobs, deadlines).of) if len(jobs) > 1 else fill(draft, jobs)


class _Keys:
    """The priority of each job, as a time: the earlier, the sooner it is awarded."""

    def __init__(self, draft: Draft, jobs: list[Job], deadlines: bool) -> None:
        self.draft, self.problem = draft, draft.problem
        self.speed = harmonic_mean(self.problem.speeds.tolist() or [1.0])
        self._approach = self._approaches(jobs)
        seconds, work = {}, dict.fromkeys(self.problem.tasks, 0.0)
        for job in jobs:
            seconds[job.id], effort = self._size(job)
            for task in job.tasks:
                work[task] += effort / len(job.tasks)
        self.tail = self._tails(jobs, seconds)
        latest = dict.fromkeys(work, 0.0)
        for job in jobs:
            for task in job.tasks:
                latest[task] = max(latest[task], self.tail[job.id])
        ahead = 0.0
        for task in self._ranked(work, deadlines):
            latest[task] += RANK_WEIGHT * ahead / max(1, len(self.problem.robots))
            ahead += work[task]
        self.latest = latest

    def of(self, job: Job) -> tuple[float, float]:
        if job.run and job.run.team:  # a team on its way is only missed by the other bids
            return -math.inf, 0.0
        ready, tail = self.draft.earliest(job) or 0.0, self.tail[job.id]
        return ready + min((self.latest[task] for task in job.tasks), default=0.0) - tail, -tail

    def _ranked(self, work: dict[str, float], deadlines: bool) -> Iterable[str]:
        def rank(name: str) -> tuple[float, float]:
            task = self.problem.tasks[name]
            due = task.submitted_at + task.deadline if deadlines and task.deadline is not None else math.inf
            return due, work[name] / task.priority if task.priority else math.inf

        return sorted(work, key=rank)

    def _size(self, job: Job) -> tuple[float, float]:
        """Its seconds, and its robot-seconds with the drive there."""
        longest = effort = 0.0
        for act in job.acts:
            origin, behavior = self._origin(act), self.problem.behavior(act)
            drive = self.problem.travel_time(origin, act.destination, self.speed)
            seconds = (0.0 if job.run and job.run.team else behavior.seconds) + (drive if drive < math.inf else 0.0)
            longest = max(longest, seconds)
            effort += (seconds + self._approach[origin]) * sum(behavior.needs.values())
        return longest, effort

    def _origin(self, act: Act) -> str:
        if act.origin or not act.object:
            return act.origin or act.destination
        try:
            return self.draft.whereabouts(act.object).region
        except KeyError:  # it has been removed from the site
            return act.destination

    def _approaches(self, jobs: list[Job]) -> dict[str, float]:
        """The usual drive to each origin. The nearer robots get the work, so half the mean of some of them."""
        origins = list(dict.fromkeys(self._origin(act) for job in jobs for act in job.acts))
        places = [self.draft.whereabouts(robot).region for robot in self.problem.robots[:32]]
        drives = self.problem.travel_times(places, origins, self.speed)
        means = np.where(drives < math.inf, drives, 0.0).sum(axis=1) / (2 * len(places) or 1)
        return dict(zip(origins, means.tolist(), strict=True))

    def _tails(self, jobs: list[Job], seconds: dict[str, float]) -> dict[str, float]:
        """The longest path from each job's start to the end of all that waits for it."""
        followers = {job.id: [name for name in self.problem.followers[job.id] if name in seconds] for job in jobs}
        tail = dict(seconds)
        try:
            order = list(TopologicalSorter(followers).static_order())
        except CycleError:
            return tail
        for name in order:
            for later in followers[name]:
                gap = seconds[name] if self.problem.jobs[later].after.get(name, True) else 0.0
                tail[name] = max(tail[name], gap + tail[later])
        return tail
