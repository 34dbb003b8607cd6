"""Rough sizes of jobs and tasks, for ranking them before any team is chosen."""

from __future__ import annotations

import math
from statistics import harmonic_mean

import numpy as np

from orchestrator.model.atoms import Act
from orchestrator.planning.draft import Draft
from orchestrator.planning.problem import Job

ROBOTS_SAMPLED = 32


class Workload:
    """How long some jobs take at the fleet's mean speed, and how many robot-seconds they and their tasks need."""

    def __init__(self, draft: Draft, jobs: list[Job]) -> None:
        self._draft, self._problem = draft, draft.problem
        self._speed = harmonic_mean(self._problem.speeds.tolist() or [1.0])
        self._approach = self._approaches(jobs)
        self.seconds: dict[str, float] = {}
        self.of_job: dict[str, float] = {}  # robot-seconds, with the usual drive there
        self.of_task = dict.fromkeys(self._problem.tasks, 0.0)  # tasks that share a job each have a part of it
        for job in jobs:
            self.seconds[job.id], self.of_job[job.id] = self._size(job)
            for task in job.tasks:
                self.of_task[task] += self.of_job[job.id] / len(job.tasks)

    def origin(self, act: Act) -> str:
        """Where a run starts. One that takes its object from anywhere is thought to start where that is now."""
        if act.origin or not act.object:
            return act.origin or act.destination
        try:
            return self._draft.whereabouts(act.object).region
        except KeyError:  # it has been removed from the site
            return act.destination

    def _size(self, job: Job) -> tuple[float, float]:
        longest = effort = 0.0
        for act in job.acts:
            origin, behavior = self.origin(act), self._problem.behavior(act)
            drive = self._problem.travel_time(origin, act.destination, self._speed)
            seconds = self._problem.action_seconds(job, act) + (drive if drive < math.inf else 0.0)
            longest = max(longest, seconds)
            effort += (seconds + self._approach[origin]) * sum(behavior.needs.values())
        return longest, effort

    def _approaches(self, jobs: list[Job]) -> dict[str, float]:
        """The usual drive to each origin. The nearer robots get the work, so half the fleet's mean."""
        origins = list(dict.fromkeys(self.origin(act) for job in jobs for act in job.acts))
        places = [self._draft.whereabouts(robot).region for robot in self._problem.robots[:ROBOTS_SAMPLED]]
        drives = self._problem.travel_times(places, origins, self._speed)
        means = np.where(drives < math.inf, drives, 0.0).sum(axis=1) / (2 * len(places) or 1)
        return dict(zip(origins, means.tolist(), strict=True))
