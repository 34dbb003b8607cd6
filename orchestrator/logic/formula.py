"""Formulas of the task language, in negation normal form.

Nodes compare by identity: a formula can be a thousand levels deep.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from orchestrator.model.atoms import Atom


@dataclass(frozen=True, eq=False)
class Constant:
    value: bool


@dataclass(frozen=True, eq=False)
class Literal:
    atom: Atom
    negated: bool = False


@dataclass(frozen=True, eq=False)
class And:
    parts: tuple[Formula, ...]  # two or more, none of them an And


@dataclass(frozen=True, eq=False)
class Or:
    parts: tuple[Formula, ...]  # two or more, none of them an Or


@dataclass(frozen=True, eq=False)
class Until:
    """`F p` is `true U p`."""

    left: Formula
    right: Formula


@dataclass(frozen=True, eq=False)
class Next:
    operand: Formula


@dataclass(frozen=True, eq=False)
class Always:
    operand: Formula  # a prohibition


Formula = Constant | Literal | And | Or | Until | Next | Always

TRUE, FALSE = Constant(True), Constant(False)


def children(formula: Formula) -> tuple[Formula, ...]:
    match formula:
        case And(parts) | Or(parts):
            return parts
        case Until(left, right):
            return left, right
        case Next(operand) | Always(operand):
            return (operand,)
    return ()


def walk(formula: Formula) -> Iterator[Formula]:
    """Every node, from left to right."""
    stack = [formula]
    while stack:
        node = stack.pop()
        yield node
        stack.extend(reversed(children(node)))


def is_prohibition(formula: Formula) -> bool:
    """Made of `&`, `|` and negated atoms alone."""
    if isinstance(formula, And | Or):
        return all(map(is_prohibition, formula.parts))
    return isinstance(formula, Literal) and formula.negated
