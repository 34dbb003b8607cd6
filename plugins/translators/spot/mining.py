"""Mines a poset from the automaton of an encoded conjunct. A set of propositions is an int, one bit for each.

The paper takes one accepting word, and tries every swap and every simultaneous letter on it. Here each of those
questions is put to all accepting paths at once, in one pass forwards and one backwards, so the cost follows the size
of the automaton and not the number of its words or branches.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import reduce
from graphlib import TopologicalSorter
from operator import and_
from typing import NamedTuple

from .mined import Finding, Fork, Label, Step

EVERYTHING = -1
RELEASE_MARKER = 1


class Edge(NamedTuple):
    """A transition of the automaton, with one least letter of its guard."""

    source: int
    letter: int  # the propositions that it cannot do without
    target: int
    final: bool  # an accepting self-loop: the task may end here


class Automaton(NamedTuple):
    """Every state lies on an accepting path, and the only cycles are self-loops."""

    edges: list[Edge]
    markers: int


def mine(automaton: Automaton) -> list[Finding]:
    """What is asked from the release on."""
    paths = _Paths(automaton)
    return _Miner(paths, automaton.markers).findings(paths.propositions & ~RELEASE_MARKER)


def _members(propositions: int) -> Iterator[int]:
    while propositions:
        lowest = propositions & -propositions
        yield lowest.bit_length() - 1
        propositions ^= lowest


def _components(propositions: int, neighbours: Callable[[int], int]) -> Iterator[int]:
    while propositions:
        component = frontier = propositions & -propositions
        while frontier:
            reached = 0
            for member in _members(frontier):
                reached |= neighbours(member)
            frontier = reached & propositions & ~component
            component |= frontier
        yield component
        propositions &= ~component


def _in_path_order(edges: list[Edge]) -> list[Edge]:
    sorter: TopologicalSorter[int] = TopologicalSorter()
    for edge in edges:
        sorter.add(edge.target, *([edge.source] if edge.source != edge.target else []))
    rank = {state: position for position, state in enumerate(sorter.static_order())}
    return sorted(edges, key=lambda edge: (rank[edge.source], rank[edge.target]))


class _Paths:
    """What the accepting paths have in common, by proposition."""

    def __init__(self, automaton: Automaton) -> None:
        self.propositions = self.looping = self.lasting = 0
        self.no_later: dict[int, int] = defaultdict(lambda: EVERYTHING)  # no path reads it before these
        self.earlier: dict[int, int] = defaultdict(lambda: EVERYTHING)  # nor in the same letter as these
        self.followers: dict[int, int] = defaultdict(int)  # some path reads these after it
        self.companions: dict[int, int] = defaultdict(int)  # some path reads both it and these
        edges = _in_path_order(automaton.edges)
        ahead: dict[int, int] = defaultdict(int)
        for edge in reversed(edges):
            ahead[edge.source] |= edge.letter | ahead[edge.target]
        surely: dict[int, int] = {edges[0].source: 0}
        behind: dict[int, int] = defaultdict(int)
        for edge in edges:
            self._read(edge, surely[edge.source], behind[edge.source], ahead[edge.target])
            surely[edge.target] = surely.get(edge.target, EVERYTHING) & (surely[edge.source] | edge.letter)
            behind[edge.target] |= behind[edge.source] | edge.letter

    def _read(self, edge: Edge, surely: int, behind: int, ahead: int) -> None:
        self.propositions |= edge.letter
        self.looping |= edge.letter if edge.source == edge.target else 0
        self.lasting |= edge.letter if edge.final else 0
        for proposition in _members(edge.letter):
            self.no_later[proposition] &= surely | edge.letter
            self.earlier[proposition] &= surely
            self.followers[proposition] |= ahead
            self.companions[proposition] |= behind | edge.letter | ahead


class _Miner:
    """Reads steps, labels and forks off the accepting paths."""

    def __init__(self, paths: _Paths, markers: int) -> None:
        self.paths, self.markers = paths, markers
        self.depth = {marker: (paths.no_later[marker] & markers).bit_count() for marker in _members(markers)}

    def findings(self, branch: int) -> list[Finding]:
        """The propositions of one branch, each hung on the moment at which it is first needed.

        Those that exclude one another, directly or through others, form a choice. So choices that are independent stay
        apart, and what several branches share stands before their choice.
        """
        at: dict[int, list[Finding]] = defaultdict(list)
        self_loops: dict[int, list[int]] = defaultdict(list)
        for group in _components(branch, lambda proposition: ~self.paths.companions[proposition]):
            moment, proposition = self.moment_of(group), group.bit_length() - 1
            if group.bit_count() > 1:
                at[moment].append(self.fork(group))
            elif group & self.markers:
                strict = bool(self.paths.earlier[proposition] >> moment & 1)
                at[moment].append(Step(proposition, strict, self_loops[proposition], at[proposition]))
            elif group & self.paths.looping & ~self.paths.lasting:
                self_loops[self.lifted_by(proposition)].append(proposition)
            else:
                at[moment].append(Label(proposition, bool(group & self.paths.lasting)))
        return at[self.moment_of(branch)] if branch else []

    def fork(self, choice: int) -> Fork:
        branches = list(_components(choice, self.paths.companions.__getitem__))
        if len(branches) < 2:
            raise ValueError("the automaton's branches do not form nested choices")
        return Fork([self.findings(branch) for branch in branches])

    def moment_of(self, group: int) -> int:
        """The last of the markers that no accepted word swaps with the group. The others follow by transitivity."""
        before = reduce(and_, map(self.paths.no_later.__getitem__, _members(group)))
        return max(_members(before & self.markers & ~group), key=self.depth.__getitem__)

    def lifted_by(self, condition: int) -> int:
        """The first marker after which a self-loop label can be flipped."""
        candidates = _members(self.paths.companions[condition] & self.markers)
        lifting = (marker for marker in candidates if not self.paths.followers[marker] >> condition & 1)
        return min(lifting, key=self.depth.__getitem__)
