"""The first plan: list scheduling by priority rules, with one bid for each job.

Tasks are ranked by deadline and then by Smith's rule, least work per weight first. Within a task the longest path
goes first. A job is put back by the time for which its orders hold it up, so that robots are not booked to wait.
A backlog of short tasks has a rule of its own, which comes after the deadlines.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from graphlib import CycleError, TopologicalSorter

from orchestrator.planning.draft import Draft
from orchestrator.planning.listing import fill
from orchestrator.planning.problem import Job, Problem

from .backlog import by_nearness
from .workload import Workload

SHORT_TASK = 2
"""Jobs to a task, on average."""

LARGEST_BACKLOG = 2_000
"""Jobs. The time to plan a backlog grows with their square."""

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
    """Award what can be of the draft's pending jobs."""
    jobs = draft.pending()
    if len(jobs) <= 1:
        return fill(draft, jobs)
    workload = Workload(draft, jobs)
    if not _is_backlog(draft, jobs):
        return fill(draft, jobs, _Keys(draft, jobs, workload, deadlines).of)
    tasks = draft.problem.tasks
    pressing = [j for j in jobs if j.run or (deadlines and any(tasks[name].deadline is not None for name in j.tasks))]
    fill(draft, pressing, _Keys(draft, pressing, workload, deadlines).of)
    return by_nearness(draft, draft.pending(), workload)


def _is_backlog(draft: Draft, jobs: list[Job]) -> bool:
    """Short tasks queue for the robots. Long ones gain more from being finished one after another."""
    tasks, robots = len({name for job in jobs for name in job.tasks}), len(draft.problem.robots)
    return 0 < robots < tasks and len(jobs) <= min(SHORT_TASK * tasks, LARGEST_BACKLOG)


class _Keys:
    """The priority of each job, as a time: the earlier, the sooner it is awarded."""

    def __init__(self, draft: Draft, jobs: list[Job], workload: Workload, deadlines: bool) -> None:
        self.draft, self.problem, work = draft, draft.problem, workload.of_task
        self.tail = self._tails(jobs, {job.id: workload.seconds[job.id] for job in jobs})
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
