"""A task's `robots`, `same_robot` and `not_before`, rules that come and go, and the alarm."""

import pytest

from orchestrator.scenario import read_scenario
from orchestrator.verify import TraceError, verify
from tests.ring import at, ring, robots
from tests.verify.story import judge

FLEET = robots(s1="scout a", s2="scout a", h1="handy a", c1="carrier a", c2="carrier a", m1="cleaner a")
BY_S2 = "started other scan - a a s2:scan; /other"
SPILL = {"spill": "G !at(scout, b)"}


def task(story, says, formula, **terms):
    judge(
        f"release t1; {story}; {'!' * bool(says)}completed t1",
        says,
        {"t1": {"formula": formula, **terms}},
        robots=FLEET,
    )


@pytest.mark.parametrize(
    ("formula", "story", "enough", "too_few"),
    [
        ("F scan(a)", "scan; /scan", ["s1"], ["s2", "handy"]),
        ("F scan(a)", "scan; /scan", ["scout"], ["handy"]),
        ("F lift(a)", "lift; /lift", ["c1", "cleaner"], ["c1"]),
        ("F scan(a)", "scan; interrupted scan a; resumed scan s2:scan; /scan", ["s1", "s2"], ["s2"]),
        ("F at(scout, b)", "drive s1 a b", ["s1"], ["s2"]),
        ("F at(_, b)", "drive s1 a b", ["scout"], ["carrier"]),
    ],
)
def test_only_the_work_of_a_tasks_robots_counts(formula, story, enough, too_few):
    task(story, None, formula, robots=enough)
    task(story, "robots other than its own", formula, robots=too_few)


def test_an_object_or_a_robot_that_the_formula_names_counts_whatever_the_tasks_robots_are():
    task("drive s1 a b; object_moved box1 b", None, "F at(s1, b) & F at(box, b)", robots=["s2"], same_robot=True)


def test_a_tasks_prohibitions_bind_other_robots_too_and_their_runs_do_not_lift_them():
    formulas = {"t1": {"formula": "!at(scout, b) U scan(a)", "robots": ["s1"]}}
    judge(f"release t1; {BY_S2}; !departed s2 a b", "s2 sets off for b", formulas, robots=FLEET)


def test_another_robots_run_does_not_come_between_two_steps():
    task(f"scan; /scan; {BY_S2}; mop; /mop", None, "F(scan(a) & X mop(a))", robots=["s1", "m1"])


@pytest.mark.parametrize(
    ("formula", "by_one", "by_two"),
    [
        ("seq(scan(a), scan(a))", f"{BY_S2}; scan; /scan; scan2; /scan2", f"scan; /scan; {BY_S2}"),
        ("F at(scout, b) & F at(scout, d)", "drive s1 a b; drive s1 b a; drive s1 a d", "drive s1 a b; drive s2 a d"),
        ("F scan(a) & F at(_, b)", "scan; /scan; drive s1 a b", "scan; /scan; drive s2 a b"),
        (
            "F scan(a) & F lift(a)",
            "started x scan - a a h1:scan; /x; started y lift - a a h1:carry m1:clean; /y",
            "scan; /scan; lift; /lift",
        ),
    ],
)
def test_with_same_robot_one_robot_is_in_every_run_and_presence(formula, by_one, by_two):
    task(by_one, None, formula, same_robot=True)
    task(by_two, None, formula)
    task(by_two, "no one robot", formula, same_robot=True)


def test_a_task_with_same_robot_that_has_hardly_begun_has_no_fault():
    judge("release t1", formulas={"t1": {"formula": "seq(scan(a), scan(b))", "same_robot": True}})


def test_a_task_is_not_released_before_its_time():
    formulas = {"t1": {"formula": "F scan(a)", "not_before": 100}}
    judge("@5 submitted t1; waiting t1; @105 released t1", formulas=formulas)
    judge("@5 submitted t1; waiting t1; @104 !released t1", "before t = 105", formulas)


def test_a_trace_cannot_leave_out_the_terms_of_a_scenarios_task():
    judge("submitted t1; !released t1", "not_before", tasks={"t1": {"formula": "F scan(a)", "not_before": 9}})
    tasks = {"t1": {"formula": "F scan(a)", "robots": ["s2"]}}
    judge("release t1; scan; /scan; !completed t1", "other than its own (s2)", tasks=tasks, robots=FLEET)


@pytest.mark.parametrize("order", ["changed", "retried"])
def test_only_a_live_task_is_changed_or_retried(order):
    judge(f"submitted t1; {order} t1; released t1; {order} t1; cancelled t1; !{order} t1", "already cancelled")
    judge(f"!{order} t1", "never submitted")


@pytest.mark.parametrize(
    ("story", "says"),
    [
        ("rule_added spill; !departed s1 a b", "rule spill forbids at(scout, b)"),
        ("drive s1 a b; drive s1 b a; rule_added spill; rule_removed spill; drive s1 a b", None),
        ("rule_added spill; rule_removed spill; rule_added spill; !departed s1 a b", "s1 sets off for b"),
        ("departed s1 a b; rule_added spill; arrived s1 b; drive s1 b c", None),
        ("drive s1 a b; rule_added spill; @5 !tick", "s1 stays in b"),
        ("drive s1 a b; rule_added spill; !started x scan - b b s1:scan", "starts work in b"),
        ("drive s1 a b; started x scan - b b s1:scan; rule_added spill; @10 /x; drive s1 b c", None),
        ("started x scan - a c s1:scan; rule_added spill; drive s1 a b; drive s1 b c; /x", None),
    ],
)
def test_a_live_rule_binds_as_a_task_released_then_would(story, says):
    judge(story, says, SPILL)


