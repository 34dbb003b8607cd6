"""Seeded properties of the translators, judged by the brute-force interpreter and by Spot's plain automata."""

from collections import Counter
from contextlib import suppress
from random import Random

import pytest
from orchestrator_plugins.translators.spot import encoding

from orchestrator.logic.formula import Literal, walk
from orchestrator.logic.poset import RELEASE, Untranslatable
from orchestrator.scenario import read_scenario
from tests.executions import accepts, completion, every_execution, near_execution, true_at
from tests.random_scenarios import random_formula, random_pool, random_scenario
from tests.translators.arbitrary import ACTS, ATOMS, arbitrary_formula
from tests.translators.names import formula
from tests.translators.plain_ltl import PlainAutomaton

MOST_SUBTASKS = 12  # over all branches; the interpreter tries every matching


def small(translator, formulas):
    for task in formulas:
        with suppress(Untranslatable):
            poset = translator.translate(task)
            if sum(len(part.subtasks) for part in poset.parts()) <= MOST_SUBTASKS:
                yield task, poset


def realistic_formula(rng):
    document = random_scenario(rng.randrange(1000))
    return formula(random_formula(rng, random_pool(rng, document), depth=3), read_scenario(document))


def assert_agreement(rng, direct, spot, formulas):
    verdicts = Counter()
    for task, built in small(direct, formulas):
        mined = spot.translate(task)
        atoms = [node.atom for node in walk(task) if isinstance(node, Literal)]
        for source in (built, mined) * 8:
            execution = near_execution(rng, source, atoms)
            verdict = accepts(built, execution)
            assert accepts(mined, execution) == verdict, (built, mined, execution)
            verdicts[verdict] += 1
    assert min(verdicts[True], verdicts[False]) > verdicts.total() / 20 > 0


def test_the_translators_accept_the_same_executions_of_arbitrary_formulas(direct, spot):
    rng = Random(1)
    assert_agreement(rng, direct, spot, [arbitrary_formula(rng) for _ in range(250)])


def test_the_translators_accept_the_same_executions_of_realistic_formulas(direct, spot):
    rng = Random(2)
    assert_agreement(rng, direct, spot, [realistic_formula(rng) for _ in range(60)])


def test_cutting_a_conjunct_into_the_smallest_pieces_changes_no_execution(direct, spot, monkeypatch):
    monkeypatch.setattr(encoding, "MAX_STATES", 2)
    monkeypatch.setattr(encoding, "MAX_OPERANDS", 2)
    rng = Random(3)
    assert_agreement(rng, direct, spot, [arbitrary_formula(rng) for _ in range(120)])


@pytest.mark.parametrize(
    "text",
    [
        "F(scan(a) & !mop(a) & F mop(a)) & !lift(a) U scan(a)",
        "F(scan(a) & X(mop(a) | F lift(a))) & G !(mop(a) & lift(a))",
        "(!scan(a) U mop(a)) U lift(a) | seq(scan(a), scan(a))",
    ],
)
def test_the_translators_agree_on_every_execution_of_three_runs(direct, spot, text):
    executions = every_execution(ACTS, 3)
    posets = direct.translate(formula(text)), spot.translate(formula(text))
    built, mined = ([execution for execution in executions if accepts(poset, execution)] for poset in posets)
    assert built == mined
    assert 0 < len(built) < len(executions)


@pytest.mark.usefixtures("spot_installed")
def test_every_execution_of_a_poset_satisfies_the_formula_as_it_was_written(direct):
    rng, judged = Random(4), 0
    for task, poset in small(direct, [arbitrary_formula(rng, with_next=False) for _ in range(250)]):
        automaton = PlainAutomaton(task)
        for execution in (near_execution(rng, poset, ATOMS) for _ in range(10)):
            if end := completion(poset, execution):
                letters = ({atom for atom in ATOMS if true_at(execution, atom, at)} for at in range(end))
                assert automaton.accepts([(letter, letter) for letter in letters]), (poset, execution)
                judged += 1
    assert judged > 1000


def test_every_relation_leads_from_a_lower_number_to_a_higher_one_within_its_branch(translator):
    rng = Random(5)
    for _, poset in small(translator, [arbitrary_formula(rng) for _ in range(150)]):
        for plain in map(poset.resolve, poset.resolutions()):
            known = {RELEASE, *plain.subtasks}
            assert all(o.before < o.after and {o.before, o.after} <= known for o in plain.orders)
            for relation in (*plain.bans, *plain.holds, *plain.successions):
                assert relation.opens in known
                assert relation.closes is None or (relation.closes in known and relation.opens <= relation.closes)
