"""Which task is served first: `not_before`, `preempt`, `patience`, and changes to a live task."""

import math

import pytest

from orchestrator.model import events as e
from tests.core.driver import Driver
from tests.core.rough import Rough
from tests.ring import at, judged, play, ring, robots, submit

ASSIGNERS = ["search", "tbcn", "contract-net", "cpsat"]
URGENT = {"priority": 100, "preempt": True}
SCOUT, HANDY = robots(s1="scout a"), robots(h1="handy a")


def behaviors(**changes):
    return {name: keys | changes.get(name, {}) for name, keys in ring()["behaviors"].items()}


def ended(trace):
    return {line["task"]: line["t"] for line in trace.of("completed")}


def test_a_task_waits_for_its_time_across_restarts():
    document = ring(tasks={"t1": {"formula": "F scan(a)", "not_before": 100}, "t2": "seq(mop(c), mop(a))"})
    trace = judged(Rough(document, restarts=0.5).trace())
    assert ended(trace)["t1"] == 110 and "1 min 40 s after its submission" in trace.reason("t1", "waiting")


def test_one_that_could_never_be_done_is_rejected_at_once():
    trace = play({"formula": "F inspect(box1, c)", "not_before": 100})
    assert trace.of("rejected")[0]["t"] == 0


@pytest.mark.parametrize("assigner", ASSIGNERS)
@pytest.mark.parametrize("budget", [0.0, 0.05])
def test_an_urgent_task_goes_before_routine_deadlines_with_every_assigner(assigner, budget):
    routine, scan = [{"formula": "F scan(a)", "deadline": 30}] * 3, {"shared": False, "interruptible": False}
    options = {"assigner": assigner, "budget": budget}
    events = [submit(5, "urgent", "F scan(b)", **URGENT)]
    trace = play(*routine, events=events, robots=SCOUT, behaviors=behaviors(scan=scan), options=options)
    assert ended(trace)["urgent"] == 30


def interrupted_by(terms, t=30, own=None, **mop):
    events = [submit(t, "t2", "F scan(c)", **terms)]
    task = {"formula": "F mop(a)"} | (own or {})
    return play(task, events=events, robots=HANDY, behaviors=behaviors(mop={"seconds": 600} | mop))


def test_it_interrupts_a_long_run_which_is_then_done_again_in_full():
    assert ended(interrupted_by(URGENT)) == {"t2": 60, "t1": 680}


@pytest.mark.parametrize(
    ("terms", "keys"),
    [
        ({"priority": 100}, {}),
        (URGENT, {"interruptible": False}),
        (URGENT, {"own": {"priority": 100}}),
        (URGENT, {"seconds": 3, "unload": 597}),
        ({"priority": 2, "preempt": True}, {"t": 590}),
    ],
    ids=["no preempt", "not interruptible", "same priority", "load aboard", "little to gain"],
)
def test_but_not_where_it_may_not_or_gains_too_little(terms, keys):
    assert ended(interrupted_by(terms, **keys)) == {"t1": 600, "t2": 630}


def test_nor_where_an_idle_robot_would_do():
    events, mop = [submit(30, "t2", "F scan(c)", **URGENT)], {"seconds": 600}
    trace = play("F mop(a)", events=events, robots=HANDY | SCOUT, behaviors=behaviors(mop=mop))
    assert not trace.of("interrupted")


def test_a_team_on_a_lane_is_interrupted_where_it_regroups_with_its_object():
    events = [submit(6, "t2", "F lift(room)", **URGENT)]
    trace = play("F move(box1, a, f)", events=events, robots=robots(c1="carrier a", c2="carrier a", m1="cleaner room"))
    assert [(line["t"], line["at"]) for line in trace.of("interrupted")] == [(14, trace.route("c1")[0])]


@pytest.mark.parametrize("delay", [0.0, 0.5])
def test_an_urgent_task_is_not_appended_to_a_large_plan(delay):
    tasks, scan = {f"t{i}": "F scan(a)" for i in range(6)}, {"shared": False, "interruptible": False}
    events = [submit(5, "urgent", "F scan(b)", **URGENT)]
    document = ring(tasks=tasks, events=events, robots=SCOUT, behaviors=behaviors(scan=scan))
    assert ended(judged(Rough(document, amend_above=0, delay=delay).trace()))["urgent"] <= 31


def stream(patience):
    events = [submit(9 * i, f"n{i}", "F scan(a)") for i in range(1, 30)]
    tasks = {"n0": "F scan(a)", "far": "F scan(f)"}
    return ring(
        tasks=tasks, events=events, robots=SCOUT, behaviors=behaviors(scan={"shared": False}), patience=patience
    )


@pytest.mark.parametrize("assigner", ASSIGNERS)
@pytest.mark.parametrize("amend_above", [0, 120])
def test_a_far_task_sets_off_within_its_patience(assigner, amend_above):
    trace = judged(Rough(stream(55), amend_above=amend_above, assigner=assigner).trace())
    assert ended(trace)["far"] <= 55 + 40


def test_until_then_it_gives_way_to_quicker_ones():
    assert ended(judged(Rough(stream(55)).trace()))["far"] == 90


def test_an_urgent_task_goes_even_before_an_old_one():
    events = [submit(5, "urgent", "F scan(b)", **URGENT)]
    trace = play("F scan(a)", "F scan(d)", events=events, robots=SCOUT, patience=0)
    assert ended(trace)["urgent"] < ended(trace)["t2"]


