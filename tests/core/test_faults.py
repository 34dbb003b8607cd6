"""Outside events, at awkward moments."""

import pytest

from tests.ring import at, play, robots, submit

THREE_CARRIERS = robots(c1="carrier a", c2="carrier a", c3="carrier f")


@pytest.mark.parametrize(("when", "place"), [(2, "a"), (9, "a"), (17, "b")])
def test_another_team_resumes_a_run_where_the_object_lies(when, place):
    trace = play("F move(box1, a, room)", robots=THREE_CARRIERS, events=[at(when, "robot_failed", robot="c2")])
    assert trace.of("interrupted")[0]["at"] == place
    assert set(trace.of("resumed")[0]["team"]) == {"c1", "c3"}
    assert (len(trace.runs()), trace.state("t1")) == (1, "completed")


def test_a_task_is_blocked_while_its_only_robot_is_down_and_goes_on_by_itself():
    events = [at(25, "robot_failed", robot="s1"), at(100, "robot_recovered", robot="s1", at="d")]
    trace = play("F mop(a) & !mop(a) U scan(c)", events=events)
    assert trace.reason("t1", "blocked") == 'scan needs 1 robot that can "scan"; s1 has failed'
    assert trace.of("unblocked")[0]["t"] == 100
    assert trace.run("mop").start == trace.run("scan").end == 140


def test_a_blocked_task_holds_up_no_other():
    trace = play("F scan(c)", "F mop(f)", events=[at(5, "robot_failed", robot="s1")])
    assert trace.states() == {"t1": "blocked", "t2": "completed"}


def test_a_blocked_task_takes_its_other_branch():
    trace = play("F scan(b) | F mop(f)", events=[at(5, "robot_failed", robot="s1")])
    assert (trace.state("t1"), trace.of("blocked")) == ("completed", [])


def test_a_branch_whose_ban_has_not_been_kept_is_lost():
    trace = play("F scan(room) | !at(scout, b) U mop(f)", events=[at(15, "robot_failed", robot="s1")])
    assert trace.state("t1") == "blocked"


def test_a_robot_that_joins_unblocks_a_task():
    events = [at(5, "robot_left", robot="s1"), at(9, "robot_joined", robot="s2", type="scout", at="c")]
    assert play("F scan(c)", events=events).run("scan").team == {"s2": "scan"}


def test_a_paused_robot_finishes_its_lane_and_goes_no_further():
    trace = play("F scan(c)", events=[at(5, "robot_paused", robot="s1"), at(50, "robot_unpaused", robot="s1")])
    assert [line["t"] for line in trace.of("departed")] == [0, 50]


def test_a_paused_member_holds_up_its_team():
    events = [at(5, "robot_paused", robot="c1"), at(50, "robot_unpaused", robot="c1")]
    trace = play("F move(box1, a, c)", events=events)
    assert "c1 is paused" in trace.reason("t1", "blocked")
    assert trace.makespan == 60


def test_a_lane_that_closes_ahead_is_driven_round():
    trace = play("F scan(c)", events=[at(5, "lane_closed", origin="b", destination="c")])
    assert trace.route("s1") == ["b", "a", "d", "e", "f", "c"]


def test_a_fault_does_not_lure_the_only_robot_into_a_dead_end():
    lanes = [{"from": "a", "to": "b", "one_way": True}, {"from": "a", "to": "d"}, {"from": "d", "to": "e"}]
    lane = {"origin": "d", "destination": "e"}
    events = [at(1, "lane_closed", **lane), at(200, "lane_opened", **lane)]
    assert set(play("F scan(e)", "F scan(b)", lanes=lanes, events=events).states().values()) == {"completed"}


def test_cancelling_one_task_keeps_a_run_that_another_needs():
    trace = play("F(mop(a) & F scan(f))", "F mop(a)", events=[at(5, "cancelled", task="t1")])
    assert (len(trace.runs()), trace.makespan) == (1, 20)


