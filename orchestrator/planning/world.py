"""What stays the same from one planning round to the next."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from orchestrator.logic.vocabulary import Vocabulary
from orchestrator.model.scenario import Scenario
from orchestrator.routing.distances import Distances
from orchestrator.routing.reachability import Reachability
from orchestrator.state.bans import BanIndex
from orchestrator.state.rules import Rule, in_force, scenario_rules
from orchestrator.state.state import State


class World:
    """The scenario, with what planning derives from it once: its vocabulary, rules and distances."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.vocabulary = Vocabulary.of(scenario)
        self._rules = scenario_rules(scenario)
        self.distances = lru_cache(maxsize=3)(self._distances)
        self.reachability = lru_cache(maxsize=32)(self._reachability)

    def rules_in(self, state: State) -> Mapping[str, Rule]:
        return in_force(self._rules, state.rules)

    def _distances(self, closed: frozenset[tuple[str, str]]) -> Distances:
        return Distances(self.scenario.site, closed)

    def _reachability(self, closed: frozenset[tuple[str, str]], forbidden: frozenset[str]) -> Reachability:
        return Reachability(self.distances(closed), forbidden)

    def is_reversible(self, bans: BanIndex) -> bool:
        """With every lane open, a robot could undo any drive that these bans allow."""
        nowhere: frozenset[Any] = frozenset()
        return self.distances(nowhere).two_way or (not bans.regions and self.reachability(nowhere, nowhere).everywhere)
