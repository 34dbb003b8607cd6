import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from orchestrator_plugins.assigners.scheduling.bans import model_of
from orchestrator_plugins.assigners.scheduling.realisation import realise
from orchestrator_plugins.assigners.scheduling.rules import REPLANNED_UP_TO
from orchestrator_plugins.assigners.search.annealing import Annealing
from orchestrator_plugins.assigners.search.dispatching import USUAL, Rules, dispatch
from orchestrator_plugins.assigners.search.sequencing import Queues, TabuSearch
from orchestrator_plugins.assigners.search.tables import Tables

from benchmarks.hospitals import make
from orchestrator.scenario import HOSPITAL, load_scenario
from orchestrator.verify import verify
from tests.assigners.problems import assign, job_shop, perfect_packing, problem_of, total_duration, workshop
from tests.random_scenarios import random_scenario
from tests.ring import ring, robots, simulate

AMPLE = 60.0
"""A budget that these searches end long before."""


def never():
    return False


def first(**keys):
    return simulate(ring(**keys), assigner="search")


def improved(**keys):
    return simulate(ring(**keys), assigner="search", budget=AMPLE)


@pytest.mark.parametrize("urgency", [{"deadline": 30}, {"priority": 10}])
def test_the_first_plan_serves_an_urgent_task_before_a_nearer_one(urgency):
    trace = first(tasks={"near": "F scan(b)", "urgent": {"formula": "F scan(e)", **urgency}})
    assert [run.origin for run in trace.runs()] == ["e", "b"]


def test_the_first_plan_lets_a_distant_deadline_wait():
    trace = first(tasks={"near": "F scan(b)", "far": {"formula": "F scan(c)", "deadline": 100}})
    assert [run.origin for run in trace.runs()] == ["b", "c"]


def test_the_first_plan_keeps_a_versatile_robot_for_what_only_it_can_do():
    assert first(robots=robots(h1="handy a", s1="scout b"), tasks={"t": "F scan(a) & F mop(a)"}).makespan == 20


def test_with_no_budget_the_hospital_has_one_trace_and_it_is_good():
    one, other = (simulate(load_scenario(HOSPITAL), assigner="search") for _ in range(2))
    assert one.lines == other.lines
    assert total_duration(one) <= 1670


def test_a_large_plan_in_force_is_kept():
    problem = problem_of(make(260, 20, 1))
    assert len(problem.jobs) > REPLANNED_UP_TO
    problem.kept = assign("tbcn", problem, 0.0).schedule[:100]
    assert assign("search", problem, 0.0).schedule[:100] == problem.kept


