"""What both translators need to put an R-poset together: numbers within limits, and choices that join up again."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import TypeVar

from orchestrator.logic.conditions import MAX_CONDITIONS, spread
from orchestrator.logic.poset import RELEASE, Choice, Order, RPoset, Untranslatable, union

T = TypeVar("T")

MAX_SUBTASKS = 100_000


class Assembly:
    """One task's R-poset in the making."""

    def __init__(self) -> None:
        self._last, self._conditions = RELEASE, 0

    def number(self) -> int:
        """Subtasks and choices are numbered apart, across all branches."""
        if self._last == MAX_SUBTASKS:
            raise Untranslatable(f"its branches hold more than {MAX_SUBTASKS} subtasks; split it into simpler tasks")
        self._last += 1
        return self._last

    def cases(self, factors: Sequence[Sequence[list[T]]]) -> list[list[T]]:
        """`&` distributed over `|`."""
        cases = []
        for picked in spread(factors):
            cases.append(list(chain(*picked)))
            self._conditions += len(cases[-1])
            if self._conditions > MAX_CONDITIONS:
                raise Untranslatable(
                    f"its cases hold more than {MAX_CONDITIONS} conditions; split it into simpler tasks"
                )
        return cases

    def choice(self, branches: Iterable[RPoset]) -> RPoset:
        taken = tuple(branches)
        return RPoset(choices=(Choice(self.number(), taken),))

    def rejoined(self, cases: Mapping[int, RPoset], strictness: Iterable[bool]) -> tuple[RPoset, dict[bool, int]]:
        """A choice between the cases of one moment, each given by its subtask, and where its branches join up again.

        A join is a subtask with no runs, which comes once the case that was taken has started or, if strict, finished.
        What follows is hung on it once. Copied into every branch, it would double with each step of a sequence.
        """
        joins = {strict: self.number() for strict in sorted(set(strictness))}
        branches = (
            union([case, RPoset(orders=tuple(Order(number, join, strict) for strict, join in joins.items()))])
            for number, case in cases.items()
        )
        return union([RPoset(dict.fromkeys(joins.values(), ())), self.choice(branches)]), joins
