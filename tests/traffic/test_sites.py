"""Random sites with capacities: nothing is broken, and every task ends. `benchmarks.traffic.sites` runs more."""

from dataclasses import replace

import pytest

from benchmarks.traffic.sites import Options, run
from tests.assigners.recorded import installed
from tests.random_sites import random_site
from tests.ring import judged, registry, simulate, submit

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


@pytest.mark.parametrize("seed", [1, 2])
@pytest.mark.parametrize("kind", ["formulas", "orders"])
def test_limits_hold_together_with_every_formula_and_order(kind, seed):
    assert run(seed, replace(SMALL, kind=kind)).faults == []


def test_a_ban_on_an_object_beside_a_run_does_not_keep_a_plan_from_being_scripted():
    outcome = run(306, replace(SMALL, kind="formulas"))
    assert (outcome.faults, outcome.states["completed"]) == ([], 5)


def test_teams_that_haul_both_ways_along_a_single_track_take_turns():
    ways = [("dock1a", "dock1b"), ("dock1b", "dock1c"), ("dock1c", "dock1a"), ("dock1b", "dock1a")] * 3
    hauls = [submit(0, f"t{number}", "F haul({}, {})".format(*ends)) for number, ends in enumerate(ways)]
    trace = judged(simulate(random_site(24, 0, 0) | {"events": hauls}))
    assert set(trace.states().values()) == {"completed"} and not trace.of("blocked")
    runs = trace.runs("haul")
    crossing = [(one, other) for one in runs for other in runs if one.origin == other.destination]
    assert crossing and not any(other.start < one.start < other.end for one, other in crossing)
