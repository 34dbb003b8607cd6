"""Hill climbing on the draft itself, for small problems with what the model leaves out.

That is presences, robots that must make way, and other itineraries for an object.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice, permutations
from typing import NamedTuple

from orchestrator.model.atoms import At
from orchestrator.planning.draft import Draft
from orchestrator.planning.listing import awards
from orchestrator.planning.problem import Problem

from ..scheduling.incumbent import Incumbent
from ..scheduling.rules import merit

LARGEST = 10
EVERY_ORDER = 4
"""With this few jobs, all their orders are tried."""

TEAMS = 3


class Pick(NamedTuple):
    """A job, and which of its bids to take."""

    job: str
    team: int = 0  # how many better bids are passed over


def has_other_itineraries(problem: Problem) -> bool:
    """Some job waits for another only because of the way that was chosen for an object."""
    return any(earlier not in job.after for job in problem.jobs.values() for earlier in job.waits)


def has_unmodelled_bans(problem: Problem) -> bool:
    """It has presences, bans on them, or bans yet to open that the model leaves out or keeps on one side."""
    return any(job.posts for job in problem.jobs.values()) or any(
        any(isinstance(atom, At) for atom in ban.atoms) or (ban.opens and (ban.atoms[1:] or ban.opens != ban.closes))
        for ban in problem.job_bans()
    )


def reorder(incumbent: Incumbent) -> None:
    picks = tuple(map(Pick, incumbent.draft.bookings))
    if not 0 < len(picks) <= LARGEST:
        return
    # An object may leave its planned way only if every job is served: then none can be left behind.
    trials = _Trials(incumbent.problem, free=incumbent.draft.complete)
    tried, best = set[tuple[Pick, ...]](), merit(incumbent.draft)
    while not incumbent.out_of_time():
        neighbour = next((found for found in _neighbours(picks) if found not in tried), None)
        if neighbour is None:
            return
        tried.add(neighbour)
        if (found := merit(trials.draft_of(neighbour))) < best:
            picks, best = neighbour, found
            incumbent.consider(_Trials(incumbent.problem, trials.free).draft_of(picks))


def _neighbours(picks: tuple[Pick, ...]) -> Iterator[tuple[Pick, ...]]:
    """From the back, so that each shares much of its beginning with the last."""
    if len(picks) <= EVERY_ORDER:
        yield from permutations(picks)
    for i in reversed(range(len(picks))):
        head, pick, tail = picks[:i], picks[i], picks[i + 1 :]
        yield from ((*head, Pick(pick.job, team), *tail) for team in range(TEAMS))
        for j in range(len(tail)):
            yield (*head, *tail[: j + 1], pick, *tail[j + 1 :])
            yield (*head, tail[j], pick, *tail[:j], *tail[j + 1 :])


class _Trials:
    """One draft, taken back only as far as the next order differs."""

    def __init__(self, problem: Problem, free: bool) -> None:
        self.draft, self.free = Draft(problem), free
        # Each with the checkpoint after it, and the jobs that are put off by then.
        self._steps: list[tuple[Pick, int, tuple[Pick, ...]]] = []
        self._empty = self.draft.checkpoint()

    def draft_of(self, picks: tuple[Pick, ...]) -> Draft:
        """A job that cannot be booked in its turn is booked as soon as it can be."""
        steps = self._steps
        del steps[next((i for i, step in enumerate(steps) if step[0] != picks[i]), len(steps)) :]
        _, checkpoint, put_off = steps[-1] if steps else (None, self._empty, ())
        self.draft.undo(checkpoint)
        for pick in picks[len(steps) :]:
            put_off = self._catch_up(put_off) if self._book(pick) else (*put_off, pick)
            steps.append((pick, self.draft.checkpoint(), put_off))
        return self.draft

    def _catch_up(self, put_off: tuple[Pick, ...]) -> tuple[Pick, ...]:
        while booked := next(filter(self._book, put_off), None):
            put_off = tuple(pick for pick in put_off if pick != booked)
        return put_off

    def _book(self, pick: Pick) -> bool:
        if pick.job in self.draft.bookings:  # by the draft itself
            return True
        job = self.draft.problem.jobs[pick.job]
        offers = awards(self.draft, job) if self.free or self.draft.is_due(job) else iter(())
        return any(map(self.draft.award, islice(offers, pick.team, None)))
