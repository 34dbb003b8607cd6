"""A restart with an edited scenario."""

from dataclasses import replace

import pytest

from orchestrator.execution.engine import Engine
from orchestrator.model.events import RobotJoined, RobotLeft, RuleAdded, RuleRemoved, Submitted
from orchestrator.scenario import read_scenario
from orchestrator.service.errors import CannotServe
from orchestrator.service.revision import revise
from orchestrator.service.scenario_record import record
from tests.daemon import serving, until
from tests.ring import planner, registry, ring

from .site import FAST, PLUGINS, watched_ring


def revised(edit, formula="F inspect(box1, a) & F mop(room)"):
    """While s1 inspects the box, and m1 drives from a to b."""
    scenario = read_scenario(ring(tasks={"chores": formula}))
    engine = Engine(scenario)
    engine.handle(0, scenario.tasks[0])
    engine.adopt(0, planner(scenario).decide(engine.plan_request(0)))
    engine.dispatch(0)
    engine.drain()
    edit(document := ring(templates={"check": {"trigger": "box", "formula": "F inspect($object, $at)"}}))
    return revise(read_scenario(document), registry(), engine.state, record(scenario), 1.0, "sqlite:///fleet.db")


def without_lane(document, one, other):
    document["lanes"].remove({"from": one, "to": other})


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (lambda d: d["behaviors"].pop("mop"), 'task chores: unknown behaviour "mop"'),
        (lambda d: (d["regions"].pop("room"), without_lane(d, "b", "room")), 'task chores: unknown region "room"'),
        (lambda d: without_lane(d, "b", "room"), "task chores: .*room"),
        (lambda d: d["robots"].pop("m1"), "task chores: .*clean"),
        (lambda d: d["robots"].pop("s1"), "task chores: .*its robot s1 is gone"),
        (lambda d: d["robots"]["s1"].update(type="cleaner"), "task chores: .*can no longer scan"),
        (lambda d: d["behaviors"]["inspect"].update(needs={"carry": 1}), "task chores: .*another team"),
        (lambda d: without_lane(d, "a", "b"), "robot m1: it is driving from a to b"),
    ],
)
def test_an_edit_that_would_orphan_live_work_is_refused_by_name(edit, cause):
    with pytest.raises(CannotServe, match=cause):
        revised(edit)


def test_an_object_that_no_longer_fits_is_refused_with_both_ways_out():
    def edit(document):
        document.update(object_types=[], objects={}, templates={}, behaviors={"mop": document["behaviors"]["mop"]})

    with pytest.raises(CannotServe, match=r"(?s)sqlite:///fleet.db.*object box1.*--db sqlite:///other.*object_removed"):
        revised(edit, "F mop(room)")


def test_robots_and_objects_that_an_edit_adds_or_removes_are_in_the_trace():
    def edit(document):
        del document["robots"]["c2"]
        document["robots"]["h1"] = {"type": "handy", "at": "f"}
        document["robots"]["m1"] |= {"at": "e", "options": {"serial": "new"}}
        document["objects"]["box2"] = {"type": "box", "at": "c"}
        without_lane(document, "f", "e")

    changes = revised(edit)
    assert [line["event"] for line in changes.lines] == ["robot_left", "robot_joined", "object_appeared"]
    assert (changes.robots["m1"].at, changes.robots["m1"].options) == ("a", {"serial": "new"})


def test_a_refused_edit_changes_nothing_and_a_safe_one_carries_the_work_on(sqlite_url):
    with serving(ring(), sqlite_url, *FAST) as daemon:
        daemon.pause()
        daemon.submit("chores", "F mop(room)")
        daemon.event("robot_left", robot="c1")
        trace = daemon.trace()
        daemon.stop()

        document = ring(tasks={"added": "F scan(annex)"})
        document["regions"]["annex"] = {"x": 30, "y": 0}
        document["lanes"].append({"from": "f", "to": "annex"})
        cleaner = document["robots"].pop("m1")
        daemon.use(document)
        refusal = daemon.refusal()
        assert "task chores" in refusal and f"database {sqlite_url} " in refusal

        document["robots"]["m2"] = cleaner
        daemon.use(document)
        daemon.start().pause(False)
        daemon.wait_for("chores", "completed")
        daemon.wait_for("added", "completed")
        assert daemon.trace()[: len(trace)] == trace and len(daemon.trace("robot_left", robot="m1")) == 1
        assert [robot["name"] for robot in daemon.get("robots")["robots"]] == ["c2", "s1", "m2"]


def live(document, *events):
    """The state after these events, and the record of the scenario."""
    engine = Engine(scenario := read_scenario(document))
    for event in (*scenario.tasks, *events):
        assert engine.handle(0, event) is None
        engine.adopt(0, planner(scenario).decide(engine.plan_request(0)))
        engine.dispatch(0)
    engine.drain()
    return engine.state, record(scenario)


def reopened(document, state, before, **schedules):
    edits = {name: {"body": body, "replaces": None} for name, body in schedules.items()}
    changes = revise(scenario := read_scenario(document), registry(), state, before, 1.0, "fleet.db", edits)
    rules = Engine(scenario, replace(state, rules=changes.rules)).rules
    return [line["event"] for line in changes.lines], {name: rule.formula for name, rule in rules.items()}


DRY, QUIET, SHUT = "G !mop(room)", "G !scan(room)", "G !at(_, room)"


