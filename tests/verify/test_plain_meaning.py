"""`verify` agrees with a plain evaluation of formulas, on random traces and on satisfying ones that are damaged."""

from collections import Counter
from random import Random

import pytest

from orchestrator.logic.parser import parse
from orchestrator.logic.vocabulary import Vocabulary
from orchestrator.scenario import read_scenario
from orchestrator.verify import verify

from .plain import Reading
from .random_cases import SITE, Formulas, damaged, random_nudges, trace_of

SCENARIO = read_scenario(SITE)
VOCABULARY = Vocabulary.of(SCENARIO)
FORMULAS = 120


def agreed_verdict(formula, nudges):
    lines = trace_of(formula, nudges)
    satisfied = Reading(SCENARIO, parse(formula, VOCABULARY), lines[1:]).satisfied()
    faults = verify(SCENARIO, lines, timing=False).faults
    assert all(fault.message.startswith("task t1 ") for fault in faults), faults  # and so none is physical
    assert (not faults) == satisfied, (formula, lines, faults)
    return satisfied


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("draw", [Formulas.any_task, Formulas.ban_under_x])
def test_verify_accepts_a_trace_exactly_if_the_formula_plainly_holds(draw, seed):
    random, verdicts = Random(seed), Counter()
    for _ in range(FORMULAS):
        formula = draw(Formulas(random))
        for nudges in [random_nudges(random) for _ in range(3)]:
            satisfied = agreed_verdict(formula, nudges)
            verdicts["random", satisfied] += 1
            verdicts["with X", satisfied] += "X" in formula
            for _ in range(4 * satisfied):  # more damage each time
                nudges = damaged(random, nudges)
                verdicts["damaged", agreed_verdict(formula, nudges)] += 1
    for kind in ("random", "with X", "damaged"):
        assert min(verdicts[kind, True], verdicts[kind, False]) >= 20, verdicts
