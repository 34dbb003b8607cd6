"""Spot's automaton for a formula just as it was written, read as LTL over a finite word. No strict reading is used."""

from itertools import groupby

from orchestrator.logic.formula import Always, And, Constant, Literal, Next, Or, Until, walk


def is_next_free(formula):
    return not any(isinstance(node, Next) for node in walk(formula))


class PlainAutomaton:
    """For a formula without X. An atom is two propositions: one where it is asked for, one where it is forbidden."""

    def __init__(self, formula):
        import spot

        literals = dict.fromkeys((node.atom, node.negated) for node in walk(formula) if isinstance(node, Literal))
        self.names = {literal: f"p{number}" for number, literal in enumerate(literals)}
        self.automaton = spot.translate(spot.from_ltlf(self._text(formula)), "buchi", "any", "low")

    def accepts(self, word):
        """Each letter is a pair of sets: the atoms that count towards the task, and those that count against it."""
        import spot

        letters = [f"{letter}; " for letter, _ in groupby(map(self._letter, word))]
        return self.automaton.intersects(spot.parse_word("".join(letters) + "cycle{!alive}").as_automaton())

    def _letter(self, letter):
        values = (("" if atom in letter[negated] else "!") + name for (atom, negated), name in self.names.items())
        return " & ".join(["alive", *values])

    def _text(self, formula):
        match formula:
            case Constant(value):
                return str(int(value))
            case Literal(atom, negated):
                return "!" * negated + self.names[atom, negated]
            case And(parts) | Or(parts):
                return f"({(' & ' if isinstance(formula, And) else ' | ').join(map(self._text, parts))})"
            case Until(left, right):
                return f"({self._text(left)} U {self._text(right)})"
            case Always(operand):
                return f"G({self._text(operand)})"
