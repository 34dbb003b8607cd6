"""A formula as text that parses back to it."""

from __future__ import annotations

from .formula import TRUE, Always, And, Constant, Formula, Literal, Next, Or, Until

_OR, _AND, _UNTIL, _UNARY = range(4)  # how tightly each binds


def written(formula: Formula, context: int = _OR) -> str:
    """With no more brackets than it needs. It recurses, so it is for formulas short enough to show."""
    match formula:
        case Constant(value):
            return "true" if value else "false"
        case Literal(atom, negated):
            return f"!{atom}" if negated else str(atom)
        case Or(parts):
            text, binding = " | ".join(written(part, _AND) for part in parts), _OR
        case And(parts):
            text, binding = " & ".join(written(part, _UNTIL) for part in parts), _AND
        case Until(left, right) if left is not TRUE:
            text, binding = f"{written(left, _UNARY)} U {written(right, _UNTIL)}", _UNTIL
        case Until(_, operand) | Next(operand) | Always(operand):
            sign = "F" if isinstance(formula, Until) else "X" if isinstance(formula, Next) else "G"
            inner = written(operand, _UNARY)
            return f"{sign}{'' if inner[0] == '(' else ' '}{inner}"
    return f"({text})" if binding < context else text
