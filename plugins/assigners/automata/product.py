"""The product of the automaton with the robots, explored on demand. A draft stands for the robots' side."""

from __future__ import annotations

import time
from collections.abc import Hashable, Iterator, Sequence
from itertools import islice

from orchestrator.planning.bidding import bid
from orchestrator.planning.draft import Draft
from orchestrator.planning.listing import awards
from orchestrator.planning.problem import Job
from orchestrator.planning.schedule import Award

from .pruned import Pruned

STEPS_PER_JOB = 50
"""A cap on the search that, unlike the one on time, is met at the same point on every machine."""


Checkpoint = tuple[int, int]
"""The draft's checkpoint, and the automaton's state."""


class GaveUp(Exception):
    """The method has no plan. The message says why."""


class Product:
    """One state of the product, which `take` advances and `undo` takes back."""

    def __init__(self, draft: Draft, jobs: Sequence[Job], automaton: Pruned, seconds: float, began: float) -> None:
        self.draft, self.jobs, self.automaton = draft, jobs, automaton
        self.state = 0  # of the automaton
        self.everything = (1 << len(jobs)) - 1
        self.explored = 0
        self._seconds, self._began = seconds, began
        objects = (act.object for job in jobs for act in job.acts if act.object)
        self._movers = [*draft.problem.robots, *dict.fromkeys(objects)]
        self._steps = STEPS_PER_JOB * len(jobs)

    @property
    def position(self) -> Hashable:
        """The state of the product: that of the automaton, and where everyone is."""
        return self.state, tuple([self.draft.whereabouts(who).region for who in self._movers])

    def checkpoint(self) -> Checkpoint:
        return self.draft.checkpoint(), self.state

    def undo(self, checkpoint: Checkpoint) -> None:
        self.draft.undo(checkpoint[0])
        self.state = checkpoint[1]

    def awards(self, job: int) -> Iterator[Award]:
        """Its best teams. A job that the draft has booked by itself is still an edge to take, with that one award."""
        booking = self.draft.bookings.get(self.jobs[job].id)
        return iter([booking.award]) if booking else awards(self.draft, self.jobs[job])

    def take(self, job: int, award: Award) -> bool:
        """Follow one edge, if the robots can."""
        enabled = self.automaton.enabled[self.state] >> job & 1
        if not (enabled and (award.job in self.draft.bookings or self.draft.award(award))):
            return False
        self.state |= 1 << job
        return True

    def count_step(self) -> None:
        if self.explored >= self._steps:
            raise GaveUp(f"it found no plan in {self._steps} states of the product")
        if time.monotonic() - self._began > self._seconds:
            raise GaveUp(f"translation and search took more than {self._seconds:g} s")
        self.explored += 1

    def descend(self, part: int) -> bool:
        """Depth first, until these jobs are awarded. If they cannot be, nothing changes."""
        seen = {self.position}
        stack = [(self.checkpoint(), self._edges(part))]
        while stack and self.state & part != part:
            checkpoint, edges = stack[-1]
            self.undo(checkpoint)
            if (edge := next(edges, None)) is None:
                stack.pop()
                continue
            self.count_step()
            if self.take(*edge) and self.position not in seen:
                seen.add(self.position)
                stack.append((self.checkpoint(), self._edges(part)))
        return bool(stack)

    def _edges(self, part: int) -> Iterator[tuple[int, Award]]:
        """The job that would end soonest first; each with its best team, and only then with others."""
        letters = [job for job in self.automaton.letters(self.state) if part >> job & 1]
        if booked := [job for job in letters if self.jobs[job].id in self.draft.bookings]:
            yield from ((job, award) for job in booked for award in self.awards(job))
            letters = [job for job in letters if job not in booked]
        bids = sorted((offer.end, job, offer.award) for job in letters if (offer := bid(self.draft, self.jobs[job])))
        yield from ((job, award) for _, job, award in bids)
        for _, job, _ in bids:
            yield from ((job, award) for award in islice(self.awards(job), 1, None))
