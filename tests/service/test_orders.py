"""Everyday orders over HTTP: a task's terms, changes, retries, loads, rules and the alarm."""

from datetime import UTC, datetime, timedelta

import pytest

from tests.daemon import serving, until
from tests.input.command import posetfleet

from .site import FAST, PLUGINS, watched_ring


def box(name, at="a"):
    return {name: {"type": "box", "at": at}}


def confirm_when_due(daemon, robot):
    until(lambda: daemon.robot(robot)["awaits_confirmation"], "a confirmation to be due")
    daemon.event("confirmed", robot=robot)


def test_a_submission_with_terms_is_known_again_in_other_words_and_after_a_change(daemon):
    terms = {"robots": ["s1", "cleaner"], "same_robot": True, "preempt": True, "not_before": "100h", "deadline": "2w"}
    task = daemon.submit("termed", "F scan(c)", **terms)
    assert task.items() >= (terms | {"not_before": 360000, "deadline": 1209600, "state": "waiting"}).items()
    changed = daemon.change("termed", priority=5, deadline=None, preempt=False).json()
    assert (changed["priority"], changed["deadline"], changed["preempt"]) == (5, None, False)

    for same in terms, terms | {"not_before": "6000 min", "robots": ["cleaner", "s1"], "priority": 1}:
        again = daemon.post("termed", "F scan(c)", **same)
        assert (again.status_code, again.json()["priority"]) == (200, 5)
    as_changed = {"priority": 5, "deadline": None, "preempt": False}
    for other in {"robots": ["s1"]}, {"same_robot": False}, {"not_before": 1}, {"objects": box("extra")}, as_changed:
        assert daemon.post("termed", "F scan(c)", **terms | other).status_code == 409
    daemon.cancel("termed")


def test_a_time_of_day_is_the_real_one_however_fast_the_clock_runs_and_is_known_again_later(daemon):
    moment = (datetime.now(UTC) + timedelta(hours=2)).replace(microsecond=0)
    task = daemon.submit("timed", "F scan(c)", not_before=f"{moment:%H:%M:%S}")
    assert 7000 * 200 < task["not_before"] <= 7200 * 200
    assert daemon.post("timed", "F scan(c)", not_before=moment.isoformat()).status_code == 200
    deadline = daemon.change("timed", deadline=(moment + timedelta(hours=1)).isoformat()).json()["deadline"]
    assert deadline - task["not_before"] == pytest.approx(3600 * 200, abs=60 * 200)
    daemon.cancel("timed")


def test_a_change_or_retry_that_cannot_be_made_says_why(daemon):
    daemon.submit("deferred", "F scan(c)", not_before="100h")
    answers = [
        (daemon.change("nobody", priority=2), 404, "no task"),
        (daemon.retry("nobody"), 404, "no task"),
        (daemon.change("deferred"), 422, "nothing would change"),
        (daemon.change("deferred", priority=0), 422, "priority"),
        (daemon.change("deferred", deadline="5 parsecs"), 422, "unknown unit"),
        (daemon.change("deferred", formula="F scan(a)"), 422, "formula"),
        (daemon.retry("deferred"), 409, "no failed action"),
    ]
    daemon.cancel("deferred")
    answers += [(daemon.change("deferred", priority=2), 409, "has ended"), (daemon.retry("deferred"), 409, "has ended")]
    for answer, status, cause in answers:
        assert answer.status_code == status and cause in answer.json()["detail"]
    assert not daemon.trace("changed", task="deferred")


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"formula": "F deliver(crate, _, c) & G !deliver(crate, _, c)"}, "deliver"),
        ({"robots": ["c9"]}, "c9"),
        ({"robots": ["m1"]}, "carry"),
        ({"objects": box("crate") | box("box1")}, "box1"),
        ({"objects": box("crate", at="attic")}, 'unknown region "attic"'),
    ],
)
def test_a_refused_task_leaves_none_of_its_objects_behind(daemon, fields, cause):
    before = daemon.trace()
    answer = daemon.post("crated", **{"formula": "F deliver(crate, _, c)", "objects": box("crate")} | fields)
    assert answer.status_code == 422 and cause in answer.json()["detail"]
    assert daemon.trace() == before and "crate" not in [one["name"] for one in daemon.get("objects")["objects"]]


