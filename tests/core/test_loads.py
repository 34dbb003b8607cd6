"""Loads that stay aboard, unloading, and confirmation by a person."""

import pytest

from orchestrator.model import events as e
from orchestrator.model.commands import Done, Failed, Perform
from tests.core.driver import Driver
from tests.ring import at, play, ring, robots, submit

DELIVER = {"needs": {"carry": 1}, "object": ["box"], "seconds": 3, "unload": 5}
TWO = robots(c1="carrier a", c2="carrier d")
ORDER = "F deliver(box1, a, c)"


def behaviors(**keys):
    return ring()["behaviors"] | {"deliver": DELIVER | keys, "haul": {"needs": {"carry": 1}, "seconds": 3, "unload": 5}}


def deliver(*formulas, events=(), fleet=TWO, **keys):
    return play(*formulas or [ORDER], events=events, robots=fleet, **{"behaviors": behaviors()} | keys)


def driver(fleet=TWO, **keys):
    made = Driver(robots=fleet, behaviors=behaviors(**keys))
    made.tell(e.Submitted("t", ORDER))
    return made


def actions(made):
    return [(one.robot, one.stage, one.region) for one in made.commands if isinstance(one, Perform)]


def test_a_delivery_loads_drives_and_unloads_before_it_is_complete():
    trace = deliver()
    assert [trace.of(event)[0]["t"] for event in ("loaded", "unloading", "completed")] == [3, 23, 28]


def test_the_plan_allows_for_unloading():
    assert [one.end for one in driver().engine.assignments] == [28]


def test_a_run_on_the_spot_has_both_actions_too():
    assert deliver("F deliver(box1, a)").makespan == 8


def test_a_load_stays_on_a_failed_robot_which_resumes_without_loading_again():
    trace = deliver(events=[at(8, "robot_failed", robot="c1"), at(50, "robot_recovered", robot="c1", at="b")])
    assert trace.makespan == 65 and not trace.route("c2") and len(trace.of("loaded")) == 1
    assert all(words in trace.reason("t1", "blocked") for words in ("aboard c1", "has failed", "robot_unloaded"))


def test_a_load_that_is_taken_off_is_loaded_where_it_lies_by_any_team():
    trace = deliver(events=[at(8, "robot_failed", robot="c1"), at(20, "robot_unloaded", robot="c1", at="b")])
    assert trace.of("resumed")[0]["team"] == {"c2": "carry"} and trace.makespan == 58


@pytest.mark.parametrize("formula", [ORDER, "F haul(a, c)"])
def test_a_load_taken_off_a_working_robot_interrupts_its_run(formula):
    trace = deliver(formula, events=[at(8, "robot_unloaded", robot="c1", at="e")])
    assert trace.of("resumed")[0]["team"] == {"c2": "carry"} and trace.route("c2") == ["e", "f", "c"]


def test_a_robot_with_a_load_starts_no_other_run():
    faults = [at(8, "robot_failed", robot="c1"), at(9, "lane_closed", origin="b", destination="c")]
    faults += [at(9, "lane_closed", origin="f", destination="c"), at(10, "robot_recovered", robot="c1", at="b")]
    later = [submit(11, "t2", "F haul(b, a)"), at(100, "lane_opened", origin="b", destination="c")]
    trace = deliver(events=faults + later, fleet=robots(c1="carrier a"))
    assert trace.run("haul").start >= trace.run("deliver").end


def test_a_team_that_is_parted_meets_again_with_its_load():
    faults = [at(8, "robot_failed", robot="c1"), at(20, "robot_recovered", robot="c1", at="e")]
    fleet = robots(c1="carrier a", c2="carrier a", c3="carrier b")
    trace = deliver(events=faults, fleet=fleet, behaviors=behaviors(needs={"carry": 2}))
    assert trace.of("resumed")[0]["team"].keys() == {"c1", "c2"} and trace.state("t1") == "completed"


def test_a_load_keeps_its_bans_while_its_robot_drives_outside_the_run():
    regions = ring()["regions"] | {"f": {"x": 20, "y": 0, "parking": True}}
    alarm = [at(5, "alarm_raised"), at(100, "alarm_cleared")]
    rules = {"cold": "G !at(box, c)"}
    trace = deliver("F deliver(box1, a, room)", events=alarm, regions=regions, rules=rules)
    assert trace.route("c1")[:5] == ["b", "a", "d", "e", "f"] and trace.state("t1") == "completed"


@pytest.mark.parametrize(
    "faults", [[], [at(9, "robot_failed", robot="c1"), at(30, "robot_recovered", robot="c1", at="a")]]
)
def test_a_cancelled_delivery_is_still_delivered(faults):
    trace = deliver(events=[at(8, "cancelled", task="t1"), *faults])
    assert trace.of("finished") and not trace.of("abandoned") and trace.route("c1")[-1] == "c"


def test_one_that_is_cancelled_before_its_load_is_aboard_is_abandoned():
    assert deliver(events=[at(2, "cancelled", task="t1")]).of("abandoned", at="a")


def test_a_cancelled_delivery_is_abandoned_where_a_person_leaves_its_load():
    events = [at(8, "cancelled", task="t1"), at(9, "robot_unloaded", robot="c1", at="e")]
    assert deliver(events=events).of("abandoned", at="e")


