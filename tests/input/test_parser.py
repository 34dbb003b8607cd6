import random

import pytest

from orchestrator.logic.depth import MAX_DEPTH
from orchestrator.logic.formula import Always, And, Constant, Literal, Next, Or, Until
from orchestrator.logic.parser import FormulaError, parse, parse_rule
from orchestrator.logic.spelling import tidy
from orchestrator.logic.syntax import MAX_LENGTH
from orchestrator.model.atoms import Act, At, spell

from .formulas import AWKWARD, VOCABULARY, normal, written


def atoms(text):
    """Short for tables: A, B and C are three atoms."""
    return text.replace("A", "scan(a)").replace("B", "scan(b)").replace("C", "scan(c)")


def refusal(text, reader=parse):
    with pytest.raises(FormulaError) as refused:
        reader(text, VOCABULARY)
    return refused.value


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("F A & B", "(F A & B)"),
        ("!A U B & C", "((!A U B) & C)"),
        ("A | B & C", "(A | (B & C))"),
        ("A U B U C", "(A U (B U C))"),
        ("A -> B -> C", "(!A | !B | C)"),
        ("A | B -> C", "((!A & !B) | C)"),
        ("A & (B & (C & A))", "(A & B & C & A)"),
        ("seq(A, B, C)", "F (A & X F (B & X F C))"),
        ("seq(A)", "F A"),
        ("G !(A & B)", "G (!A | !B)"),
        ("G(A -> !B)", "G (!A | !B)"),
        ("!F A", "G !A"),
        ("!(true U A)", "G !A"),
        ("!G !A", "F A"),
        ("!X A", "X !A"),
        ("F A & true", "F A"),
        ("F A | false", "F A"),
        ("F(A & false)", "false"),
        ("false U A", "A"),
        ("not A until B and eventually C or always not A", "(((!A U B) & F C) | G !A)"),
        ("<>A && []!B || next C", "((F A & G !B) | X C)"),
        ("◇(A∧○B)∨□¬C", "(F (A & X B) | G !C)"),
        ("A→◇B", "(!A | F B)"),
        ("F(\n\tA\r\n)", "F A"),
    ],
)
def test_a_formula_is_read_in_negation_normal_form(text, expected):
    assert normal(atoms(text)) == atoms(expected)


@pytest.mark.parametrize(
    ("text", "atom"),
    [
        ("scan(a)", Act("scan", None, "a", "a")),
        ("scan ( a , b )", Act("scan", None, "a", "b")),
        ("move(box1, a)", Act("move", "box1", "a", "a")),
        ("move(box1, a, b)", Act("move", "box1", "a", "b")),
        ("move(box1, _, b)", Act("move", "box1", None, "b")),
        *((f"at({who}, a)", At(who, "a")) for who in ("s1", "scout", "box1", "box")),
        *((f"{name}(a)", Act(name, None, "a", "a")) for name in ("Xray", "FV_1", "G-4", "order")),
        ('"deep clean"(a)', Act("deep clean", None, "a", "a")),
        *((f"at(s1, {name})", At("s1", name)) for name in ("7-East", "病室", "कक्ष", "-1", "F", "or", "true")),
        *((f"at(s1, {spell(name)})", At("s1", name)) for name in AWKWARD),
        *((f"at(s1,\xa0{name})", At("s1", "Floor 2")) for name in ("“Floor 2”", "„Floor\xa02“", '"Floor 2”')),
        ("at(s1, Ga\u0308nge\u200b)", At("s1", "Gänge")),
    ],
)
def test_every_way_to_write_an_atom_is_read(text, atom):
    assert parse(text, VOCABULARY).atom == atom
    assert tidy(tidy(text)) == tidy(text)


