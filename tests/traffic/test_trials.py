"""The random trials of traffic notice what they are there to notice."""

from dataclasses import replace

import pytest

from benchmarks.fuzz import Outcome
from benchmarks.traffic.bulk import run_seeds, time_limit
from benchmarks.traffic.holdings import HoldingAudit
from benchmarks.traffic.sites import Options, scenario_of, with_ends_judged
from orchestrator.execution.changes import Changes
from orchestrator.model.commands import Drive
from orchestrator.scenario import read_scenario
from tests.ring import Trace, at, ring, robots, submit


def audited(capacity, *routes):
    """The faults when s1, at a, and then s2, at c, are handed their routes."""
    scenario = read_scenario(ring(capacity=capacity, robots=robots(s1="scout a", s2="scout c")))
    audit = HoldingAudit(scenario.site.capacities)
    audit.read(0, Changes(robots=dict(scenario.robots)))
    for robot, route in zip(scenario.robots.values(), routes, strict=True):
        drives = [Drive(n, robot.name, route[n], route[n + 1]) for n in range(len(route) - 1)]
        audit.read(1, Changes(robots={robot.name: replace(robot, commands=tuple(drives))}, commands=drives))
    return audit.faults


def test_the_audit_counts_lanes_that_are_handed_in_advance():
    assert audited({"regions": 1}, "ade", "cf") == []
    assert audited({"regions": 1}, "ade", "cfe") == ["t=1: s2 is handed region e, which is held by s1"]


def test_the_audit_finds_robots_that_are_sent_head_on():
    assert audited({"lanes": 2}, "abcf", "cf") == []
    assert audited({"lanes": 2}, "abc", "cb") == ["t=1: s2 is handed lane b-c, which is held by s1"]


@pytest.mark.parametrize(("recovers_at", "faults"), [("a", ["task t1 is blocked: no way"]), ("f", [])])
def test_a_task_may_stay_blocked_only_after_a_lasting_change(recovers_at, faults):
    recovery = at(2, "robot_recovered", robot="s1", at=recovers_at)
    lines = [submit(0, "t1", "F scan(c)"), at(1, "blocked", task="t1", reason="no way"), recovery]
    assert with_ends_judged(Outcome(), Trace(read_scenario(ring()), lines), all_feasible=False).faults == faults


def test_a_trial_that_never_ends_is_reported_and_the_next_one_runs(capsys):
    def trial(seed):
        with time_limit(0.01 if seed == 0 else 0):
            while seed == 0:
                pass
        return Outcome(notes=["went well"])

    assert run_seeds(trial, first=0, seeds=2, jobs=1) == 1
    first, second, totals = capsys.readouterr().out.splitlines()
    assert first.startswith("seed 0: FAULT OutOfTime") and second == "seed 1: went well" and "1 at fault" in totals


@pytest.mark.parametrize("kind", ["sites", "formulas", "orders"])
def test_every_kind_of_scenario_loads_and_has_limits(kind):
    for seed in range(6):
        assert read_scenario(scenario_of(seed, Options(kind, robots=(4, 12)))).site.capacities
