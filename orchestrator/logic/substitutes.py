"""What to write in place of a formula that goes on for ever, such as a textbook patrol or reaction.

A substitute asks once for what the original asks each time. The advice says how to have that repeated.
"""

from __future__ import annotations

from typing import NamedTuple

from orchestrator.model.atoms import Act

from .formula import TRUE, Always, And, Formula, Literal, Next, Or, Until, is_prohibition, join, walk

SCHEDULE = "to repeat work, submit one round of it under `schedules`"
TRIGGER = "to answer something each time it appears, use a template with a `trigger`"
LASTING = "a task's ban ends with it, so put this beside the work that it is to bind"


class Substitute(NamedTuple):
    """A task that stands in for a refused formula, if there is one, and what to know about it."""

    formula: Formula | None
    advice: str


def for_always(operand: Formula) -> Substitute:
    """For `G operand`, where that is more than a prohibition."""
    match operand:
        case Until():
            return Substitute(operand, SCHEDULE)
        case Always():
            return Substitute(operand, "one G is enough")
        case And(parts):
            found = [Substitute(Always(part), "") if is_prohibition(part) else for_always(part) for part in parts]
            formulas = [each.formula for each in found if each.formula]
            advice = next(each.advice for each in found if each.advice)
            return Substitute(join(And, formulas) if len(formulas) == len(found) else None, advice)
        case Or(parts):
            responses = [part for part in parts if not is_prohibition(part)]
            if premises := [_stimulus(part) for part in parts if is_prohibition(part)]:
                return _reaction(premises, join(Or, responses))
            if all(isinstance(part, Until) for part in parts):
                return Substitute(operand, SCHEDULE)
    return Substitute(None, _advice(operand))


def for_weak_until(left: Formula, right: Formula) -> Formula:
    """Within a task, "for ever" is until the task completes."""
    return join(Or, [Until(left, right), Always(left)]) if is_prohibition(left) else Until(left, right)


def for_bound_reaction(stimulus: Formula, response: Formula) -> Substitute:
    """For `G(stimulus <-> response)` and `G(stimulus <-> X response)`: once, then, and at no other time."""
    reaction = response.operand if isinstance(response, Next) else response
    if not isinstance(reaction, Literal) or reaction.negated:
        return Substitute(None, TRIGGER)
    absent = Literal(reaction.atom, negated=True)
    runs = any(isinstance(node, Literal) and isinstance(node.atom, Act) for node in walk(stimulus))
    if reaction is response and runs and not isinstance(reaction.atom, Act):  # no start can be timed to an arrival
        stay = Until(reaction, join(And, [stimulus, Next(Always(absent))]))
        return Substitute(Until(absent, And((reaction, stay))), TRIGGER)
    once = And((reaction, Next(Always(absent))))
    return Substitute(Until(absent, join(And, [stimulus, Next(once) if reaction is not response else once])), TRIGGER)


def _stimulus(prohibition: Formula) -> Formula:
    """What a prohibition forbids."""
    if isinstance(prohibition, And | Or):
        return join(Or if isinstance(prohibition, And) else And, map(_stimulus, prohibition.parts))
    assert isinstance(prohibition, Literal)
    return Literal(prohibition.atom)


def _reaction(premises: list[Formula], response: Formula) -> Substitute:
    """For `G(premises -> response)`."""
    goal = join(And, [*premises, response])
    standing = (node for node in walk(response) if isinstance(node, Always | Until))
    forbids = any(isinstance(node, Always) or is_prohibition(node.left) for node in standing)
    if not (forbids and len(premises) == 1 and isinstance(premises[0], Literal)):
        return Substitute(Until(TRUE, goal), TRIGGER)
    absent = Literal(premises[0].atom, negated=True)
    first_time = Until(absent, goal)
    if _only_forbids(response):
        return Substitute(Or((Always(absent), first_time)), LASTING)
    return Substitute(first_time, SCHEDULE)


def _only_forbids(formula: Formula) -> bool:
    """It can be met by doing nothing."""
    match formula:
        case Next(operand):
            return _only_forbids(operand)
        case And(parts) | Or(parts):
            return (all if isinstance(formula, And) else any)(map(_only_forbids, parts))
    return isinstance(formula, Always) or is_prohibition(formula)


def _advice(operand: Formula) -> str:
    nodes = list(walk(operand))
    if any(isinstance(node, Until) for node in nodes):
        return SCHEDULE
    if any(isinstance(node, Always | Next) for node in nodes):
        return "write G(!a & !b) for several bans, or !b U a to keep b from coming before a"
    atom = next(node.atom for node in nodes if isinstance(node, Literal) and not node.negated)
    if isinstance(atom, Act):
        return f"no run lasts for ever, so write F {atom} to do it, or G !{atom} to forbid it"
    return f"write {atom} U ... to stay until something is done, or G !{atom} to keep out"
