"""What is particular to the assigners that are there to be compared with."""

import resource
import sys
from itertools import permutations
from pathlib import Path
from random import Random

import pytest
from orchestrator_plugins.assigners.automata import baseline, product, sampling
from orchestrator_plugins.assigners.automata.automaton import AutomatonSearch
from orchestrator_plugins.assigners.automata.conjunction import conjoin
from orchestrator_plugins.assigners.automata.decomposition import independent_parts

from benchmarks.trials import ALL_PRODUCTS, trial
from orchestrator.planning.draft import Draft
from orchestrator.planning.listing import award_best
from orchestrator.planning.problem import Problem
from orchestrator.registry import PluginError, Registry
from orchestrator.scenario import read_scenario
from orchestrator.simulation.preview import preview
from tests.assigners.recorded import AUTOMATA, installed, run, tasks
from tests.machine import require_spot
from tests.ring import PLACES, planner, robots

each_method = pytest.mark.parametrize("name", AUTOMATA)

BROAD = tasks(*(f"F({behavior}({place}) & F lift({place}))" for behavior in ("scan", "mop") for place in PLACES))
ERRANDS = tasks(*(f"F scan({place})" for place in ("f", "b", "e", "room", "c")))


def problem_of(document):
    scenario = read_scenario(document)
    planning = planner(scenario)
    return Problem(planning.world, preview(scenario, planning).state, 0.0, afresh=True)


def automaton_of(problem):
    require_spot()
    from orchestrator_plugins.assigners.automata.translation import translate

    return translate(conjoin(problem, list(problem.jobs.values())).ltl)


def test_the_contract_net_serves_the_first_comer_however_far_away():
    trace, _ = run(installed("contract-net"), tasks("F scan(f)", "F scan(a)"))
    assert [(scan.origin, scan.start) for scan in trace.runs()] == [("f", 30), ("a", 70)]


def test_the_contract_net_takes_subtasks_as_they_become_ready_and_not_task_by_task():
    trace, _ = run(installed("contract-net"), tasks("seq(mop(a), scan(a))", "F scan(b)"))
    assert [(scan.origin, scan.start) for scan in trace.runs("scan")] == [("b", 10), ("a", 30)]


def test_the_contract_net_takes_the_nearest_robot_even_if_another_would_be_in_time():
    fleet = robots(m1="cleaner a", h1="handy b", s1="scout c")
    trace, _ = run(installed("contract-net"), tasks("seq(mop(a), scan(b))", robots=fleet))
    assert trace.run("scan").team == {"h1": "scan"}


def test_the_contract_net_takes_the_teams_that_are_complete_soonest_and_not_those_that_drive_least():
    lanes = [
        {"from": x, "to": y, "length": metres} for x, y, metres in [("a", "b", 20), ("a", "c", 20), ("b", "c", 30)]
    ]
    site = {"regions": {name: {"x": 0, "y": i} for i, name in enumerate("abc")}, "lanes": lanes}
    document = tasks("F(scan(a) & mop(b))", robots=robots(h1="handy a", h2="handy c"), **site)
    trace, _ = run(installed("contract-net"), document)
    assert (trace.run("mop").team, trace.run("mop").start) == ({"h1": "clean"}, 20)


def random_task(rng):
    a, b, c = rng.sample(["scan(a)", "scan(b)", "mop(a)", "mop(b)"], 3)
    shapes = [
        f"F({a} & F {b})",
        f"F({a} & !{b} & F {b})",
        f"F({a} & !{b} U {c})",
        f"!{a} U {b}",
        f"F {a} & F({b} & G !{c})",
        f"G !{a} & F {b}",
        f"F({a} & X {b}) & F {c}",
        f"seq({a} | {b}, {c})",
    ]
    return rng.choice(shapes)


@pytest.mark.parametrize("seed", range(25))
def test_the_automaton_accepts_exactly_the_orders_in_which_the_subtasks_can_be_booked(seed):
    rng = Random(seed)
    problem = problem_of(tasks(random_task(rng), random_task(rng)))
    jobs, automaton, draft = list(problem.jobs.values()), automaton_of(problem), Draft(problem)
    start = draft.checkpoint()
    for word in permutations(range(len(jobs))):
        draft.undo(start)
        assert automaton.accepts(word) == all(award_best(draft, jobs[job]) for job in word), word


@each_method
def test_the_plan_is_a_run_of_whatever_automaton_spot_builds(name, monkeypatch):
    problem = problem_of(tasks("F scan(a)", "F scan(b)", "F scan(c)"))
    for word in [(2, 0, 1), (1, 2, 0)]:
        told = conjoin(problem, list(problem.jobs.values()))._replace(ltl="F(j{} & F(j{} & F j{}))".format(*word))
        monkeypatch.setattr(baseline, "conjoin", lambda *_, told=told: told)
        assert list(installed(name).assign(problem, 0.0).bookings) == [list(problem.jobs)[job] for job in word]


