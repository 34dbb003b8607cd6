"""During an alarm, robots drive to parking regions. Any doubt whether one could goes in its favour."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import networkx as nx

from orchestrator.model.atoms import ANY_ROBOT, At
from orchestrator.model.site import Site

from .intervals import Intervals, gaps, union, within
from .timeline import Timeline, Visit
from .verdict import Fault


@dataclass(frozen=True)
class Parking:
    """Finds robots that stand about during an alarm, although nothing keeps them from a parking region."""

    site: Site
    timeline: Timeline
    forbidden: Mapping[At, Intervals]  # while a task or rule that forbids it at any stage is in force
    wanted: Mapping[At, Intervals]  # likewise for a task that asks for it, and so may hold a robot in place
    slack: float

    def faults(self) -> Iterator[Fault]:
        elsewhere = [name for name, region in self.site.regions.items() if not region.parking]
        if len(elsewhere) == len(self.site.regions):
            return
        for start, end in within(self.timeline.alarms, 0, self.timeline.now):
            for region in elsewhere:
                for visit in self.timeline.during(At(ANY_ROBOT, region), start, end):
                    if isinstance(visit, Visit):
                        yield from self._lingering(visit, max(start, visit.arrival), min(end, visit.end))

    def _lingering(self, visit: Visit, start: int, end: int) -> Iterator[Fault]:
        times = self.timeline.times
        if start >= end or times[end] <= times[start] + self.slack:
            return
        for free, until in gaps(self._kept(visit), start, end):
            late = bisect_right(times, times[free] + self.slack, free, until + 1)
            if late <= until and (place := self._place_for(visit.region, free, late)):
                could = f"although it could drive to {place} from t = {times[free]:g}"
                yield Fault(late + 1, f"{visit.who} stays in {visit.region} during an alarm, {could}")
                return

    def _kept(self, visit: Visit) -> Intervals:
        """When it cannot move, is in a run, or may be needed where it is."""
        working = ((period.start, period.end) for period in self.timeline.periods[visit.who])
        needed = (piece for atom, pieces in self.wanted.items() if atom.region == visit.region for piece in pieces)
        return union([*self.timeline.halted[visit.who], *working, *needed])

    def _place_for(self, region: str, start: int, end: int) -> str | None:
        """A parking region with a way there and back that is open all this time, and that no prohibition names."""
        named = {atom.region for atom, pieces in self.forbidden.items() if within(pieces, start, end)}
        clear = nx.subgraph_view(
            self.site.graph,
            filter_node=lambda name: name == region or name not in named,
            filter_edge=lambda one, other: not within(self.timeline.closed[frozenset((one, other))], start, end),
        )
        both_ways: set[str] = nx.descendants(clear, region) & nx.ancestors(clear, region)
        return min((name for name in both_ways if self.site.regions[name].parking), default=None)