def test_cancelling_lifts_the_ban():
    assert play("!at(scout, b) U mop(f)", "F scan(room)", events=[at(5, "cancelled", task="t1")]).makespan == 35


def test_cancelling_stops_a_run_at_once():
    trace = play("F mop(a)", events=[at(5, "cancelled", task="t1"), submit(6, "t2", "F mop(a)")])
    assert (trace.of("abandoned")[0]["t"], trace.makespan) == (5, 26)


def test_cancelling_lets_an_uninterruptible_run_finish():
    behaviors = {"mop": {"needs": {"clean": 1}, "seconds": 20, "interruptible": False}}
    trace = play("F mop(a)", behaviors=behaviors, events=[at(5, "cancelled", task="t1")])
    assert (trace.run("mop").end, trace.of("abandoned")) == (20, [])


def test_a_cancelled_team_puts_its_object_down_in_the_next_region():
    trace = play("F move(box1, a, c)", events=[at(5, "cancelled", task="t1"), submit(6, "t2", "F inspect(box1, b)")])
    assert trace.of("abandoned")[0]["at"] == "b"
    assert trace.state("t2") == "completed"


def test_a_robot_that_recovers_in_a_banned_region_leaves_at_once():
    events = [at(2, "robot_failed", robot="s1"), at(8, "robot_recovered", robot="s1", at="b")]
    assert play("!at(scout, b) U mop(f)", events=events).of("departed", robot="s1")[0]["t"] == 8


def test_a_robot_shut_in_a_banned_region_leaves_when_a_lane_opens():
    lane = {"origin": "b", "destination": "room"}
    events = [at(1, "lane_closed", **lane), at(2, "robot_moved", robot="s1", at="room"), at(9, "lane_opened", **lane)]
    assert play("!at(scout, room) U mop(f)", events=events).of("departed", robot="s1")[0]["t"] == 9


def test_a_run_waits_for_a_forbidden_object_to_go():
    events = [at(5, "object_moved", object="box1", at="c"), at(60, "object_removed", object="box1")]
    assert play("F(mop(c) & !at(box, c))", events=events).run("mop").start >= 60


def test_an_object_that_wanders_off_is_fetched_from_where_it_is():
    trace = play("F move(box1, _, room)", events=[at(9, "object_moved", object="box1", at="e")])
    assert ("e" in trace.route("c1"), len(trace.runs()), trace.state("t1")) == (True, 1, "completed")


def test_an_object_that_is_taken_away_blocks_its_task_until_it_is_back():
    events = [at(2, "object_removed", object="box1"), at(30, "object_appeared", object="box1", type="box", at="a")]
    trace = play("F inspect(box1, a)", events=events)
    assert "no such object" in trace.reason("t1", "blocked")
    assert trace.makespan == 35


def test_a_task_whose_held_presence_was_ended_is_never_reported_complete():
    trace = play("at(s1, a) U mop(c)", events=[at(5, "robot_moved", robot="s1", at="d")])
    assert "at(s1, a) had to stay true" in trace.reason("t1", "blocked")
    assert (trace.state("t1"), trace.runs()) == ("blocked", [])


@pytest.mark.parametrize(
    ("event", "reason"),
    [
        (at(1, "robot_recovered", robot="s1", at="a"), "s1 has not failed"),
        (at(1, "robot_unpaused", robot="s1"), "s1 is not paused"),
        (at(1, "lane_opened", origin="a", destination="b"), "the lane is open already"),
        (at(1, "object_appeared", object="box1", type="box", at="b"), "the name box1 is taken"),
        (at(11, "cancelled", task="t1"), "task t1 has ended"),
    ],
)
def test_an_event_that_does_not_apply_is_ignored_with_its_reason(event, reason):
    trace = play("F scan(a)", events=[event])
    assert [line["reason"] for line in trace.of("ignored")] == [reason]
    assert trace.makespan == 10
