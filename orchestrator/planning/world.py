"""What stays the same from one planning round to the next."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

from orchestrator.logic.vocabulary import Vocabulary
from orchestrator.model.scenario import Scenario
from orchestrator.routing.distances import Distances
from orchestrator.routing.reachability import Reachability
from orchestrator.state.bans import BanIndex, rule_clauses


class World:
    """The scenario, with what planning derives from it once: its vocabulary, rules and distances."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.vocabulary = Vocabulary.of(scenario)
        self.rules = rule_clauses(scenario)
        self.distances = lru_cache(maxsize=3)(self._distances)
        self.reachability = lru_cache(maxsize=32)(self._reachability)

    def _distances(self, closed: frozenset[tuple[str, str]]) -> Distances:
        return Distances(self.scenario.site, closed)

    def _reachability(self, closed: frozenset[tuple[str, str]], forbidden: frozenset[str]) -> Reachability:
        return Reachability(self.distances(closed), forbidden)

    def is_reversible(self, bans: BanIndex) -> bool:
        """With every lane open, a robot could undo any drive that these bans allow."""
        nowhere: frozenset[Any] = frozenset()
        return self.distances(nowhere).two_way or (not bans.regions and self.reachability(nowhere, nowhere).everywhere)
