"""Where the robots of a simulation have waited for each other."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from orchestrator.model.capacity import Resource
from orchestrator.traffic.waits import Waited


class Bottleneck(NamedTuple):
    """A region, lane or zone, with the waits for it added up."""

    resource: Resource
    seconds: float = 0.0
    waits: int = 0


class Bottlenecks:
    """Adds up waits by resource."""

    def __init__(self) -> None:
        self._totals: dict[Resource, Bottleneck] = {}

    def add(self, waits: Iterable[Waited]) -> None:
        for _, resource, seconds in waits:
            if seconds > 0:
                total = self._totals.get(resource, Bottleneck(resource))
                self._totals[resource] = Bottleneck(resource, total.seconds + seconds, total.waits + 1)

    def worst_first(self) -> list[Bottleneck]:
        return sorted(self._totals.values(), key=lambda one: (-one.seconds, one.resource))
