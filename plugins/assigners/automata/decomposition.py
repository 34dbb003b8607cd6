"""Assigner `decomposition`: our implementation of the idea of Schillinger et al. and Faruq et al.

A state of the automaton is in the decomposition set if what leads up to it and what follows it can be done in either
order. An accepting run, cut at such states, falls into parts that teams can carry out without regard to each other.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise

from orchestrator.hookspecs import Assigner, hookimpl

from .baseline import Baseline
from .product import Product
from .pruned import Pruned


@hookimpl
def posetfleet_assigners() -> dict[str, Callable[[], Assigner]]:
    return {"decomposition": Decomposition}


class Decomposition(Baseline):
    """For comparison: splits the automaton of all tasks into independent parts, and plans one part after another."""

    def search(self, product: Product, budget: float) -> bool:
        parts = independent_parts(product.automaton)
        product.draft.problem.notes["parts"] = len(parts)
        start = product.checkpoint()
        # Bans on regions and one-way lanes can tie parts together in ways that the automaton does not show.
        while stuck := next((part for part in parts if not product.descend(part)), None):
            if len(parts) == 1:
                return False
            product.undo(start)
            neighbour = parts[parts.index(stuck) - 1]
            parts = [stuck | neighbour, *(part for part in parts if part not in (stuck, neighbour))]
        return True


def independent_parts(automaton: Pruned) -> list[int]:
    """Sets of jobs, as bits: the pieces of the accepting run that passes through most of the decomposition set."""
    cuts = decomposition_set(automaton)
    best: dict[int, tuple[int, ...]] = {}  # state: the cuts on the best run from it
    for state in sorted(automaton.enabled, reverse=True):
        onward = max((best[state | 1 << job] for job in automaton.letters(state)), key=len, default=())
        best[state] = (state, *onward) if state in cuts else onward
    return [after ^ before for before, after in pairwise(best[0])]


def decomposition_set(automaton: Pruned) -> set[int]:
    """One word up to each state and one from it are tried the other way round."""
    states = sorted(automaton.enabled)  # every edge leads to a greater number
    before: dict[int, tuple[int, ...]] = {0: ()}
    after: dict[int, tuple[int, ...]] = {states[-1]: ()}
    for state in states:
        for job in automaton.letters(state):
            before.setdefault(state | 1 << job, (*before[state], job))
    for state in reversed(states[:-1]):
        job = automaton.letters(state)[0]
        after[state] = (job, *after[state | 1 << job])
    return {state for state in states if automaton.accepts(after[state] + before[state])}
