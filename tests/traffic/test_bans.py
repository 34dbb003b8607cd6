"""Robots that make way keep their bans, and one that a task holds in place makes no way."""

import pytest

from tests.ring import at, submit

from .test_cases import BOX, RING, SIDING, done, ends, played

IN_THE_WAY = "s1 scout a, m1 cleaner b"


@pytest.mark.parametrize(
    ("formula", "rules"),
    [
        ("F scan(c)", {"sterile": "G !at(cleaner, bay)"}),
        ("!at(_, bay) U scan(c)", {}),
        ("F(scan(c) & !at(m1, bay))", {}),
    ],
)
def test_a_robot_makes_way_to_a_farther_siding_if_the_nearest_is_forbidden(formula, rules):
    trace = done(f"{SIDING}, b nook", IN_THE_WAY, formula, lanes={"b nook": {"length": 25}}, rules=rules)
    assert (trace.route("m1"), trace.makespan) == (["nook"], 55)


def test_the_robot_that_is_not_banned_from_the_siding_takes_it():
    trace = done(SIDING, IN_THE_WAY, "!at(m1, bay) U scan(c)")
    assert "bay" in trace.route("s1") and trace.makespan == 80


def test_a_load_is_not_taken_into_a_siding_that_is_forbidden_to_it():
    deliver = {"deliver": {"needs": {"carry": 1}, "object": ["box"], "seconds": 3, "unload": 5}}
    keys = {"behaviors": deliver, "objects": BOX, "rules": {"dry": "G !at(box, bay)"}}
    trace = done(SIDING, "c1 carrier a, m1 cleaner c", "F deliver(box1, a, c)", **keys)
    assert (trace.route("c1"), trace.makespan) == (["b", "c"], 45)


def test_a_task_is_rejected_if_a_rule_forbids_the_only_siding():
    assert "m1" in played(SIDING, IN_THE_WAY, "F scan(c)", rules={"shut": "G !at(_, bay)"}).reason("t1", "rejected")


def test_a_task_waits_while_an_added_rule_forbids_the_only_siding():
    events = [at(0, "rule_added", rule="spill", formula="G !at(_, bay)"), submit(1, "t1", "F scan(c)")]
    trace = done(SIDING, IN_THE_WAY, events=[*events, at(50, "rule_removed", rule="spill")])
    assert trace.of("waiting") and trace.makespan == 90


def test_the_siding_is_used_once_the_ban_of_another_task_has_ended():
    trace = done(f"{SIDING}, x y", f"{IN_THE_WAY}, m2 cleaner x", "!at(_, bay) U mop(y)", "F scan(c)")
    assert ends(trace) == {"t1": 30, "t2": 70}


def test_a_robot_that_a_new_rule_drives_out_has_its_way_cleared():
    trace = done("a b c", IN_THE_WAY, events=[at(5, "rule_added", rule="spill", formula="G !at(scout, a)")])
    assert (trace.route("s1"), trace.route("m1")) == (["b"], ["c"])


def test_a_robot_that_must_be_gone_for_a_run_has_its_way_cleared():
    assert done("a b c d", f"{IN_THE_WAY}, c1 carrier c", "F(scan(a) & !at(m1, b))").makespan == 20


def test_robots_pass_without_breaking_a_ban_on_two_at_once():
    trace = done(f"{SIDING} deep", IN_THE_WAY, "F scan(c)", rules={"apart": "G !(at(s1, b) & at(m1, bay))"})
    assert trace.makespan == 50


def test_a_robot_that_is_held_in_place_is_gone_round():
    trace = done(RING, IN_THE_WAY, "at(m1, b) U scan(c)")
    assert (trace.route("s1"), trace.route("m1")) == (["d", "e", "f", "c"], [])


def test_a_task_that_holds_a_robot_on_its_own_only_way_is_rejected():
    assert "m1" in played(SIDING, IN_THE_WAY, "at(m1, b) U scan(c)").reason("t1", "rejected")


def test_a_held_robot_makes_way_once_the_hold_has_ended():
    trace = done(f"{SIDING}, x y", f"{IN_THE_WAY}, c1 carrier x", "at(m1, b) U at(c1, y)", "F scan(c)")
    assert ends(trace) == {"t1": 10, "t2": 50}


def test_a_robot_that_is_wanted_in_the_aisle_lets_the_other_pass_first():
    assert done(SIDING, "s1 scout a, m1 cleaner bay", "F(scan(c) & at(m1, b))").makespan == 40


def test_robots_enter_a_dead_end_in_the_order_that_the_task_gives():
    trace = done(RING, "s1 scout a, m1 cleaner e", "(!at(s1, room) U at(m1, room)) & F at(s1, room)")
    assert [line["robot"] for line in trace.of("arrived", at="room")] == ["m1", "s1"]
    assert trace.makespan == 80
