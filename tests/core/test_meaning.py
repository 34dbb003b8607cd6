"""What formulas make the robots do."""

import pytest

from tests.ring import at, play, robots, submit


def test_an_order_is_from_start_to_start():
    trace = play("F(scan(a) & F mop(a))")
    assert trace.run("scan").start == trace.run("mop").start == 0


def test_a_ban_beside_a_run_lasts_the_whole_run():
    trace = play("F(scan(a) & !mop(a) & F mop(a))")
    assert trace.run("mop").start == trace.run("scan").end == 10


def test_a_ban_lifts_only_when_the_releasing_run_has_finished():
    trace = play("F mop(a) & !mop(a) U scan(a)")
    assert trace.run("mop").start == trace.run("scan").end == 10


def test_one_run_serves_two_tasks():
    trace = play("F scan(c)", "F(scan(c) & F mop(c))")
    assert (len(trace.runs()), trace.makespan) == (2, 40)


def test_one_task_orders_another():
    trace = play("F mop(a)", "!mop(a) U scan(c)")
    assert trace.run("mop").start == trace.run("scan").end == 30


def test_a_run_under_way_earns_no_credit():
    trace = play("F scan(a)", events=[submit(5, "t2", "F scan(a)")])
    assert [run.start for run in trace.runs("scan")] == [0, 10]


def test_a_new_run_waits_for_an_older_one_that_it_forbids():
    trace = play("F mop(a)", events=[submit(5, "t2", "F(scan(a) & !mop(a))")])
    assert trace.run("scan").start == 20


def test_an_unshared_behaviour_runs_once_for_each_task():
    trace = play("F scan(a)", "F scan(a)", behaviors={"scan": {"needs": {"scan": 1}, "seconds": 10, "shared": False}})
    assert len(trace.runs()) == 2


@pytest.mark.parametrize("formula", ["!at(carrier, b) U move(box1, a, c)", "F(move(box1, a, c) & !at(box, b))"])
def test_a_team_goes_round_a_banned_region(formula):
    assert play(formula).route("c1") == ["d", "e", "f", "c"]


def test_a_robot_in_a_banned_region_leaves_at_once():
    trace = play("!at(scout, a) U mop(a)")
    assert trace.of("departed", robot="s1")[0]["t"] == 0
    assert trace.makespan == 20


def test_a_robot_waits_for_a_region_to_open():
    trace = play("F scan(room) & !at(scout, b) U mop(b)")
    assert trace.of("departed", robot="s1")[0]["t"] == trace.run("mop").end == 30


def test_a_robot_travels_ahead_while_it_waits_for_a_predecessor():
    trace = play("F mop(c) & !mop(c) U scan(f)")
    assert trace.of("arrived", robot="m1", at="c")[0]["t"] == 20 < trace.run("mop").start == 40


def test_an_object_is_used_before_it_leaves():
    fleet = robots(c1="carrier a", c2="carrier a", s1="scout f")
    trace = play("F move(box1, a, b) & F inspect(box1, a)", robots=fleet)
    assert trace.run("move").start == trace.run("inspect").end == 35


def test_an_object_makes_its_round_trip_first():
    trace = play("F move(box1, a, d) & F move(box1, a, c) & F move(box1, c, a)")
    assert [run.destination for run in trace.runs()] == ["c", "a", "d"]


def test_a_team_is_picked_by_matching():
    trace = play("F lift(a)", robots=robots(h1="handy a", c1="carrier c"))
    assert trace.run("lift").team == {"h1": "clean", "c1": "carry"}


def test_a_team_drives_at_the_pace_of_its_slowest_so_faster_robots_are_waited_for():
    kinds = {"slow": {"actions": ["carry"], "speed": 0.1}, "fast": {"actions": ["carry"], "speed": 2}}
    move = {"move": {"needs": {"carry": 2}, "object": ["box"], "seconds": 4}}
    fleet = robots(x="slow a", y="fast a", z="fast d")
    trace = play("F move(box1, a, c)", robot_types=kinds, behaviors=move, robots=fleet)
    assert (set(trace.run("move").team), trace.makespan) == ({"y", "z"}, 19)


def test_the_same_behaviour_twice_in_sequence_is_two_runs():
    assert [run.start for run in play("seq(scan(a), scan(a))").runs()] == [0, 10]


def test_next_lets_no_other_run_of_the_task_in_between():
    order = [run.behavior for run in play("F(scan(a) & X mop(c)) & F lift(b)").runs()]
    assert order.index("mop") == order.index("scan") + 1


def test_runs_that_must_overlap_start_together():
    trace = play("F(scan(a) & mop(a))", robots=robots(m1="cleaner a", s1="scout f"))
    assert trace.run("scan").start == trace.run("mop").start == 30


def test_a_presence_is_a_goal():
    trace = play("F(at(scout, f) & F at(scout, room))")
    assert (trace.runs(), trace.makespan) == ([], 60)


def test_a_presence_on_the_left_of_until_pins_a_robot_down():
    trace = play("at(s1, a) U mop(c)", "F scan(d)")
    assert trace.of("departed", robot="s1")[0]["t"] == trace.run("mop").start == 20


