"""The first plan for a backlog: each robot, as it comes free, takes a job that is short and near where it then is.

With more jobs waiting than robots, the drive to a job is much of its cost, and depends on the job before it. A ranking
of tasks that is made beforehand cannot see that. So this is Smith's rule with sequence-dependent setup times.

A job's score is its start, plus the drive to it and its task's remaining work over its priority. Those two count
because they delay all that the robot does later.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from itertools import product
from statistics import median
from typing import NamedTuple

import numpy as np

from orchestrator.model.atoms import At
from orchestrator.planning.draft import Draft
from orchestrator.planning.listing import DueJobs, award_best
from orchestrator.planning.problem import Job, Problem
from orchestrator.planning.schedule import Award

from .arrays import Floats
from .workload import Workload

VERSATILITY_WEIGHT = 1e-4
"""Only to break ties, so that a robot is kept for what others cannot do."""


def by_nearness(draft: Draft, jobs: list[Job], workload: Workload) -> Draft:
    """Award what can be of these jobs, each time the one with the least score."""
    due, scores = DueJobs(draft, jobs), _Scores(draft, jobs, workload)
    while (arrived := due.new()) or scores.waiting or (arrived := due.retry()):
        for job in arrived:
            scores.add(job)
        job, proposal = scores.pop()
        if (proposal and draft.award(proposal)) or award_best(draft, job):
            scores.note_booking(job)
        else:
            due.put_off(job)
    return draft


class _Role(NamedTuple):
    """The places in one run's team that take the same action."""

    origin: str
    destination: str
    action: str
    size: int


class _Scores:
    """A table with a row for each role and a column for each robot: its part of the score, if it took that role.

    A job is judged by the last robot that it needs. An award changes only the columns of its own robots.
    """

    def __init__(self, draft: Draft, jobs: list[Job], workload: Workload) -> None:
        self.draft, self.problem, self.jobs, self.workload = draft, draft.problem, jobs, workload
        self.waiting: dict[int, None] = {}  # the jobs that are due, by number
        self._number = {job.id: i for i, job in enumerate(jobs)}
        self._roles = [self._roles_of(job) for job in jobs]
        rows = [role for roles in self._roles for role in roles]
        self._first_row = np.cumsum([0, *map(len, self._roles)])
        self._job_of_row = np.repeat(np.arange(len(jobs)), np.diff(self._first_row))
        self._one_role_each = all(len(roles) == 1 for roles in self._roles)
        sizes = np.array([role.size for role in rows])
        self._team_rows = {size: np.flatnonzero(sizes == size) for size in set(sizes.tolist()) - {1}}
        self._drives = _Drives(draft, [role.origin for role in rows], jobs)
        self._unfit = _unfitness(self.problem, [role.action for role in rows]) + _detours(self.problem, rows)
        for i in (i for i, job in enumerate(jobs) if job.demands):
            self._keep_to_eligible(i)
        self._ready, self._urgency = np.zeros(len(rows)), np.ones(len(rows))
        self._put_back = np.full(len(jobs), math.inf)  # infinite unless it is waiting
        self._usual_priority = median(task.priority for task in self.problem.tasks.values()) or 1.0
        self._work_left = dict(workload.of_task)
        self._run_of = {robot: run.id for run in self.problem.runs if run.id in self.problem.jobs for robot in run.team}
        self._free = np.empty(len(self.problem.robots))
        # Stored by column, which makes both a robot's update and each row's minimum several times quicker.
        self._drive, self._table = np.empty((2, len(self.problem.robots), len(rows))).transpose(0, 2, 1)
        self._expected = [("", 0.0)] * len(self.problem.robots)
        self._follow(range(len(self.problem.robots)))
        # A bid is routed under the bans, which the table knows nothing of.
        self._bids_decide = any(isinstance(atom, At) for ban in self.problem.job_bans() for atom in ban.atoms)

    def add(self, job: Job) -> None:
        """It has fallen due."""
        i, tasks = self._number[job.id], self.problem.tasks
        rows, self.waiting[i] = slice(self._first_row[i], self._first_row[i + 1]), None
        urgency = max(sum(tasks[name].priority for name in job.tasks) / self._usual_priority, 1e-6)
        self._ready[rows], self._urgency[rows] = self.draft.earliest(job) or 0.0, urgency
        self._put_back[i] = min((self._work_left[name] for name in job.tasks), default=0.0) / urgency
        self._table[rows] = self._score(rows, slice(None))

    def pop(self) -> tuple[Job, Award | None]:
        """The waiting job with the least score; and its award, if it takes one robot and the table can be trusted."""
        while True:
            i = self._least()
            rows = self._table[self._first_row[i] : self._first_row[i + 1]]
            robots = rows.argmin(axis=1).tolist()
            if not self._follow(robots):  # the draft may have sent one of them out of somebody's way
                break
        del self.waiting[i]
        job, roles, self._put_back[i] = self.jobs[i], self._roles[i], math.inf
        if self._bids_decide or job.posts or [role.size for role in roles] != [1] or rows.min() == math.inf:
            return job, None
        return job, Award(job.id, ({self.problem.robots[robots[0]]: roles[0].action},))

    def note_booking(self, job: Job) -> None:
        award, index = self.draft.bookings[job.id].award, self.problem.index
        members = (*award.posts, *(robot for team in award.teams for robot in team))
        self._follow(index[name] for name in members if name in index)
        for name in job.tasks:
            self._work_left[name] -= self.workload.of_job[job.id] / len(job.tasks)

    def _keep_to_eligible(self, i: int) -> None:
        job = self.jobs[i]
        roles = ((run, action) for run, act in enumerate(job.acts) for action in self.problem.behavior(act).needs)
        for row, role in enumerate(roles, start=self._first_row[i]):
            self._unfit[row, np.setdiff1d(np.arange(len(self.problem.robots)), self.problem.eligible(job, *role))] = (
                math.inf
            )

    def _least(self) -> int:
        """A job with no roles takes no time, and goes first. One that nobody can get to goes last."""
        by_row = self._table.min(axis=1)
        for size, rows in self._team_rows.items():
            by_row[rows] = np.sort(self._table[rows], axis=1)[:, min(size, len(self._free)) - 1]
        by_job = by_row
        if not self._one_role_each:
            np.maximum.at(by_job := np.full(len(self.jobs), -1.0), self._job_of_row, by_row)
        i = int((by_job + self._put_back).argmin())
        return i if i in self.waiting else next(iter(self.waiting))

    def _follow(self, robots: Iterable[int]) -> bool:
        """Bring these robots' columns up to date. True if any was not."""
        changed = False
        for robot in robots:
            name = self.problem.robots[robot]
            region, time, able = self.draft.whereabouts(name)
            if not able or (name in self._run_of and self._run_of[name] not in self.draft.bookings):
                time = math.inf
            if self._expected[robot] != (region, time):
                changed, self._expected[robot], self._free[robot] = True, (region, time), time
                self._drive[:, robot] = self._drives.starting_at(region, robot)
                self._table[:, robot : robot + 1] = self._score(slice(None), slice(robot, robot + 1))
        return changed

    def _score(self, rows: slice, robots: slice) -> Floats:
        drive = self._drive[rows, robots]
        start = np.maximum(self._free[robots] + drive, self._ready[rows, None])
        scores: Floats = start + drive / self._urgency[rows, None] + self._unfit[rows, robots]
        return scores

    def _roles_of(self, job: Job) -> list[_Role]:
        needs = ((act, self.problem.behavior(act).needs) for act in job.acts)
        return [
            _Role(self.workload.origin(act), act.destination, *need) for act, some in needs for need in some.items()
        ]


