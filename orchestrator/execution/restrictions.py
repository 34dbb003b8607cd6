"""Outside events that restrict the whole site: rules that are added and removed, and the alarm."""

from __future__ import annotations

from collections.abc import Mapping

from orchestrator.logic.spelling import FormulaError
from orchestrator.logic.vocabulary import Vocabulary
from orchestrator.model import events as e
from orchestrator.model.atoms import spell
from orchestrator.model.scenario import Scenario
from orchestrator.state.rules import Rule, in_force

from .announcements import Announcements
from .runs import Runs

Restriction = e.RuleAdded | e.RuleRemoved | e.AlarmRaised | e.AlarmCleared


class Restrictions:
    """Checks and applies those events. `standing` has the scenario's own rules."""

    def __init__(self, scenario: Scenario, standing: Mapping[str, Rule], runs: Runs) -> None:
        self.scenario, self._standing, self.runs = scenario, standing, runs
        self.journal, self.state = runs.journal, runs.state

    @property
    def rules(self) -> Mapping[str, Rule]:
        return in_force(self._standing, self.state.rules)

    def objection(self, event: Restriction) -> str | None:
        match event:
            case e.RuleAdded(name) if name in self.rules:
                return f"there is a rule {spell(name)} already"
            case e.RuleAdded(_, formula):
                try:
                    self._parsed(formula)
                except FormulaError as error:
                    return str(error)
            case e.RuleRemoved(name) if name not in self.rules:
                return f"there is no rule {spell(name)}"
            case e.AlarmRaised() if self.state.alarm:
                return "the alarm is raised already"
            case e.AlarmCleared() if not self.state.alarm:
                return "the alarm is not raised"
        return None

    def apply(self, event: Restriction) -> None:
        journal = self.journal
        match event:
            case e.RuleAdded(name, formula):
                journal.put_rules({**self.state.rules, name: (rule := self._parsed(formula))})
                journal.bans.add_rule(name, rule)
            case e.RuleRemoved(name):
                others = {other: rule for other, rule in self.state.rules.items() if other != name}
                journal.put_rules({**others, name: None} if name in self._standing else others)
                journal.bans.remove_rule(name)
            case _:
                journal.put_alarm(isinstance(event, e.AlarmRaised))
        Announcements(journal).make(event.line())
        for run in list(self.state.runs.values()) if isinstance(event, e.AlarmRaised) else ():
            self.runs.interrupt_if_wanted(run)

    def _parsed(self, formula: str) -> Rule:
        vocabulary = Vocabulary.of(self.scenario).including(*self.state.types())
        return Rule.of(formula, vocabulary, self.journal.counts["lines"])
