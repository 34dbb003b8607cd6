"""Decides whether, and from when, the orchestrator is responsible for a forbidden run or visit."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Set
from dataclasses import dataclass
from operator import attrgetter
from typing import NamedTuple

from orchestrator.model.atoms import At

from .exits import Exits
from .intervals import Intervals, gaps, union, within
from .timeline import ObservedRun, Occurrence, Timeline, Visit


class Violation(NamedTuple):
    """An unexcused act that makes a forbidden atom true."""

    since: int
    evident: int  # the position of the line that shows it
    deed: str


@dataclass(frozen=True)
class Excuses:
    """Tells the orchestrator's own violations from those excused by older work or by outside events."""

    timeline: Timeline
    exits: Exits
    slack: float

    def violation(
        self, occurrence: Occurrence, onset: int, release: int, last: int, forbidden: Set[At]
    ) -> Violation | None:
        """For a task in force from `release` to `last`, which counts the occurrence from `onset`. None: it is excused.

        `forbidden` are the presences that the prohibition in question forbids outright.
        """
        if isinstance(occurrence, ObservedRun):
            return Violation(onset, onset, "a run of it starts") if occurrence.onset > release else None
        free = self._free_from(occurrence.who, release)
        if not self._unavoidable(occurrence, free, last, forbidden):
            going = "sets off for" if onset < occurrence.arrival else "arrives in"
            return Violation(onset, onset, f"{occurrence.who} {going} {occurrence.region}")
        return self._failure_to_leave(occurrence, free, last)

    def _unavoidable(self, visit: Visit, free: int, last: int, forbidden: Set[At]) -> bool:
        """It was not chosen while the robot was free, or it lies on the way out of a visit that was not."""
        while visit.chosen and visit.onset > free:
            previous = visit.previous
            if not (previous and self.exits.is_way_out(previous, visit.region, forbidden)):
                return False
            if self._failure_to_leave(previous, free, last):
                return False
            visit = previous
        return True

    def _failure_to_leave(self, visit: Visit, free: int, last: int) -> Violation | None:
        start, end = max(free, visit.arrival, 0), min(visit.end, last)
        if not visit.is_robot or start >= end:
            return None
        return min(filter(None, (self._work(visit, start, end), self._overstay(visit, start, end))), default=None)

    def _free_from(self, who: str, release: int) -> int:
        """When it has done its part in the runs that were under way at the release."""
        periods = self.timeline.periods[who]
        index = bisect_right(periods, release, key=attrgetter("end"))
        candidates = [*periods[index : index + 1], *self.timeline.takeovers[who]]
        return max([release, *(period.end for period in candidates if period.run.onset < release)])

    def _work(self, visit: Visit, start: int, end: int) -> Violation | None:
        periods = self.timeline.periods[visit.who]
        index = bisect_right(periods, start, key=attrgetter("start"))
        if index == len(periods) or (position := periods[index].start) > end:
            return None
        return Violation(position, position, f"{visit.who} starts work in {visit.region} instead of leaving")

    def _overstay(self, visit: Visit, start: int, end: int) -> Violation | None:
        times = self.timeline.times
        if times[end] <= times[start] + self.slack:
            return None
        for able, until in gaps(self._held(visit, start, end), start, end):
            late = bisect_right(times, times[able] + self.slack, able, until + 1)
            if late <= until:  # time ran out between two lines
                deed = f"{visit.who} stays in {visit.region} although it could leave from t = {times[able]:g}"
                return Violation(late - 1, late, deed)
        return None

    def _held(self, visit: Visit, start: int, end: int) -> Intervals:
        """When the robot cannot move, may be queueing, or has no open lane with room to a permitted region."""
        halted, queueing = (
            within(one, start, end) for one in (self.timeline.halted[visit.who], self.timeline.queueing)
        )
        return union([*self.exits.shut_in(visit, start, end, or_full=True), *halted, *queueing])
