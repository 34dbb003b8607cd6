"""Traffic when robots fail, pause or turn up elsewhere, and when lanes close."""

import pytest

from tests.ring import at, submit

from .test_cases import BOX, RING, SIDING, done, ends

IN_THE_WAY = "s1 scout a, m1 cleaner b"


@pytest.mark.parametrize("event", ["robot_failed", "robot_paused"])
def test_a_robot_that_cannot_move_is_gone_round(event):
    trace = done(RING, IN_THE_WAY, events=[at(0, event, robot="m1"), submit(0, "t1", "F scan(c)")])
    assert (trace.route("s1"), trace.route("m1")) == (["d", "e", "f", "c"], [])


def test_a_robot_that_fails_on_a_lane_keeps_both_its_ends():
    events = [at(5, "robot_failed", robot="m1"), submit(6, "t2", "F scan(c)")]
    events.append(at(100, "robot_recovered", robot="m1", at="room"))
    assert ends(done(RING, "s1 scout a, m1 cleaner room", "F mop(b)", events=events)) == {"t1": 130, "t2": 56}


def test_a_robot_that_fails_on_a_crossing_keeps_the_zone():
    zones = {"crossing": {"lanes": [["w", "e"], ["n", "s"]]}}
    events = [at(5, "robot_failed", robot="s1"), submit(6, "t2", "F mop(s)")]
    events.append(at(50, "robot_recovered", robot="s1", at="e"))
    trace = done("w e, n s", "s1 scout w, m1 cleaner n", "F scan(e)", capacity={}, zones=zones, events=events)
    assert "zone crossing" in trace.reason("t2", "waiting") and ends(trace)["t2"] == 80


@pytest.mark.parametrize(
    ("event", "fields"), [("robot_left", {}), ("robot_moved", {"at": "bay"}), ("robot_recovered", {"at": "bay"})]
)
def test_a_failed_robot_on_the_only_way_is_named_until_it_is_gone(event, fields):
    events = [at(5, "robot_failed", robot="m1"), at(100, event, robot="m1", **fields)]
    trace = done(SIDING, IN_THE_WAY, "F scan(c)", events=events)
    assert "m1 has failed" in trace.reason("t1", "blocked") and trace.makespan == 130


def test_a_task_waits_for_a_failed_robot_to_clear_the_only_siding():
    events = [at(0, "robot_failed", robot="c1"), submit(1, "t1", "F scan(c)"), at(50, "robot_left", robot="c1")]
    trace = done(f"{SIDING} deep", f"{IN_THE_WAY}, c1 carrier bay", events=events)
    assert "c1" in trace.reason("t1", "waiting") and trace.makespan == 90


def test_a_task_waits_for_the_lane_to_the_only_siding_to_open():
    lane = {"origin": "b", "destination": "bay"}
    events = [at(0, "lane_closed", **lane), submit(1, "t1", "F scan(c)"), at(50, "lane_opened", **lane)]
    trace = done(SIDING, IN_THE_WAY, events=events)
    assert trace.of("waiting") and trace.makespan == 90


def test_a_robot_turns_back_from_a_closed_lane_and_has_the_other_way_cleared():
    events = [at(5, "lane_closed", origin="b", destination="c")]
    trace = done("a b c f e d a, e bay", "s1 scout a, m1 cleaner e", "F scan(c)", events=events)
    assert (trace.route("m1"), trace.makespan) == (["bay"], 70)


def test_nobody_enters_a_region_that_a_recovery_has_overfilled_until_it_has_room():
    events = [at(0, "robot_failed", robot="c1"), at(5, "robot_recovered", robot="c1", at="b")]
    trace = done(f"{SIDING}, b nook", f"{IN_THE_WAY}, c1 carrier nook", events=[*events, submit(5, "t1", "F scan(c)")])
    assert (trace.of("departed", robot="s1")[0]["t"], trace.makespan) == (15, 45)


@pytest.mark.parametrize(("region", "makespan"), [("b", 30), ("c", 70)])
def test_a_robot_may_join_on_the_way_of_another(region, makespan):
    events = [at(5, "robot_joined", robot="m1", type="cleaner", at=region)]
    assert done(SIDING, "s1 scout a", "F scan(c)", events=events).makespan == makespan


def test_robots_that_are_paused_while_passing_go_on_afterwards():
    pauses = [(5, "robot_paused"), (100, "robot_unpaused")]
    events = [at(t, event, robot=robot) for t, event in pauses for robot in ("s1", "m1")]
    assert done(SIDING, "s1 scout a, m1 cleaner c", "F scan(c)", "F mop(a)", events=events).makespan == 170


def test_a_team_regroups_after_a_member_has_failed_on_a_lane():
    events = [at(8, "robot_failed", robot="c1"), at(100, "robot_recovered", robot="c1", at="b")]
    keys = {"capacity": {"regions": 2, "lanes": 2}, "objects": BOX, "events": events}
    trace = done(RING, "c1 carrier a, c2 carrier a", "F move(box1, a, c)", **keys)
    assert len(trace.of("resumed")) == 1 and trace.makespan <= 134


def test_cancelling_the_work_in_an_aisle_opens_it():
    events = [submit(1, "t2", "F scan(c)"), at(50, "cancelled", task="t1")]
    assert done(SIDING, IN_THE_WAY, "F mop(b)", behaviors={"mop": {"seconds": 600}}, events=events).makespan == 90


def awaiting_confirmation(chains):
    events = [submit(1, "t2", "F scan(c)"), at(500, "confirmed", robot="m1")]
    return done(chains, IN_THE_WAY, "F mop(b)", behaviors={"mop": {"confirm": True, "seconds": 2}}, events=events)


def test_a_robot_that_waits_for_a_confirmation_is_not_sent_aside():
    assert ends(awaiting_confirmation(SIDING)) == {"t1": 500, "t2": 540}


def test_a_robot_that_waits_long_for_a_confirmation_is_gone_round():
    assert ends(awaiting_confirmation(RING))["t2"] <= 100
