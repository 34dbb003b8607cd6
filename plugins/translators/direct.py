"""Translator `direct`: an R-poset from the formula's structure, with no automaton, in near-linear time."""

from __future__ import annotations

from collections.abc import Callable
from itertools import product
from math import prod

from orchestrator.hookspecs import Translator, hookimpl
from orchestrator.logic.formula import Formula
from orchestrator.logic.poset import (
    RELEASE,
    Ban,
    Choice,
    Hold,
    Order,
    RPoset,
    Succession,
    Untranslatable,
    start_order,
    union,
)
from orchestrator.logic.reading import Both, Either, Forbid, Later, Present, Reading, Start, limit_cases, read

MAX_SUBTASKS = 100_000


@hookimpl
def posetfleet_translators() -> dict[str, Callable[[], Translator]]:
    return {"direct": DirectTranslator}


class DirectTranslator:
    """Builds R-posets from the formula's structure, with no automaton."""

    def translate(self, formula: Formula) -> RPoset:
        return _Builder().branch([read(formula)], RELEASE)


def _starts_runs(reading: Reading) -> bool:
    if isinstance(reading, Both | Either):
        return any(map(_starts_runs, reading.parts))
    return isinstance(reading, Start)


def _labels(reading: Reading) -> list[list[Reading]]:
    """The cases of one moment. Only alternatives that differ in their runs are spread out; the rest stay choices."""
    if isinstance(reading, Either) and _starts_runs(reading):
        return [case for part in reading.parts for case in _labels(part)]
    if isinstance(reading, Both):
        factors = [_labels(part) for part in reading.parts]
        limit_cases(prod(map(len, factors)))
        return [[item for case in cases for item in case] for cases in product(*factors)]
    return [[reading]]


class Numbers:
    """Subtasks and choices are numbered apart, across all the branches of a task."""

    def __init__(self) -> None:
        self.last = RELEASE

    def take(self) -> int:
        if self.last == MAX_SUBTASKS:
            raise Untranslatable(f"its branches hold more than {MAX_SUBTASKS} subtasks; split it into simpler tasks")
        self.last += 1
        return self.last


class _Builder:
    def __init__(self) -> None:
        self.numbers = Numbers()

    def branch(self, readings: list[Reading], now: int) -> RPoset:
        pieces: list[RPoset] = []
        for reading in readings:
            self.add(reading, now, pieces)
        return union(pieces)

    def add(self, reading: Reading, now: int, pieces: list[RPoset]) -> None:
        match reading:
            case Present(atom):
                pieces.append(RPoset(holds=(Hold(atom, now, now),)))
            case Forbid(clauses, lasting):
                pieces.append(RPoset(bans=tuple(Ban(clause, now, None if lasting else now) for clause in clauses)))
            case Both(parts):
                for part in parts:
                    self.add(part, now, pieces)
            case Either(parts):
                choice = Choice(self.numbers.take(), tuple([self.branch([part], now) for part in parts]))
                pieces.append(RPoset(choices=(choice,)))
            case Later():
                self.add_later(reading, now, pieces)

    def add_later(self, later: Later, now: int, pieces: list[RPoset]) -> None:
        cases = _labels(later.goal)
        if len(cases) == 1:
            self.add_subtask(later, cases[0], now, pieces)
            return
        branches = []
        for case in cases:
            branch: list[RPoset] = []
            self.add_subtask(later, case, now, branch)
            branches.append(union(branch))
        pieces.append(RPoset(choices=(Choice(self.numbers.take(), tuple(branches)),)))

    def add_subtask(self, later: Later, label: list[Reading], now: int, pieces: list[RPoset]) -> None:
        then = self.numbers.take()
        pieces.append(
            RPoset(
                {then: start_order((item.act for item in label if isinstance(item, Start)), later.forbid)},
                (Order(now, then, later.strict),),
                tuple(Ban(clause, now, then) for clause in later.forbid),
                tuple(Hold(atom, now, then) for atom in later.hold),
                (Succession(now, then, later.quiet),) if later.quiet else (),
            )
        )
        for item in label:
            self.add(item, then, pieces)
