"""Outside events that restrict the whole site: rules that are added and removed, and the alarm."""

from __future__ import annotations

from collections.abc import Container, Mapping

from orchestrator.logic.poset import Clause
from orchestrator.logic.spelling import FormulaError
from orchestrator.logic.vocabulary import Vocabulary
from orchestrator.model import events as e
from orchestrator.model.atoms import At, spell
from orchestrator.model.fleet import Robot
from orchestrator.model.scenario import Scenario
from orchestrator.state.eligibility import is_present_for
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
                self._end_holds(name, rule)
            case e.RuleRemoved(name):
                others = {other: rule for other, rule in self.state.rules.items() if other != name}
                journal.put_rules({**others, name: None} if name in self._standing else others)
                journal.bans.remove_rule(name)
            case _:
                journal.put_alarm(isinstance(event, e.AlarmRaised))
        Announcements(journal).make(event.line())
        for run in list(self.state.runs.values()) if isinstance(event, e.AlarmRaised) else ():
            self.runs.interrupt_if_wanted(run)

    def _end_holds(self, name: str, rule: Rule) -> None:
        """A robot leaves a region that is closed to it, even if a task was keeping it there. That task is broken."""
        state = self.state
        holds = [hold for some in self.journal.bans.holds_in.values() for hold in some if hold.is_open(state.tasks)]
        held = {hold.atom.region for hold in holds}
        leaving = [robot for clause in rule.clauses for robot in self._must_leave(clause, held)] if holds else []
        for hold in holds if leaving else ():
            task = state.tasks[hold.owner]
            if not (task.broken or is_present_for(state, task, hold.atom, leaving)):
                cause = f"{hold.atom} had to stay true, and rule {name} forbids that"
                self.runs.tracker.monitor.mark_broken(task, cause)

    def _must_leave(self, clause: Clause, held: Container[str]) -> list[str]:
        """The robots that keep a clause true, by the presence that is easiest to end: one that no task holds."""
        state, crews = self.state, dict[At, list[str]]()
        presences = [atom for atom in clause if isinstance(atom, At)] if all(map(state.is_true, clause)) else []
        for atom in presences:
            there = [one for one in state.called(atom.who) if atom.region in state.places(one)]
            if all(isinstance(one, Robot) for one in there):
                crews[atom] = [one.name for one in there]
        return crews[min(crews, key=lambda atom: atom.region in held)] if crews else []

    def _parsed(self, formula: str) -> Rule:
        vocabulary = Vocabulary.of(self.scenario).including(*self.state.types())
        return Rule.of(formula, vocabulary, self.journal.counts["lines"])