def test_tasks_that_one_run_serves_name_each_other(daemon):
    daemon.pause()
    assert daemon.submit("sharer 1", "F mop(f)")["shares"] == []
    assert daemon.submit("sharer 2", "F mop(f)")["shares"] == ["sharer 1"]
    assert [task["shares"] for task in daemon.get("tasks", state="active")["tasks"]] == [["sharer 2"], ["sharer 1"]]


def test_a_paused_fleet_unloads_nothing(daemon):
    order = {"formula": "F hand_over(parcel, a)", "objects": box("parcel"), "robots": ["c1"]}
    daemon.submit("parcel", **order)
    until(lambda: daemon.robot("c1")["awaits_confirmation"], "the loading to be done")
    daemon.pause()
    sent = daemon.metric("posetfleet_adapter_messages_total", kind="sent")
    daemon.event("confirmed", robot="c1")
    assert daemon.post("parcel", **order).status_code == 200
    assert daemon.robot("c1")["load"]["object"] == "parcel" and not daemon.robot("c1")["awaits_confirmation"]
    assert daemon.metric("posetfleet_adapter_messages_total", kind="sent") == sent
    daemon.pause(False)
    confirm_when_due(daemon, "c1")
    daemon.wait_for("parcel", "completed")
    assert daemon.robot("c1")["load"] is None
    daemon.event("object_removed", object="parcel")


def test_an_action_that_failed_for_good_is_retried_but_not_while_the_fleet_is_paused(daemon):
    (daemon.folder / "jammed").touch()
    daemon.submit("ward/retry", "F mop(b)")
    assert "the brush is jammed" in daemon.wait_for("ward/retry", "blocked")["reason"]
    (daemon.folder / "jammed").unlink()
    daemon.pause()
    resumed = daemon.trace("resumed")
    assert daemon.retry("ward/retry").json().items() >= {"name": "ward/retry", "state": "active"}.items()
    assert daemon.trace("resumed") == resumed
    daemon.pause(False)
    daemon.wait_for("ward/retry", "completed")


def test_the_stuck_load_of_a_cancelled_delivery_is_shown_and_retried(daemon):
    daemon.submit("dropped", "F hand_over(pallet, a, b)", objects=box("pallet"), robots=["c1"])
    until(lambda: daemon.robot("c1")["awaits_confirmation"], "the loading to be done")
    (daemon.folder / "jammed").touch()
    daemon.event("confirmed", robot="c1")
    daemon.wait_for("dropped", "blocked")
    cancelled = posetfleet("cancel", "dropped", POSETFLEET_URL=daemon.url).output
    for said in cancelled, posetfleet("tasks", POSETFLEET_URL=daemon.url).output:
        assert "pallet of task dropped is stuck aboard c1 in b" in said
        assert '"the brush is jammed"; put that right and run `posetfleet retry dropped`' in said
    (daemon.folder / "jammed").unlink()
    assert "The task stays cancelled" in posetfleet("retry", "dropped", POSETFLEET_URL=daemon.url).output
    assert daemon.robot("c1")["load"]["stuck"] is None and daemon.retry("dropped").status_code == 409
    confirm_when_due(daemon, "c1")
    assert daemon.robot("c1")["load"] is None
    daemon.event("object_removed", object="pallet")


def test_a_load_that_closed_lanes_cut_off_is_shown_as_stuck(daemon):
    daemon.submit("shut out", "F hand_over(tray, a, room)", objects=box("tray"), robots=["c1"])
    until(lambda: daemon.robot("c1")["awaits_confirmation"], "the loading to be done")
    daemon.event("lane_closed", **{"from": "b", "to": "room"})
    daemon.event("confirmed", robot="c1")
    daemon.cancel("shut out")
    load = daemon.robot("c1")["load"]
    assert "closed lanes leave no way" in load["stuck"] and "lane_opened" in load["remedy"]
    daemon.event("lane_opened", **{"from": "b", "to": "room"})
    confirm_when_due(daemon, "c1")
    daemon.event("object_removed", object="tray")


