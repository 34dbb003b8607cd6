"""Small crowded scenarios agree with exhaustive search. benchmarks/traffic/crowded.py runs thousands more."""

from functools import cache

import pytest

from benchmarks.traffic.crowded import run

SEEDS = [*range(40), 458]  # in the last, a robot must leave a banned region on the right side of a carry
outcome = cache(run)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_task_is_done_whenever_it_can_be_and_rejected_otherwise(seed):
    assert outcome(seed).faults == []


def test_both_verdicts_occur():
    ends = {end for seed in SEEDS[:10] for end in outcome(seed).states}
    assert {"possible and completed", "impossible and rejected"} <= ends
