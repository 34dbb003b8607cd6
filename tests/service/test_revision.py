"""A restart with an edited scenario."""

import pytest

from orchestrator.execution.engine import Engine
from orchestrator.scenario import read_scenario
from orchestrator.service.errors import CannotServe
from orchestrator.service.revision import revise
from orchestrator.service.scenario_record import record
from tests.daemon import serving
from tests.ring import planner, registry, ring

from .site import FAST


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