@pytest.mark.parametrize(
    ("text", "cause", "marked"),
    [
        ("F scan(rooom)", 'unknown region "rooom" (did you mean "room"?)', "rooom"),
        ("F Scan(a)", 'did you mean "scan"', "Scan"),
        ("F move(box2, a, b)", 'unknown object "box2" (did you mean "box1"?)', "box2"),
        ("F move(box, a, b)", "is a type", "box"),
        ("F move(a, b)", "handles an object", "a"),
        ("F move(box1)", "move(object, from, to)", "move"),
        ("F scan(box1, a)", "handles no object", "box1"),
        ("F scan(a, b, c)", "scan(from, to)", "scan"),
        ("F scan(_, a)", "only for the origin", "_"),
        ("F move(box1, a, _)", "only for the origin", "_"),
        ("F move(box1, a, _)", "only for the origin", "_"),
        ("F at(s1)", "at(who, region)", "at"),
        ("F at(a, s1)", "comes second", "a"),
        ("F at(scouts, a)", 'did you mean "scout"', "scouts"),
        ("F scan($at)", "only a template", "$at"),
        ("Fscan(a)", "put a space after F", "Fscan"),
        ("GF scan(a)", "G F", "GF"),
        ("F scan(a) AND F mop(a)", "write and", "AND"),
        ("!mop(a) W scan(a)", "!p U a", "W"),
        ("F scan", "behavior(region)", "scan"),
        ("F scan()", "expected a name", ")"),
        ("F scan(Floor 2)", "double quotes", "2"),
        ("F scan('a')", "double quotes", "'"),
        ('F scan("a)', "never closed", '"'),
        ("F(scan(a) & F(mop(a))", "never closed", "("),
        ("F scan(a))", "closes nothing", ")"),
        ("F scan(a) F mop(a)", "expected &", "F"),
        ("F scan(a), F mop(a)", "seq(a, b)", ","),
        ("F scan(a) & & F mop(a)", "expected an atom", "&"),
        ("F scan(a) &", "ends too soon", ""),
        ("F ~scan(a)", "write !", "~"),
        (" ", "empty", ""),
        ("F mop(a) & G F scan(a)", "schedules", "G"),
        ("G(at(box, a) -> F scan(a))", "trigger", "G"),
        ("always scan(a)", "write F scan(a)", "always"),
        ("G at(s1, a)", "at(s1, a) U", "G"),
        ("!seq(scan(a), mop(a))", "a negated seq", "seq"),
        ("!(scan(a) U mop(a))", "!q U (!p & !q)", "U"),
    ],
)
def test_a_mistake_is_named_and_pointed_at(text, cause, marked):
    error = refusal(text)
    assert cause in str(error)
    assert error.text[error.position : error.position + error.width] == marked


def test_the_carets_stand_under_the_mistake_in_a_long_or_wide_formula():
    assert refusal("F scan(a)\n& F scan(病室, x)").pointer() == "& F scan(病室, x)\n               ^"
    line, carets = refusal("F scan(a) & " * 500 + "F scan(nowhere)" + " & F mop(a)" * 500).pointer().split("\n")
    assert len(line) < 120
    assert line[carets.index("^") : len(carets)] == "nowhere"


def test_a_rule_is_the_prohibition_under_its_gs():
    assert written(parse_rule(atoms("G !A & G !(B | C)"), VOCABULARY)) == atoms("(!A & !B & !C)")
    for text in ("!A", "F A", "G !A & !B", "G !A | G !B"):
        assert "a rule is a prohibition under G" in str(refusal(atoms(text), parse_rule))


def test_a_formula_past_a_limit_is_refused():
    assert "4,000 operators deep" in str(refusal("F " * (MAX_DEPTH + 1) + "scan(a)"))
    assert "4,000 operators deep" in str(refusal("(" * 1_000_000))
    assert "4,000 operators deep" in str(refusal(atoms(f"seq({', '.join('A' * 1400)})")))
    assert "2,000,000 characters" in str(refusal("x" * (MAX_LENGTH + 1)))


def eventually(left, right):
    """Truth at each position of a word whose last letter repeats for ever."""
    return [any(right[j] and all(left[i:j]) for j in range(i, len(right))) for i in range(len(right))]


def random_formula(rng, word, depth):
    """Its text, and its truth along the word by the definitions of the operators."""
    if not depth:
        name = rng.choice("aaabbbcccTF")
        text = {"T": "true", "F": "false"}.get(name, f"scan({name})")
        return text, [name in letter or name == "T" for letter in word]
    (p, ps), (q, qs) = (random_formula(rng, word, rng.randrange(depth)) for _ in "pq")
    true, negated = [True] * len(word), [not value for value in ps]
    meanings = {
        f"!{p}": negated,
        f"X {p}": [*ps[1:], ps[-1]],
        f"F {p}": eventually(true, ps),
        f"G {p}": [not value for value in eventually(true, negated)],
        f"({p} U {q})": eventually(ps, qs),
        f"({p} & {q})": list(map(min, ps, qs)),
        f"({p} | {q})": list(map(max, ps, qs)),
        f"({p} -> {q})": list(map(max, negated, qs)),
    }
    return rng.choice(list(meanings.items()))


def holds(formula, word):
    match formula:
        case Constant(value):
            return value
        case Literal(atom, negated):
            return (atom.destination in word[0]) != negated
        case And(parts) | Or(parts):
            return (all if isinstance(formula, And) else any)(holds(part, word) for part in parts)
        case Next(operand):
            return holds(operand, word[1:] or word)
        case Always(operand):
            return all(holds(operand, word[i:]) for i in range(len(word)))
        case Until(left, right):
            return holds(right, word) or (len(word) > 1 and holds(left, word) and holds(formula, word[1:]))


def test_normalising_keeps_the_meaning_of_random_formulas():
    rng, accepted = random.Random(1), 0
    for _ in range(1500):
        word = [set(rng.sample("abc", rng.randrange(4))) for _ in range(4)]
        text, truth = random_formula(rng, word, 5)
        try:
            formula = parse(text, VOCABULARY)
        except FormulaError as error:
            assert "takes only a prohibition" in error.message or "negated U" in error.message
            continue
        accepted += 1
        assert holds(formula, word) == truth[0], text
    assert accepted > 700
