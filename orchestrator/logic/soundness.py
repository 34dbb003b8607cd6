"""Checks on an R-poset that a translator has handed over."""

from __future__ import annotations

from orchestrator.model.atoms import Act

from .formula import Formula, Literal, walk
from .poset import RELEASE, RPoset


def flaw(poset: object, formula: Formula) -> str | None:
    """What makes it unfit to plan with. This cannot show that it means what the formula does."""
    if not isinstance(poset, RPoset):
        return f"it answered with {type(poset).__name__}, not an RPoset"
    asked = {node.atom for node in walk(formula) if isinstance(node, Literal) and not node.negated}
    stack = [(poset, frozenset({RELEASE}))]
    while stack:
        part, outer = stack.pop()
        known = outer.union(part.subtasks)
        if len(known) < len(outer) + len(part.subtasks):
            return "two of its subtasks have the same number"
        for act in (act for acts in part.subtasks.values() for act in acts):
            if not isinstance(act, Act) or act not in asked:
                return f"it has a run of {act}, which the formula does not ask for"
        if not all(first in known and last in known and first <= last for first, last in _spans(part)):
            return "one of its relations names no subtask, or leads to an earlier one"
        if not all(choice.branches for choice in part.choices):
            return "one of its choices has no branch"
        stack += [(branch, known) for choice in part.choices for branch in choice.branches]
    return None


def _spans(poset: RPoset) -> list[tuple[int, int]]:
    spans = [(order.before + (order.before == order.after), order.after) for order in poset.orders]
    spans += [(ban.opens, ban.opens if ban.closes is None else ban.closes) for ban in poset.bans]
    spans += [(hold.opens, hold.closes) for hold in poset.holds]
    return spans + [(succession.opens, succession.closes) for succession in poset.successions]
