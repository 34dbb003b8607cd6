import pytest

from orchestrator.model import events
from orchestrator.scenario import InputError, parse_event, parse_submission, read_scenario
from orchestrator.scenario.requests import triggered
from tests.ring import ring

SCENARIO = read_scenario(ring(templates={"fetch": {"formula": "F move($object, _, $goal)", "trigger": "box"}}))
EVENTS = [
    events.Submitted("t", "F scan(a)", 2, 30),
    events.Submitted("t", "F scan(a)", robots=("r", "scout"), same_robot=True, not_before=5, preempt=True),
    events.Cancelled("t"),
    events.Changed("t", 3, 20, False),
    events.Changed("t", deadline=float("inf")),
    events.Retried("t", "t-2"),
    events.Confirmed("r"),
    events.RobotUnloaded("r", "a"),
    events.RuleAdded("x", "G !at(_, a)"),
    events.RuleRemoved("x"),
    events.AlarmRaised(),
    events.AlarmCleared(),
    events.RobotFailed("r", "flat battery"),
    events.RobotRecovered("r", "a"),
    events.RobotMoved("r", "a"),
    events.RobotPaused("r"),
    events.RobotUnpaused("r"),
    events.RobotJoined("r", "scout", "a", "acme", {"serial": "12", "ports": [1, 2]}),
    events.RobotLeft("r"),
    events.ObjectAppeared("o", "box", "a", {"goal": "b"}),
    events.ObjectMoved("o", "a"),
    events.ObjectRemoved("o"),
    events.LaneClosed("a", "b"),
    events.LaneOpened("a", "b"),
]


@pytest.mark.parametrize("event", EVENTS, ids=lambda event: event.kind)
def test_an_outside_event_is_read_back_from_its_trace_line(event):
    assert parse_event(event.line(), SCENARIO) == event


def test_a_trigger_is_checked_with_the_object_that_appeared_whatever_its_values_say():
    event = events.ObjectAppeared("o", "box", "a", {"object": "other", "goal": "b"})
    assert list(triggered(event, SCENARIO, ())) == [("fetch", 'F move("o", _, "b")')]


def test_a_submission_is_stored_in_one_spelling():
    body = {"name": " Ga\u0308nge", "formula": "F\xa0scan(“a”)", "priority": "2", "deadline": None}
    assert parse_submission(body, SCENARIO) == events.Submitted("Gänge", 'F scan("a")', 2)


def test_a_submission_may_fill_a_template():
    body = {"name": "t", "template": "fetch", "with": {"object": "box1", "goal": 101}}
    assert parse_submission(body, SCENARIO).formula == 'F move("box1", _, "101")'


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ({"name": None}, 'the key "name" is missing'),
        ({"name": "x" * 201}, "longer than 200"),
        ({"name": "a\ud800"}, "control character"),
        ({"formula": None}, 'it needs a "formula"'),
        ({"formula": ["F scan(a)"]}, "expected a formula"),
        ({"formula": "F scan(\x00)"}, "not a character of text"),
        ({"priority": float("nan")}, "priority: expected a finite number"),
        ({"deadline": 10**400}, "deadline: expected a finite number"),
        ({"priorty": 1}, 'did you mean "priority"'),
        ({"with": {"goal": "a"}}, 'for a "template"'),
        ({"formula": None, "template": "fecth"}, 'did you mean "fetch"'),
        ({"formula": None, "template": "fetch", "with": {"goal": "a"}}, r"no value for \$object"),
        ({"formula": None, "template": "fetch", "with": {"gaol": "a"}}, 'unknown placeholder "gaol"'),
    ],
)
def test_a_malformed_submission_is_refused_with_the_cause(body, cause):
    with pytest.raises(InputError, match=cause):
        parse_submission({"name": "t", "formula": "F scan(a)"} | body, SCENARIO)


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ([], "expected a mapping"),
        ({"robot": "r"}, 'the key "event" must give one of'),
        ({"event": "finished", "run": "1"}, "unknown outside event"),
        ({"event": "robot_left", "robot": "r", "t": 1}, "t: leave it out"),
        ({"event": "robot_moved", "robot": "r", "at": "moon"}, "at: unknown region"),
        ({"event": "lane_closed", "from": "a", "to": "moon"}, "to: unknown region"),
        ({"event": "robot_joined", "robot": "r", "type": "box", "at": "a"}, "unknown robot type"),
        ({"event": "robot_joined", "robot": "box1", "type": "scout", "at": "a"}, "also the name of an object"),
        ({"event": "object_appeared", "object": "o", "type": "box", "at": "a"}, r"no value for \$goal"),
    ],
)
def test_a_malformed_event_is_refused_with_the_cause(body, cause):
    with pytest.raises(InputError, match=cause):
        parse_event(body, SCENARIO)
