"""Rules that are added and removed live, and the site alarm."""

import pytest

from orchestrator.model import events as e
from tests.core.driver import Driver
from tests.core.rough import Rough
from tests.ring import at, judged, play, ring, robots, submit

SCOUT = robots(s1="scout a")
PARKING = ring()["regions"] | {"f": {"x": 20, "y": 0, "parking": True}}


def rule(start, end, formula="G !at(scout, b)"):
    return [at(start, "rule_added", rule="spill", formula=formula), at(end, "rule_removed", rule="spill")]


def alarm(start, end):
    return [at(start, "alarm_raised"), at(end, "alarm_cleared")]


@pytest.mark.parametrize("amend_above", [0, 120])
def test_robots_go_round_a_region_that_a_new_rule_closes(amend_above):
    document = ring(tasks={"t1": "seq(scan(a), scan(c))"}, events=rule(5, 500), robots=SCOUT)
    trace = judged(Rough(document, restarts=0.3, amend_above=amend_above).trace())
    assert trace.route("s1") == ["d", "e", "f", "c"]


@pytest.mark.parametrize("formula", ["G !at(scout, b)", "G !scan(room)", "G(!at(s1, b) | !at(m1, a))"])
def test_a_task_in_its_way_is_held_up_and_never_rejected(formula):
    events = [at(0, "robot_paused", robot="m1"), *rule(5, 100, formula), submit(6, "t2", "F scan(room)")]
    trace = play("seq(scan(a), scan(room))", events=events)
    assert "rule spill" in trace.reason("t1", "blocked") and "rule spill" in trace.reason("t2", "waiting")
    assert set(trace.states().values()) == {"completed"}


def test_a_robot_in_the_region_leaves_at_once():
    assert play(events=rule(5, 50, "G !at(scout, a)")).of("departed", robot="s1")[0]["t"] == 5


@pytest.mark.parametrize("formula", ["G !at(scout, a)", "G !(at(s1, a) & at(box1, a))"])
def test_so_does_one_that_a_task_keeps_there_which_breaks_that_task(formula):
    trace = play("at(scout, a) U mop(f)", events=[*rule(5, 50, formula), at(60, "retried", task="t1")])
    assert trace.of("departed", robot="s1")[0]["t"] == 5 and "rule spill forbids that" in trace.reason("t1", "blocked")
    assert trace.states() == {"t1": "cancelled", "t1-retry1": "completed"}


@pytest.mark.parametrize("formula", ["G !at(s1, a)", "G !at(s2, a)", "G !(at(scout, a) & at(c1, d))"])
def test_unless_another_robot_can_stay_or_leave_in_its_place(formula):
    fleet = robots(s1="scout a", s2="scout a", m1="cleaner a", c1="carrier d")
    trace = play("at(scout, a) U mop(f)", events=rule(5, 500, formula), robots=fleet)
    assert trace.makespan == 50 and not trace.of("blocked")


def test_a_run_under_way_is_excused():
    assert play("F scan(a)", events=rule(5, 50, "G(!scan(a) & !at(scout, a))")).makespan == 10


def test_a_rule_is_logged_once_the_lanes_handed_in_advance_have_begun():
    driver = Driver(lookahead=2)
    driver.tell(e.Submitted("t", "F scan(room)"))
    driver.tell(e.RuleAdded("spill", "G !at(scout, room)"))
    assert "rule_added" not in driver.events()
    driver.done("s1")
    assert driver.events()[-2:] == ["departed", "rule_added"]


def test_a_rule_of_the_scenario_can_be_lifted():
    events = [at(5, "rule_removed", rule="keep"), submit(6, "t2", "F scan(room)")]
    trace = play("F scan(room)", events=events, rules={"keep": "G !at(scout, b)"})
    assert trace.states() == {"t1": "rejected", "t2": "completed"}


@pytest.mark.parametrize(
    ("event", "reason"),
    [
        (e.RuleAdded("keep", "G !scan(a)"), "there is a rule keep already"),
        (e.RuleAdded("new", "F scan(a)"), "a rule is a prohibition under G"),
        (e.RuleRemoved("new"), "there is no rule new"),
        (e.AlarmCleared(), "the alarm is not raised"),
    ],
)
def test_an_event_that_does_not_apply_is_ignored(event, reason):
    driver = Driver(rules={"keep": "G !at(scout, b)"})
    assert reason in driver.engine.handle(0, event) and list(driver.engine.rules) == ["keep"]


@pytest.mark.parametrize("delay", [0.0, 0.4])
def test_an_alarm_interrupts_runs_and_parks_robots_until_it_clears(delay):
    events = [*alarm(25, 100), submit(50, "t2", "F scan(f)")]
    document = ring(tasks={"t1": "F scan(c)"}, events=events, robots=SCOUT, regions=PARKING)
    trace = judged(Rough(document, restarts=0.3, delay=delay).trace(), slack=2.0)
    assert trace.route("s1")[:3] == ["b", "c", "f"] and trace.of("resumed")[0]["t"] > 100
    assert trace.reason("t1", "blocked") == trace.reason("t2", "waiting") == "the alarm is raised"


def test_a_run_that_is_not_interruptible_finishes_first():
    behaviors = ring()["behaviors"] | {"scan": {"needs": {"scan": 1}, "seconds": 10, "interruptible": False}}
    trace = play("F scan(a, c)", events=alarm(5, 100), robots=SCOUT, regions=PARKING, behaviors=behaviors)
    assert trace.makespan == 30 and trace.route("s1")[-1] == "f" and not trace.of("blocked")


def test_with_no_parking_region_robots_stop_in_the_next_region():
    trace = play("F scan(c)", events=alarm(5, 100), robots=SCOUT)
    assert [line["t"] for line in trace.of("departed")] == [0, 100]


def test_a_robot_parks_only_where_its_bans_allow_and_it_can_come_back():
    regions = PARKING | {"pit": {"x": 0, "y": 11, "parking": True}, "d": {"x": 0, "y": 0, "parking": True}}
    lanes = [*ring()["lanes"], {"from": "a", "to": "pit", "one_way": True}]
    trace = play(events=alarm(5, 100), robots=SCOUT, regions=regions, lanes=lanes, rules={"r": "G !at(s1, d)"})
    assert trace.route("s1") == ["b", "c", "f"]


def test_it_parks_where_it_can_be_soonest_under_those_bans():
    regions = ring()["regions"] | {"c": {"x": 20, "y": 10, "parking": True}, "e": {"x": 10, "y": 0, "parking": True}}
    trace = play(events=alarm(5, 100), robots=SCOUT, regions=regions, rules={"r": "G !at(s1, b)"})
    assert trace.route("s1") == ["d", "e"]


def test_a_robot_that_a_task_holds_in_place_stays():
    trace = play("at(s1, a) U mop(c)", events=alarm(5, 100), regions=PARKING)
    assert not trace.route("s1") and trace.state("t1") == "completed"


def test_a_robot_that_is_the_first_to_arrive_is_counted_before_it_is_sent_on():
    trace = play("!at(s1, b) U (at(s1, b) & !scan(a) U scan(b))", events=alarm(5, 100), robots=SCOUT, regions=PARKING)
    assert trace.route("s1") == ["b"] and trace.state("t1") == "completed"
