"""Mined posets, with their propositions given back their meanings, as one numbered R-poset."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain, product
from math import prod

from orchestrator.logic.poset import Ban, Choice, Hold, Order, RPoset, Succession, Untranslatable, start_order, union
from orchestrator.logic.reading import Forbid, Later, Present, Reading, Start, limit_cases
from orchestrator.model.atoms import Act

from ..direct import MAX_SUBTASKS
from .mined import Finding, Fork, Label, Step


class Numbers:
    """Subtasks and choices are numbered apart across all the conjuncts of a task."""

    def __init__(self) -> None:
        self.last = 0

    def take(self) -> int:
        if self.last == MAX_SUBTASKS:
            raise Untranslatable(f"its branches hold more than {MAX_SUBTASKS} subtasks; split it into simpler tasks")
        self.last += 1
        return self.last


class Decoder:
    def __init__(self, meanings: Sequence[Reading], numbers: Numbers) -> None:
        self.meanings, self.numbers = meanings, numbers

    def poset(self, findings: list[Finding], now: int) -> RPoset:
        pieces = []
        for finding in findings:
            match finding:
                case Label():
                    pieces.append(self._condition(finding, now))
                case Step():
                    pieces.append(self._step(finding, now))
                case Fork(branches):
                    pieces.append(self._choice([self.poset(branch, now) for branch in branches]))
        return union(pieces)

    def _condition(self, label: Label, now: int) -> RPoset:
        match self.meanings[label.proposition]:
            case Present(atom):
                return RPoset(holds=(Hold(atom, now, now),))
            case Forbid(clauses):
                closes = None if label.lasting else now
                return RPoset(bans=tuple(Ban(clause, now, closes) for clause in clauses))
        return RPoset()  # a run, which its subtask lists

    def _step(self, step: Step, now: int) -> RPoset:
        variants = []
        for findings in self._by_runs(step.then):
            number = self.numbers.take()
            variants.append(union([self._subtask(step, findings, now, number), self.poset(findings, number)]))
        return variants[0] if len(variants) == 1 else self._choice(variants)

    def _subtask(self, step: Step, findings: list[Finding], now: int, number: int) -> RPoset:
        kept = [later for proposition in step.self_loop if isinstance(later := self.meanings[proposition], Later)]
        forbidden = [clause for later in kept for clause in later.forbid]
        return RPoset(
            subtasks={number: start_order(self._runs(findings), forbidden)},
            orders=(Order(now, number, step.strict),),
            bans=tuple(Ban(clause, now, number) for clause in forbidden),
            holds=tuple(Hold(atom, now, number) for later in kept for atom in later.hold),
            successions=tuple(Succession(now, number, later.quiet) for later in kept if later.quiet),
        )

    def _choice(self, branches: list[RPoset]) -> RPoset:
        return RPoset(choices=(Choice(self.numbers.take(), tuple(branches)),))

    def _runs(self, findings: list[Finding]) -> list[Act]:
        meanings = (self.meanings[finding.proposition] for finding in findings if isinstance(finding, Label))
        return [meaning.act for meaning in meanings if isinstance(meaning, Start)]

    def _by_runs(self, findings: list[Finding]) -> list[list[Finding]]:
        """A subtask's runs are fixed, so a moment whose runs depend on a choice is one subtask for each branch."""
        options = [self._options(finding) for finding in findings]
        limit_cases(prod(map(len, options)))
        return [list(chain(*picked)) for picked in product(*options)]

    def _options(self, finding: Finding) -> list[list[Finding]]:
        if isinstance(finding, Fork):
            variants = [variant for branch in finding.branches for variant in self._by_runs(branch)]
            if any(map(self._runs, variants)):
                return variants
        return [[finding]]
