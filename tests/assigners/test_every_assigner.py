"""The same cases for every installed assigner. Each makespan was worked out on paper, for the ring of tests/ring.py."""

import pytest

from tests.assigners.recorded import installed, run, tasks
from tests.random_scenarios import random_scenario
from tests.ring import at, registry, robots, submit
from tests.ways import limited

pytestmark = pytest.mark.parametrize("name", sorted(registry().factories("assigner")))

CASES = {
    "an order is from start to start": (tasks("F(scan(a) & F mop(a))"), 20),
    "a ban beside a run lasts as long as the run": (tasks("F(scan(a) & !mop(a) & F mop(a))"), 10 + 20),
    "a sequence repeats a run": (tasks("seq(scan(b), scan(b), mop(a))"), 10 + 10 + 10 + 20),
    "one run serves two tasks": (tasks("F scan(c)", "F(scan(c) & F mop(c))"), 20 + 20),
    "one task holds up another": (tasks("F mop(a)", "!mop(a) U scan(c)"), 20 + 10 + 20),
    "a lasting ban holds up another task": (tasks("F mop(a)", "G !mop(a) & F scan(b) & F move(box1, a, b)"), 20 + 20),
    "runs that must overlap start together": (tasks("F(scan(c) & mop(a))"), 20 + 20),
    "the quicker branch is taken": (tasks("F scan(f) | F scan(b)"), 10 + 10),
    "a team goes round a banned region": (tasks("!at(carrier, b) U move(box1, a, c)"), 4 + 40),
    "a robot waits for a ban to lift": (tasks("F scan(room) & !at(scout, b) U mop(b)"), 10 + 20 + 20 + 10),
    "a presence is kept for a run": (tasks("F(mop(a) & at(scout, c))"), 20 + 20),
    "an object is used before it leaves": (
        tasks("F move(box1, a, b) & F inspect(box1, a)", robots=robots(c1="carrier a", c2="carrier a", s1="scout f")),
        30 + 5 + 4 + 10,
    ),
    "the only cleaner is not used to carry": (tasks("F lift(a)", robots=robots(h1="handy a", c1="carrier c")), 20 + 8),
    "a task arrives while a team is on its way": (
        tasks("F move(box1, a, c)", events=[submit(9, "t2", "F inspect(box1, c)")]),
        9 + 20 + 5,
    ),
    "a team goes round a narrow region": (tasks("F move(box1, a, c)", **limited({"b": 1})), 4 + 40),
    "a slow lane is gone round": (tasks("F scan(c)", **limited(lanes={"a b": {"speed_limit": 0.25}})), 40 + 10),
    "the robot with the shorter way of its own is taken": (
        tasks("F scan(b)", robots=robots(s1="scout a", h1="handy f"), **limited(lanes={"a b": {"only": ["handy"]}})),
        20 + 10,
    ),
    "a team that may not take the only way is replaced": (
        tasks(
            "F move(box1, a, room)",
            robots=robots(h1="handy a", c1="carrier a", c2="carrier d"),
            **limited(lanes={"b room": {"only": ["carrier"]}}),
        ),
        10 + 4 + 20,
    ),
    "a spare robot replaces a failed one": (
        tasks("F scan(c)", robots=robots(s1="scout b", s2="scout a"), events=[at(0, "robot_failed", robot="s1")]),
        20 + 10,
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_it_finds_by_itself_the_plan_that_the_rules_leave(name, case):
    document, makespan = CASES[case]
    trace, answers = run(installed(name), document)
    assert (set(trace.states().values()), trace.makespan) == ({"completed"}, makespan)
    assert {answer.complete for answer in answers} == {True}


def test_a_blocked_task_holds_up_no_other_and_goes_on_when_it_can(name):
    events = [
        at(1, "robot_failed", robot="m1"),
        submit(2, "t2", "F scan(b)"),
        at(50, "robot_recovered", robot="m1") | {"at": "b"},
    ]
    trace, _ = run(installed(name), tasks("F mop(c)", events=events))
    assert (trace.run("scan").end, trace.run("mop").end) == (2 + 10 + 10, 50 + 10 + 20)


def test_a_budget_never_makes_the_plan_worse(name):
    document = tasks("F scan(f) & F mop(c)", "F(scan(b) & F lift(b))", "F scan(d)")
    first, improved = (run(installed(name), document, budget)[0] for budget in (0.0, 0.05))
    assert sum(task.duration for task in improved.summary.tasks.values()) <= sum(
        task.duration for task in first.summary.tasks.values()
    )


def test_with_a_budget_it_keeps_to_the_lanes_of_each_type(name):
    keys = limited(lanes={"b room": {"only": ["carrier", "scout"]}, "c f": {"only": ["handy"], "speed_limit": 0.5}})
    fleet = robots(h1="handy a", c1="carrier d", c2="carrier c", s1="scout f")
    trace, _ = run(
        installed(name), tasks("F move(box1, a, room)", "F scan(room)", "F lift(f)", robots=fleet, **keys), 0.05
    )
    assert set(trace.states().values()) == {"completed"}
    assert set(trace.run("move").team) == {"c1", "c2"}


@pytest.mark.parametrize("seed", range(6))
def test_random_scenarios_end_with_nothing_broken(name, seed):
    trace, answers = run(installed(name), random_scenario(seed, faults=seed % 2 == 1), jitter=seed % 3 / 4)
    assert all(task.state.ended for task in trace.summary.tasks.values())
    assert any(answer.complete for answer in answers)
