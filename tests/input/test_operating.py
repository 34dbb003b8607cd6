"""The commands with which an operator gives orders to a running daemon."""

import shlex
import time
from datetime import UTC, datetime, timedelta

import pytest

from tests.daemon import serving, until
from tests.ring import ring

from .command import posetfleet

SPEED = 100


@pytest.fixture(scope="module")
def daemon(tmp_path_factory):
    document = ring(templates={"look": "F scan($where)"}, rules={"own": "G !mop(room)"}, object_types=["box", "sample"])
    document["templates"]["greet"] = {"formula": "F scan($at)", "trigger": "sample"}
    document["behaviors"]["deliver"] = {"needs": {"carry": 1}, "object": "box", "unload": 5, "confirm": True}
    with serving(
        document, f"sqlite:///{tmp_path_factory.mktemp('db')}/fleet.db", "--speed", SPEED, "--budget", 0
    ) as up:
        yield up


@pytest.fixture
def run(daemon):
    """Runs a command that is to end with this status, and returns all that it prints."""

    def run(*arguments, status=0):
        result = posetfleet(*arguments, POSETFLEET_URL=daemon.url, POSETFLEET_TOKEN=None)
        assert result.exit_code == status, result.output
        return result.output

    yield run
    for task in daemon.get("tasks", state=["waiting", "active", "blocked"])["tasks"]:
        daemon.cancel(task["name"])
    daemon.pause(False)
    assert daemon.metric("posetfleet_internal_errors_total") == 0


@pytest.fixture
def far_east(monkeypatch):
    """This process keeps the time of a zone that is far from the daemon's."""
    with monkeypatch.context() as patch:
        patch.setenv("TZ", "Asia/Kathmandu")
        time.tzset()
        yield
    time.tzset()


def test_submit_gives_every_field_and_tasks_shows_them(run, daemon):
    flags = "--priority", 7, "--deadline", "2d", "--not-before", "1d", "--same-robot", "--preempt"
    run("submit", "F scan(c)", "--name", "all", "--robots", "s1, handy", "--robot", "m1", *flags)
    fields = {"deadline": 172800, "not_before": 86400, "robots": ["s1", "handy", "m1"], "same_robot": True}
    assert (fields | {"priority": 7, "preempt": True, "state": "waiting"}).items() <= daemon.task("all").items()
    row = run("tasks", "--state", "waiting").splitlines()[-1]
    assert "priority 7; preempts; only s1, handy, m1; on one robot; due in " in row
    assert "; starts in " in row


def test_a_time_of_day_is_on_the_operators_clock_and_safe_to_repeat_when_it_has_passed(run, daemon, far_east):
    start = (datetime.now() + timedelta(hours=2)).strftime("%H:%M:%S")
    arguments = "submit", "F scan(c)", "--name", "later", "--not-before", start
    run(*arguments)
    assert daemon.task("later")["not_before"] / SPEED == pytest.approx(7200, abs=120)
    assert "submitted before" in run(*arguments)

    past = (datetime.now(UTC) - timedelta(minutes=5)).replace(second=0, microsecond=0)
    daemon.submit("earlier", "F scan(c)", deadline=past.isoformat())  # what the command sent before that time
    arguments = "--name", "earlier", "--deadline", past.astimezone().strftime("%H:%M")
    assert "submitted before" in run("submit", "F scan(c)", *arguments)
    assert "another body" in run("submit", "F scan(d)", *arguments, status=2)


def test_a_changed_deadline_follows_the_start_and_both_are_shown_on_the_operators_clock(run, daemon, far_east):
    start = datetime.now() + timedelta(hours=3)
    said = run("submit", "F scan(c)", "--name", "night", "--not-before", f"{start:%H:%M}")
    assert f"Earliest start: {start:%a %Y-%m-%d %H:%M} +0545" in said
    due = start + timedelta(hours=23)
    said = run("change", "night", "--deadline", f"{due:%H:%M}")
    assert f"Deadline: {due:%a %Y-%m-%d %H:%M} +0545" in said and "warning" not in said


def test_a_deadline_that_is_surely_not_meant_is_taken_with_a_warning(run, daemon):
    assert "always missed" in run("submit", "F scan(c)", "--name", "odd", "--not-before", "1d", "--deadline", "5h")
    assert "passed already" in run("change", "odd", "--deadline", "2020-01-01T10:00Z")
    assert "always missed" in run("event", "changed", "task=odd", "deadline=5h")
    assert "deadline" not in run("change", "odd", "--priority", 2)
    for typed, remark in {"14.30": "14.30 means 14.3 seconds", "14.45": "a time of day is written 14:45"}.items():
        assert run("change", "odd", "--deadline", typed).count(remark) == 1
        assert daemon.task("odd")["deadline"] == float(typed)
    assert "written 9:15" in daemon.change("odd", deadline=9.15).json()["warnings"][0]


