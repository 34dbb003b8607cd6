import threading
from importlib import import_module
from itertools import permutations

import pytest

from orchestrator.planning.draft import Draft
from orchestrator.planning.listing import fill
from orchestrator.verify import verify
from tests.assigners.problems import assign, job_shop, perfect_packing, problem_of, workshop
from tests.random_scenarios import random_scenario
from tests.ring import ring, robots, simulate

AMPLE = 60.0
"""A budget that these solves end long before."""

FAST_AND_SLOW = {
    "carrier": {"actions": ["carry"], "speed": 0.5},
    "handy": {"actions": ["carry", "clean", "scan"], "speed": 2},
}

# Each with its least weighted duration, worked out by hand.
CASES = {
    "a round of the site": (ring(tasks={"t": " & ".join(f"F scan({region})" for region in "fbedc")}), 100),
    "a deadline before a shorter sum": (
        ring(tasks={"near": "F scan(b)", "far": {"formula": "F scan(c)", "deadline": 30}}),
        30 + 50,
    ),
    "the least lateness, though there must be some": (
        ring(tasks={"near": {"formula": "F scan(b)", "deadline": 45}, "far": {"formula": "F scan(c)", "deadline": 5}}),
        30 + 50,
    ),
    "weights": (ring(tasks={"t1": "F scan(b)", "t2": {"formula": "F scan(e)", "priority": 2.5}}), 2.5 * 30 + 70),
    "opposed runs": (ring(tasks={"t1": "F(mop(a) & !scan(a))", "t2": "F scan(a)"}), 10 + 30),
    "a run before a ban that opens later": (
        ring(tasks={"t1": "F(mop(a) & !scan(a) U mop(b))", "t2": "F scan(a)"}),
        10 + 60,
    ),
    "a fast team that comes later": (
        ring(
            robot_types=FAST_AND_SLOW,
            robots=robots(c1="carrier a", c2="carrier a", h1="handy f", h2="handy f"),
            tasks={"t": "F move(box1, a, f)"},
        ),
        15 + 4 + 15,
    ),
    "runs that start together": (
        ring(robots=robots(h1="handy a", h2="handy f"), tasks={"t": "F(scan(e) & mop(b)) & F scan(d)"}),
        40,
    ),
    "like robots": (perfect_packing(), 60),
    "a robot that cannot change roles in the middle of a run": (
        workshop(
            ["xy", "x", "y"],
            {"a": ({"x": 2}, 2), "b": ({"y": 2}, 2), "c": ({"x": 1, "y": 1}, 3), "d": ({"x": 1}, 1)},
            [],
        ),
        7,
    ),
}


@pytest.mark.parametrize(("document", "least"), CASES.values(), ids=CASES)
def test_it_finds_and_proves_the_optimum(document, least):
    problem = problem_of(document)
    assert assign("cpsat", problem, AMPLE).cost().duration == least
    assert problem.notes == {"status": "optimal", "cost": least, "lower_bound": least}


def test_with_no_budget_it_gives_its_warm_start():
    problem = problem_of(job_shop(4, 3, seed=1))
    assert assign("cpsat", problem, 0.0).schedule == assign("search", problem, 0.0).schedule
    assert problem.notes == {"status": "warm start"}


def test_a_plan_that_must_go_round_a_ban_is_not_called_optimal():
    problem = problem_of(ring(rules={"keep out": "G !at(scout, b)"}, tasks={"t": "F scan(c)"}))
    assign("cpsat", problem, AMPLE)
    assert problem.notes == {"status": "feasible", "cost": 50, "lower_bound": 30}


def test_no_order_of_a_random_problem_beats_the_bound():
    checked = 0
    for seed in range(50):
        document = random_scenario(seed)
        problem = problem_of(document) if document.get("tasks") else None
        if problem and 2 <= len(problem.jobs) <= 4 and (solved := assign("cpsat", problem, AMPLE)).complete:
            drafts = (fill(Draft(problem), order) for order in permutations(problem.jobs.values()))
            costs = [draft.cost() for draft in drafts if draft.complete]
            durations = [cost.duration for cost in costs if cost.lateness <= solved.cost().lateness]
            assert all(duration >= problem.notes["lower_bound"] - 1e-6 for duration in durations), seed
            checked += 1
    assert checked >= 10


def test_it_can_be_hurried_out_of_the_solver():
    import_module("ortools.sat.python.cp_model")
    problem, solving = problem_of(job_shop(15, 15, seed=0)), []

    def hurried():
        solving.extend(thread for thread in threading.enumerate() if thread.name.startswith("cpsat"))
        return len(solving) > 20

    problem.hurried = hurried
    draft = assign("cpsat", problem, AMPLE)
    assert len(solving) > 20
    assert draft.complete
    assert problem.notes["status"] == "feasible"
    assert problem.notes["lower_bound"] < draft.cost().duration
    for thread in solving:
        thread.join(60)
        assert not thread.is_alive()


@pytest.mark.parametrize("seed", range(24, 36))
def test_its_plans_for_random_scenarios_break_nothing(seed):
    trace = simulate(random_scenario(seed, faults=seed % 2 == 1), assigner="cpsat", budget=0.2, seed=seed, jitter=0.3)
    assert not verify(trace.scenario, trace.lines).faults