@pytest.mark.parametrize("name", [*AUTOMATA, "contract-net"])
def test_a_subtask_that_would_shut_another_out_is_put_off(name):
    trace, answers = run(installed(name), tasks("F(mop(a) & !at(scout, b) U lift(f))", "F scan(room)"))
    assert (set(trace.states().values()), answers[0].complete) == ({"completed"}, True)


@each_method
def test_it_backs_out_of_a_one_way_dead_end(name):
    lanes = [{"from": "a", "to": "b", "one_way": True}, {"from": "a", "to": "d"}, {"from": "d", "to": "e"}]
    trace, answers = run(installed(name), tasks("F scan(b)", "F scan(e)", lanes=lanes))
    assert ([scan.origin for scan in trace.runs()], answers[0].complete) == (["e", "b"], True)


@pytest.mark.parametrize(
    ("formulas", "sizes"),
    [
        (["F scan(a) & F mop(a)", "F lift(a)"], [1, 1, 1]),
        (["F(scan(a) & F mop(a) & F mop(b))", "F(lift(a) & F lift(b))"], [2, 3]),
        (["F(scan(a) & F mop(a))", "F(lift(a) & F mop(a))"], [3]),
        (["F move(box1, a, b)", "F inspect(box1, b)", "F mop(c)"], [1, 2]),
    ],
)
def test_the_decomposition_parts_what_no_order_and_no_object_ties_together(formulas, sizes):
    parts = independent_parts(automaton_of(problem_of(tasks(*formulas))))
    assert sorted(part.bit_count() for part in parts) == sizes


def test_sampling_gives_the_same_plan_for_the_same_seed(monkeypatch):
    problem, assigner = problem_of(ERRANDS), installed("sampling")
    first, second = (assigner.assign(problem, 0.0).schedule for _ in range(2))
    monkeypatch.setattr(sampling, "SEED", 1)
    assert first == second != assigner.assign(problem, 0.0).schedule


def test_sampling_improves_within_a_budget_and_stops_when_it_has_seen_everything():
    problem, assigner = problem_of(ERRANDS), installed("sampling")
    first, best = (assigner.assign(problem, budget).cost().duration for budget in (0.0, 600.0))
    assert first > best == 20 + 40 + 70 + 90 + 110  # b, room, c, f, e


def test_at_the_time_cap_it_owns_up_and_the_planner_goes_on(caplog):
    require_spot()
    trace, answers = run(AutomatonSearch(seconds=0.2), BROAD)
    assert (answers[0].schedule, answers[0].notes["status"]) == ((), "gave up")
    assert "Spot took more than 0.2 s" in answers[0].notes["reason"]
    assert "the assigner gave up" in caplog.text
    assert set(trace.states().values()) == {"completed"}


def test_after_the_memory_cap_it_skips_what_is_as_large_for_a_while_and_plans_what_is_smaller(monkeypatch):
    require_spot()
    monkeypatch.setattr(baseline, "SKIPS", 1)
    assigner, small = AutomatonSearch(seconds=120, megabytes=memory_of_an_idle_worker() + 12), tasks("F scan(a)")
    problems = [problem_of(document) for document in (BROAD, small, BROAD, BROAD)]
    assert [assigner.assign(problem, 0.0).complete for problem in problems] == [False, True, False, False]
    reasons = [problem.notes["reason"] for problem in problems if "reason" in problem.notes]
    assert all("MB of memory" in reason for reason in reasons)
    assert [reason.startswith("on a conjunction no larger") for reason in reasons] == [False, True, False]


def memory_of_an_idle_worker():
    assigner = installed("automaton")
    assigner.assign(problem_of(tasks("F scan(a)")), 0.0)
    return int(Path(f"/proc/{assigner._worker.pid}/statm").read_text().split()[0]) * resource.getpagesize() >> 20


@each_method
def test_at_the_cap_on_states_it_answers_with_nothing(name, monkeypatch):
    monkeypatch.setattr(product, "STEPS_PER_JOB", 0.6)
    problem = problem_of(ERRANDS)
    assert installed(name).assign(problem, 0.0).schedule == ()
    assert (problem.notes["status"], problem.notes["states_explored"]) == ("gave up", 3)


@each_method
def test_without_spot_it_says_what_is_missing(name, monkeypatch):
    monkeypatch.setitem(sys.modules, "spot", None)
    with pytest.raises(PluginError, match=rf'"{name}" cannot start.*Spot is not installed.*spottl'):
        Registry().assigner(name)


def test_the_benchmark_does_not_credit_a_method_with_the_planners_plan():
    require_spot()
    for method, reason in [("automaton", "CPU time limit"), (ALL_PRODUCTS, "more than 0.3 s")]:
        assert reason in trial(method, 200, 40, 0, 0.3).result.gave_up
    planned = trial("tbcn", 200, 40, 0, 0.3).result
    assert (planned.gave_up, planned.subtasks > 100, 0 < planned.efficiency < 1) == (None, True, True)
