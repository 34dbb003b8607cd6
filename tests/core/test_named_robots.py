"""A task's `robots` and `same_robot`."""

import pytest

from tests.core.rough import Rough
from tests.machine import require_spot
from tests.ring import at, judged, play, ring, robots, submit

SCOUTS = robots(s1="scout a", s2="scout c")
ROUND = "seq(scan(a), scan(c))"


def task(formula, **terms):
    return {"formula": formula, **terms}


def who(trace):
    return [sorted(run.team) for run in trace.runs()]


@pytest.mark.parametrize("assigner", ["search", "tbcn", "contract-net", "cpsat"])
@pytest.mark.parametrize("budget", [0.0, 0.1])
def test_every_assigner_keeps_to_a_tasks_robots(assigner, budget):
    tasks = task("F scan(c)", robots=["s1"]), task("F scan(d) & F scan(f)", same_robot=True)
    trace = play(*tasks, robots=SCOUTS, options={"assigner": assigner, "budget": budget})
    teams = {run.origin: run.team for run in trace.runs()}
    assert teams["c"] == {"s1": "scan"} and teams["d"] == teams["f"]


def test_a_type_stands_for_its_robots_also_for_one_that_joins_later():
    events = [at(1, "robot_failed", robot="s1"), at(5, "robot_joined", robot="s3", type="scout", at="f")]
    trace = play(task("F scan(c)", robots=["scout"]), events=events, robots=robots(s1="scout a", h1="handy c"))
    assert who(trace) == [["s3"]] and "s1 has failed" in trace.reason("t1", "blocked")


@pytest.mark.parametrize(
    ("formula", "makespan"),
    [("F at(scout, c)", 20), ("F at(_, c)", 20), ("F at(s2, c)", 0), ("at(scout, c) U mop(f)", 50)],
)
def test_only_its_own_robots_are_present_for_it_unless_it_names_one(formula, makespan):
    fleet = SCOUTS | robots(m1="cleaner a")
    trace = play(task(formula, robots=["s1", "cleaner"]), robots=fleet)
    assert trace.state("t1") == "completed" and trace.makespan == makespan


def test_another_robot_beside_it_does_not_keep_its_presence_up():
    fleet, moved = robots(s1="scout c", s2="scout c", m1="cleaner a"), at(5, "robot_moved", robot="s1", at="b")
    trace = play(task("at(scout, c) U mop(f)", robots=["s1", "m1"]), events=[moved], robots=fleet)
    assert "it is broken" in trace.reason("t1", "blocked")


def test_the_first_to_arrive_is_one_of_its_own():
    trace = play(task("!at(scout, f) U at(scout, f)", robots=["s1"]), robots=SCOUTS)
    assert trace.route("s1")[-1] == "f" and not trace.route("s2")


@pytest.mark.parametrize("translator", ["direct", "spot"])
@pytest.mark.parametrize("terms", [{"robots": ["s1"]}, {"same_robot": True}])
@pytest.mark.parametrize("other", ["scout c", "scout f"])
def test_and_no_other_robot_is_there_before_it(translator, terms, other):
    if translator == "spot":
        require_spot()
    first, fleet = task("F scan(a) & !at(scout, f) U at(scout, f)", **terms), robots(s1="scout a", s2=other)
    trace = play(first, task("F scan(f)", robots=["s2"]), robots=fleet, options={"translator": translator})
    assert set(trace.states().values()) == {"completed"}


def test_an_until_that_ends_as_the_last_robot_leaves_is_refused_if_only_some_count():
    trace = play(task("at(scout, a) U !at(scout, a)", robots=["s1"]), robots=SCOUTS)
    assert "name the robot in its place" in trace.reason("t1", "rejected")


def test_tasks_with_different_robots_get_a_run_each():
    trace = play(task("F scan(b)", robots=["s1"]), task("F scan(b)", robots=["s2"]), "F scan(b)", robots=SCOUTS)
    assert sorted(who(trace)) == [["s1"], ["s2"]]


@pytest.mark.parametrize(
    ("formula", "terms", "words"),
    [
        ("F mop(a)", {"robots": ["s1"]}, 'can "clean"; its robots (s1) have none'),
        ("F move(box1, a, c)", {"robots": ["c1"]}, "its robots (c1) have 1"),
        ("F at(scout, c)", {"robots": ["carrier"]}, "its robots (carrier) have no such robot"),
        ("seq(scan(a), mop(a))", {"same_robot": True}, "none can do them all"),
        ("F(scan(a) & mop(a))", {"same_robot": True}, "which start together"),
    ],
)
def test_a_task_that_its_robots_cannot_do_is_rejected_with_the_cause(formula, terms, words):
    assert words in play(task(formula, **terms)).reason("t1", "rejected")


def test_the_same_formula_is_judged_anew_for_other_robots():
    trace = play("F mop(a)", task("F mop(a)", robots=["s1"]), events=[at(0, "robot_failed", robot="m1")])
    assert trace.states() == {"t1": "waiting", "t2": "rejected"}