@pytest.mark.parametrize(
    ("old", "events", "new", "lines", "in_force"),
    [
        (None, [], DRY, ["rule_added"], DRY),
        (QUIET, [], DRY, ["rule_removed", "rule_added"], DRY),
        (QUIET, [], None, ["rule_removed"], None),
        (None, [RuleAdded("r", DRY)], DRY, [], DRY),
        (None, [RuleAdded("r", QUIET)], DRY, ["rule_removed", "rule_added"], DRY),
        (QUIET, [RuleRemoved("r")], QUIET, [], None),
        (QUIET, [RuleRemoved("r")], DRY, ["rule_added"], DRY),
        (QUIET, [RuleRemoved("r"), RuleAdded("r", SHUT)], None, [], SHUT),
    ],
)
def test_an_edit_of_a_rule_is_applied_as_the_events_would_be_and_the_later_edit_wins(old, events, new, lines, in_force):
    def named(formula):
        return {"r": formula} if formula else {}

    state, before = live(ring(rules=named(old), tasks={"chores": "F mop(room)"}), *events)
    assert reopened(ring(rules=named(new)), state, before) == (lines, named(in_force))


@pytest.mark.parametrize("lane_too", [False, True])
def test_a_rule_in_the_way_of_work_is_applied_to_a_database_of_the_first_release(lane_too):
    state, before = live(ring(rules={"old": QUIET}, tasks={"chores": "F mop(room)"}))
    document = ring(rules={"old": QUIET, "new": DRY})
    document["lanes"][3]["length"] = 12 if lane_too else 10
    lines, rules = reopened(document, state, {key: before[key] for key in ("world", "robots", "objects")})
    assert (lines, rules) == (["rule_added"] * (1 + lane_too), document["rules"])


def without_room(document):
    del document["regions"]["room"]
    without_lane(document, "b", "room")


def without_c2(document):
    del document["robots"]["c2"]


@pytest.mark.parametrize(
    ("events", "schedule", "edit", "cause"),
    [
        ([RuleAdded("r", SHUT)], {}, without_room, 'rule r: unknown region "room"'),
        ([RuleAdded("r", "G !at(c2, f)")], {}, without_c2, "rule r: it names c2"),
        ([RuleAdded("r", "G !at(handy, f)")], {}, lambda d: d["robot_types"].pop("handy"), "rule r: it names handy"),
        ([Submitted("t", "F lift(f)", robots=("c1", "c2", "m1"))], {}, without_c2, 'task t: its "robots" lists c2'),
        ([], {"formula": "F scan(room)"}, without_room, 'schedule s: .*unknown region "room"'),
        ([], {"formula": "F lift(a)", "robots": ["c2", "m1"]}, without_c2, 'schedule s: its "robots" lists c2'),
        ([], {"template": "look"}, lambda d: d.pop("templates"), 'schedule s: .*unknown template "look"'),
        (
            [Submitted("t", "F move(box1, a, f)")],
            {},
            lambda d: d["behaviors"]["move"].update(unload=3),
            'task t: .* has gained "unload"',
        ),
    ],
)
def test_an_edit_that_would_orphan_a_live_order_is_refused_by_name(events, schedule, edit, cause):
    state, before = live(document := ring(templates={"look": "F scan(a)"}), *events)
    edit(document)
    with pytest.raises(CannotServe, match=cause):
        reopened(document, state, before, **({"s": schedule | {"every": 60}} if schedule else {}))


def test_a_rule_or_schedule_that_names_a_robot_which_has_left_by_itself_stops_no_edit():
    joined = RobotJoined("s2", "scout", "f")
    state, before = live(ring(), joined, RuleAdded("r", "G !at(s2, a)"), RobotLeft("s2"))
    schedule = {"formula": "F scan(a)", "robots": ["s2"], "every": 60}
    assert reopened(ring(patience=60), state, before, s=schedule) == ([], {"r": "G !at(s2, a)"})


def test_a_rule_that_an_edit_adds_blocks_the_task_in_its_way_and_other_edits_let_a_delivery_go_on(sqlite_url):
    document = watched_ring()
    with serving(document, sqlite_url, *FAST, plugins=PLUGINS) as daemon:
        daemon.submit("delivery", "F hand_over(box1, _, c)", robots=["c1"])
        until(lambda: daemon.robot("c1")["awaits_confirmation"], "the loading to be done")
        daemon.pause()
        daemon.event("confirmed", robot="c1")
        daemon.submit("chores", "F mop(room)")
        daemon.stop()

        document["behaviors"]["hand_over"] = document["behaviors"]["deliver"] | {"unload": 9}
        document["regions"]["d"]["parking"] = True
        daemon.use(document | {"rules": {"closed": SHUT}, "patience": 0})
        daemon.start().pause(False)
        assert "closed" in daemon.wait_for("chores", "blocked")["reason"]
        daemon.wait_for("delivery", "completed")
        assert daemon.get("rules")["rules"] == [{"name": "closed", "formula": SHUT, "source": "scenario"}]
        daemon.event("rule_removed", rule="closed")
        daemon.wait_for("chores", "completed")
        events = [line["event"] for line in daemon.trace() if line["event"].startswith(("rule", "loaded"))]
        assert events == ["loaded", "rule_added", "rule_removed"]
        daemon.assert_sound(timing=False)
