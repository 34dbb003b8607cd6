"""Seeded random scenarios, each judged by `verify`. benchmarks/fuzz.py runs thousands more."""

import pytest

from tests.core.rough import Rough
from tests.random_scenarios import random_scenario
from tests.ring import judged, simulate

LASTING = "no such object", "no task takes it", "had to stay true", "cannot be moved"
"""An object that has gone for good, or a presence that was ended, blocks a task for as long as it is not cancelled."""


def left_hanging(trace):
    unfinished = (task for task in trace.summary.tasks.values() if not task.state.ended)
    return [task for task in unfinished if not any(cause in (task.reason or "") for cause in LASTING)]


@pytest.mark.parametrize("seed", range(60))
def test_every_task_ends_and_nothing_is_broken(seed):
    trace = judged(simulate(random_scenario(seed), seed=seed, jitter=seed % 3 / 4))
    assert all(task.state.ended for task in trace.summary.tasks.values())


@pytest.mark.parametrize("seed", range(100, 160))
def test_faults_restarts_and_slow_planning_break_nothing(seed):
    trouble = {"delay": seed % 2 * 0.3, "restarts": 0.03, "lookahead": seed % 3, "fumbles": 0.2, "jitter": 0.5}
    trace = Rough(random_scenario(seed, faults=True), seed, **trouble).trace()
    assert not left_hanging(judged(trace, slack=2.0))


@pytest.mark.parametrize("seed", range(200, 260))
def test_nor_do_they_when_plans_are_amended(seed):
    trouble = {"delay": seed % 2 * 0.3, "restarts": 0.01, "lookahead": seed % 3, "fumbles": 0.2, "jitter": 0.5}
    trace = Rough(random_scenario(seed, faults=True), seed, amend_above=0, **trouble).trace()
    assert not left_hanging(judged(trace, slack=2.0))


def test_the_same_input_and_seed_give_the_same_trace():
    first, second = (simulate(random_scenario(7, faults=True), seed=3, jitter=0.5).lines for _ in range(2))
    assert first == second != simulate(random_scenario(7, faults=True), seed=4, jitter=0.5).lines