MOVED = [at(8, "robot_failed", robot="c1"), at(9, "robot_moved", robot="c1", at="e")]


@pytest.mark.parametrize(
    ("formula", "moves", "region"), [(ORDER, [], "a"), ("F haul(a, c)", [], "a"), (ORDER, MOVED, "e")]
)
def test_a_robot_that_leaves_the_fleet_leaves_its_load_behind(formula, moves, region):
    trace = deliver(formula, events=[*moves, at(10, "robot_left", robot="c1")])
    assert trace.route("c2")[0] == region and trace.state("t1") == "completed" and not trace.of("robot_unloaded")


def test_it_cannot_leave_while_the_trace_would_not_say_where_that_is():
    trace = deliver("F haul(a, c)", events=[*MOVED, at(10, "robot_left", robot="c1")])
    assert trace.of("ignored")[0]["reason"] == "c1 has a load aboard; report robot_unloaded first"


def test_unloading_a_robot_with_no_load_is_ignored():
    trace = deliver(events=[at(1, "robot_unloaded", robot="c1", at="a")])
    assert trace.of("ignored")[0]["reason"] == "c1 has no load aboard" and trace.makespan == 28


def test_a_failed_unloading_blocks_the_task_with_the_robots_words_until_it_is_retried():
    made = driver()
    for report in (made.done,) * 3 + (made.fail,) * 3:
        report("c1")
    assert all(words in made.task("t").reason for words in ('"it slipped"', "retry the task", "robot_unloaded"))
    made.tell(e.Retried("t"))
    assert not made.finish()
    assert actions(made) == [("c1", "load", "a"), *[("c1", "unload", "c")] * 4]


def test_only_dispatching_unloads_or_repeats_an_action():
    made = driver()
    made.engine.handle(0, Failed("c1", made.busy("c1")[0].id, "it slipped"))
    assert not made.drain().commands
    made.restart()
    made.tell(), made.done("c1"), made.done("c1")
    made.engine.handle(made.now, Done("c1", made.busy("c1")[0].id))
    assert not made.drain().commands
    assert [command.stage for command in made.tell().commands] == ["unload"]


def test_a_robot_that_is_paused_on_its_last_lane_unloads_only_when_it_is_unpaused():
    trace = deliver(events=[at(20, "robot_paused", robot="c1"), at(60, "robot_unpaused", robot="c1")])
    assert trace.makespan == 65 and "c1 is paused" in trace.reason("t1", "blocked")


def test_each_action_lasts_until_it_is_confirmed_however_long_that_takes():
    events = [at(t, "confirmed", robot="c1") for t in (2000, 2010, 9000)]
    trace = deliver(events=events, behaviors=behaviors(confirm=True))
    assert [line["t"] for line in trace.of("confirmation_due")] == [3, 2025] and trace.makespan == 9000
    assert [line["t"] for line in trace.of("ignored")] == [2010] and not trace.of("robot_failed")


def test_a_confirmation_during_the_action_does_not_cut_it_short():
    events = [at(t, "confirmed", robot="c1") for t in (1, 24)]
    assert deliver(events=events, behaviors=behaviors(confirm=True)).makespan == 28


def test_an_action_that_is_repeated_must_be_confirmed_again():
    made = driver(confirm=True)
    made.tell(e.Confirmed("c1")), made.fail("c1"), made.done("c1")
    assert made.events()[-1] == "confirmation_due"


def test_the_work_queued_behind_a_long_wait_for_confirmation_goes_to_others():
    fleet = robots(c1="carrier a", c2="carrier f")
    events = [submit(1, "t2", "F haul(b, a)"), *(at(t, "confirmed", robot="c1") for t in (500, 600))]
    slow = ring()["robot_types"] | {"slow": {"actions": ["carry"], "speed": 0.2}}
    fleet["c2"]["type"] = "slow"
    trace = deliver(events=events, fleet=fleet, robot_types=slow, behaviors=behaviors(confirm=True))
    assert trace.run("haul").team == {"c2": "carry"} and trace.run("haul").end < 500


def test_a_robot_that_has_loaded_is_not_preempted_while_it_waits_for_confirmation():
    events = [submit(10, "t2", "F haul(a, b)", priority=100, preempt=True, deadline=1)]
    events += [at(t, "confirmed", robot="c1") for t in (50, 80)]
    assert not deliver(events=events, fleet=robots(c1="carrier a"), behaviors=behaviors(confirm=True)).of("interrupted")


def test_a_run_on_the_spot_cannot_be_resumed_where_else_its_load_is_put_down():
    trace = deliver("F haul(a)", events=[at(5, "robot_unloaded", robot="c1", at="b")])
    assert "can be resumed only at a, but its load was put down at b" in trace.reason("t1", "blocked")


def test_the_unloading_of_a_cancelled_delivery_can_be_retried_too():
    made = driver(fleet=robots(c1="carrier a"))
    made.done("c1"), made.tell(e.Cancelled("t"))
    for report in (made.done,) * 2 + (made.fail,) * 3:
        report("c1")
    made.tell(e.Submitted("next", "F haul(c, a)"))
    assert '"it slipped"' in made.task("next").reason and "robot_unloaded" in made.task("next").reason
    made.restart(), made.tell(e.Retried("t"))
    assert not made.finish() and made.events().count("finished") == 2
