"""What stays the same from one planning round to the next."""

from __future__ import annotations

from functools import lru_cache

from orchestrator.logic.parser import parse_rule
from orchestrator.logic.reading import clauses
from orchestrator.logic.vocabulary import Vocabulary
from orchestrator.model.scenario import Scenario

from .atlas import Atlas


class World:
    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.vocabulary = Vocabulary.of(scenario)
        self.rules = {name: clauses(parse_rule(text, self.vocabulary)) for name, text in scenario.rules.items()}
        self.atlas = lru_cache(maxsize=3)(self._atlas)

    def _atlas(self, closed: frozenset[tuple[str, str]]) -> Atlas:
        return Atlas(self.scenario.site, closed)
