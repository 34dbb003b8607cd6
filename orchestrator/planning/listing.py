"""List scheduling: award jobs in a given order of preference, each to the team that bids best."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterable, Iterator, Sequence

from orchestrator.state.bans import LiveBan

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


class ShutOut:
    """Jobs that are due but cannot be booked yet, each with the bans that barred it."""

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self._jobs: dict[str, Job] = {}
        self._barred_by: dict[LiveBan, list[str]] = {}
        self._swept_at = -1

    def add(self, job: Job) -> None:
        """Right after the bid or award that failed."""
        self._jobs[job.id] = job
        for ban in self.draft.forecast.ban_state.refusals:
            self._barred_by.setdefault(ban, []).append(job.id)

    def let_in_by(self, booked: Job) -> list[Job]:
        """Those that are worth another try, now that this job is booked."""
        if booked.run:  # its team is free again
            return self._take(list(self._jobs))
        closing = self.draft.problem.bans.closing.get(booked.subtask, ())
        return self._take([name for ban in closing for name in self._barred_by.pop(ban, ())])

    def sweep(self) -> list[Job]:
        """All of them, when nothing else is left to award, unless nothing has been awarded since the last sweep."""
        progress, self._swept_at = self._swept_at < len(self.draft.bookings), len(self.draft.bookings)
        return self._take(list(self._jobs)) if progress else []

    def _take(self, names: list[str]) -> list[Job]:
        return [self._jobs.pop(name) for name in names if name in self._jobs]


def fill(draft: Draft, jobs: Sequence[Job], key: Callable[[Job], tuple[float, ...]] = lambda _: ()) -> Draft:
    """Award what can be of these jobs: of those that are due, the one with the least key, and then the first.

    A key is taken when its job falls due. A job that is shut out is tried again when something may have let it in.
    """
    slot, shut_out = {job.id: i for i, job in enumerate(jobs)}, ShutOut(draft)

    def ranked(some: Iterable[Job]) -> list[tuple[tuple[float, ...], int]]:
        wanted = (job for job in some if job.id in slot and job.id not in draft.bookings and draft.is_due(job))
        return sorted((key(job), slot[job.id]) for job in wanted)

    due = ranked(jobs)
    while due or (due := ranked(shut_out.sweep())):
        job = jobs[heapq.heappop(due)[1]]
        if not award_best(draft, job):
            shut_out.add(job)
            continue
        followers = (draft.problem.jobs[name] for name in draft.problem.followers[job.id])
        for entry in ranked((*shut_out.let_in_by(job), *followers)):
            heapq.heappush(due, entry)
    return draft
