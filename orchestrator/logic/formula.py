"""Formulas of the task language, in negation normal form.

Nodes compare by identity: a formula can be a thousand levels deep.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from orchestrator.model.atoms import Atom


@dataclass(frozen=True, eq=False)
class Constant:
    """`true` or `false`."""

    value: bool


@dataclass(frozen=True, eq=False)
class Literal:
    """An atom, or its negation."""

    atom: Atom
    negated: bool = False
    partial: bool = False  # of a presence that is asked for: some robots that make it true do not count for the task


@dataclass(frozen=True, eq=False)
class And:
    """A conjunction."""

    parts: tuple[Formula, ...]  # two or more, none of them an And


@dataclass(frozen=True, eq=False)
class Or:
    """A disjunction."""

    parts: tuple[Formula, ...]  # two or more, none of them an Or


@dataclass(frozen=True, eq=False)
class Until:
    """`p U q`. `F p` is `true U p`."""

    left: Formula
    right: Formula


@dataclass(frozen=True, eq=False)
class Next:
    """`X p`."""

    operand: Formula


@dataclass(frozen=True, eq=False)
class Always:
    """`G p`, which binds until the task completes."""

    operand: Formula  # a prohibition


Formula = Constant | Literal | And | Or | Until | Next | Always

TRUE, FALSE = Constant(True), Constant(False)


def children(formula: Formula) -> tuple[Formula, ...]:
    if isinstance(formula, (Literal, Constant)):  # twice as quick as `match`, on a path that every node takes
        return ()
    if isinstance(formula, (And, Or)):
        return formula.parts
    return (formula.left, formula.right) if isinstance(formula, Until) else (formula.operand,)


def walk(formula: Formula) -> Iterator[Formula]:
    """Every node, from left to right."""
    stack = [formula]
    while stack:
        node = stack.pop()
        yield node
        stack.extend(reversed(children(node)))


def is_prohibition(formula: Formula) -> bool:
    """Made of `&`, `|` and negated atoms alone."""
    if not isinstance(formula, (And, Or)):
        return isinstance(formula, Literal) and formula.negated
    stack: list[Formula] = [formula]
    while stack:
        if isinstance(node := stack.pop(), (And, Or)):
            stack += node.parts[::-1]
        elif not (isinstance(node, Literal) and node.negated):
            return False
    return True


def join(connective: type[And | Or], operands: Iterable[Formula]) -> Formula:
    """A flat conjunction or disjunction, with no constant among its parts."""
    neutral, decisive = (TRUE, FALSE) if connective is And else (FALSE, TRUE)
    parts: list[Formula] = []
    for operand in operands:
        if operand is decisive:
            return decisive
        if isinstance(operand, connective):
            parts.extend(operand.parts)
        elif operand is not neutral:
            parts.append(operand)
    return neutral if not parts else parts[0] if len(parts) == 1 else connective(tuple(parts))