def test_a_scenarios_rule_binds_until_it_is_removed_or_from_the_edit_that_added_it():
    judge("rule_removed spill; drive s1 a b", rules=SPILL)
    judge("!departed s1 a b; rule_removed spill", "rule spill", rules=SPILL)
    judge("drive s1 a b; drive s1 b a; rule_added spill; !departed s1 a b", "rule spill", SPILL, rules=SPILL)


def test_a_rule_that_an_edit_has_reworded_binds_in_its_new_words_from_the_edit():
    story = "{}departed s1 a b; arrived s1 b; drive s1 b a; rule_removed spill; @{} rule_added spill; {}departed s1 a b"
    judge(story.format("", 0, "!"), "rule spill", SPILL, rules=SPILL)
    judge(story.format("!", 5, ""), "rule spill", SPILL, rules=SPILL)


def test_a_rule_that_an_edit_took_out_of_the_scenario_may_be_removed():
    judge("drive s1 a b; rule_removed gone")


def test_a_rule_must_be_a_prohibition():
    judge("!rule_added odd", "its formula is not valid", {"odd": "F scan(a)"})


@pytest.mark.parametrize(
    ("story", "says"),
    [
        ("alarm_raised; !scan", "is started during an alarm"),
        ("scan; alarm_raised; interrupted scan a; !resumed scan s1:scan", "is resumed during an alarm"),
        ("scan; alarm_raised; interrupted scan a; @9 drive s1 a b; alarm_cleared; mop", None),
        ("scan; alarm_raised; @10 !/scan", "is not interrupted by the alarm"),
        ("haul; alarm_raised; !departed c1 a b", "sets off during an alarm"),
        (
            "haul; departed c1 a b; alarm_raised; departed c2 a b; @9 arrived c1 b; arrived c2 b; interrupted haul b",
            None,
        ),
        ("haul; departed c1 a b; alarm_raised; drive c2 a b; @9 arrived c1 b; @11 !tick", "stands from t = 9"),
        ("mop; alarm_raised; @20 /mop", None),
    ],
)
def test_an_alarm_stops_all_work_that_can_be_stopped(story, says):
    behaviors = ring()["behaviors"]
    behaviors["mop"]["interruptible"] = False
    judge(story, says, behaviors=behaviors)


@pytest.mark.parametrize(
    ("story", "says"),
    [
        ("alarm_raised; @5 !alarm_cleared", "s1 stays in a during an alarm, although it could drive to room"),
        ("alarm_raised; drive s1 a b; @5 !tick", "s1 stays in b"),
        ("robot_paused s1; alarm_raised; @5 robot_unpaused s1; @7 !tick", "from t = 5"),
        ("alarm_raised; drive s1 a b; drive s1 b room; @50 alarm_cleared", None),
        ("alarm_raised; @1 alarm_cleared; @50 tick", None),
        ("robot_failed s1; alarm_raised; @50 tick", None),
        ("lane_closed b room; alarm_raised; @50 tick", None),
        ("rule_added spill; alarm_raised; @50 tick", None),
        ("release stay; alarm_raised; @50 tick", None),
    ],
)
def test_an_alarm_sends_each_robot_to_park_that_is_free_to(story, says):
    regions = ring()["regions"]
    regions["room"]["parking"] = True
    formulas = SPILL | {"stay": "F(at(s1, a) & at(s1, a) U scan(f))"}
    judge(story, says, formulas, regions=regions, robots=robots(s1="scout a"))


@pytest.mark.parametrize(
    ("event", "logged", "other"),
    [
        (at(5, "alarm_raised"), "alarm_raised", "alarm_cleared"),
        (at(5, "confirmed", robot="s1"), "scan; confirmed s1", "mop; confirmed m1"),
        (at(5, "rule_added", rule="spill", formula=SPILL["spill"]), "rule_added spill", "rule_added other"),
        (at(5, "rule_added", rule="other", formula="G !at(s1, c)"), None, "rule_added other"),
        (at(5, "rule_removed", rule="spill"), "rule_removed spill", "rule_removed other"),
    ],
)
def test_scripted_orders_must_happen_as_they_are_written(event, logged, other):
    options = {"formulas": SPILL | {"other": "G !mop(f)"}, "timing": True, "events": [event], "rules": SPILL}
    judge(f"@5 {other}; @9 !tick", "due at t = 5, has not happened", **options)
    if logged:
        judge(f"@5 {logged}; @9 tick", **options)


@pytest.mark.parametrize(
    ("fields", "says"),
    [
        ({"robots": "s1"}, '"robots" must be a list of names or null, not "s1"'),
        ({"robots": [["s1"]]}, "not a list of other values"),
        ({"same_robot": "yes"}, '"same_robot" must be true, false or null'),
        ({"not_before": "5m"}, '"not_before" must be a number of seconds'),
        ({"event": "rule_added", "rule": "spill", "formula": None}, '"formula" must be a string'),
        ({"event": "robot_unloaded", "robot": "c1"}, 'needs "at"'),
    ],
)
def test_a_malformed_order_is_refused_with_its_line_and_field(fields, says):
    with pytest.raises(TraceError, match=f"line 1: .*{says}"):
        verify(read_scenario(ring()), [at(0, "submitted", task="t1", formula="F scan(a)") | fields])
