"""The rules in force: the scenario's, and those that have been added or removed since."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from orchestrator.logic.parser import parse_rule
from orchestrator.logic.poset import Clause
from orchestrator.logic.reading import clauses
from orchestrator.logic.vocabulary import Vocabulary
from orchestrator.model.atoms import Atom
from orchestrator.model.scenario import Scenario


@dataclass(frozen=True)
class Rule:
    """A prohibition that binds every task."""

    formula: str
    clauses: tuple[Clause, ...]
    line: int | None = None  # of one that was added live: runs that started before this line of the trace are excused

    @classmethod
    def of(cls, formula: str, vocabulary: Vocabulary, line: int | None = None) -> Rule:
        return cls(formula, clauses(parse_rule(formula, vocabulary)), line)


RuleChanges = Mapping[str, Rule | None]
"""By name, the rules that have been added live. None stands for one of the scenario's that has been removed."""


def scenario_rules(scenario: Scenario) -> dict[str, Rule]:
    vocabulary = Vocabulary.of(scenario)
    return {name: Rule.of(formula, vocabulary) for name, formula in scenario.rules.items()}


def in_force(standing: Mapping[str, Rule], changes: RuleChanges) -> Mapping[str, Rule]:
    return {name: rule for name, rule in {**standing, **changes}.items() if rule} if changes else standing


def forbidden_atoms(rules: Mapping[str, Rule]) -> dict[Atom, str]:
    """Those that a rule forbids whatever else is true, each with that rule's name."""
    return {clause[0]: name for name, rule in rules.items() for clause in rule.clauses if len(clause) == 1}
