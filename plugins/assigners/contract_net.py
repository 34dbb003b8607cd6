"""Assigner `contract-net`: the classical auction, first come, first served."""

from __future__ import annotations

import heapq
import math
from collections.abc import Callable

from orchestrator.hookspecs import Assigner, hookimpl
from orchestrator.planning.draft import Draft
from orchestrator.planning.listing import DueJobs, award_best
from orchestrator.planning.matching import first_matching
from orchestrator.planning.problem import Job, Problem
from orchestrator.planning.schedule import Award


@hookimpl
def posetfleet_assigners() -> dict[str, Callable[[], Assigner]]:
    return {"contract-net": ContractNet}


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
    """Each able robot bids the time at which it could be there, and the teams that are complete soonest win."""
    problem, acts = draft.problem, draft.acts(job)
    if not acts or job.posts or (job.run and job.run.team):
        return None
    roles = [(i, action, count) for i, act in enumerate(acts) for action, count in problem.behavior(act).needs.items()]
    counts, arrivals = [count for _, _, count in roles], [draft.arrivals(act.origin or "") for act in acts]
    bids = []
    for role, (i, action, _) in enumerate(roles):
        able = problem.eligible(job, i, action)
        times = arrivals[i][able]
        lowest = times.argsort(kind="stable")[: sum(counts)]
        bids += [(times.item(k), role, able.item(k)) for k in lowest if times[k] < math.inf]
    if (won := first_matching([(role, robot) for _, role, robot in sorted(bids)], counts)) is None:
        return None
    teams: list[dict[str, str]] = [{} for _ in acts]
    for robot, role in sorted(won[0].items()):
        i, action, _ = roles[role]
        teams[i][problem.robots[robot]] = action
    return Award(job.id, tuple(teams))
