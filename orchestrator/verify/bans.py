"""Where, in one task's stretch of the trace, a prohibition is false, and where that is the orchestrator's doing."""

from __future__ import annotations

from collections.abc import Collection, Set
from functools import reduce

from orchestrator.logic.formula import And, Formula, Literal, Or, children, walk
from orchestrator.model.atoms import At, Atom

from .excuses import Excuses, Offence
from .stretches import Stretches, around, intersection, union
from .timeline import Execution, Spell, Visit

Welcome = Set[At] | None
"""Setting off for a region is as bad as being in it, except towards these presences. None: only arrival counts."""

_Sightings = dict[Formula, list[tuple[int, Spell]]]  # for each literal: its spells, and from when each counts


class Bans:
    def __init__(self, excuses: Excuses, first: int, last: int) -> None:
        self.excuses, self.first, self.last = excuses, first, last
        self.offences: dict[tuple[Offence, Atom], None] = {}  # all that were met, to word a fault with

    def false(self, ban: Formula, welcome: Welcome) -> Stretches:
        """Where it is false, for whatever reason."""
        nodes = list(walk(ban))
        return self._falsity(nodes, self._sight(nodes, welcome, self.first, self.last + 1))[ban]

    def broken(self, ban: Formula, welcome: Welcome) -> Stretches:
        """Where it is false with no excuse."""
        nodes = list(walk(ban))
        return self._blame(nodes, self._sight(nodes, welcome, self.first, self.last + 1))

    def broken_despite(self, ban: Formula, welcome: Welcome, runs: Set[Execution], start: int, end: int) -> Stretches:
        """The same, right only from `start` to `end`, if some runs do not count against it."""
        nodes = list(walk(ban))
        present = self._sight(nodes, welcome, start, end, runs)
        # Whether these are to blame depends on what else was true when they began.
        earliest = min((onset for spells in present.values() for onset, _ in spells), default=start)
        return self._blame(nodes, self._sight(nodes, welcome, max(self.first, min(start, earliest)), end, runs))

    def _sight(
        self, nodes: list[Formula], welcome: Welcome, start: int, end: int, exempt: Collection[Spell] = ()
    ) -> _Sightings:
        during, end = self.excuses.timeline.during, min(end, self.last + 1)
        return {
            node: [
                (onset, spell)
                for spell in during(node.atom, start, end)
                if spell not in exempt and (onset := _onset(spell, welcome)) < end
            ]
            for node in nodes
            if isinstance(node, Literal)
        }

    def _falsity(self, nodes: list[Formula], sightings: _Sightings) -> dict[Formula, Stretches]:
        false: dict[Formula, Stretches] = {}
        for node in reversed(nodes):
            if isinstance(node, Or):
                false[node] = reduce(intersection, (false[part] for part in node.parts))
            elif isinstance(node, And):
                false[node] = union(piece for part in node.parts for piece in false[part])
            else:
                false[node] = union((onset, min(spell.end, self.last + 1)) for onset, spell in sightings[node])
        return false

    def _blame(self, nodes: list[Formula], sightings: _Sightings) -> Stretches:
        """An offence breaks the prohibition if, just then, every formula from its atom up to the whole is false."""
        false = self._falsity(nodes, sightings)
        decisive = {nodes[0]: false[nodes[0]]}
        broken = []
        for node in nodes:
            decisive |= {part: intersection(decisive[node], false[part]) for part in children(node)}
            if not isinstance(node, Literal) or not decisive[node]:
                continue
            for onset, spell in sightings[node]:
                offence = self.excuses.offence(spell, onset, self.first, self.last)
                if offence and (stretch := around(decisive[node], offence.since)):
                    broken.append((offence.since, min(spell.end, stretch[1])))
                    self.offences[offence, node.atom] = None
        return union(broken)


def _onset(spell: Spell, welcome: Welcome) -> int:
    if not isinstance(spell, Visit):
        return spell.onset
    if welcome is None or (
        welcome and not welcome.isdisjoint(At(who, spell.region) for who in (spell.who, spell.type))
    ):
        return spell.arrival
    return spell.onset
