"""From when a forbidden run or visit is the orchestrator's doing."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import dataclass
from operator import attrgetter
from typing import NamedTuple

from orchestrator.model.atoms import At
from orchestrator.model.site import Site

from .intervals import Intervals, gaps, intersection, union, within
from .timeline import ObservedRun, Occurrence, Timeline, Visit


class Violation(NamedTuple):
    """An unexcused act that makes a forbidden atom true."""

    since: int
    evident: int  # the position of the line that shows it
    deed: str


@dataclass(frozen=True)
class Excuses:
    """Tells what the orchestrator chose from what it did not: older work, and outside events."""

    site: Site
    timeline: Timeline
    slack: float
    forbidden: Mapping[At, Intervals]  # while some task or rule that forbids the presence, at any stage, is in force

    def violation(self, occurrence: Occurrence, onset: int, release: int, last: int) -> Violation | None:
        """For a task in force from `release` to `last`, which counts it from `onset`. None: it is excused."""
        if isinstance(occurrence, ObservedRun):
            return Violation(onset, onset, "a run of it starts") if occurrence.onset > release else None
        free = self._free_from(occurrence.who, release)
        if occurrence.chosen and occurrence.onset > free:
            going = "sets off for" if onset < occurrence.arrival else "arrives in"
            return Violation(onset, onset, f"{occurrence.who} {going} {occurrence.region}")
        start, end = max(free, occurrence.arrival, 0), min(occurrence.end, last)
        if not occurrence.is_robot or start >= end:
            return None
        return min(
            filter(None, (self._work(occurrence, start, end), self._overstay(occurrence, start, end))), default=None
        )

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
        """When the robot cannot move, or has no open lane to a permitted region."""
        shut_in = [(start, end)]
        for neighbour in self.site.graph.successors(visit.region):
            obstacles = (
                self.timeline.closed[frozenset((visit.region, neighbour))],
                self.forbidden.get(At(visit.who, neighbour), []),
                self.forbidden.get(At(visit.type, neighbour), []),
            )
            barred = union(piece for obstacle in obstacles for piece in within(obstacle, start, end))
            if not (shut_in := intersection(shut_in, barred)):
                break
        return union([*shut_in, *within(self.timeline.halted[visit.who], start, end)])
