"""Formula text into negation normal form. What no finite trace could satisfy is refused."""

from __future__ import annotations

from collections.abc import Container
from functools import partial
from itertools import islice

from orchestrator.model.atoms import At, Atom

from .depth import SHALLOW, with_room
from .formula import FALSE, TRUE, Always, And, Constant, Formula, Literal, Next, Or, Until, is_prohibition, join, walk
from .printing import written
from .spelling import FormulaError, tidy
from .substitutes import Substitute, for_always, for_bound_reaction, for_weak_until
from .syntax import NAME, Term, read_terms
from .vocabulary import Vocabulary, WordError

__all__ = ["FormulaError", "parse", "parse_rule"]

MOST_SUGGESTED = 120
"""Operators and atoms in a formula that a refusal spells out."""


def parse(text: str, vocabulary: Vocabulary, choosy_about: Container[str] = ()) -> Formula:
    """A task's formula. `choosy_about` has each `who` that stands for some robot which does not count for it."""
    text = tidy(text)
    term = read_terms(text)
    normalise = partial(_Normaliser(text, vocabulary, choosy_about).whole, term)
    return with_room(normalise) if term.depth > SHALLOW else normalise()


def parse_rule(text: str, vocabulary: Vocabulary) -> Formula:
    """The prohibition that a rule keeps for ever: what stands under its `G`, or under several joined by `&`."""
    formula = parse(text, vocabulary)
    parts = formula.parts if isinstance(formula, And) else (formula,)
    bans = [part.operand for part in parts if isinstance(part, Always)]
    if len(bans) < len(parts):
        advice = "G binds tightest, so write G(!a & !b)" if bans else "write one such as G !at(who, region)"
        raise FormulaError(f"a rule is a prohibition under G; {advice}", tidy(text), 0, len(text))
    return join(And, bans)


class _Normaliser:
    """Turns terms into a formula: looks up the names, and pushes negations in to the atoms.

    It reads on past a refused part with a substitute in its place, so that the refusal can suggest a whole task.
    """

    def __init__(self, text: str, vocabulary: Vocabulary, choosy_about: Container[str]) -> None:
        self.text, self.choosy_about = text, choosy_about
        self.vocabulary = vocabulary
        self.atoms: dict[str, Atom] = {}
        self.refused: list[FormulaError] = []

    def whole(self, term: Term) -> Formula:
        formula = self.formula(term, False)
        if not self.refused:
            return formula
        first = min(self.refused, key=lambda error: error.position)
        if next(islice(walk(formula), MOST_SUGGESTED, None), None):
            raise first
        raise FormulaError(f"{first}; as a task, write {written(formula)}", self.text, first.position, first.width)

    def formula(self, term: Term, negated: bool) -> Formula:
        kind, operands = term.kind, term.operands
        match kind:
            case "ATOM":
                atom = self.atoms.get(term.text) or self.atom(term)
                return Literal(atom, negated, not negated and isinstance(atom, At) and atom.who in self.choosy_about)
            case "AND" | "OR":
                return join(And if (kind == "AND") != negated else Or, [self.formula(o, negated) for o in operands])
            case "ALWAYS" if operands[0].kind == "IFF" and not negated:
                stimulus, response = (self.formula(side, False) for side in operands[0].operands)
                return self.substituted(operands[0], "there is no <->", for_bound_reaction(stimulus, response))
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
                return join(And if negated else Or, sides)
            case "UNTIL" | "WEAK" | "IFF":
                return self.until(term, negated) if kind == "UNTIL" else self.foreign(term, negated)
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

    def foreign(self, term: Term, negated: bool) -> Formula:
        """An operator of the textbooks that the language lacks."""
        if term.kind == "IFF":
            raise self.refusal(term, "there is no <->; write (a -> b) & (b -> a)")
        task = None if negated else for_weak_until(*(self.formula(side, False) for side in term.operands))
        advice = "use !p U a for a ban that a lifts, or G !p"
        return self.substituted(term, "W may wait for ever, which no task can", Substitute(task, advice))

    def always(self, term: Term, operand: Formula) -> Formula:
        if isinstance(operand, Constant):
            return operand
        if is_prohibition(operand):
            return Always(operand)
        what = "G" if term.kind == "ALWAYS" else f"a negated {term.text} (under ! or on the left of ->) is a G, and G"
        return self.substituted(term, f"{what} takes only a prohibition (&, | and negated atoms)", for_always(operand))

    def substituted(self, term: Term, cause: str, substitute: Substitute) -> Formula:
        self.refused.append(self.refusal(term, f"{cause}; {substitute.advice}"))
        if substitute.formula is None or len(self.refused) > MOST_SUGGESTED:
            raise self.refused[-1]
        return substitute.formula

    def refusal(self, term: Term, message: str) -> FormulaError:
        return FormulaError(message, self.text, term.position, len(term.text))


def _until(left: Formula, right: Formula) -> Formula:
    return right if isinstance(right, Constant) or left is FALSE else Until(left, right)