def test_submit_names_the_tasks_that_its_objects_trigger(run):
    assert "also triggered greet-tube." in run("submit", "F mop(c)", "--object", "tube=sample@b")


def test_a_schedule_that_needs_an_object_elsewhere_is_warned_of_and_listed_with_its_rejection(run, daemon):
    said = run("schedules", "add", "fetch", "F move(box1, c, d)", "--every", "30s", "--skip-if-open")
    assert "as things stand, an occurrence would be rejected: box1 is at a" in said
    until(lambda: "the last was rejected: box1 is at a" in run("schedules"))
    daemon.pause()
    daemon.event("object_moved", object="box1", at="c")
    until(lambda: "rejected" not in run("schedules"))
    run("schedules", "remove", "fetch")


def test_a_delivery_brings_its_object_and_ends_once_a_person_has_confirmed_both_actions(run, daemon):
    run("submit", "F deliver(p1, a, b)", "--name", "order", "--object", "p1=box@a", "--robots", "c1")
    for count in (1, 2):
        until(lambda count=count: len(daemon.trace("confirmation_due")) == count)
        assert "posetfleet event confirmed robot=c1" in run("tasks")
        run("event", "confirmed", "robot=c1")
    daemon.wait_for("order", "completed")
    assert {"name": "p1", "type": "box", "at": "b", "run": None} in daemon.get("objects")["objects"]
    assert run("event", "confirmed", "robot=c1", status=1).startswith("ignored: ")


def test_tasks_says_how_to_free_the_load_of_a_failed_robot(run, daemon):
    run("submit", "F deliver(p2, a, b)", "--name", "stuck", "--object", "p2=box@a", "--robots", "c1")
    until(lambda: daemon.robot("c1")["awaits_confirmation"])
    daemon.event("confirmed", robot="c1")
    run("event", "robot_failed", "robot=c1", "reason=flat tyre")
    said = run("tasks")
    assert "p2 of task stuck is stuck aboard c1" in said and "c1 has failed; repair it and run" in said
    assert "take the load off, and run `posetfleet event robot_unloaded robot=c1 at=REGION`" in said
    run("event", "robot_unloaded", "robot=c1", "at=b")
    assert daemon.robot("c1")["load"] is None
    run("cancel", "stuck")
    run("event", "robot_recovered", "robot=c1", "at=a")


def test_submit_says_when_a_task_shares_a_run(run, daemon):
    daemon.pause()
    assert "shares" not in run("submit", "F lift(a, c)", "--name", "one")
    assert "It shares a run with one" in run("submit", "F lift(a, c)", "--name", "two")
    assert 'the fleet is paused; PUT /api/v1/fleet with {"paused": false}' in run("tasks")


def test_a_live_task_is_changed(run, daemon):
    daemon.submit("a/b", "F scan(c)", not_before="1d")
    assert "priority 5; preempts; overdue by" in run("change", "a/b", "--priority", 5, "--preempt", "--deadline", 0)
    assert "give a higher --priority" in run("change", "a/b", "--priority", 1)
    run("change", "a/b", "--priority", 5, "--no-preempt", "--no-deadline")
    assert {"priority": 5, "preempt": False, "deadline": None}.items() <= daemon.task("a/b").items()
    run("cancel", "a/b")
    assert "ended" in run("change", "a/b", "--priority", 2, status=1)


def test_a_broken_task_is_retried_under_a_new_name(run, daemon):
    daemon.pause()
    daemon.submit("stay", "at(c2, a) U mop(f)")
    run("retry", "stay", status=1)
    for region in "ba":
        run("event", "robot_moved", "robot=c2", f"at={region}")
    assert "broken" in daemon.wait_for("stay", "blocked")["reason"]
    said, successor = run("retry", "stay"), daemon.trace("retried")[-1]["as"]
    assert f"so it is cancelled, and {successor} starts from the beginning" in said
    daemon.pause(False)
    daemon.wait_for(successor, "completed")


