"""On a small site, planning reckons with robots being in each other's way."""

import subprocess
import sys
from itertools import pairwise

import pytest

from orchestrator.planning.agenda import Agenda
from tests.ring import at, judged, ring, robots, simulate, submit

NARROW = {"regions": 1, "lanes": 1}
ONE_WAY = {"one_way": True}


def site(lines, fleet, *formulas, lanes=None, seconds=None, **keys):
    """Each line is a chain of regions, 10 m apart and wide enough for one. `lanes` adds keys to some lanes."""
    pairs = [pair for line in lines for pair in pairwise(line.split())]
    document = ring(capacity=NARROW, robots=robots(**fleet), objects={})
    document["regions"] = {name: {} for pair in pairs for name in pair}
    document["lanes"] = [{"from": a, "to": b, "length": 10} | (lanes or {}).get(f"{a} {b}", {}) for a, b in pairs]
    document["tasks"] = {f"t{number}": formula for number, formula in enumerate(formulas, start=1)}
    for name, time in (seconds or {}).items():
        document["behaviors"][name]["seconds"] = time
    return document | keys


def played(document, **options):
    return judged(simulate(document, **options), slack=1.0 + options.get("jitter", 0.0))


def completions(trace):
    return {line["task"]: line["t"] for line in trace.of("completed")}


def is_scripted(document, monkeypatch):
    plans, original = [], Agenda.of
    monkeypatch.setattr(Agenda, "of", lambda plan, state: plans.append(plan) or original(plan, state))
    assert set(played(document).states().values()) == {"completed"}
    return any(plan.scripted for plan in plans)


@pytest.mark.parametrize("budget", [0.0, 0.05])
def test_one_robot_does_two_jobs_in_a_dead_end_rather_than_swap_with_another(budget):
    document = site(["a b c", "b room"], {"s1": "scout a", "s2": "scout c"}, "F scan(room)", "F scan(room)")
    document["behaviors"]["scan"]["shared"] = False
    assert played(document, budget=budget).makespan == 40


@pytest.mark.parametrize("assigner", ["tbcn", "contract-net"])
def test_a_farther_robot_gets_the_job_if_the_nearest_is_behind_one_at_work(assigner):
    fleet = {"s1": "scout a", "m1": "cleaner b", "s2": "scout g"}
    document = site(["a b c d e f g"], fleet, "F mop(b)", "F scan(c)", seconds={"mop": 300})
    assert completions(played(document, assigner=assigner)) == {"t1": 300, "t2": 50}


def test_a_robot_does_the_job_behind_a_busy_aisle_last():
    fleet = {"s1": "scout a", "m1": "cleaner b"}
    document = site(["x w v a b c", "b bay"], fleet, "F mop(b)", "F scan(c)", "F scan(x)", seconds={"mop": 100})
    assert completions(played(document)) == {"t1": 100, "t2": 140, "t3": 40}


def test_a_choice_goes_to_the_branch_that_nobody_blocks():
    fleet = {"s1": "scout a", "m1": "cleaner b"}
    document = site(["x w v a b c", "b bay"], fleet, "F mop(b)", "F scan(c) | F scan(x)", seconds={"mop": 300})
    assert completions(played(document)) == {"t1": 300, "t2": 40}


def test_a_robot_lets_another_pass_before_it_starts_long_work_in_the_only_aisle():
    fleet = {"s1": "scout a", "m1": "cleaner b"}
    document = site(["a b c", "b bay"], fleet, "F mop(b)", "F scan(c)", seconds={"mop": 300})
    assert completions(played(document)) == {"t1": 340, "t2": 40}


def test_long_work_starts_at_once_if_there_is_a_way_round_it():
    fleet = {"s1": "scout a", "m1": "cleaner b"}
    document = site(["a b c f e d a", "b bay"], fleet, "F mop(b)", "F scan(c)", seconds={"mop": 300})
    assert completions(played(document)) == {"t1": 300, "t2": 50}


def head_on():
    fleet = {"c1": "carrier a", "c2": "carrier a", "c3": "carrier c", "c4": "carrier c"}
    objects = {"box1": {"type": "box", "at": "a"}, "box2": {"type": "box", "at": "c"}}
    formulas = [
        {"formula": "F move(box1, a, c)", "robots": ["c1", "c2"]},
        {"formula": "F move(box2, c, a)", "robots": ["c3", "c4"]},
    ]
    return site(["a b c", "b bay"], fleet, *formulas, objects=objects, capacity={"regions": 2, "lanes": 2})


def test_two_teams_load_at_once_and_pass_at_a_siding():
    trace = played(head_on())
    assert ([run.start for run in trace.runs()], trace.makespan) == ([0, 0], 64)


@pytest.mark.parametrize("seed", range(3))
def test_they_pass_whatever_their_timing(seed):
    assert set(played(head_on(), seed=seed, jitter=0.5).states().values()) == {"completed"}


def test_a_one_way_circuit_is_left_to_traffic_unless_it_has_a_zone(monkeypatch):
    lanes = dict.fromkeys(["a b", "b c", "c d", "d e", "e a"], ONE_WAY)
    document = site(["a b c d e a"], {"s1": "scout a", "m1": "cleaner b"}, "F scan(d)", lanes=lanes)
    assert not is_scripted(document, monkeypatch)
    assert is_scripted(document | {"zones": {"gate": {"regions": ["d"]}}}, monkeypatch)


@pytest.mark.parametrize(("start", "goal", "done"), [("a", "b", 36), ("b", "a", 130)])
def test_a_robot_that_failed_on_a_wide_lane_closes_only_the_other_direction(start, goal, done):
    events = [
        at(5, "robot_failed", robot="s1"),
        submit(6, "t2", f"F mop({goal})"),
        at(100, "robot_recovered", robot="s1", at="b"),
    ]
    fleet = {"s1": "scout a", "m1": f"cleaner {start}"}
    document = site(["a b"], fleet, "F scan(b)", capacity={"lanes": 2}, events=events)
    assert completions(played(document))["t2"] == done


def test_a_robot_does_not_make_way_where_a_rule_bans_its_way_back():
    lanes = dict.fromkeys(["b pit", "pit lab", "lab a"], ONE_WAY) | {"b bay": {"length": 30}}
    document = site(["a b c", "b pit lab a", "b bay"], {"s1": "scout a", "m1": "cleaner b"}, "F scan(c)", lanes=lanes)
    assert played(document).route("m1") == ["pit"]
    assert played(document | {"rules": {"r": "G !at(cleaner, lab)"}}).route("m1") == ["bay"]


def corridor(regions, *lines):
    fleet = {"s1": "scout p0", "m1": "cleaner p4"} | {f"c{i}": f"carrier p{4 + 2 * i}" for i in range(1, 7)}
    return site([" ".join(f"p{i}" for i in range(regions)), *lines], fleet, f"F scan(p{regions - 1})")


def test_a_task_behind_robots_in_a_long_corridor_is_rejected():
    reason = played(corridor(40)).reason("t1", "rejected")
    assert "m1 in p4" in reason
    assert "no room to pass" in reason


def test_it_is_done_if_a_siding_holds_them_all():
    assert played(corridor(30, "p2 q1 q2 q3 q4 q5 q6 q7")).state("t1") == "completed"


def test_an_assigner_can_import_the_draft_before_anything_else():
    assert subprocess.run([sys.executable, "-c", "import orchestrator.planning.draft"], check=False).returncode == 0
