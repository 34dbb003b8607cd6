"""Robots in forbidden regions, and formulas about any robot."""

import pytest

from tests.ring import LANES, at, play, robots, submit


def closed(*regions, who="scout"):
    return "G(" + " & ".join(f"!at({who}, {region})" for region in regions) + ")"


def put(t, region):
    return at(t, "robot_moved", robot="s1", at=region)


def lane(t, event, origin, destination):
    return at(t, f"lane_{event}", origin=origin, destination=destination)


SCOUT = robots(s1="scout e")


@pytest.mark.parametrize(
    "rules", [{"both": closed("room", "b")}, {"one": closed("room"), "other": closed("b", who="_")}]
)
def test_a_robot_two_regions_deep_in_a_ban_drives_out_at_once(rules):
    trace = play(events=[put(1, "room"), submit(2, "t1", "F scan(d)")], rules=rules, robots=SCOUT)
    assert trace.of("departed")[0]["t"] == 1
    assert trace.route("s1")[0] == "b" and trace.state("t1") == "completed"


def test_a_robot_three_regions_deep_takes_the_shortest_way_out():
    lanes = [{"from": a, "to": b, "length": 30 if b == "c" else 10} for a, b in map(str.split, LANES)]
    trace = play(events=[put(1, "room")], rules={"wet": closed("room", "b", "a", "c")}, robots=SCOUT, lanes=lanes)
    assert trace.route("s1") == ["b", "a", "d"]


def test_a_lane_to_a_permitted_region_is_taken_though_a_forbidden_way_is_shorter():
    lanes = [{"from": a, "to": b, "length": 50 if b == "c" else 10} for a, b in map(str.split, LANES)]
    trace = play(events=[put(1, "room")], rules={"wet": closed("room", "b", "a")}, robots=SCOUT, lanes=lanes)
    assert trace.route("s1") == ["b", "c"]


def test_the_way_out_avoids_closed_lanes():
    events = [lane(0, "closed", "a", "b"), lane(0, "closed", "b", "room"), put(1, "b")]
    assert play(events=events, rules={"wet": closed("b", "c")}, robots=SCOUT).route("s1") == ["c", "f"]


def test_a_robot_with_no_way_out_leaves_when_a_lane_opens():
    events = [lane(0, "closed", "room", "b"), put(1, "room"), lane(30, "opened", "room", "b")]
    trace = play(events=events, rules={"wet": closed("room", "b")}, robots=SCOUT)
    assert [line["t"] for line in trace.of("departed")] == [30, 40]


def test_a_lane_that_opens_on_the_way_out_is_used():
    events = [lane(0, "closed", "a", "b"), put(1, "room"), lane(5, "opened", "a", "b")]
    assert play(events=events, rules={"wet": closed("room", "b", "c")}, robots=SCOUT).route("s1") == ["b", "a"]


def test_a_robot_that_recovers_deep_in_the_ban_of_a_task_drives_out():
    events = [at(1, "robot_failed", robot="s1"), at(5, "robot_recovered", robot="s1", at="room")]
    trace = play(f"F scan(d) & {closed('room', 'b')}", events=events, robots=SCOUT)
    assert trace.route("s1") == ["b", "a", "d"] and trace.makespan == 45


def test_a_release_does_not_send_a_robot_through_what_an_older_task_forbids():
    fleet = robots(s1="scout b", m1="cleaner e")
    older = "(!at(s1, a) & !at(s1, c)) U mop(e)"
    trace = play(older, events=[submit(1, "t2", f"F mop(d) & {closed('room', 'b')}")], robots=fleet)
    assert trace.of("departed", robot="s1")[0]["t"] == 20
    assert set(trace.states().values()) == {"completed"}


@pytest.mark.parametrize("keys", [{"rules": {"wet": "G !at(_, b)"}}, {"rules": {}}])
def test_a_ban_on_any_robot_binds_robots_of_every_type(keys):
    trace = play("F scan(c) & F mop(c)" + ("" if keys["rules"] else " & G !at(_, b)"), **keys)
    assert trace.route("s1") == trace.route("m1") == ["d", "e", "f", "c"]


def test_a_ban_on_any_robot_does_not_bind_objects():
    assert play("F(mop(c) & !at(_, d))", objects={"box1": {"type": "box", "at": "d"}}).makespan == 40


def test_a_run_that_forbids_any_robot_a_region_has_it_cleared_first():
    trace = play("F(mop(c) & !at(_, a))")
    assert all(trace.route(robot) for robot in ("c1", "c2", "s1")) and trace.makespan == 40


def test_the_nearest_robot_meets_a_presence_of_any_robot():
    trace = play("F at(_, f)", robots=robots(s1="scout a", m1="cleaner e"))
    assert (trace.route("m1"), trace.route("s1"), trace.makespan) == (["f"], [], 10)


def test_some_robot_stays_where_a_task_holds_any_robot():
    trace = play("at(_, e) U mop(c)", "F scan(d)", robots=robots(s1="scout e", m1="cleaner a"))
    assert trace.of("departed", robot="s1")[0]["t"] == trace.run("mop").start == 20


def test_a_release_waits_for_any_robot_that_it_would_trap():
    trace = play("(!at(_, room) & !at(_, b)) U mop(d)", robots=robots(s1="scout room", m1="cleaner a"))
    assert "s1" in trace.reason("t1", "waiting") and trace.state("t1") == "completed"


def test_a_reason_names_the_rule_about_any_robot():
    assert "rule wet forbids at(_, b)" in play("F scan(room)", rules={"wet": "G !at(_, b)"}).reason("t1", "rejected")
