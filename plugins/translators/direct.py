"""Translator `direct`: an R-poset from the formula's structure, with no automaton, in near-linear time."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from orchestrator.hookspecs import Translator, hookimpl
from orchestrator.logic.conditions import Both, Either, Forbid, Later, Present, Reading, Start
from orchestrator.logic.depth import is_deep, with_room
from orchestrator.logic.formula import Formula
from orchestrator.logic.poset import RELEASE, Ban, Hold, Order, RPoset, Succession, start_order, union
from orchestrator.logic.reading import read

from .assembly import Assembly


@hookimpl
def posetfleet_translators() -> dict[str, Callable[[], Translator]]:
    return {"direct": DirectTranslator}


class DirectTranslator:
    """Builds R-posets from the formula's structure, with no automaton."""

    def translate(self, formula: Formula) -> RPoset:
        return with_room(lambda: _build(formula)) if is_deep(formula) else _build(formula)


def _build(formula: Formula) -> RPoset:
    return _Builder().branch([read(formula)], RELEASE)


def _holds(reading: Reading, kind: type[Start | Later]) -> bool:
    """Some case of this moment has one."""
    if isinstance(reading, Both | Either):
        return any(_holds(part, kind) for part in reading.parts)
    return isinstance(reading, kind)


def _is_sequel(later: Later) -> bool:
    """It has further steps, and asks nothing of the time before its own."""
    return not later.binds and _holds(later.goal, Later)


class _Builder:
    """Turns one strict reading into an R-poset, with a subtask for each of its moments."""

    def __init__(self) -> None:
        self.assembly = Assembly()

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
                pieces.append(self.assembly.choice([self.branch([part], now) for part in parts]))
            case Later():
                self.add_later(reading, now, pieces)

    def add_later(self, later: Later, now: int, pieces: list[RPoset]) -> None:
        parts = later.goal.parts if isinstance(later.goal, Both) else (later.goal,)
        if not any(isinstance(part, Either) and _holds(part, Start) for part in parts):
            self.add_subtask(later, list(parts), now, pieces)
            return
        sequels = dict.fromkeys(part for part in parts if isinstance(part, Later) and _is_sequel(part))
        cases = {}
        for label in self.labels(Both(tuple(part for part in parts if part not in sequels))):
            case: list[RPoset] = []
            number = self.add_subtask(later, label, now, case)
            cases[number] = union(case)
        choice, joins = self.assembly.rejoined(cases, (sequel.strict for sequel in sequels))
        pieces.append(choice)
        for sequel in sequels:
            self.add_later(replace(sequel, strict=False), joins[sequel.strict], pieces)

    def labels(self, reading: Reading) -> list[list[Reading]]:
        """The cases of one moment. Only alternatives that differ in their runs are spread; the rest stay choices."""
        if isinstance(reading, Both):
            return self.assembly.cases([self.labels(part) for part in reading.parts])
        if isinstance(reading, Either):
            cases = [case for part in reading.parts for case in self.labels(part)]
            if any(isinstance(item, Start) for case in cases for item in case):
                return cases
        return [[reading]]

    def add_subtask(self, later: Later, label: list[Reading], now: int, pieces: list[RPoset]) -> int:
        then = self.assembly.number()
        pieces.append(
            RPoset(
                {then: start_order((item.act for item in label if isinstance(item, Start)), later.forbid)},
                (Order(now, then, later.strict),),
                tuple(Ban(clause, now, then) for clause in later.forbid),
                tuple(Hold(atom, now, then) for atom in later.hold),
                (Succession(now, then, later.quiet, later.guard),) if later.quiet or later.guard else (),
            )
        )
        for item in label:
            self.add(item, then, pieces)
        return then
