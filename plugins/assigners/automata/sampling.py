"""Assigner `sampling`: our implementation of the idea of STyLuS* (Kantaros and Zavlanos).

It never builds the product of the automaton with the robots. It grows a tree in it by random steps, most of them from
the nodes nearest to acceptance, and keeps the cheapest way that it has found to each state of the product.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from itertools import islice, takewhile
from random import Random

from orchestrator.hookspecs import Assigner, hookimpl
from orchestrator.planning.schedule import Award

from .baseline import Baseline
from .product import Checkpoint, Product

SEED = 0
TEAMS = 4
BIAS = 0.9
"""How often a sample starts nearest to acceptance, and how often it takes the best team that it has not tried."""


@hookimpl
def posetfleet_assigners() -> dict[str, Callable[[], Assigner]]:
    return {"sampling": Sampling}


class Sampling(Baseline):
    """For comparison: grows a random tree in the product of the robots with the automaton of all tasks."""

    def search(self, product: Product, budget: float) -> bool:
        tree = _Tree(product, Random(SEED))
        while tree.best is None and tree.can_grow():
            product.count_step()
            tree.extend(tree.sample(BIAS))
        ends, node = time.monotonic() + budget, None
        while budget and tree.can_grow() and time.monotonic() < ends and not product.draft.problem.hurried():
            # Nearest to acceptance, only the last awards could change: so start anywhere, and go on to the end.
            product.explored += 1
            node = tree.extend(node if node and node.untried else tree.sample(0.0))
        if tree.best:
            tree.go_to(tree.best)
        return tree.best is not None


@dataclass(eq=False)
class _Node:
    """A state of the product, with the way by which the tree reached it."""

    parent: _Node | None
    edge: tuple[int, Award] | None
    depth: int
    cost: tuple[float, ...]
    untried: list[tuple[int, int]] = field(default_factory=list)  # (the rank of a team's bid, job)


class _Tree:
    """The sampled part of the product, with one node for each state."""

    def __init__(self, product: Product, rng: Random) -> None:
        self.product, self.rng = product, rng
        self.best: _Node | None = None
        self._cheapest: dict[Hashable, _Node] = {}
        self._open: list[list[_Node]] = [[] for _ in product.jobs]  # by depth: those with edges left to try
        self._path: list[tuple[_Node, Checkpoint]] = []  # to where the product stands
        self._add(None, None)

    def can_grow(self) -> bool:
        return any(self._open)

    def sample(self, bias: float) -> _Node:
        levels = [level for level in self._open if level]
        return self.rng.choice(levels[-1] if self.rng.random() < bias else self.rng.choice(levels))

    def extend(self, node: _Node) -> _Node | None:
        """Try one more edge from this node."""
        lowest = min(node.untried)[0] if self.rng.random() < BIAS else TEAMS
        rank, job = self.rng.choice([edge for edge in node.untried if edge[0] <= lowest])
        self.go_to(node)
        award = next(islice(self.product.awards(job), rank, None), None)
        spent = range(rank, rank + 1 if award else TEAMS)
        self._narrow(node, [edge for edge in node.untried if edge[1] != job or edge[0] not in spent])
        return self._add(node, (job, award)) if award and self.product.take(job, award) else None

    def go_to(self, node: _Node) -> None:
        """Take back what the two paths do not share, and replay the rest."""
        way = [node]
        while way[-1].parent:
            way.append(way[-1].parent)
        way.reverse()
        pairs = zip(way, self._path, strict=False)
        shared = len(list(takewhile(lambda pair: pair[0] is pair[1][0], pairs)))
        del self._path[shared:]
        self.product.undo(self._path[-1][1])
        for step in way[shared:]:
            replayed = step.edge and self.product.take(*step.edge)
            assert replayed
            self._path.append((step, self.product.checkpoint()))

    def _add(self, parent: _Node | None, edge: tuple[int, Award] | None) -> _Node | None:
        """A node for where the product now stands, unless the tree has a way there that is as cheap."""
        product, draft = self.product, self.product.draft
        cost = (*draft.cost(), sum(booking.end for booking in draft.bookings.values()))
        if rival := self._cheapest.get(product.position):
            if rival.cost <= cost:
                return None
            self._narrow(rival, [])
        node = self._cheapest[product.position] = _Node(parent, edge, len(self._path), cost)
        self._path.append((node, product.checkpoint()))
        node.untried = [(rank, job) for rank in range(TEAMS) for job in product.automaton.letters(product.state)]
        if node.untried:
            self._open[node.depth].append(node)
        elif self.best is None or cost < self.best.cost:
            self.best = node
        return node

    def _narrow(self, node: _Node, untried: list[tuple[int, int]]) -> None:
        if node.untried and not untried:
            self._open[node.depth].remove(node)
        node.untried = untried
