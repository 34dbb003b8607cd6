"""Robots that all have work take turns at regions, lanes and zones."""

import pytest

from .test_cases import RING, SIDING, done, ends

OPPOSITE = "s1 scout a, m1 cleaner c"


def test_two_robots_pass_at_a_siding():
    assert done(SIDING, OPPOSITE, "F scan(c)", "F mop(a)").makespan == 80


def test_two_robots_pass_in_a_region_that_holds_both():
    trace = done("a b c", OPPOSITE, "F scan(c)", "F mop(a)", regions={"b": {"capacity": 2}})
    assert ends(trace) == {"t1": 30, "t2": 40}


def test_two_robots_go_opposite_ways_round_a_ring():
    assert ends(done(RING, "s1 scout a, m1 cleaner f", "F scan(f)", "F mop(a)")) == {"t1": 40, "t2": 50}


def test_a_follower_sets_off_once_the_robot_ahead_has_arrived():
    trace = done("a b c d e", "s1 scout b, m1 cleaner a", "F scan(e)", "F mop(d)")
    assert [line["t"] for line in trace.of("departed", robot="m1")] == [10, 20, 30]


def test_a_dead_end_is_used_in_turn():
    assert done(RING, OPPOSITE, "F scan(room)", "F mop(room)").makespan == 90


@pytest.mark.parametrize(
    ("scan", "mop"),
    [({}, {"priority": 10}), ({"priority": 5}, {"deadline": 45}), ({"deadline": 35}, {"priority": 2, "preempt": True})],
)
def test_the_more_pressing_task_enters_a_dead_end_first(scan, mop):
    trace = done(RING, OPPOSITE, {"formula": "F scan(room)"} | scan, {"formula": "F mop(room)"} | mop)
    assert ends(trace) == {"t1": 90, "t2": 40}


def test_a_fast_robot_goes_ahead_of_a_slow_one():
    speeds = {"scout": {"speed": 2}, "cleaner": {"speed": 0.5}}
    trace = done("a m n o p x, b m, p y", "m1 cleaner a, s1 scout b", "F mop(x)", "F scan(y)", robot_types=speeds)
    assert ends(trace) == {"t1": 130, "t2": 35}


def test_a_lane_with_a_limit_is_driven_one_way_at_a_time():
    lanes = {"a b": {"length": 30, "capacity": 2}}
    trace = done("a b", "s1 scout a, m1 cleaner b", "F scan(b)", "F mop(a)", capacity={}, lanes=lanes)
    assert [line["t"] for line in trace.of("departed")] == [0, 30]


def test_a_lane_takes_as_many_at_once_as_it_holds():
    formulas = [f"F at({robot}, b)" for robot in ("s1", "m1", "c1")]
    trace = done("a b", "s1 scout a, m1 cleaner a, c1 carrier a", *formulas, capacity={"lanes": 2})
    assert [line["t"] for line in trace.of("departed")] == [0, 0, 10]


def test_lanes_that_share_a_zone_are_driven_in_turn():
    zones, first = {"crossing": {"lanes": [["w", "e"], ["n", "s"]]}}, {"formula": "F scan(e)", "priority": 2}
    trace = done("w e, n s", "s1 scout w, m1 cleaner n", first, "F mop(s)", capacity={}, zones=zones)
    assert ends(trace) == {"t1": 20, "t2": 40}


def test_a_zone_is_held_until_the_robot_has_arrived_beyond_it():
    zones = {"passage": {"regions": ["p", "q"]}}
    trace = done("a p q c", OPPOSITE, "F scan(c)", "F mop(a)", capacity={}, zones=zones)
    assert [line["t"] for line in trace.of("departed")] == [0, 10, 20, 30, 40, 50]


@pytest.mark.parametrize(("seconds", "route"), [(5, ["b", "c"]), (300, ["d", "e", "f", "c"])])
def test_a_robot_at_work_in_the_aisle_is_waited_for_or_gone_round(seconds, route):
    trace = done(RING, "s1 scout a, m1 cleaner b", "F mop(b)", "F scan(c)", behaviors={"mop": {"seconds": seconds}})
    assert trace.route("s1") == route


def test_a_robot_is_let_through_before_long_work_closes_the_aisle():
    trace = done(SIDING, "s1 scout a, m1 cleaner bay", "F mop(b)", "F scan(c)", behaviors={"mop": {"seconds": 300}})
    assert ends(trace) == {"t1": 330, "t2": 30}


def test_a_job_goes_to_a_farther_robot_if_the_nearest_is_shut_in():
    fleet, long = "s1 scout a, m1 cleaner b, s2 scout g", {"mop": {"seconds": 300}}
    trace = done("a b c d e f g", fleet, "F mop(b)", "F scan(c)", behaviors=long)
    assert trace.run("scan").team == {"s2": "scan"}


def test_robots_that_must_work_at_once_enter_a_dead_end_in_the_right_order():
    assert done("a j x y, j c", OPPOSITE, "F(scan(x) & mop(y))").makespan == 60


def test_a_team_gathers_one_by_one_through_a_narrow_lane():
    assert done("a b", "c1 carrier a, m1 cleaner a", "F lift(b)", capacity={"lanes": 1}).makespan == 28


def test_loaded_robots_pass_at_a_siding():
    deliver = {"deliver": {"needs": {"carry": 1}, "seconds": 3, "unload": 5}}
    trace = done(SIDING, "c1 carrier a, c2 carrier c", "F deliver(a, c)", "F deliver(c, a)", behaviors=deliver)
    assert trace.makespan <= 68
