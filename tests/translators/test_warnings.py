import pytest

from orchestrator.logic.warnings import MAX_WARNINGS, warnings
from orchestrator.scenario import HOSPITAL, load_scenario
from tests.translators.names import formula

SLIPS = {
    "F mop(a) & !at(scout, b)": "write F(mop(a) & !at(scout, b)) to keep it during that step",
    "!at(s1, b) & !at(m1, b) U scan(c)": "write (!at(s1, b) & !at(m1, b)) U scan(c)",
    "!at(scout, b)": "binds only the instant of release",
    "scan(a)": "write F scan(a)",
    "F mop(a) & at(s1, a)": "F(mop(a) & at(s1, a)) to have both at once",
    "at(box1, a) -> F mop(a)": "judged only at the instant of release",
    "F scan(a) -> F mop(a)": "is met by never doing a; for b after a, write seq(a, b)",
    "F(scan(a) -> mop(a))": "write seq(scan(a), mop(a))",
    "F(at(box1, a) -> F mop(a))": "write seq(at(box1, a), mop(a))",
    "F(scan(a) & scan(b) -> mop(a))": "write seq(a, b)",
    "seq(F scan(a), F mop(b))": "write F(scan(a) & X F mop(b))",
    "seq(F scan(a) & F mop(b), mop(c))": "write F(scan(a) & X F mop(c)) & F(mop(b) & X F mop(c))",
    "seq(scan(a), F scan(b) | F scan(c), mop(c))": "X F mop(c) does not wait for (F scan(b) | F scan(c))",
    "seq(seq(scan(a), scan(b)), mop(c))": "one flat seq",
    "seq(!mop(a) U scan(a) & G !mop(b), mop(c))": "does not wait for (!mop(a) U scan(a))",
    "G !at(scout, b)": "under `rules`",
    "true": "asks for nothing",
    "!mop(a) U F scan(a)": "write !mop(a) U scan(a)",
    "F scan(a) U mop(a)": "write seq(scan(a), mop(a))",
    "F(scan(a) U mop(a))": "cannot be kept up",
    "F(scan(a) & !scan(a))": "can never be true",
    "F scan(a) & F scan(a)": "write seq(scan(a), scan(a))",
    "F(scan(a) & F scan(a))": "one run can serve both",
    "F mop(a) & F !scan(a)": "write G !scan(a)",
}
MEANT = [
    "F(scan(a) & !mop(a) & F mop(a))",
    "F mop(a) & !mop(a) U scan(a)",
    "seq(scan(a), scan(a))",
    "F scan(a) & G !(scan(a) & mop(a))",
    "F scan(a) | F mop(a)",
    "F scan(a) & (G !at(m1, b) | F mop(b))",
    "at(s1, a) U mop(c)",
    "F !at(scout, a)",
    "F !(at(s1, a) & at(m1, a))",
    "F(scan(a) & X F mop(c)) & F(mop(b) & X F mop(c))",
    "F(scan(a) & F scan(b) & X F mop(c))",
    "seq(at(s1, b), mop(c))",
    "seq(!at(s1, a), mop(c))",
    "F(scan(a) & X G !scan(a))",
    "F(scan(a) & (at(box1, a) -> F mop(a)))",
]


@pytest.mark.parametrize(("text", "advice"), SLIPS.items())
def test_a_likely_slip_gets_one_warning_that_says_what_to_write(text, advice):
    (warning,) = warnings(formula(text))
    assert advice in warning


@pytest.mark.parametrize("text", MEANT)
def test_a_sound_formula_gets_no_warning(text):
    assert warnings(formula(text)) == []


def test_the_hospitals_tasks_get_no_warning():
    hospital = load_scenario(HOSPITAL)
    assert {tuple(warnings(formula(task.formula, hospital))) for task in hospital.tasks} == {()}


def test_a_long_formula_gets_few_and_short_warnings():
    steps = ", ".join(f"scan(r{n})" for n in range(200))
    found = warnings(formula(f"seq({steps}) & {' & '.join(f'!mop(r{n})' for n in range(200))}"))
    assert len(found) == MAX_WARNINGS
    assert max(map(len, found)) < 400
