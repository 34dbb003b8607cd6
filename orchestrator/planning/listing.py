"""List scheduling: award jobs in a given order of preference, each to the team that bids best."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice

from orchestrator.state.bans import LiveBan

from .bidding import bid
from .draft import Draft
from .problem import Job
from .schedule import Award

TEAMS_TRIED = 4
TEAMS_TRIED_FOR_ROOM = 24
"""On a small site with capacities, where the nearest robots may be the ones that cannot get through."""


def awards(draft: Draft, job: Job, most: int = TEAMS_TRIED) -> Iterator[Award]:
    """The best bid, then the best without one of its robots, and so on."""
    queue: list[frozenset[str]] = [frozenset()]
    found: list[Award] = []
    most = max(most, TEAMS_TRIED_FOR_ROOM) if draft.room and most == TEAMS_TRIED else most
    for without in queue:
        offer = bid(draft, job, sorted(without))
        if offer and offer.award not in found:
            found.append(offer.award)
            yield offer.award
            if len(found) == most:
                return
            queue += [wider for robot in offer.robots if (wider := without | {robot}) not in queue]


def award_best(draft: Draft, job: Job) -> bool:
    """Book a job with the first of its `awards` that the draft accepts. True if it is booked, now or before."""
    if job.run and job.run.team and not draft.problem.bans.all:  # it has its team, and no ban could object
        return job.id in draft.bookings or bool(draft.award(Award(job.id, (dict(job.run.team),))))
    return job.id in draft.bookings or any(draft.award(award) for award in awards(draft, job))


class DueJobs:
    """Tells an assigner which jobs are worth a bid as its draft grows. An `undo` of the draft makes it useless.

    It reads the draft's bookings, so it also notices those that the draft has made by itself.
    """

    def __init__(self, draft: Draft, jobs: Iterable[Job]) -> None:
        self._draft, self._wanted = draft, {job.id: job for job in jobs}
        self._untold = list(self._wanted)
        self._seen = len(draft.bookings)
        self._put_off: dict[str, None] = {}
        self._barred_by: dict[LiveBan, list[str]] = {}
        self._retried_at = -1

    def new(self) -> list[Job]:
        """Those that have fallen due since the last call, and those put off that a booking may have let in."""
        bookings, names, self._untold = self._draft.bookings, self._untold, []
        for booking in reversed(list(islice(reversed(bookings.values()), len(bookings) - self._seen))):
            names += self._let_in_by(booking.job)
            names += self._draft.problem.followers[booking.job.id]
        self._seen = len(bookings)
        return self._due(names)

    def put_off(self, job: Job) -> None:
        """It is due but cannot be booked yet. Call this right after the bid or award that failed."""
        self._put_off[job.id] = None
        for ban in self._draft.forecast.ban_state.refusals:
            self._barred_by.setdefault(ban, []).append(job.id)

    def retry(self) -> list[Job]:
        """For when nothing else is left: all that were put off, unless nothing has been booked since the last call."""
        booked = len(self._draft.bookings)
        progress, self._retried_at = self._retried_at < booked, booked
        return self._due(self._take(list(self._put_off))) if progress else []

    def _let_in_by(self, booked: Job) -> list[str]:
        if booked.run:  # its team is free again
            return self._take(list(self._put_off))
        closing = self._draft.problem.bans.closing.get(booked.subtask, ())
        return self._take([name for ban in closing for name in self._barred_by.pop(ban, ())])

    def _take(self, names: list[str]) -> list[str]:
        taken = [name for name in dict.fromkeys(names) if name in self._put_off]
        for name in taken:
            del self._put_off[name]
        return taken

    def _due(self, names: list[str]) -> list[Job]:
        draft, wanted = self._draft, self._wanted
        jobs = (wanted[name] for name in dict.fromkeys(names) if name in wanted and name not in draft.bookings)
        return [job for job in jobs if draft.is_due(job)]


def fill(draft: Draft, jobs: Sequence[Job], key: Callable[[Job], tuple[float, ...]] = lambda _: ()) -> Draft:
    """Award what can be of these jobs: of those that are due, the one with the least key, and then the first.

    A key is taken when its job falls due. A job that is refused is tried again when something may have let it in.
    """
    slot, due = {job.id: i for i, job in enumerate(jobs)}, DueJobs(draft, jobs)
    queue: list[tuple[tuple[float, ...], int]] = []
    while (arrived := due.new()) or queue or (arrived := due.retry()):
        for job in arrived:
            heapq.heappush(queue, (key(job), slot[job.id]))
        if not award_best(draft, job := jobs[heapq.heappop(queue)[1]]):
            due.put_off(job)
    return draft