def test_with_no_patience_first_come_is_first_served():
    trace = play("F scan(f)", {"formula": "F scan(a)", "priority": 9, "deadline": 10}, robots=SCOUT, patience=0)
    assert list(ended(trace)) == ["t1", "t2"]


def test_otherwise_tasks_that_were_submitted_together_keep_the_best_order():
    assert list(ended(play("F scan(f)", "F scan(b)", "F scan(a)", robots=SCOUT, patience=1))) == ["t3", "t2", "t1"]


@pytest.mark.parametrize("change", [{"priority": 50}, {"deadline": 55}, {"priority": 1.1, "preempt": True}])
def test_a_changed_task_moves_up(change):
    events = [at(5, "changed", task="t3", **change)]
    trace = play("F scan(a)", "F scan(b)", "F scan(e)", events=events, robots=SCOUT)
    assert ended(trace)["t3"] < ended(trace)["t2"]


def test_a_change_outlasts_the_round_that_was_under_way():
    driver = Driver()
    request = driver.ask(e.Submitted("t", "F scan(c)", deadline=5))
    driver.engine.handle(0, e.Changed("t", priority=7, deadline=math.inf))
    request.hurried = False
    driver.answer(request)
    assert (driver.task("t").priority, driver.task("t").deadline) == (7, None) and driver.task("t").binding


@pytest.mark.parametrize(
    ("old", "young"),
    [
        ("F scan(f)", "seq(mop(a), scan(f))"),
        ("F scan(f)", "!scan(f) U mop(a)"),
        ("F scan(f)", "!at(scout, f) U mop(a)"),
        ("F scan(f)", "!at(s1, f) U mop(a)"),
        ("F scan(room)", "!at(scout, b) U mop(a)"),
        ("F scan(f) & G !mop(a)", "F mop(a) & G !scan(f)"),
    ],
    ids=[
        "shares its run",
        "forbids its run",
        "forbids its region",
        "forbids its robot",
        "bars its way",
        "keeps it waiting",
    ],
)
def test_no_task_starves_for_a_stream_of_younger_ones_that(old, young):
    events = [submit(1, "old", old), *(submit(max(0, 18 * i - 36), f"n{i}", young) for i in range(20))]
    keys = {"robots": robots(s1="scout a", m1="cleaner a"), "behaviors": behaviors(mop={"shared": False})}
    trace = play(events=events, patience=50, **keys)
    assert ended(trace)["old"] <= 150 and set(trace.states().values()) == {"completed"}
    assert ended(play(events=events, **keys))["old"] > 300


def test_a_routine_task_does_not_hold_up_an_urgent_one_by_sharing_its_run():
    events = [submit(1, "later", "seq(mop(f), scan(c))")]
    assert ended(play({"formula": "F scan(c)"} | URGENT, events=events))["t1"] == 30


@pytest.mark.parametrize("t", [0, 1])
@pytest.mark.parametrize("routine", ["!scan(c) U mop(f)", "!at(scout, b) U mop(f)", "F mop(f) & G !scan(c)"])
def test_nor_by_a_ban_on_any_of_its_steps_even_if_both_come_at_once(t, routine):
    trace = play({"formula": "seq(scan(a), scan(c))"} | URGENT, events=[submit(t, "later", routine)])
    assert ended(trace)["t1"] == 40 and "hold up task t1" in trace.reason("later", "waiting")
    assert trace.state("later") == "completed"


def test_a_task_whose_ban_is_over_in_time_is_released_at_once():
    events = [submit(1, "later", "!scan(f) U mop(a)")]
    assert not play({"formula": "seq(scan(a), scan(f))"} | URGENT, events=events).of("waiting")


def test_an_urgent_task_passes_no_task_of_higher_priority():
    middle = {"formula": "F scan(d)", "priority": 2, "preempt": True}
    trace = play("F scan(a)", middle, {"formula": "F scan(b)", "priority": 100, "deadline": 20}, robots=SCOUT)
    assert list(ended(trace)) == ["t3", "t2", "t1"]


def test_a_task_for_later_may_count_on_an_object_that_one_submitted_with_it_brings():
    assert play("F move(box1, a, b)", {"formula": "F move(box1, b, c)", "not_before": 50}).makespan == 64


def test_an_urgent_task_that_was_blocked_interrupts_the_run_again():
    events = [submit(5, "t2", "F scan(room)", **URGENT), at(6, "lane_closed", origin="b", destination="room")]
    events.append(at(40, "lane_opened", origin="b", destination="room"))
    trace = play("F mop(a)", events=events, robots=HANDY, behaviors=behaviors(mop={"seconds": 600}))
    assert ended(trace)["t2"] == 70


def test_a_team_drives_on_if_the_urgent_task_is_cancelled_before_it_regroups():
    events = [submit(6, "t2", "F lift(room)", **URGENT), at(7, "cancelled", task="t2")]
    trace = play("F move(box1, a, f)", events=events, robots=robots(c1="carrier a", c2="carrier a", m1="cleaner room"))
    assert not trace.of("interrupted")


def test_nor_is_its_robot_sent_back_out_of_the_region_that_it_is_about_to_reach():
    events = [submit(15, "later", "!at(s1, room) U mop(a)")]
    assert ended(play({"formula": "F scan(room)"} | URGENT, events=events))["t1"] == 30


def test_a_long_plan_for_tasks_of_one_age_is_left_as_the_assigner_made_it():
    tasks = "F(mop(a) & F scan(a))", "seq(scan(f), scan(room), scan(d))", "F scan(b)"
    assert play(*tasks, patience=40).lines == play(*tasks).lines
