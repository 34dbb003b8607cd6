"""The auction. It is imported only when chosen, since SciPy's optimisers are slow to import."""

from __future__ import annotations

import heapq
import math

import numpy as np
from scipy.optimize import linear_sum_assignment

from orchestrator.planning.draft import Draft
from orchestrator.planning.listing import DueJobs, award_best
from orchestrator.planning.problem import Job, Problem
from orchestrator.planning.schedule import Award


class ContractNet:
    """The classical auction: subtasks in order of arrival, each to the able robots that can be there soonest."""

    def assign(self, problem: Problem, budget: float) -> Draft:
        draft = Draft.following(problem, problem.kept, walks=True)
        jobs = draft.pending()
        slot, due = {job.id: i for i, job in enumerate(jobs)}, DueJobs(draft, jobs)
        queue: list[tuple[float, int, int]] = []
        while (arrived := due.new()) or queue or (arrived := due.retry()):
            for job in arrived:
                heapq.heappush(queue, (*_arrival(draft, job), slot[job.id]))
            job = jobs[heapq.heappop(queue)[-1]]
            nearest = _nearest(draft, job)
            # Plain distances know nothing of bans and presences. Where one of those objects, routed bids decide.
            if not ((nearest and draft.award(nearest)) or award_best(draft, job)):
                due.put_off(job)
        return draft


def _arrival(draft: Draft, job: Job) -> tuple[float, int]:
    """A subtask arrives when its orders let it start and its objects are free. Of those that tie, the oldest task's."""
    time = draft.earliest(job)
    age = 0 if job.run else min(draft.problem.tasks[name].number for name in job.tasks)
    return math.inf if time is None else time, age


def _nearest(draft: Draft, job: Job) -> Award | None:
    """Each able robot bids the time at which it could be there, and the lowest bids that make up the teams win."""
    problem, acts = draft.problem, draft.acts(job)
    if not acts or job.posts or (job.run and job.run.team):
        return None
    places = [(i, a) for i, act in enumerate(acts) for a, n in problem.behavior(act).needs.items() for _ in range(n)]
    arrivals = [draft.arrivals(act.origin or "") for act in acts]
    bids = np.full((len(places), len(problem.robots)), math.inf)
    for row, (i, action) in zip(bids, places, strict=True):
        able = problem.capable(action)
        row[able] = arrivals[i][able]
    try:
        rows, robots = linear_sum_assignment(bids)
    except ValueError:  # no team can get there
        return None
    teams: list[dict[str, str]] = [{} for _ in acts]
    for robot, row in sorted(zip(robots.tolist(), rows.tolist(), strict=True)):
        teams[places[row][0]][problem.robots[robot]] = places[row][1]
    return Award(job.id, tuple(teams))
