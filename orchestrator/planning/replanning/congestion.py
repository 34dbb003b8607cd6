"""Other orders and teams for a small plan whose robots would be in each other's way.

Assigners route each robot as if it were alone. This is applied to a round's result, so it holds for all of them.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice

from ..draft import Draft
from ..listing import award_best, awards
from ..precedence import in_turn, precedence_cost
from ..room.timing import Timed
from ..schedule import Award, Move, Schedule

MOST_JOBS = 10
TEAMS_TRIED = 3
EFFORT = 40_000
"""The arrangements that the exact search looks at, times the robots. A count gives the same answer on any machine."""
AN_AWARD = 20
"""About as much work as so many arrangements."""
WORTH_A_CHANGE = 0.02
"""The share of the cost that another plan must save, so that robots do not dither."""


def decongested(draft: Draft) -> Draft:
    """The draft, or one with the same jobs whose tasks complete clearly sooner once robots have to take turns."""
    if not (draft.room and draft.complete and len(draft.bookings) <= MOST_JOBS) or draft.trapped or draft.stuck():
        return draft
    timed = draft.timed()
    if timed is None or not _saves(draft.cost(), timed):
        return draft
    return _Climb(draft, timed).run()


def _saves(cost: tuple[float, float], than: Timed) -> bool:
    return cost < (than.cost.lateness, than.cost.duration * (1 - WORTH_A_CHANGE))


class _Climb:
    """Hill climbing. A neighbour has the same first awards, then some later job with some team, then the rest."""

    def __init__(self, draft: Draft, timed: Timed) -> None:
        self.problem, self.best, self.timed = draft.problem, draft, timed
        self._floor, self._precedence = draft.cost(), precedence_cost(draft)
        self._seen = {repr(draft.schedule)}
        self._passing = self.problem.world.passing
        self._limit = self._passing.effort + EFFORT // len(self.problem.robots)

    def run(self) -> Draft:
        self._offer(Draft.following(self.problem, self.problem.previous, walks=True))
        while _saves(self._floor, self.timed) and any(map(self._offer, self._neighbours(self.best.schedule))):
            pass
        return self.best

    def _offer(self, trial: Draft) -> bool:
        """The drafted cost is a lower bound, which spares most trials their timing."""
        if not trial.complete or trial.trapped or (key := repr(trial.schedule)) in self._seen:
            return False
        self._seen.add(key)
        timed = trial.timed() if _saves(trial.cost(), self.timed) else None
        if timed is None or not timed.saves(WORTH_A_CHANGE, self.timed):
            return False
        if precedence_cost(trial) > self._precedence or in_turn(trial) is not trial:
            return False
        self.best, self.timed = trial, timed
        return True

    def _neighbours(self, schedule: Schedule) -> Iterator[Draft]:
        """All are one draft, which stays as it is once no more are asked for. A move keeps the award that it serves."""
        kept = max([i + 2 for i, decision in enumerate(schedule) if isinstance(decision, Move)], default=0)
        draft = Draft.following(self.problem, schedule[:kept])
        rest = [decision for decision in schedule[kept:] if isinstance(decision, Award)]
        while rest and self._passing.effort < self._limit:
            for first in (one for one in rest if draft.is_due(self.problem.jobs[one.job])):
                yield from self._beginning_with(draft, first, [one for one in rest if one is not first])
            if not draft.award(rest.pop(0)):
                return

    def _beginning_with(self, draft: Draft, first: Award, rest: Sequence[Award]) -> Iterator[Draft]:
        """The rest keep their teams, or get the best bids."""
        job, checkpoint = self.problem.jobs[first.job], draft.checkpoint()
        others = (award for award in islice(awards(draft, job), TEAMS_TRIED) if award != first)
        for award in (first, *others):
            for rebids in (False, True) if rest else (False,):
                if self._passing.effort >= self._limit:
                    return
                self._passing.effort += AN_AWARD * (1 + len(rest))
                if draft.award(award) and all(self._book(draft, one, rebids=rebids) for one in rest):
                    yield draft
                draft.undo(checkpoint)

    def _book(self, draft: Draft, award: Award, *, rebids: bool) -> bool:
        return award_best(draft, self.problem.jobs[award.job]) if rebids else draft.award(award) is not None
