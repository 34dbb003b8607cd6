"""Which tasks are released, which wait, which are rejected, and why."""

import pytest

from tests.ring import at, play, robots, submit

ONE_WAY = [{"from": "a", "to": "b", "one_way": True}, {"from": "a", "to": "d"}, {"from": "d", "to": "e"}]


@pytest.mark.parametrize(
    ("formula", "keys", "reason"),
    [
        (
            "F move(box1, a, b)",
            {"robots": robots(c1="carrier a")},
            'move needs 2 robots that can "carry"; the fleet has 1',
        ),
        ("F lift(a)", {"robots": robots(h1="handy a")}, "lift(a) needs different robots at once"),
        ("F mop(room)", {"rules": {"quiet": "G !at(cleaner, b)"}}, "rule quiet forbids at(cleaner, b)"),
        ("F mop(a)", {"rules": {"dry": "G !mop(a)"}}, "rule dry forbids mop(a)"),
        ("!scan(a) U mop(a) & !mop(a) U scan(a)", {}, "it needs mop(a) before scan(a), but it needs scan(a) before"),
        ("F mop(a) & G !mop(a)", {}, "it asks for mop(a), which it also forbids"),
        ("F inspect(box1, c)", {}, "box1 is at a, and no task takes it to where it must be for inspect(box1, c)"),
        ("F move(box1, c)", {}, "only a run with two regions moves it, as in behavior(box1, _, destination)"),
        ("F move(box1, a, b) & F move(box1, a, c)", {}, "takes box1 from a to where it must be"),
        ("F(move(box1, a, b) & inspect(box1, a))", {}, "needs box1 in two runs at once"),
        ("F scan(c)", {"lanes": ONE_WAY}, "no lanes lead s1 from a to c"),
        ("seq(scan(b), scan(e))", {"lanes": ONE_WAY}, "no lanes lead s1 from b to e"),
        ("!at(scout, b) U scan(room)", {}, "it forbids at(scout, b) until scan(room), which leaves s1 no way"),
        ("F(mop(a) & !at(box, a))", {}, "box1 cannot be moved"),
        ("!at(box, a) & F mop(a)", {}, "its release cannot start"),
        ("seq(move(box1, a, b), move(box1, a, b))", {}, "takes box1 from a to where it must be"),
        ("F(mop(a) & X (scan(a) U lift(a)))", {}, "nothing can keep a true until b starts"),
        ("scan(a)", {}, "write F scan(a)"),
    ],
)
def test_an_impossible_task_is_rejected_with_its_cause_before_any_robot_moves(formula, keys, reason):
    trace = play(formula, **keys)
    assert reason in trace.reason("t1", "rejected")
    assert not trace.of("departed")


def test_an_object_of_the_wrong_type_is_named():
    trace = play("F move(bed1, a, b)", object_types=["box", "bed"], objects={"bed1": {"type": "bed", "at": "a"}})
    assert trace.reason("t1", "rejected") == "move takes box; bed1 is of type bed"


def test_a_rejected_task_harms_no_other():
    trace = play("F scan(b)", "F inspect(box1, c)", "F mop(d)")
    assert trace.states() == {"t1": "completed", "t2": "rejected", "t3": "completed"}


def test_an_object_is_judged_by_where_accepted_tasks_will_take_it():
    trace = play("F move(box1, a, c)", "F inspect(box1, c)", "F move(box1, a, d)")
    assert trace.states() == {"t1": "completed", "t2": "completed", "t3": "rejected"}
    assert "task t1" in trace.reason("t3", "rejected")


def test_a_task_that_contradicts_an_active_one_waits_for_it():
    trace = play("!mop(c) U scan(c)", events=[submit(1, "t2", "!scan(c) U mop(c)")])
    assert "task t1 needs scan(c) before mop(c)" in trace.reason("t2", "waiting")
    assert set(trace.states().values()) == {"completed"}


def test_bans_that_would_lock_each_other_out_are_not_both_released():
    trace = play("!at(cleaner, b) U scan(room)", events=[submit(1, "t2", "!at(scout, room) U mop(room)")])
    assert "task t1" in trace.reason("t2", "waiting")
    assert set(trace.states().values()) == {"completed"}


def test_waiting_tasks_are_released_oldest_first():
    later = [submit(1, "t2", "!scan(c) U mop(c)"), submit(2, "t3", "!scan(c) U mop(c) & F mop(f)")]
    trace = play("!mop(c) U scan(c)", events=later)
    assert [line["task"] for line in trace.of("released")] == ["t1", "t2", "t3"]


def test_a_dead_end_is_visited_last():
    assert [run.origin for run in play("F scan(b) & F scan(e)", lanes=ONE_WAY).runs()] == ["e", "b"]


def test_a_dead_end_gets_the_robot_that_is_not_needed_again():
    trace = play("seq(scan(b), mop(e))", lanes=ONE_WAY, robots=robots(h1="handy a", s1="scout e"))
    assert trace.run("scan").team == {"s1": "scan"}


def test_a_task_that_would_strand_the_only_robot_of_an_active_task_goes_after_it():
    trace = play("F scan(e)", lanes=ONE_WAY, events=[submit(1, "t2", "F scan(b)", priority=100)])
    assert [run.origin for run in trace.runs()] == ["e", "b"]


def test_a_release_that_would_trap_a_robot_waits_until_it_has_been_cleared():
    trace = play("(!at(scout, room) & !at(scout, b)) U mop(room)", robots=robots(s1="scout room", m1="cleaner a"))
    assert "s1" in trace.reason("t1", "waiting")
    assert (trace.of("released")[0]["t"], trace.state("t1")) == (10, "completed")


def test_a_condition_on_the_first_instant_is_made_true_before_the_release():
    trace = play("at(s1, b) U mop(c) & at(s1, b)")
    assert trace.of("released")[0]["t"] == 10


