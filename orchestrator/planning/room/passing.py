"""The exact search for a small site, with the answers that it has given."""

from __future__ import annotations

from functools import cached_property, lru_cache

from orchestrator.model.scenario import Scenario
from orchestrator.traffic.joint import JointSearch, Outcome, Places, Stage
from orchestrator.traffic.network import Network

FEW_REGIONS = 16
FEW_ARRANGEMENTS = 1_000_000
MOST_TRIED = 100_000
"""The arrangements after which one search gives up. The award is then accepted, and left to traffic."""


def is_small(scenario: Scenario, robots: int) -> bool:
    """It has capacities, and so few regions or robots that every way to arrange them can be tried."""
    regions = len(scenario.site.regions)
    few = regions <= FEW_REGIONS or regions ** min(robots, 9) <= FEW_ARRANGEMENTS
    return few and robots > 1 and bool(scenario.site.capacities)


class Passing:
    """Searches for drives that take all robots through some stages. Drafts ask the same many times over."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self.search = lru_cache(maxsize=4096)(self._search)

    @cached_property
    def network(self) -> Network:
        return Network(self._scenario)

    def _search(self, start: Places, stages: tuple[Stage, ...], obstacles: tuple[tuple[int, int], ...]) -> Outcome:
        joint = JointSearch(self.network, [1] * len(start), dict(obstacles), stages)
        return joint.run(start, MOST_TRIED, 1.0 if len(start) <= 5 else 2.0)
