"""The first plan when short tasks queue for the robots."""

from random import Random

import pytest
from orchestrator_plugins.assigners.scheduling import rules

from tests.assigners.problems import assign, problem_of
from tests.assigners.recorded import installed, run, tasks
from tests.ring import at, robots, submit


def warehouse(shapes, count, seed=0):
    """Eight robots of two speeds on a grid of 12 by 12."""
    rng, cells = Random(seed), {f"c{x}_{y}": {"x": x, "y": y} for x in range(12) for y in range(12)}
    pairs = ((f"c{x}_{y}", end) for x in range(12) for y in range(12) for end in (f"c{x + 1}_{y}", f"c{x}_{y + 1}"))
    return {
        "format": 1,
        "regions": cells,
        "lanes": [{"from": a, "to": b} for a, b in pairs if b in cells],
        "robot_types": {"slow": {"actions": ["carry"]}, "fast": {"actions": ["carry"], "speed": 1.5}},
        "behaviors": {
            "deliver": {"needs": {"carry": 1}, "seconds": 1, "shared": False},
            "lift": {"needs": {"carry": 2}, "seconds": 1, "shared": False},
        },
        "robots": {f"r{i}": {"type": ["slow", "fast"][i % 2], "at": rng.choice(list(cells))} for i in range(8)},
        "tasks": {f"t{i}": rng.choice(shapes).format(*rng.sample(list(cells), 2)) for i in range(count)},
    }


@pytest.mark.parametrize("shapes", [["F deliver({}, {})"], ["F deliver({}, {})", "F lift({}, {})"]])
def test_a_backlog_ends_sooner_than_by_a_ranking_made_beforehand(shapes, monkeypatch):
    problem = problem_of(warehouse(shapes, 100))
    one, again = (assign("search", problem, 0.0) for _ in range(2))
    monkeypatch.setattr(rules, "LARGEST_BACKLOG", 0)
    assert one.complete
    assert one.schedule == again.schedule
    assert one.cost().duration < 0.92 * assign("search", problem, 0.0).cost().duration


def test_a_robot_goes_on_from_where_its_last_job_ended():
    document = tasks(*(f"F scan({place})" for place in ("f", "b", "c")), robots=robots(s1="scout a"))
    assert [scan.origin for scan in run(installed("search"), document)[0].runs()] == ["b", "c", "f"]


@pytest.mark.parametrize("urgency", [{"deadline": 1}, {"priority": 100}])
def test_an_urgent_task_does_not_queue_behind_shorter_ones(urgency):
    document = warehouse(["F deliver({}, {})"], 60)
    document["tasks"]["urgent"] = {"formula": "F deliver(c0_0, c11_11)", **urgency}
    draft = assign("search", problem_of(document), 0.0)
    first_round = [booking.job.tasks for booking in draft.bookings.values()][:8]
    assert ("urgent",) in first_round


def test_a_backlog_is_planned_round_bans_failures_and_runs_under_way():
    formulas = [*(f"F scan({place})" for place in "bcdef"), "!at(scout, b) U mop(b)", "F move(box1, a, c)"]
    events = [at(6, "robot_failed", robot="s2"), submit(7, "late", "F(mop(a) & at(scout, c))")]
    fleet = robots(s1="scout a", s2="scout f", m1="cleaner a", c1="carrier a", c2="carrier a")
    trace, answers = run(installed("search"), tasks(*formulas, robots=fleet, events=events))
    assert set(trace.states().values()) == {"completed"}
    assert all(answer.complete for answer in answers)
