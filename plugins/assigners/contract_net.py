"""Assigner `contract-net`: the classical auction, first come, first served."""

from __future__ import annotations

import heapq
import math
from collections.abc import Callable, Iterable

from orchestrator.hookspecs import Assigner, hookimpl
from orchestrator.planning.booking.matching import first_matching
from orchestrator.planning.draft import Draft
from orchestrator.planning.listing import ShutOut, award_best
from orchestrator.planning.problem import Job, Problem
from orchestrator.planning.schedule import Award


@hookimpl
def posetfleet_assigners() -> dict[str, Callable[[], Assigner]]:
    return {"contract-net": ContractNet}


class ContractNet:
    """The classical auction: subtasks in order of arrival, each to the able robots that can be there soonest."""

    def assign(self, problem: Problem, budget: float) -> Draft:
        draft = Draft.following(problem, problem.kept, walks=True)
        arrivals, shut_out = _Arrivals(draft), ShutOut(draft)
        arrivals.add(draft.pending())
        while job := arrivals.first() or arrivals.add(shut_out.sweep()).first():
            nearest = _nearest(draft, job)
            # Plain distances know nothing of bans and presences. Where one of those objects, routed bids decide.
            if (nearest and draft.award(nearest)) or award_best(draft, job):
                followers = [problem.jobs[name] for name in problem.followers[job.id]]
                arrivals.add(shut_out.let_in_by(job) + followers)
            else:
                shut_out.add(job)
        return draft


class _Arrivals:
    """A subtask arrives when its orders let it start and its objects are free. Of those that tie, the oldest task's."""

    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._rank = {name: rank for rank, name in enumerate(draft.problem.jobs)}
        self._queue: list[tuple[float, int, int, str]] = []

    def add(self, jobs: Iterable[Job]) -> _Arrivals:
        draft = self._draft
        for job in jobs:
            if draft.is_due(job) and (ordered := draft.progress.earliest(job)):
                time = max(
                    [ordered.time, *(draft.forecast.leave_gate(act.object).time for act in job.acts if act.object)]
                )
                age = 0 if job.run else min(draft.problem.tasks[name].number for name in job.tasks)
                heapq.heappush(self._queue, (time, age, self._rank[job.id], job.id))
        return self

    def first(self) -> Job | None:
        while self._queue:
            if (name := heapq.heappop(self._queue)[-1]) not in self._draft.bookings:
                return self._draft.problem.jobs[name]
        return None


def _nearest(draft: Draft, job: Job) -> Award | None:
    """Each able robot bids the time at which it could be there, and the lowest bids that make up the teams win."""
    problem, forecast, acts = draft.problem, draft.forecast, draft.acts(job)
    if not acts or job.posts or (job.run and job.run.team):
        return None
    roles = [(i, action, count) for i, act in enumerate(acts) for action, count in problem.behavior(act).needs.items()]
    counts, bids = [count for _, _, count in roles], []
    for role, (i, action, _) in enumerate(roles):
        able = problem.capable(action)
        metres = problem.distances.metres_to(acts[i].origin or "")[forecast.position[able]]
        times = forecast.free[able] + metres / problem.speeds[able]
        lowest = times.argsort(kind="stable")[: sum(counts)]
        bids += [(float(times[k]), role, int(able[k])) for k in lowest if times[k] < math.inf]
    if (won := first_matching([(role, robot) for _, role, robot in sorted(bids)], counts)) is None:
        return None
    teams: list[dict[str, str]] = [{} for _ in acts]
    for robot, role in sorted(won[0].items()):
        teams[roles[role][0]][problem.robots[robot]] = roles[role][1]
    return Award(job.id, tuple(teams))
