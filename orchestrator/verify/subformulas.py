"""A formula laid out flat, operands first, so that no depth of nesting needs recursion."""

from __future__ import annotations

from dataclasses import dataclass, field

from orchestrator.logic.formula import Always, And, Formula, Literal, Next, Or, Until, children, walk
from orchestrator.model.atoms import Act, At

from .bans import Goals, conjuncts, forbidden_outright


@dataclass(eq=False, slots=True)
class Subformula:
    """A subformula in its place. A prohibition is one part, with no operands."""

    formula: Formula
    standing: bool = False  # somewhere left of a `U`, or under a `G`
    goals: Goals = None
    under_next: bool = False  # only `&` and `|` lie between it and an `X`
    prohibition: bool = False
    operands: list[Subformula] = field(default_factory=list)


class FlatFormula:
    """The subformulas of one formula, operands first, and the atoms that it asks for and forbids."""

    def __init__(self, formula: Formula) -> None:
        nodes = list(walk(formula))
        literals = [node for node in nodes if isinstance(node, Literal)]
        self.asks = {node.atom for node in literals if not node.negated and isinstance(node.atom, Act)}
        self.wanted_presences = {node.atom for node in literals if not node.negated and isinstance(node.atom, At)}
        self.banned_presences = {node.atom for node in literals if node.negated and isinstance(node.atom, At)}
        throughout = (part.operand for part in conjuncts(formula) if isinstance(part, Always))
        self.always_banned = {atom for ban in throughout for atom in forbidden_outright(ban)}
        prohibitions = _prohibitions(nodes)
        self.whole = Subformula(formula)
        self.parts = [self.whole]
        for part in self.parts:  # grows as it goes
            part.prohibition = part.formula in prohibitions
            if not part.prohibition:
                part.operands = _operands(part)
                self.parts += part.operands
        self.parts.reverse()


def _prohibitions(nodes: list[Formula]) -> set[Formula]:
    found: set[Formula] = set()
    for node in reversed(nodes):
        if found.issuperset(node.parts) if isinstance(node, And | Or) else isinstance(node, Literal) and node.negated:
            found.add(node)
    return found


def _operands(part: Subformula) -> list[Subformula]:
    match part.formula:
        case Or(parts) if part.goals is not None:  # an arrival that makes one option true cannot break the whole
            goals = part.goals | _presences(part.formula)
            return [Subformula(operand, part.standing, goals, part.under_next) for operand in parts]
        case And(parts) | Or(parts):
            return [Subformula(operand, part.standing, part.goals, part.under_next) for operand in parts]
        case Until(left, right):
            return [Subformula(left, True, _presences(right)), Subformula(right, part.standing)]
        case Always(operand):
            return [Subformula(operand, True, frozenset())]
        case Next(operand):
            return [Subformula(operand, part.standing, under_next=True)]
    return []


def _presences(goal: Formula) -> set[At]:
    """The arrivals that can make a formula true. A robot may set off for one that ends an until which forbids it."""
    found, pending = set(), [goal]
    while pending:
        node = pending.pop()
        if isinstance(node, And | Or | Until):
            pending += children(node)
        elif isinstance(node, Literal) and not node.negated and isinstance(node.atom, At):
            found.add(node.atom)
    return found
