"""Assigner `automaton`: our implementation of the direct method."""

from __future__ import annotations

from collections.abc import Callable

from orchestrator.hookspecs import Assigner, hookimpl

from .baseline import Baseline
from .product import Product


@hookimpl
def posetfleet_assigners() -> dict[str, Callable[[], Assigner]]:
    return {"automaton": AutomatonSearch}


class AutomatonSearch(Baseline):
    """For comparison: translates all tasks into one automaton, and searches it depth first."""

    def search(self, product: Product, budget: float) -> bool:
        return product.descend(product.everything)