def test_a_task_waits_for_a_failed_robot_rather_than_being_rejected():
    events = [
        at(1, "robot_failed", robot="s1"),
        submit(2, "t1", "F scan(b)"),
        at(9, "robot_recovered", robot="s1", at="a"),
    ]
    trace = play(events=events)
    assert "s1 has failed" in trace.reason("t1", "waiting")
    assert trace.makespan == 29


def test_a_task_waits_for_a_closed_lane():
    lane = {"origin": "b", "destination": "room"}
    trace = play(events=[at(1, "lane_closed", **lane), submit(2, "t1", "F scan(room)"), at(9, "lane_opened", **lane)])
    assert "the lane from b to room is closed" in trace.reason("t1", "waiting")
    assert trace.state("t1") == "completed"


def test_a_later_task_cannot_take_the_future_of_a_blocked_one():
    events = [
        at(1, "robot_failed", robot="s1"),
        submit(2, "t2", "F move(box1, a, c)"),
        at(50, "robot_recovered", robot="s1", at="a"),
    ]
    trace = play("F inspect(box1, a)", robots=robots(c1="carrier a", c2="carrier a", s1="scout d"), events=events)
    assert set(trace.states().values()) == {"completed"}


def test_earlier_merges_are_undone_to_fit_a_new_task():
    later = submit(1, "t3", "!scan(f) U mop(c) & !mop(f) U scan(f)")
    trace = play("F(mop(f) & F scan(f))", "F(scan(f) & F mop(c))", events=[later])
    assert set(trace.states().values()) == {"completed"}
    assert not trace.of("waiting")


def test_a_name_is_used_once():
    trace = play("F scan(a)", events=[submit(50, "again", "F scan(a)"), at(51, "cancelled", task="t1")])
    assert trace.of("ignored")[0]["reason"] == "task t1 has ended"


@pytest.mark.parametrize(
    "formulas",
    [
        ("F(move(box1, a, b) & scan(a))", "F(move(box1, a, b) & mop(a))"),
        ("F move(box1, a, b) & F inspect(box2, a, d)", "F(move(box1, a, b) & inspect(box2, a, d))"),
    ],
)
def test_tasks_that_must_share_a_move_start_their_other_runs_with_it(formulas):
    trace = play(*formulas, objects={name: {"type": "box", "at": "a"} for name in ("box1", "box2")})
    assert (set(trace.states().values()), {run.start for run in trace.runs()}) == ({"completed"}, {0})


def test_another_tasks_open_choice_is_made_to_suit_a_task_that_needs_its_object():
    trace = play("F move(box1, a, b) | F scan(f)", "F move(box1, a, d)")
    assert (set(trace.states().values()), trace.run("move").destination) == ({"completed"}, "d")


def test_a_task_waits_for_a_waiting_task_that_will_bring_its_object():
    events = [at(0, "robot_failed", robot="c1"), at(9, "robot_recovered", robot="c1", at="a")]
    trace = play("F move(box1, a, c)", "F inspect(box1, c)", events=events)
    assert "waiting task t1" in trace.reason("t2", "waiting")
    assert set(trace.states().values()) == {"completed"}


def test_a_robot_that_is_in_the_way_is_sent_clear_of_the_whole_route():
    rules = {place: f"G !(at(scout, {place}) & at(cleaner, {place}))" for place in ("b", "room")}
    assert play("F scan(room)", rules=rules, robots=robots(s1="scout a", m1="cleaner room")).state("t1") == "completed"


def test_a_cycle_through_a_tasks_end_is_told_as_one_order():
    trace = play("F mop(c) & G !scan(c)", events=[submit(1, "t2", "!mop(c) U scan(c)")])
    assert trace.reason("t2", "waiting") == "it needs scan(c) before mop(c), but task t1 needs mop(c) before scan(c)"


def test_a_later_task_does_not_take_away_the_object_of_a_waiting_one():
    events = [at(0, "robot_failed", robot="s1"), at(50, "robot_recovered", robot="s1", at="a")]
    trace = play("F inspect(box1, a)", "F move(box1, a, c)", events=events)
    assert trace.reason("t2", "waiting") == "it could keep task t1 from ever going on"
    assert set(trace.states().values()) == {"completed"}


def test_a_task_that_would_strand_a_blocked_tasks_robot_waits():
    lane = {"origin": "d", "destination": "e"}
    events = [at(1, "lane_closed", **lane), submit(2, "t2", "F scan(b)"), at(99, "lane_opened", **lane)]
    trace = play("F scan(e)", lanes=ONE_WAY, events=events)
    assert "task t1" in trace.reason("t2", "waiting")
    assert set(trace.states().values()) == {"completed"}


def test_many_choices_are_all_made_the_one_way_that_works():
    formula = " & ".join(f"(F scan({place}) | F mop({place}))" for place in ("b", "c", "d", "e", "f", "room"))
    assert len(play(formula, rules={"stay": "G(!at(scout, b) & !at(scout, d))"}).runs("mop")) == 6


@pytest.mark.parametrize("who", ["_", "scout"])
def test_a_robot_that_is_leaving_does_not_keep_its_neighbours_from_making_way(who):
    rules = {"apart": f"G(!at({who}, a) | !at(scout, c))"}
    assert play("F scan(c)", rules=rules, robots=robots(s1="scout a", s2="scout a")).state("t1") == "completed"


def test_a_robot_is_sent_ahead_of_a_ban_that_binds_from_the_finish_of_a_run():
    trace = play("F(lift(f) & X(!at(_, b) U scan(room)))")
    assert trace.state("t1") == "completed"
    assert trace.of("arrived", robot="s1", at="b")[0]["t"] <= trace.run("lift").end
