"""`simulate` and `plan`."""

import json

import pytest

from tests.input.command import posetfleet
from tests.ring import ring


@pytest.fixture
def scenario(tmp_path):
    def write(**keys):
        path = tmp_path / "ring.json"
        path.write_text(json.dumps(ring(**keys)))
        return path

    return write


def test_simulate_prints_each_task_the_makespan_and_the_efficiency(scenario):
    result = posetfleet("simulate", scenario(tasks={"look": "F scan(b)"}))
    assert result.exit_code == 0
    assert result.output.splitlines()[1].split() == ["look", "completed", "20.0", "s"]
    assert "makespan 20.0 s, efficiency η 0.12" in result.output  # 10 s of work by one of four robots


def test_simulate_exits_1_for_a_rejected_task_and_still_writes_the_trace(scenario, tmp_path):
    result = posetfleet("simulate", scenario(tasks={"t": "F inspect(box1, c)"}), "--trace", tmp_path / "t.jsonl")
    lines = (tmp_path / "t.jsonl").read_text().splitlines()
    assert (result.exit_code, [json.loads(line)["event"] for line in lines]) == (1, ["submitted", "rejected"])


def test_simulate_says_how_late_a_task_was(scenario):
    assert (
        "late by 5.0 s"
        in posetfleet("simulate", scenario(tasks={"t": {"formula": "F scan(b)", "deadline": 15}})).output
    )


def test_a_name_is_printed_as_text(scenario):
    assert "[red]t[/red]" in posetfleet("simulate", scenario(tasks={"[red]t[/red]": "F scan(a)"})).output


@pytest.mark.parametrize("trace", ["missing/t.jsonl", "ring.json"])
def test_a_trace_that_cannot_be_written_is_refused_and_nothing_is_lost(scenario, tmp_path, trace):
    path = scenario()
    result = posetfleet("simulate", path, "--trace", tmp_path / trace)
    assert (result.exit_code, json.loads(path.read_text())) == (2, ring())
    assert trace in result.output


def test_plan_gives_subtasks_makespan_and_planning_time_as_json(scenario):
    result = posetfleet("plan", scenario(tasks={"t": "F mop(a) & !mop(a) U scan(b)"}), "--json")
    plan = json.loads(result.stdout)
    scan, mop = sorted(plan["subtasks"], key=lambda subtask: subtask["start"])
    assert (scan["runs"][0]["team"], mop["after"], plan["makespan"]) == ({"s1": "scan"}, {scan["id"]: "finish"}, 40)
    assert plan["first_plan_seconds"] > 0


def test_plan_names_who_makes_each_presence_true(scenario):
    path = scenario(tasks={"t": "seq(at(cleaner, e), scan(a) & at(m1, f))"})
    visit, scan = json.loads(posetfleet("plan", path, "--json").stdout)["subtasks"]
    assert visit["presences"] == [{"atom": "at(cleaner, e)", "who": "m1", "at": "e"}]
    assert scan["presences"] == [{"atom": "at(m1, f)", "who": "m1", "at": "f"}]
    rows = [" ".join(line.split()) for line in posetfleet("plan", path).stdout.splitlines()[1:3]]
    assert rows == ["20.0 20.0 at(cleaner, e) m1 t", "30.0 40.0 scan(a) with at(m1, f) s1, m1 t"]


def test_plan_shows_the_products_with_the_most_sharing_first(scenario):
    path = scenario(tasks={"t1": "F scan(a)", "t2": "F scan(a) | F mop(a)"})
    products = json.loads(posetfleet("plan", path, "--json", "--posets", 9).stdout)["posets"]
    runs = [[subtask["runs"][0] for subtask in product] for product in products]
    assert runs == [["scan(a)"], ["scan(a)", "scan(a)"], ["scan(a)", "mop(a)"]]
    assert posetfleet("plan", path, "--posets", 2).output.count("product ") == 2


def test_plan_names_a_task_that_it_rejects(scenario):
    result = posetfleet("plan", scenario(tasks={"t": "F inspect(box1, c)"}))
    assert (result.exit_code, "task t rejected: " in result.output) == (1, True)
