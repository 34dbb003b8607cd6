"""List scheduling: award jobs in a given order of preference, each to the team that bids best."""

from __future__ import annotations

import heapq
from collections.abc import Iterator, Sequence

from .bidding import bid
from .draft import Draft
from .problem import Job
from .schedule import Award

TEAMS_TRIED = 4


def awards(draft: Draft, job: Job, most: int = TEAMS_TRIED) -> Iterator[Award]:
    """The best bid, then the best without one of its robots, and so on."""
    queue: list[frozenset[str]] = [frozenset()]
    found: list[Award] = []
    for without in queue:
        offer = bid(draft, job, sorted(without))
        if offer and offer.award not in found:
            found.append(offer.award)
            yield offer.award
            if len(found) == most:
                return
            queue += [wider for robot in offer.robots if (wider := without | {robot}) not in queue]


def award_best(draft: Draft, job: Job) -> bool:
    return any(draft.award(award) for award in awards(draft, job))


def fill(draft: Draft, order: Sequence[Job]) -> Draft:
    """Award what can be of these jobs. One that is shut out is tried again when something may have let it in."""
    rank = {job.id: i for i, job in enumerate(order)}
    due = [i for i, job in enumerate(order) if job.id not in draft.bookings and draft.is_due(job)]
    shut_out: list[int] = []
    progress = False
    while due:
        job = order[heapq.heappop(due)]
        if not award_best(draft, job):
            shut_out.append(rank[job.id])
        else:
            progress = True
            for later in draft.problem.followers[job.id]:
                if later in rank and later not in draft.bookings and draft.is_due(order[rank[later]]):
                    heapq.heappush(due, rank[later])
        if shut_out and progress and (not due or job.run or job.subtask in draft.problem.constraints.closing):
            due, shut_out, progress = sorted(due + shut_out), [], False
    return draft