class _Drives:
    """The seconds to some origins from wherever a robot may be, worked out for all the likely places at once."""

    def __init__(self, draft: Draft, origins: list[str], jobs: list[Job]) -> None:
        self._problem = problem = draft.problem
        number = {origin: i for i, origin in enumerate(dict.fromkeys(origins))}
        self._origins, self._order = list(number), np.array([number[origin] for origin in origins], dtype=np.intp)
        ends = (act.destination for job in jobs for act in job.acts)
        self._likely = list(dict.fromkeys([*(draft.whereabouts(robot).region for robot in problem.robots), *ends]))
        self._known: dict[int, dict[str, Floats]] = {}  # by mobility, and by where the drive starts

    def starting_at(self, region: str, robot: int) -> Floats:
        if (mobility := self._problem.mobility.item(robot)) not in self._known:
            self._known[mobility] = self._measure(self._likely, robot)
        if region not in self._known[mobility]:
            self._known[mobility] |= self._measure([region], robot)
        return self._known[mobility][region][self._order]

    def _measure(self, regions: list[str], robot: int) -> dict[str, Floats]:
        return dict(zip(regions, self._problem.drive_times(regions, self._origins, [robot]).T, strict=True))


def _detours(problem: Problem, roles: list[_Role]) -> Floats:
    """[role, robot]: how much longer its run's drive takes for the lanes that its type may not take."""
    examples = np.unique(problem.mobility, return_index=True)[1].tolist()
    detours = np.zeros((len(roles), len(examples)))
    for (row, role), (column, robot) in product(enumerate(roles), enumerate(examples) if examples[1:] else ()):
        if (least := problem.travel_time(role.origin, role.destination, problem.speeds.item(robot))) < math.inf:
            detours[row, column] = problem.drive_time(role.origin, role.destination, [robot]) - least
    return detours[:, problem.mobility]


def _unfitness(problem: Problem, actions: list[str]) -> Floats:
    """[role, robot]: infinite where the robot cannot do the action."""
    number = {action: i for i, action in enumerate(dict.fromkeys(actions))}
    able = np.zeros((len(number), len(problem.robots)), dtype=bool)
    for action, i in number.items():
        able[i, problem.capable(action)] = True
    by_action = np.where(able, VERSATILITY_WEIGHT * able.sum(axis=0), math.inf)
    return by_action[np.array([number[action] for action in actions], dtype=np.intp)]
