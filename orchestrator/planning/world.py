"""What stays the same from one planning round to the next."""

from __future__ import annotations

from functools import lru_cache

from orchestrator.logic.vocabulary import Vocabulary
from orchestrator.model.scenario import Scenario
from orchestrator.routing.distances import Distances
from orchestrator.state.bans import rule_clauses


class World:
    """The scenario, with what planning derives from it once: its vocabulary, rules and distances."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.vocabulary = Vocabulary.of(scenario)
        self.rules = rule_clauses(scenario)
        self.distances = lru_cache(maxsize=3)(self._distances)

    def _distances(self, closed: frozenset[tuple[str, str]]) -> Distances:
        return Distances(self.scenario.site, closed)
