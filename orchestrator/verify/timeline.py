"""What was true when. The physical check writes it; formulas are judged against it."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from dataclasses import dataclass, field
from operator import attrgetter
from typing import NamedTuple

from orchestrator.model.atoms import ANY_ROBOT, Act, At, Atom
from orchestrator.model.capacity import Resource

from .intervals import BEGINNING, NEVER, Intervals


class Member(NamedTuple):
    """A robot in one of a run's teams, and the position at which that team took the run up."""

    name: str
    type: str
    since: int


@dataclass(eq=False, slots=True)
class ObservedRun:
    """A run in the trace: its atom is true from `onset` until `end`."""

    act: Act
    onset: int
    end: int = NEVER
    finished: bool = False
    members: list[Member] = field(default_factory=list)


@dataclass(eq=False, slots=True)
class Visit:
    """A stay of a robot or object in a region: it is bound there from `onset`, and in it from `arrival` to `end`."""

    who: str
    type: str
    is_robot: bool
    region: str
    onset: int
    arrival: int = NEVER
    end: int = NEVER
    chosen: bool = True  # it was sent there, not put or found there
    previous: Visit | None = None  # the one that a robot drove off from

    def presences(self, region: str) -> set[At]:
        """The atoms that this robot or object makes true when it is in a region."""
        names = (self.who, self.type, ANY_ROBOT) if self.is_robot else (self.who, self.type)
        return {At(name, region) for name in names}


Occurrence = ObservedRun | Visit


@dataclass(eq=False, slots=True)
class TeamPeriod:
    """The positions during which one team holds a run."""

    run: ObservedRun
    start: int
    end: int = NEVER


class _IntervalIndex(NamedTuple):
    """An atom's occurrences, grouped by length so that a few long ones do not slow every search down."""

    by_length: dict[int, list[Occurrence]]

    @classmethod
    def of(cls, occurrences: list[Occurrence]) -> _IntervalIndex:
        by_length = defaultdict(list)
        for occurrence in occurrences:
            by_length[4 << ((occurrence.end - occurrence.onset).bit_length() & ~1)].append(occurrence)
        return cls(by_length)

    def during(self, start: int, end: int) -> list[Occurrence]:
        found = []
        for longest, group in self.by_length.items():
            low, high = bisect_left(group, start - longest, key=_ONSET), bisect_left(group, end, key=_ONSET)
            found += [occurrence for occurrence in group[low:high] if occurrence.end > start]
        return found


_ONSET = attrgetter("onset")


@dataclass
class Timeline:
    """Every run, visit, halt, closure and alarm of a trace, as intervals of positions."""

    times: list[float] = field(default_factory=list)  # of each line taken in so far
    halted: dict[str, Intervals] = field(default_factory=lambda: defaultdict(list))  # failed or paused, by robot
    closed: dict[frozenset[str], Intervals] = field(default_factory=lambda: defaultdict(list))  # by a lane's ends
    alarms: Intervals = field(default_factory=list)
    full: dict[Resource, Intervals] = field(default_factory=lambda: defaultdict(list))
    # On a site with capacities: some robot is on a lane or in a run. A trace shows neither the lanes that it holds in
    # advance nor where it is to pass first, so any other robot may be queueing for it.
    queueing: Intervals = field(default_factory=list)
    periods: dict[str, list[TeamPeriod]] = field(default_factory=lambda: defaultdict(list))  # by robot or object
    takeovers: dict[str, list[TeamPeriod]] = field(default_factory=lambda: defaultdict(list))  # resumed, or with a load
    loaded_at_retry: dict[int, list[int]] = field(default_factory=dict)  # the onsets of the runs with a load aboard
    _occurrences: dict[Atom, list[Occurrence]] = field(default_factory=lambda: defaultdict(list))
    _indexes: dict[Atom, _IntervalIndex] = field(default_factory=dict)

    @property
    def now(self) -> int:
        """The position of the line being taken in."""
        return BEGINNING + len(self.times)

    def seconds_since(self, position: int) -> float:
        return self.times[-1] - self.times[position]

    def record(self, occurrence: Occurrence) -> None:
        if isinstance(occurrence, ObservedRun):
            atoms: set[Atom] = {*occurrence.act.patterns()}
        else:
            atoms = {*occurrence.presences(occurrence.region)}
        for atom in atoms:
            self._occurrences[atom].append(occurrence)

    def during(self, atom: Atom, start: int, end: int) -> list[Occurrence]:
        """The atom's occurrences that reach into an interval. Ask only once the recording is over."""
        if atom not in self._indexes:
            self._indexes[atom] = _IntervalIndex.of(self._occurrences[atom])
        return self._indexes[atom].during(start, end)

    def runs(self, act: Act, start: int, end: int) -> list[ObservedRun]:
        """The runs that start in an interval."""
        occurrences = self._occurrences[act]
        chosen = occurrences[bisect_left(occurrences, start, key=_ONSET) : bisect_left(occurrences, end, key=_ONSET)]
        return [occurrence for occurrence in chosen if isinstance(occurrence, ObservedRun)]
