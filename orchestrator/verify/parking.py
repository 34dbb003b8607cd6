"""During an alarm, robots drive to parking regions. Any doubt whether one could goes in its favour."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping, Set
from dataclasses import dataclass, field
from functools import cached_property

import networkx as nx

from orchestrator.model.atoms import ANY_ROBOT, At

from .intervals import Interval, Intervals, gaps, union, within
from .lanes import Ways
from .timeline import Timeline, Visit
from .verdict import Fault


@dataclass(frozen=True)
class Parking:
    """Finds robots that stand about during an alarm, although nothing keeps them from a parking region."""

    ways: Ways
    timeline: Timeline
    forbidden: Mapping[At, Intervals]  # while a task or rule that forbids it at any stage is in force
    wanted: Mapping[At, Intervals]  # likewise for a task that asks for it, and so may hold a robot in place
    slack: float
    _answers: dict[tuple[str, frozenset[str], int, int], dict[str, str]] = field(default_factory=dict)

    @cached_property
    def _places(self) -> set[str]:
        return {name for name, region in self.ways.site.regions.items() if region.parking}

    @cached_property
    def _vacancies(self) -> list[int]:
        """The positions at which a full region, lane or zone gets room."""
        return sorted({end for pieces in self.timeline.full.values() for _, end in pieces})

    def faults(self) -> Iterator[Fault]:
        if not self._places:
            return
        elsewhere = [name for name in self.ways.site.regions if name not in self._places]
        for start, end in within(self.timeline.alarms, 0, self.timeline.now):
            for region in elsewhere:
                for visit in self.timeline.during(At(ANY_ROBOT, region), start, end):
                    if isinstance(visit, Visit):
                        yield from self._lingering(visit, max(start, visit.arrival), min(end, visit.end))

    def _lingering(self, visit: Visit, start: int, end: int) -> Iterator[Fault]:
        times = self.timeline.times
        if start >= end or times[end] <= times[start] + self.slack:
            return
        for free, until in self._chances(visit, start, end):
            late = bisect_right(times, times[free] + self.slack, free, until + 1)
            if late <= until and (place := self._place_for(visit, free, late)):
                could = f"although it could drive to {place} from t = {times[free]:g}"
                yield Fault(late + 1, f"{visit.who} stays in {visit.region} during an alarm, {could}")
                return

    def _chances(self, visit: Visit, start: int, end: int) -> Iterator[Interval]:
        """The stretches in which it is free to go, each also from every position at which a way may have cleared."""
        for free, until in gaps(self._kept(visit, start, end), start, end):
            cleared = self._vacancies[bisect_right(self._vacancies, free) : bisect_left(self._vacancies, until)]
            yield from ((position, until) for position in (free, *cleared))

    def _kept(self, visit: Visit, start: int, end: int) -> Intervals:
        """When it cannot move, is in a run, may be queueing, or may be needed where it is."""
        working = ((period.start, period.end) for period in self.timeline.periods[visit.who])
        needed = (piece for atom, pieces in self.wanted.items() if atom.region == visit.region for piece in pieces)
        return union([*self.timeline.halted[visit.who], *working, *needed, *within(self.timeline.queueing, start, end)])

    def _place_for(self, visit: Visit, start: int, end: int) -> str | None:
        """A parking region with a way there and back that is open all this time, and that no prohibition names.

        The way there also has room.
        """
        named = {atom.region for atom, pieces in self.forbidden.items() if within(pieces, start, end)}
        question = visit.type, frozenset(named - {visit.region}), start, end
        if question not in self._answers:  # robots that stand through the same time all ask it
            self._answers[question] = self._places_by_region(*question)
        return self._answers[question].get(visit.region)

    def _places_by_region(self, robot_type: str, named: Set[str], start: int, end: int) -> dict[str, str]:
        def is_open(ends: tuple[str, str]) -> bool:
            return named.isdisjoint(ends) and not within(self.timeline.closed.get(frozenset(ends), []), start, end)

        def has_room(origin: str, destination: str) -> bool:
            return not any(
                within(self.timeline.full[one], start, end) for one in self.ways.entered(origin, destination)
            )

        clear: nx.DiGraph[str] = nx.DiGraph(ends for ends in self.ways.of_type(robot_type).edges if is_open(ends))
        found: dict[str, str] = {}
        for both_ways in nx.strongly_connected_components(clear):
            queue = sorted(both_ways & self._places)
            found |= {place: place for place in queue}
            for region in queue:
                for before in clear.predecessors(region):
                    if before in both_ways and before not in found and has_room(before, region):
                        found[before] = found[region]
                        queue.append(before)
        return found
