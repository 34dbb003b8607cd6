import pytest

from tests.verify.story import judge

CLOSURE = [{"t": 5, "event": "lane_closed", "from": "a", "to": "b"}]


@pytest.mark.parametrize(
    ("story", "says"),
    [
        ("!released t1", "never submitted"),
        ("submitted t1; !submitted t1", "name is taken"),
        ("submitted t1; scan; /scan; !completed t1", "has not been released"),
        ("submitted t1; !blocked t1", "has not been released"),
        ("release t1; !released t1", "already active"),
        ("release t1; !waiting t1", "already active"),
        ("release t1; !rejected t1", "already active"),
        ("submitted t1; rejected t1; !released t1", "already rejected"),
        ("release t1; cancelled t1; scan; /scan; !completed t1", "already cancelled"),
        ("release t1; scan; /scan; completed t1; !cancelled t1", "already completed"),
    ],
)
def test_a_task_goes_through_its_states_in_order(story, says):
    judge(story, says)


def test_the_verdict_gives_each_tasks_last_state():
    verdict = judge("""
        submitted done; waiting done; waiting done; released done; blocked done; scan; /scan; completed done
        submitted no; rejected no; submitted off; waiting off; cancelled off
        submitted new; submitted queued; waiting queued; release on; release held; blocked held
    """)
    ended = {"done": "completed", "no": "rejected", "off": "cancelled"}
    unfinished = {"new": "submitted", "queued": "waiting", "on": "active", "held": "blocked"}
    assert (verdict.states, verdict.unfinished) == (ended | unfinished, list(unfinished))


def test_only_a_released_task_needs_a_valid_formula():
    judge("submitted t1; rejected t1", formulas={"t1": "F scan(attic)"})
    judge("submitted t1; !released t1", "attic", formulas={"t1": "F scan(attic)"})


def test_a_formula_may_name_what_appeared_during_the_trace():
    judge("robot_joined s2 scout b; release t1; completed t1", formulas={"t1": "F at(s2, b)"})


def test_an_empty_trace_leaves_the_scenarios_tasks_unfinished():
    assert judge("", tasks={"t1": "F scan(a)"}, rules={"out": "G !at(scout, a)"}).unfinished == ["t1"]


def test_no_run_starts_before_the_initial_tasks_are_answered():
    judge("submitted t1; !mop; released t1", "before task t1 is released", tasks={"t1": "F scan(a)"})
    judge("submitted t1; waiting t1; mop; released t1", tasks={"t1": "F scan(a)"})


def test_a_scenarios_task_is_judged_by_the_scenarios_formula():
    judge("release t1; scan; /scan; !completed t1", "F mop(a)", tasks={"t1": "F mop(a)"})


def test_a_triggered_task_is_judged_by_its_template():
    keys = {
        "templates": {"look": {"formula": "F inspect($object, $at)", "trigger": "box"}},
        "events": [{"t": 0, "event": "object_appeared", "object": "box2", "type": "box", "at": "a"}],
    }
    story = "object_appeared box2 box a; release look-box2; scan; /scan; !completed look-box2"
    judge(story, "no run of inspect(box2, a)", **keys)


def test_a_scripted_event_may_come_late_or_after_the_trace_ends_but_is_not_left_out():
    judge("scan; @10 !/scan", "lane_closed (a, b), due at t = 5", timing=True, events=CLOSURE)
    judge("scan; lane_closed a b; @10 !/scan", "has not happened", timing=True, events=CLOSURE)
    judge("scan; @10 /scan; lane_closed a b", timing=True, events=CLOSURE)
    judge("scan", timing=True, events=CLOSURE)


def test_faults_of_every_kind_come_in_the_order_of_their_lines():
    story = "release t1; !mop; cancelled t2; arrived s1 f; cancelled t1"
    verdict = judge(story, formulas={"t1": "!mop(a) U scan(a)"})
    assert [fault.line for fault in verdict.faults] == [3, 4, 5]
    assert verdict.states == {"t1": "cancelled"}