def test_or_tools_is_imported_neither_for_a_first_plan_nor_for_a_small_problem():
    script = (
        "import sys; from tests.ring import *\n"
        "simulate(ring(tasks={'t': 'F scan(b) & F scan(e) & F mop(c)'}), assigner='search', budget=60)\n"
        "simulate(ring(tasks={'t': 'F scan(b) & F scan(e) & F mop(c)'}), assigner='cpsat')\n"
        "sys.exit('ortools' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], cwd=Path(__file__).parents[2], check=False).returncode == 0


def test_a_round_of_the_site_is_driven_without_turning_back():
    tasks = {"t": " & ".join(f"F scan({region})" for region in "fbedc")}
    assert first(tasks=tasks).makespan > 100
    assert improved(tasks=tasks).makespan == 100


def test_an_object_is_taken_to_its_stops_in_the_best_order():
    assert improved(tasks={"t": "F move(box1, _, f) & F move(box1, _, b) & F move(box1, _, c)"}).makespan == 42


def test_a_presence_is_served_on_the_way():
    assert improved(tasks={"t": "F scan(c) & F at(scout, b)"}).makespan == 30


def test_a_robot_does_its_work_before_it_has_to_make_way():
    assert improved(tasks={"t": "F mop(a) & F scan(a) & G(mop(a) -> !at(scout, a))"}).makespan == 30


def test_an_urgent_task_stops_sharing_a_run_that_another_tasks_order_would_delay():
    trace = improved(tasks={"urgent": {"formula": "F scan(a)", "deadline": 10}, "other": "seq(mop(a), scan(a))"})
    assert trace.summary.tasks["urgent"].duration == 10
    assert len(trace.runs("scan")) == 2


def test_where_nobody_drives_the_plan_is_proved_optimal_and_carried_out():
    assert simulate(perfect_packing(), assigner="search").makespan > 60
    assert simulate(perfect_packing(), assigner="search", budget=AMPLE).makespan == 60
    assign("search", problem := problem_of(perfect_packing()), AMPLE)
    assert problem.notes == {"status": "optimal", "cost": 60, "lower_bound": 60}


def test_tabu_search_finds_the_optimum_of_a_job_shop_and_a_draft_keeps_to_it():
    problem = problem_of(job_shop(6, 6, seed=0))
    model = model_of(assign("search", problem, 0.0))
    search = TabuSearch(Queues(model, list(range(36)), model.crews()))
    assert search.makespan > (optimum := assign("cpsat", problem, AMPLE).cost().duration)
    for _ in range(3000):
        search.step()
    assert search.makespan == optimum
    assert realise(model, search.best, model.crews(), never).cost().duration == optimum


@pytest.mark.parametrize("polls", [0, 50, 400])
def test_once_hurried_it_answers_with_a_whole_plan_no_worse_than_the_one_in_force(polls):
    problem, asked = problem_of(make(150, 15, 0)), []
    in_force = assign("tbcn", problem, 0.0)
    problem.previous, problem.hurried = in_force.schedule, lambda: asked.append(0) or len(asked) > polls
    draft = assign("search", problem, AMPLE)
    assert polls < len(asked) < polls + 20
    assert draft.complete
    assert draft.cost() <= in_force.cost()


def searched(document, steps):
    """A first plan, and the candidates that dispatching and then annealing make of it."""
    draft = assign("search", problem_of(document), 0.0)
    tables = Tables(model_of(draft))
    (dispatched,) = dispatch(tables, Rules(*USUAL[:, None]), never)
    annealing = Annealing(tables, dispatched, np.random.default_rng(0))
    for step in range(steps):
        annealing.step(step / steps, never)
    return draft, tables, dispatched, annealing.best


def routed(tables, candidate):
    return realise(tables.model, candidate.order.tolist(), candidate.crews(tables, never), never)


def test_dispatching_and_then_annealing_each_shorten_a_busy_hospitals_plan():
    draft, tables, dispatched, annealed = searched(make(120, 10, 0), steps=20)
    costs = [found.cost().duration for found in (draft, routed(tables, dispatched), routed(tables, annealed))]
    assert costs[0] > costs[1] > costs[2]


@pytest.mark.parametrize(
    "document",
    [
        job_shop(5, 4, seed=0),
        workshop(["xy", "x", "yz"], {f"s{i}": ({"x": 1, "y": 1, "z": 1}, i + 1) for i in range(4)}, []),
        ring(
            robot_types={
                "carrier": {"actions": ["carry"], "speed": 0.5},
                "handy": {"actions": ["carry", "clean", "scan"], "speed": 2},
            },
            robots=robots(c1="carrier a", h1="handy f", h2="handy room"),
            tasks={
                "t1": {"formula": "F(move(box1, a, c) & F inspect(box1, c))", "priority": 3},
                "t2": "F(mop(e) & !scan(e)) & F scan(e) & !lift(d) U mop(e) & F lift(d)",
                "t3": "F(scan(b) & mop(room))",
            },
        ),
    ],
    ids=["job shop", "scarce roles", "speeds, objects and bans on runs"],
)
def test_a_draft_costs_what_the_model_promised(document):
    _, tables, _, annealed = searched(document, steps=10)
    draft = routed(tables, annealed)
    assert draft.complete
    assert draft.cost().duration == pytest.approx(annealed.cost, abs=0.05)


@pytest.mark.parametrize("seed", range(24))
def test_improved_plans_of_random_scenarios_break_nothing(seed):
    trace = simulate(random_scenario(seed, faults=seed % 2 == 1), assigner="search", budget=0.1, seed=seed, jitter=0.3)
    assert not verify(trace.scenario, trace.lines).faults