def test_the_same_robot_is_one_that_can_do_every_step():
    fleet = robots(s1="scout a", m1="cleaner a", h1="handy f")
    assert who(play(task("seq(scan(a), mop(a))", same_robot=True), robots=fleet)) == [["h1"], ["h1"]]


def test_one_robot_of_a_team_stays_on_and_the_others_may_change():
    fleet = robots(c1="carrier a", c2="carrier a", m1="cleaner c", c3="carrier c")
    first, second = who(play(task("seq(move(box1, a, b), lift(c))", same_robot=True), robots=fleet))
    assert first == ["c1", "c2"] and second in (["c1", "m1"], ["c2", "m1"])


def test_another_robot_takes_over_while_no_step_has_finished():
    trace = play(task(ROUND, same_robot=True), events=[at(5, "robot_failed", robot="s1")], robots=SCOUTS)
    assert trace.state("t1") == "completed" and trace.runs()[1].team == {"s2": "scan"}


@pytest.mark.parametrize("amend_above", [0, 120])
def test_after_that_the_task_waits_for_its_robot_across_restarts(amend_above):
    events = [at(15, "robot_failed", robot="s1"), at(100, "robot_recovered", robot="s1", at="b")]
    document = ring(tasks={"t1": task(ROUND, same_robot=True)}, events=events, robots=SCOUTS)
    trace = judged(Rough(document, restarts=0.5, amend_above=amend_above).trace())
    assert who(trace) == [["s1"], ["s1"]] and "s1 has failed" in trace.reason("t1", "blocked")


def test_an_amendment_gives_a_failed_robots_job_to_no_robot_that_the_task_leaves_out():
    fleet = robots(s1="scout b", s2="scout c", s3="scout d")
    events = [submit(1, "t2", "F scan(c)", robots=["s1", "s3"]), at(2, "robot_failed", robot="s1")]
    document = ring(tasks={"t1": "seq(mop(a), mop(b))"}, events=events, robots=fleet | robots(m1="cleaner a"))
    assert judged(Rough(document, amend_above=0).trace()).run("scan").team == {"s3": "scan"}


def test_the_robot_that_is_present_at_the_release_does_the_rest():
    assert who(play(task("at(scout, c) & F scan(a)", same_robot=True), robots=SCOUTS)) == [["s2"]]


def test_one_robot_drives_a_whole_round():
    trace = play(task("F(at(scout, c) & F at(scout, a))", same_robot=True), robots=SCOUTS)
    assert trace.route("s2") == ["b", "a"]


def test_a_faster_robot_is_chosen_for_a_long_round_though_it_starts_later():
    types = ring()["robot_types"] | {"racer": {"actions": ["scan"], "speed": 4}}
    fleet = robots(s1="scout a", r1="racer c")
    assert who(play(task("seq(scan(a), scan(f))", same_robot=True), robots=fleet, robot_types=types)) == [["r1"]] * 2


def test_tasks_that_each_keep_to_one_robot_get_runs_of_their_own():
    tasks = [task(f"seq(scan({region}), scan(room))", same_robot=True) for region in "ac"]
    assert [run.origin for run in play(*tasks, robots=SCOUTS).runs()].count("room") == 2


@pytest.mark.parametrize("ban", ["G !at(s1, c)", "G !at(scout, c)"])
@pytest.mark.parametrize("live", [False, True])
def test_the_same_robot_is_one_that_no_ban_keeps_from_a_later_step(ban, live):
    fleet = robots(s1="scout a", s3="scout a", h1="handy e") if "scout" in ban else robots(s1="scout a", h1="handy e")
    keys = {"events": [at(0, "rule_added", rule="r", formula=ban)]} if live else {"rules": {"r": ban}}
    assert who(play(task(ROUND, same_robot=True), robots=fleet, **keys)) == [["h1"], ["h1"]]


def test_nor_does_another_begin_while_the_only_such_robot_is_out():
    events = [at(1, "robot_failed", robot="s2"), at(100, "robot_recovered", robot="s2", at="c")]
    trace = play(task(ROUND, same_robot=True), events=events, robots=SCOUTS, rules={"r": "G !at(s1, c)"})
    assert who(trace) == [["s2"], ["s2"]]


@pytest.mark.parametrize("amend_above", [0, 120])
def test_a_task_that_shares_a_run_does_not_wait_for_another_tasks_robot(amend_above):
    tasks = {"t1": task("F scan(a)", robots=["s1"]), "t2": "F scan(a)", "t3": "F mop(f)"}
    fleet = robots(s1="scout a", s2="scout b", m1="cleaner a")
    document = ring(tasks=tasks, events=[at(5, "robot_left", robot="s1")], robots=fleet)
    trace = judged(Rough(document, amend_above=amend_above, restarts=0.3).trace())
    assert trace.state("t1") == "blocked" and trace.of("completed", task="t2")[0]["t"] == 25
