"""Schedules that are put and deleted over HTTP, and those that `simulate` plays."""

import json

import pytest
from typer.testing import CliRunner

from orchestrator.cli.app import app
from orchestrator.scenario import parse_schedule, read_scenario
from orchestrator.service.live_schedules import LiveSchedules
from orchestrator.simulation.summary import summarise
from orchestrator.store import Facts
from tests.daemon import serving, until
from tests.ring import at, ring

from .site import FAST

HOURLY = {"formula": "F scan(a)", "every": "1h"}


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"every": None}, '"every"'),
        ({"every": None, "cron": "61 * * * *"}, "cron: bad minute"),
        ({"formula": "F inspect(box9, a)"}, 'unknown object "box9"'),
        ({"robots": ["s9"]}, 'robots: unknown robot or robot type "s9"'),
        ({"robots": ["m1"]}, "scan"),
        ({"formula": "mop(a)"}, "write F mop(a)"),
        ({"formula": "inspect(box1, a)"}, "every occurrence would be rejected"),
        ({"formula": "F mop(a) & G !mop(a)"}, "which it also forbids"),
        ({"objects": {"crate": {"type": "box", "at": "a"}}}, "a schedule brings no objects"),
    ],
)
def test_a_faulty_schedule_is_refused_with_the_cause(daemon, fields, cause):
    answer = daemon.put_schedule("faulty", **HOURLY | fields)
    assert answer.status_code == 422 and cause in answer.json()["detail"]
    assert daemon.get("schedules") == {"schedules": []}
    assert daemon.http.delete("/api/v1/schedules/faulty").status_code == 404


def test_schedules_that_are_put_or_deleted_stay_so_across_a_restart_and_skips_are_counted(sqlite_url):
    document = ring(schedules={"own": {"formula": "F mop(a)", "cron": "0 6 1 1 *"}})
    with serving(document, sqlite_url, *FAST) as daemon:
        own = daemon.get("schedules/own")
        assert own["source"] == "scenario" and own["next_time"].endswith("-01-01T06:00:00Z")
        daemon.pause()
        body = {"formula": "F scan(c)", "every": "30s", "skip_if_open": True, "robots": ["s1"], "deadline": "14:30"}
        assert [daemon.put_schedule("ward/round", **body).status_code for _ in range(2)] == [201, 200]
        daemon.http.delete("/api/v1/schedules/own").raise_for_status()
        until(lambda: daemon.metric("posetfleet_skipped_occurrences_total"), "an occurrence to be skipped")
        before = daemon.get("schedules/ward/round")
        daemon.kill()

        (after,) = daemon.start().get("schedules")["schedules"]
        assert after["skipped"] > before["skipped"] > 0 and after["next_at"] > before["next_at"]
        assert (after["source"], after["deadline"], after["open"]) == ("live", "14:30:00", before["open"])
        (task,) = daemon.get("tasks")["tasks"]
        assert (task["name"], task["robots"]) == (*before["open"], ["s1"]) and 0 < task["deadline"] <= 86400
        assert daemon.logged("occurrence left out", schedule="ward/round", open=task["name"])
        daemon.pause(False)
        until(lambda: len(daemon.trace("completed")) > 1, "the next occurrence")
        daemon.assert_sound()


@pytest.mark.parametrize(
    ("first", "put", "then", "expected"),
    [
        (60, 90, 60, 90),
        (60, None, 60, None),
        (60, 90, 30, 30),
        (60, None, 30, 30),
        (60, 90, None, 90),
        (None, 90, 30, 30),
    ],
)
def test_between_the_scenario_and_a_request_the_later_edit_of_a_schedule_wins(first, put, then, expected):
    def scenario(every):
        return read_scenario(ring(schedules={"s": HOURLY | {"every": every}} if every else {}))

    schedules = LiveSchedules(scenario(first), Facts(), 0, 0)
    if put:
        schedules.put(parse_schedule("s", body := HOURLY | {"every": put}, scenario(first)), body, 0, 0)
    else:
        schedules.delete("s", 0, 0)
    restarted = LiveSchedules(scenario(then), schedules.recorded_in(Facts()), 0, 0)
    assert [one.recurrence.every for one in restarted.timers.statuses] == ([expected] if expected else [])


@pytest.fixture
def simulate(tmp_path):
    def simulate(document, *flags):
        """The command's result, and when each task was submitted."""
        scenario, trace = tmp_path / "site.json", tmp_path / "trace.jsonl"
        scenario.write_text(json.dumps(document))
        result = CliRunner().invoke(app, ["simulate", str(scenario), "--trace", str(trace), "--budget", "0", *flags])
        lines = map(json.loads, trace.read_text().splitlines() if trace.exists() else ())
        return result, {line["task"]: line["t"] for line in lines if line["event"] == "submitted"}

    return simulate


def test_rounds_do_not_pile_up_in_an_outage(simulate):
    outage = [at(1, "robot_failed", robot="s1"), at(1200, "robot_recovered", robot="s1", at="a")]
    rounds = {"round": {"formula": "seq(scan(b), scan(a))", "every": 60, "skip_if_open": True}}
    result, submitted = simulate(ring(schedules=rounds, events=outage), "--until", "22m")
    assert (result.exit_code, submitted) == (0, {"round-60": 60, "round-1260": 1260, "round-1320": 1320})
    assert "schedule round left out 19 occurrences" in result.stdout


def test_an_occurrence_that_ends_just_as_the_next_is_due_is_not_open(simulate):
    rounds = {"round": {"formula": "F scan(a)", "every": 10, "skip_if_open": True}}
    assert list(simulate(ring(schedules=rounds), "--until", "30")[1].values()) == [10, 20, 30]


def test_cron_is_played_from_a_monday_midnight_at_the_site_or_from_a_given_start(simulate):
    document = ring(timezone="Europe/Oslo", schedules={"s": {"formula": "F scan(a)", "cron": "30 6 * * MON-FRI"}})
    assert simulate(document, "--until", "1d")[1] == {"s-20240101T053000Z": 23400}
    assert simulate(document, "--until", "3d", "--start", "2031-05-17T06:00")[1] == {"s-20310519T043000Z": 174600}


def test_without_until_simulate_says_that_it_plays_no_schedule(simulate):
    result, submitted = simulate(document := ring(schedules={"s": HOURLY}))
    assert (result.exit_code, submitted) == (0, {}) and "--until" in result.stderr
    for flags in ("--start", "06:00"), ("--until", "1h", "--start", "soon"), ("--until", "soon"):
        assert simulate(document, *flags)[0].exit_code == 2


@pytest.mark.parametrize(("change", "deadline"), [({"deadline": 5}, 5), ({"deadline": None}, None), ({}, 60)])
def test_a_summary_has_the_deadline_that_a_task_was_last_given(change, deadline):
    lines = [at(0, "submitted", task="t", deadline=60), at(1, "changed", task="t", priority=2, **change)]
    assert summarise(lines, 1).tasks["t"].deadline == deadline
