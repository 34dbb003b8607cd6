"""From when a forbidden run or visit is the orchestrator's doing."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import dataclass
from operator import attrgetter
from typing import NamedTuple

from orchestrator.model.atoms import At
from orchestrator.model.site import Site

from .stretches import Stretches, gaps, intersection, union, within
from .timeline import Execution, Spell, Timeline, Visit


class Offence(NamedTuple):
    since: int
    evident: int  # the position of the line that shows it
    deed: str


@dataclass(frozen=True)
class Excuses:
    site: Site
    timeline: Timeline
    slack: float
    forbidden: Mapping[At, Stretches]  # while some task or rule that forbids the presence, at any stage, is in force

    def offence(self, spell: Spell, onset: int, release: int, last: int) -> Offence | None:
        """For a task in force from `release` to `last`, which counts the spell from `onset`. None: it is excused."""
        if isinstance(spell, Execution):
            return Offence(onset, onset, "a run of it starts") if spell.onset > release else None
        free = self._free_from(spell.who, release)
        if spell.chosen and spell.onset > free:
            going = "sets off for" if onset < spell.arrival else "arrives in"
            return Offence(onset, onset, f"{spell.who} {going} {spell.region}")
        start, end = max(free, spell.arrival, 0), min(spell.end, last)
        if not spell.is_robot or start >= end:
            return None
        return min(filter(None, (self._work(spell, start, end), self._loitering(spell, start, end))), default=None)

    def _free_from(self, who: str, release: int) -> int:
        """When it has done its part in the runs that were under way at the release."""
        stints = self.timeline.stints[who]
        index = bisect_right(stints, release, key=attrgetter("end"))
        candidates = [*stints[index : index + 1], *self.timeline.takeovers[who]]
        return max([release, *(stint.end for stint in candidates if stint.run.onset < release)])

    def _work(self, visit: Visit, start: int, end: int) -> Offence | None:
        stints = self.timeline.stints[visit.who]
        index = bisect_right(stints, start, key=attrgetter("start"))
        if index == len(stints) or (position := stints[index].start) > end:
            return None
        return Offence(position, position, f"{visit.who} starts work in {visit.region} instead of leaving")

    def _loitering(self, visit: Visit, start: int, end: int) -> Offence | None:
        times = self.timeline.times
        if times[end] <= times[start] + self.slack:
            return None
        for able, until in gaps(self._held(visit, start, end), start, end):
            late = bisect_right(times, times[able] + self.slack, able, until + 1)
            if late <= until:  # time ran out between two lines
                deed = f"{visit.who} stays in {visit.region} although it could leave from t = {times[able]:g}"
                return Offence(late - 1, late, deed)
        return None

    def _held(self, visit: Visit, start: int, end: int) -> Stretches:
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
