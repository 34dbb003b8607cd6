"""Random sites with capacities: nothing is broken, and every task ends. `benchmarks.traffic.sites` runs more."""

from dataclasses import replace

import pytest

from benchmarks.traffic.sites import Options, run
from tests.assigners.recorded import installed
from tests.ring import registry

SMALL = Options(robots=(8, 8), tasks_each=2, limit=30)
TROUBLES = {
    "faults and restarts": (3, SMALL),
    "slow drives": (2, replace(SMALL, slow=True)),
    "lanes handed in advance and slow planning": (1, replace(SMALL, rough=True)),
    "amended plans": (5, replace(SMALL, amend=True)),
}


@pytest.mark.parametrize("trouble", TROUBLES)
def test_every_task_of_a_working_site_gets_through(trouble):
    seed, options = TROUBLES[trouble]
    outcome = run(seed, options)
    assert outcome.faults == []
    assert outcome.states["completed"] + outcome.states["cancelled"] == 16
    assert bool(outcome.states["restarts"]) == ("restarts" in trouble)


@pytest.mark.parametrize("assigner", sorted(registry().factories("assigner")))
def test_every_assigner_works_under_traffic(assigner):
    installed(assigner)
    outcome = run(4, replace(SMALL, robots=(4, 4), tasks_each=1, assigner=assigner))
    assert (outcome.faults, outcome.states["completed"]) == ([], 4)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("kind", ["formulas", "orders"])
def test_limits_hold_together_with_every_formula_and_order(kind, seed):
    assert run(seed, replace(SMALL, kind=kind)).faults == []
