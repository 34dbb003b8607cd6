"""The ring's vocabulary with some awkward names, and a way to compare parsed formulas."""

from orchestrator.logic.formula import TRUE, Always, And, Constant, Literal, Next, Or, Until
from orchestrator.logic.parser import parse
from orchestrator.logic.vocabulary import Vocabulary
from orchestrator.scenario import read_scenario
from tests.ring import ring

AWKWARD = ["Floor 2", "7-East", "Gänge", "病室", "कक्ष", "-1", "1.10", "F", "or", "true", "St John’s", "a,b)"]

_site = ring()
_site["regions"] |= {name: {} for name in AWKWARD}
_site["behaviors"] |= {name: {"needs": {"scan": 1}} for name in ("Xray", "FV_1", "G-4", "order", "deep clean")}
VOCABULARY = Vocabulary.of(read_scenario(_site))


def written(formula):
    match formula:
        case Constant(value):
            return str(value).lower()
        case Literal(atom, negated):
            return "!" * negated + str(atom)
        case And(parts) | Or(parts):
            return f"({(' & ' if isinstance(formula, And) else ' | ').join(map(written, parts))})"
        case Until(left, right):
            return f"F {written(right)}" if left is TRUE else f"({written(left)} U {written(right)})"
        case Next(operand):
            return f"X {written(operand)}"
        case Always(operand):
            return f"G {written(operand)}"


def normal(text):
    return written(parse(text, VOCABULARY))