def test_a_bystander_is_sent_out_first():
    trace = play("seq(scan(c), mop(c) & !at(scout, c))")
    assert trace.of("departed", robot="s1")[-1]["t"] == trace.run("mop").start == 30


def test_an_opposed_set_of_three_lets_two_run_at_once():
    fleet = robots(s1="scout a", s2="scout b", s3="scout c")
    trace = play("F scan(a) & F scan(b) & F scan(c) & G !(scan(a) & scan(b) & scan(c))", robots=fleet)
    assert sorted(run.start for run in trace.runs()) == [0, 0, 10]


def test_a_rule_binds_every_task():
    assert play("F mop(c)", rules={"quiet": "G !at(cleaner, b)"}).route("m1") == ["d", "e", "f", "c"]


def test_a_robot_crosses_before_a_later_ban_can_shut_it_out():
    trace = play("F(mop(a) & !at(scout, b) U scan(room))")
    assert (trace.states(), trace.makespan) == ({"t1": "completed"}, 30)


def test_the_quicker_branch_is_taken():
    assert play("F scan(f) | F scan(b)").run("scan").origin == "b"


def test_the_quicker_branch_is_the_one_whose_robots_are_not_busy():
    trace = play("F mop(a)", "F mop(b) | F scan(f)", "seq(mop(d), mop(a), mop(d))")
    assert trace.run("scan").origin == "f"


def test_a_branch_that_cannot_be_done_is_passed_over():
    assert play("F move(box1, c, d) | F scan(f)").run("scan").end == 40


def test_a_later_task_reopens_a_choice():
    later = submit(1, "t2", "F scan(b) & !scan(b) U mop(b)")
    trace = play("(F mop(b) & !mop(b) U scan(b)) | F mop(f)", events=[later])
    assert not trace.of("waiting")
    assert sorted(run.origin for run in trace.runs("mop")) == ["b", "f"]


@pytest.mark.parametrize(("place", "runs"), [("a", 1), ("b", 0)])
def test_a_condition_on_the_first_instant_selects_a_branch(place, runs):
    assert len(play(f"at(box1, {place}) -> F scan(f)").runs()) == runs


def test_a_template_fires_when_an_object_appears():
    templates = {"fetch": {"trigger": "box", "formula": "F move($object, $at, $goal)"}}
    appears = {"t": 5, "event": "object_appeared", "object": "box2", "type": "box", "at": "b", "with": {"goal": "c"}}
    trace = play(templates=templates, events=[appears])
    assert (trace.states(), trace.run("move").object) == ({"fetch-box2": "completed"}, "box2")


def test_a_sequence_of_200_steps_is_done_in_order():
    places = ["a", "b"] * 100
    trace = play(f"seq({', '.join(f'scan({place})' for place in places)})")
    assert [run.origin for run in trace.runs()] == places


def test_200_parallel_branches_are_all_done():
    behaviors = {f"job{i}": {"needs": {"scan": 1}, "seconds": 1} for i in range(200)}
    assert play(" & ".join(f"F {name}(a)" for name in behaviors), behaviors=behaviors).makespan == 200


def test_a_ban_on_a_presence_ends_with_the_arrival_that_is_its_goal():
    assert play("!at(s1, c) U (at(s1, c) & F scan(f))").makespan == 40


@pytest.mark.parametrize(
    ("formulas", "places"),
    [
        (["F inspect(box1, _)"], ["a"]),
        (["seq(move(box1, a, c), inspect(box1, _))"], ["c"]),
        (["F move(box1, a, c) & F inspect(box1, c)", "F inspect(box1, _)"], ["c"]),
        (["!inspect(box1, _) U move(box1, a, c)", "F inspect(box1, _)"], ["c"]),
    ],
)
def test_a_run_with_no_region_is_done_wherever_its_object_then_is(formulas, places):
    trace = play(*formulas)
    assert ([run.origin for run in trace.runs("inspect")], set(trace.states().values())) == (places, {"completed"})


@pytest.mark.parametrize("event", ["robot_paused", "robot_failed"])
def test_a_robot_that_cannot_move_is_still_present(event):
    assert play("F(mop(a) & at(scout, a))", events=[at(0, event, robot="s1")]).makespan == 20


def test_a_robot_at_work_is_present():
    assert play("F scan(a)", events=[submit(2, "t2", "F(mop(a) & at(scout, a))")]).makespan == 22


def test_with_a_budget_an_object_takes_its_shortest_walk():
    trace = play("F move(box1, _, f) & F move(box1, _, b) & F move(box1, _, c)", options={"budget": 30})
    assert [run.destination for run in trace.runs()] == ["b", "c", "f"]


def test_with_a_budget_a_run_is_not_shared_if_that_would_miss_a_deadline():
    trace = play({"formula": "F scan(a)", "deadline": 10}, "seq(mop(a), scan(a))", options={"budget": 30})
    assert [run.end for run in trace.runs("scan")] == [10, 30]