def test_a_rule_is_added_listed_and_removed(run, daemon):
    run("rules", "add", "spill", "G !at(scout, room)")
    assert [row.split(None, 2) for row in run("rules").splitlines()[1:]] == [
        ["own", "scenario", "G !mop(room)"],
        ["spill", "live", "G !at(scout, room)"],
    ]
    assert "rule spill forbids" in run("submit", "F scan(room)", "--name", "held")
    assert run("rules", "add", "spill", "G !at(scout, a)", status=1).startswith("ignored: ")
    run("rules", "remove", "spill")
    daemon.wait_for("held", "completed")


def test_a_schedule_is_added_listed_and_removed(run, daemon):
    flags = "--every", "1m", "--skip-if-open", "--robots", "scout", "--deadline", "14:30", "--timezone", "Asia/Tokyo"
    run("schedules", "add", "a/round", "--template", "look", "--with", "where=b", *flags)
    assert "of six fields" in run("schedules", "add", "rare", "F mop(a)", "--cron", "0 0 0 29 2 *")
    listing = run("schedules")
    assert "every 1 min, skips if open" in listing and "only scout; due at 14:30 (Asia/Tokyo)" in listing
    assert "0 0 0 29 2 * (UTC)" in listing and "-02-29 00:00:00" in listing
    assert "replaces" in run("schedules", "add", "rare", "F mop(a)", "--every", "1w")
    first = until(lambda: [line for line in daemon.trace("submitted") if line["task"].startswith("a/round-")])[0]
    assert (first["formula"], first["robots"]) == ('F scan("b")', ["scout"])
    for name in ("a/round", "rare"):
        run("schedules", "remove", name)
    assert run("schedules") == "No schedules.\n"


def test_tasks_says_that_the_alarm_is_raised(run):
    run("event", "alarm_raised")
    assert "posetfleet event alarm_cleared" in run("tasks")
    run("event", "alarm_cleared")
    assert "posetfleet event alarm_cleared" not in run("tasks")


def test_an_event_takes_lists_mappings_and_names_that_look_like_numbers(run, daemon):
    run(
        "event",
        "submitted",
        "task=007",
        "template=look",
        "with={where: c}",
        "robots=[s1]",
        "not_before=1d",
        "deadline=5d",
    )
    run("event", "changed", "task=007", "deadline=null", "preempt=true")
    fields = {"formula": 'F scan("c")', "robots": ["s1"], "not_before": 86400, "deadline": None, "preempt": True}
    assert fields.items() <= daemon.task("007").items()


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("submit true --deadline 5x", 'unknown unit "x"'),
        ("submit true --object p=box@moon", 'object p: at: unknown region "moon"'),
        ("submit 'F scan(a)' --robots ''", "a name cannot be empty"),
        ("submit 'F scan(a)' --robots s9", "s9"),
        ("submit 'F inspect(p9, a)' --object p9=box@a --robots m1", "m1"),
        ("change t", "say what to change"),
        ("change t --deadline 5m --no-deadline", "not both"),
        ("change nobody --priority 2", "no task"),
        ("retry nobody", "no task"),
        ("event alarm", 'did you mean "alarm_raised" or "alarm_cleared"'),
        ("submit true --object p=box", "the region is missing"),
        ("submit true --object p=box@a --object p=box@b", "given twice"),
        ("submit true --object box1=box@a", "another name, or first remove the old one with the event object_removed"),
        ("schedules add s 'F scan(a)' --cron '0 6 * * *' --timezone Oslo", 'did you mean "Europe/Oslo"'),
        ("event confirmed c1", "KEY=VALUE"),
        ("event confirmed robt=c1", 'did you mean "robot"'),
        ("event object_appeared 'with={a'", "with: not valid YAML"),
        ("event submitted task=t formula=true deadline=25:00", "no time of day"),
        ("rules add x 'F scan(a)'", "a rule is a prohibition"),
        ("rules add x 'G !at(s9, a)'", "s9"),
        ("rules --token x remove own", "put --token after `remove`"),
        ("schedules add s 'F scan(a)'", "--every or --cron"),
        ("schedules add s 'F scan(a)' --every 1h --robots s9", "s9"),
        ("schedules remove nothing", "no schedule"),
    ],
)
def test_bad_input_is_explained_and_nothing_is_stored(run, daemon, command, cause):
    stored = daemon.get("tasks"), daemon.get("objects"), daemon.get("rules"), daemon.get("schedules")
    assert cause in run(*shlex.split(command), status=2)
    assert (daemon.get("tasks"), daemon.get("objects"), daemon.get("rules"), daemon.get("schedules")) == stored
