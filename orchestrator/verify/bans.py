"""Where a prohibition is false within one task's interval of the trace, and where that has no excuse."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Set
from functools import reduce
from typing import NamedTuple

from orchestrator.logic.formula import And, Formula, Literal, Or, children, walk
from orchestrator.model.atoms import At, Atom

from .excuses import Excuses, Violation
from .intervals import Intervals, around, intersection, union
from .timeline import ObservedRun, Occurrence, Visit

Goals = Set[At] | None
"""The presences that end an until. Setting off for any other region is as bad as being in it.

None: only arrivals count, since the prohibition is not a standing one.
"""

_Found = dict[Formula, list[tuple[int, Occurrence]]]  # for each literal: its occurrences, and from when each counts


class Breach(NamedTuple):
    """An interval in which one run or visit makes a prohibition false with no excuse."""

    start: int
    end: int
    onset: int  # from when that run or visit counts. It is earlier than `start` if it was excused at first


class Bans:
    """Evaluates prohibitions over the positions from `first` to `last`."""

    def __init__(self, excuses: Excuses, first: int, last: int) -> None:
        self.excuses, self.first, self.last = excuses, first, last
        self.violations: dict[tuple[Violation, Atom], None] = {}  # all that were met, to word a fault with

    def false(self, ban: Formula, goals: Goals) -> Intervals:
        """Where it is false, for whatever reason."""
        nodes = list(walk(ban))
        return self._falsity(nodes, self._find(nodes, goals, self.first, self.last + 1))[ban]

    def broken(self, ban: Formula, goals: Goals) -> Intervals:
        """Where it is false with no excuse."""
        return union((breach.start, breach.end) for breach in self.breaches(ban, goals))

    def breaches(self, ban: Formula, goals: Goals) -> Iterator[Breach]:
        nodes = list(walk(ban))
        return self._blame(nodes, self._find(nodes, goals, self.first, self.last + 1))

    def broken_despite(self, ban: Formula, goals: Goals, runs: Set[ObservedRun], start: int, end: int) -> Intervals:
        """Where it is broken, right only from `start` to `end`, if some runs do not count against it."""
        nodes = list(walk(ban))
        present = self._find(nodes, goals, start, end, runs)
        # Whether these are to blame depends on what else was true when they began.
        earliest = min((onset for occurrences in present.values() for onset, _ in occurrences), default=start)
        found = self._find(nodes, goals, max(self.first, min(start, earliest)), end, runs)
        return union((breach.start, breach.end) for breach in self._blame(nodes, found))

    def _find(
        self, nodes: list[Formula], goals: Goals, start: int, end: int, exempt: Collection[Occurrence] = ()
    ) -> _Found:
        during, end = self.excuses.timeline.during, min(end, self.last + 1)
        return {
            node: [
                (onset, occurrence)
                for occurrence in during(node.atom, start, end)
                if occurrence not in exempt and (onset := _onset(occurrence, goals)) < end
            ]
            for node in nodes
            if isinstance(node, Literal)
        }

    def _falsity(self, nodes: list[Formula], found: _Found) -> dict[Formula, Intervals]:
        false: dict[Formula, Intervals] = {}
        for node in reversed(nodes):
            if isinstance(node, Or):
                false[node] = reduce(intersection, (false[part] for part in node.parts))
            elif isinstance(node, And):
                false[node] = union(piece for part in node.parts for piece in false[part])
            else:
                false[node] = union((onset, min(occurrence.end, self.last + 1)) for onset, occurrence in found[node])
        return false

    def _blame(self, nodes: list[Formula], found: _Found) -> Iterator[Breach]:
        """A violation breaks the prohibition if, just then, every formula from its atom up to the whole is false."""
        false = self._falsity(nodes, found)
        decisive = {nodes[0]: false[nodes[0]]}
        forbidden = forbidden_outright(nodes[0])
        for node in nodes:
            decisive |= {part: intersection(decisive[node], false[part]) for part in children(node)}
            if not isinstance(node, Literal) or not decisive[node]:
                continue
            for onset, occurrence in found[node]:
                violation = self.excuses.violation(occurrence, onset, self.first, self.last, forbidden)
                if violation and (interval := around(decisive[node], violation.since)):
                    self.violations[violation, node.atom] = None
                    yield Breach(violation.since, min(occurrence.end, interval[1]), onset)


def conjuncts(formula: Formula) -> tuple[Formula, ...]:
    return formula.parts if isinstance(formula, And) else (formula,)


def forbidden_outright(ban: Formula) -> set[At]:
    """The presences that break a prohibition whatever else is true."""
    return {part.atom for part in conjuncts(ban) if isinstance(part, Literal) and isinstance(part.atom, At)}


def _onset(occurrence: Occurrence, goals: Goals) -> int:
    if isinstance(occurrence, Visit) and (goals is None or (goals and goals & occurrence.presences(occurrence.region))):
        return occurrence.arrival
    return occurrence.onset
