"""Assigner `tbcn`: the time-bound contract net of Liu, Guo, Bao and Li."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from orchestrator.hookspecs import Assigner, hookimpl
from orchestrator.planning.bidding import Bid, bid
from orchestrator.planning.draft import Draft
from orchestrator.planning.listing import DueJobs
from orchestrator.planning.problem import Job, Problem


@hookimpl
def posetfleet_assigners() -> dict[str, Callable[[], Assigner]]:
    return {"tbcn": TimeBoundContractNet}


class TimeBoundContractNet:
    """The paper's auction: keeps what still holds, then awards the most efficient bid, one at a time."""

    def assign(self, problem: Problem, budget: float) -> Draft:
        # Step 1: an assignment that the new poset contradicts is dropped, and so is all that waits for it.
        auction = Auction(Draft.following(problem, problem.kept, walks=True))
        auction.run()
        return auction.draft


class Auction:
    """The paper's steps 2 and 3: collect a bid for each job that is due, and award the most efficient.

    An award can only make its own robots later, so a standing bid is a bound on what the job can still offer. Only
    the leading bid is asked for again, until it is one that no award has touched.
    """

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.jobs = draft.pending()
        self.slot = {job.id: i for i, job in enumerate(self.jobs)}
        self.bids: dict[int, tuple[Bid, int]] = {}  # with the number of awards that had been made by then
        self.elapsed = np.full(len(self.jobs), np.inf)
        self.work = np.zeros(len(self.jobs))
        self.due = DueJobs(draft, self.jobs)
        self.under_bans = _under_bans(draft.problem)
        self.last_used: dict[str, int] = {}
        self.work_done = sum((b.end - b.start) * sum(map(len, b.award.teams)) for b in draft.bookings.values())

    def run(self) -> None:
        for i, job in enumerate(self.jobs):
            if job.run and job.run.team and self.draft.is_due(job) and self.invite(i):
                self.award(i)  # a team on its way is only missed by the other bids
        while self.invite_all(self.due.new()) or self.bids or self.invite_all(self.due.retry()):
            if not self.bids:
                continue
            if self.jobs[leader := self.most_efficient()].id in self.draft.bookings:  # by the draft itself
                self.withdraw(leader)
            elif self.is_current(leader):
                self.award(leader)
            else:
                self.invite(leader)

    def most_efficient(self) -> int:
        """By η: the robot-seconds of work that the plan would hold, over the time that would have elapsed."""
        efficiency = (self.work_done + self.work + 1e-9) / (self.elapsed + 1e-9)
        return int(efficiency.argmax())

    def is_current(self, i: int) -> bool:
        offer, made_at = self.bids[i]
        job, awards = self.jobs[i], len(self.draft.bookings)
        touched = [*offer.robots, *(act.object for act in job.acts if act.object)]
        stale = job.id in self.under_bans or any(self.last_used.get(who, -1) > made_at for who in touched)
        return made_at == awards or not stale

    def invite(self, i: int) -> bool:
        offer = bid(self.draft, self.jobs[i])
        if offer is None:
            self.withdraw(i)
            self.due.put_off(self.jobs[i])
            return False
        self.bids[i] = offer, len(self.draft.bookings)
        self.elapsed[i], self.work[i] = offer.end - self.draft.problem.now, offer.work
        return True

    def invite_all(self, jobs: list[Job]) -> bool:
        for job in jobs:
            if self.slot[job.id] not in self.bids:
                self.invite(self.slot[job.id])
        return bool(jobs)

    def withdraw(self, i: int) -> None:
        self.bids.pop(i, None)
        self.elapsed[i] = np.inf

    def award(self, i: int) -> None:
        draft, job, (offer, made_at) = self.draft, self.jobs[i], self.bids[i]
        self.withdraw(i)
        if draft.award(offer.award) is None:
            if made_at < len(draft.bookings):
                self.invite(i)
            else:
                self.due.put_off(job)
            return
        self.work_done += offer.work
        for who in (*offer.robots, *(act.object for act in job.acts if act.object)):
            self.last_used[who] = len(draft.bookings)


def _under_bans(problem: Problem) -> set[str]:
    """The jobs that open a ban, or have a run that one speaks of. Any award can change their bids."""
    bans = problem.job_bans()
    banned = {atom for ban in bans if not ban.on_starts for atom in ban.atoms}
    named = {job.id for job in problem.jobs.values() for act in job.acts if not banned.isdisjoint(act.patterns())}
    return named | {ban.opens for ban in bans if ban.opens}
