"""An index from milestones to the jobs that wait for them, so that unbooking reads a large plan only once."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

from orchestrator.planning.agenda import Agenda
from orchestrator.routing.ban_state import Milestone


class Waiters:
    """Shared by an agenda and its copies. So it only grows, and each answer is checked against the copy that asks."""

    def __init__(self, agenda: Agenda) -> None:
        self._agenda = agenda
        self._noted: defaultdict[Milestone, list[str]] = defaultdict(list)

    def note(self, job: str, after: Iterable[Milestone]) -> None:
        """For every wait that is added to the agenda, or to a copy."""
        for milestone in after:
            self._noted[milestone].append(job)

    def of(self, milestones: set[Milestone], agenda: Agenda) -> list[str]:
        """The jobs that wait for any of these, in the order of their ranks."""
        jobs = {job for one in milestones for index in (self._first, self._noted) for job in index.get(one, ())}
        bookings = (agenda.bookings[job] for job in jobs if job in agenda.bookings)
        waiting = sorted((one.start_rank, one.job.id) for one in bookings if not milestones.isdisjoint(one.after))
        return [job for _, job in waiting]

    @cached_property
    def _first(self) -> dict[Milestone, list[str]]:
        """Of the first agenda, which is not edited once it has been copied. Most rounds never ask."""
        index = defaultdict(list)
        for job, booking in self._agenda.bookings.items():
            for milestone in booking.after:
                index[milestone].append(job)
        return index