def test_a_task_whose_held_presence_was_broken_is_retried_under_a_new_name(daemon):
    daemon.event("robot_moved", robot="c2", at="a")
    daemon.pause()
    daemon.submit("stay", "at(c2, a) U scan(f)", priority=2)
    daemon.event("robot_moved", robot="c2", at="b")
    daemon.event("robot_moved", robot="c2", at="a")
    assert "retry" in daemon.wait_for("stay", "blocked")["reason"]
    successor = daemon.retry("stay").json()
    assert (successor["name"], successor["state"], successor["priority"]) == ("stay-retry1", "active", 2)
    assert daemon.task("stay")["state"] == "cancelled" and daemon.retry("stay").status_code == 409
    daemon.pause(False)
    daemon.wait_for("stay-retry1", "completed")


@pytest.mark.parametrize(
    ("formula", "cause"),
    [("F scan(a)", "prohibition"), ("G !at(s9, a)", '"s9"'), ("G !at(_, attic)", 'unknown region "attic"')],
)
def test_a_faulty_rule_is_refused_and_leaves_no_record(daemon, formula, cause):
    before = daemon.trace()
    answer = daemon.http.post("/api/v1/events", json={"event": "rule_added", "rule": "bad", "formula": formula})
    assert answer.status_code == 422 and cause in answer.json()["detail"]
    assert (daemon.trace(), daemon.get("rules")) == (before, {"rules": []})


def test_a_preemption_is_counted(daemon):
    daemon.submit("routine", "F watch(a)", robots=["s1"])
    until(lambda: daemon.robot("s1")["run"], "the watch to begin")
    daemon.submit("urgent", "F scan(b)", robots=["s1"], priority=9, preempt=True)
    daemon.wait_for("urgent", "completed")
    assert daemon.metric("posetfleet_preemptions_total") == 1
    daemon.cancel("routine")


def test_a_load_a_confirmation_rules_the_alarm_and_a_start_time_outlast_kill_9(sqlite_url):
    document = watched_ring(rules={"dry": "G !mop(d)", "quiet": "G !scan(d)"})
    document["behaviors"]["sign"] = {"needs": {"scan": 1}, "confirm": True, "interruptible": False}
    gauges = "alarm", "rules", "confirmations_due", "loads_aboard"

    def held(daemon):
        robots = {one["name"]: (one["load"], one["awaits_confirmation"]) for one in daemon.get("robots")["robots"]}
        states = {task["name"]: task["state"] for task in daemon.get("tasks")["tasks"]}
        figures = [daemon.metric(f"posetfleet_{name}") for name in gauges]
        return robots, states, daemon.get("rules"), daemon.get("fleet")["alarm"], figures

    with serving(document, sqlite_url, *FAST, plugins=PLUGINS) as daemon:
        daemon.submit("signed", "F sign(a)")
        daemon.submit("delivery", "F hand_over(box1, _, f)", robots=["c1"])
        confirm_when_due(daemon, "c1")
        until(lambda: daemon.robot("c1")["at"] == "f" and daemon.robot("c1")["awaits_confirmation"], "the arrival")
        daemon.event("rule_removed", rule="dry")
        daemon.event("rule_added", rule="closed", formula="G !at(_, room)")
        daemon.event("alarm_raised")
        assert daemon.submit("shut out", "F mop(room)")["state"] == "waiting"
        assert daemon.submit("late", "F mop(d)", not_before=600)["state"] == "waiting"
        daemon.wait_for("delivery", "blocked")
        robots, _, rules, alarm, figures = before = held(daemon)
        assert robots["c1"][0].items() >= {"object": "box1", "to": "f", "interrupted": True}.items()
        assert [(rule["name"], rule["source"]) for rule in rules["rules"]] == [
            ("quiet", "scenario"),
            ("closed", "live"),
        ]
        assert (robots["s1"], alarm, figures) == ((None, True), True, [1, 2, 1, 1])

        daemon.kill()
        assert held(daemon.start()) == before and daemon.metric("posetfleet_oldest_task_age_seconds") > 40
        daemon.event("alarm_cleared")
        confirm_when_due(daemon, "s1")
        confirm_when_due(daemon, "c1")
        late = daemon.wait_for("late", "completed")
        assert daemon.trace("released", task="late")[0]["t"] >= late["submitted_at"] + 600 - 1e-3
        assert "closed" in daemon.task("shut out")["reason"]
        daemon.event("rule_removed", rule="closed")
        daemon.wait_until_idle()
        assert len(daemon.trace("loaded")) == 1 and len(daemon.trace("completed")) == 4
        daemon.assert_sound()
