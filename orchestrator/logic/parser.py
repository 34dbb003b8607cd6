"""Formula text into negation normal form. What no finite trace could satisfy is refused."""

from __future__ import annotations

from functools import partial

from orchestrator.model.atoms import Act, Atom

from .depth import SHALLOW, with_room
from .formula import FALSE, TRUE, Always, And, Constant, Formula, Literal, Next, Or, Until, is_prohibition, walk
from .spelling import FormulaError, tidy
from .syntax import NAME, Term, read_terms
from .vocabulary import Vocabulary, WordError

__all__ = ["FormulaError", "parse", "parse_rule"]


def parse(text: str, vocabulary: Vocabulary) -> Formula:
    """A task's formula."""
    text = tidy(text)
    term = read_terms(text)
    normalise = partial(_Normaliser(text, vocabulary).formula, term, False)
    return with_room(normalise) if term.depth > SHALLOW else normalise()


def parse_rule(text: str, vocabulary: Vocabulary) -> Formula:
    """The prohibition that a rule keeps for ever: what stands under its `G`, or under several joined by `&`."""
    formula = parse(text, vocabulary)
    parts = formula.parts if isinstance(formula, And) else (formula,)
    bans = [part.operand for part in parts if isinstance(part, Always)]
    if len(bans) < len(parts):
        advice = "G binds tightest, so write G(!a & !b)" if bans else "write one such as G !at(who, region)"
        raise FormulaError(f"a rule is a prohibition under G; {advice}", tidy(text), 0, len(text))
    return _join(And, bans)


class _Normaliser:
    """Turns terms into a formula: looks up the names, and pushes negations in to the atoms."""

    def __init__(self, text: str, vocabulary: Vocabulary) -> None:
        self.text = text
        self.vocabulary = vocabulary
        self.atoms: dict[str, Atom] = {}

    def formula(self, term: Term, negated: bool) -> Formula:
        kind, operands = term.kind, term.operands
        match kind:
            case "ATOM":
                return Literal(self.atoms.get(term.text) or self.atom(term), negated)
            case "AND" | "OR":
                return _join(And if (kind == "AND") != negated else Or, [self.formula(o, negated) for o in operands])
            case "EVENTUALLY" | "ALWAYS":
                operand = self.formula(operands[0], negated)
                return _until(TRUE, operand) if (kind == "EVENTUALLY") != negated else self.always(term, operand)
            case "NOT":
                return self.formula(operands[0], not negated)
            case "NEXT":
                operand = self.formula(operands[0], negated)
                return FALSE if operand is FALSE else Next(operand)
            case "IMPLIES":
                sides = [self.formula(operands[0], not negated), self.formula(operands[1], negated)]
                return _join(And if negated else Or, sides)
            case "UNTIL":
                return self.until(term, negated)
        return TRUE if (kind == "TRUE") != negated else FALSE

    def atom(self, term: Term) -> Atom:
        try:
            atom = self.atoms[term.text] = self.vocabulary.atom(NAME.findall(term.text))
        except WordError as error:
            word = list(NAME.finditer(term.text))[error.index]
            raise FormulaError(str(error), self.text, term.position + word.start(), len(word[0])) from None
        return atom

    def until(self, term: Term, negated: bool) -> Formula:
        left, right = term.operands
        if not negated:
            return _until(self.formula(left, False), self.formula(right, False))
        if left.kind == "TRUE":
            return self.always(term, self.formula(right, True))
        raise self.refusal(
            term,
            "a negated U (under ! or on the left of ->) may wait for ever, so it is no task;"
            " for !(p U q) write !q U (!p & !q), or G !q",
        )

    def always(self, term: Term, operand: Formula) -> Formula:
        if isinstance(operand, Constant):
            return operand
        if is_prohibition(operand):
            return Always(operand)
        what = "G" if term.kind == "ALWAYS" else f"a negated {term.text} (under ! or on the left of ->) is a G, and G"
        raise self.refusal(term, f"{what} takes only a prohibition (&, | and negated atoms); {_instead(operand)}")

    def refusal(self, term: Term, message: str) -> FormulaError:
        return FormulaError(message, self.text, term.position, len(term.text))


def _instead(operand: Formula) -> str:
    """What somebody who wrote `G operand` probably wants."""
    nodes = list(walk(operand))
    if any(isinstance(node, Until) for node in nodes):
        if isinstance(operand, Or):
            return (
                "to answer something each time it appears, use a template with a `trigger`; for once, write seq(a, b)"
            )
        return "to repeat work, submit it under `schedules`; for a set number of times, write seq(a, a)"
    if any(isinstance(node, Always | Next) for node in nodes):
        return "write G(!a & !b) for several bans, or !b U a to keep b from coming before a"
    atom = next(node.atom for node in nodes if isinstance(node, Literal) and not node.negated)
    if isinstance(atom, Act):
        return f"no run lasts for ever, so write F {atom} to do it, or G !{atom} to forbid it"
    return f"write {atom} U ... to stay until something is done, or G !{atom} to keep out"


def _until(left: Formula, right: Formula) -> Formula:
    return right if isinstance(right, Constant) or left is FALSE else Until(left, right)


def _join(connective: type[And | Or], operands: list[Formula]) -> Formula:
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
