"""Durations and times of day, wherever a person gives them."""

import math
from datetime import UTC, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from orchestrator.logic.wording import span
from orchestrator.scenario import InputError, parse_change, parse_event, parse_schedule, parse_submission, read_scenario
from orchestrator.scenario.values import duration, when
from tests.ring import ring

from .clinic import CLINIC, edited

OSLO = read_scenario(ring(timezone="Europe/Oslo"))
NOON = "2031-05-17T12:00+02:00"
HOUR = 3600


def task(now=NOON, **fields):
    return parse_submission({"name": "t", "formula": "F scan(a)"} | fields, OSLO, datetime.fromisoformat(now))


@pytest.mark.parametrize(
    ("written", "seconds"),
    {
        **{90: 90, "90": 90, "1e2": 100, "90s": 90, "5m": 300, "5 min": 300, "5\xa0Minutes": 300, "1h30m": 5400},
        **{"1 h 30 min": 5400, "1.5 hours": 5400, ".5h": 1800, "2d": 172800, "250ms": 0.25, "0m": 0, "“5m”": 300},
    }.items(),
)
def test_a_duration_is_read_as_people_write_it(written, seconds):
    assert task(deadline=written).deadline == task(not_before=written).not_before == seconds


@pytest.mark.parametrize(
    ("written", "cause"),
    [
        ("5 km", 'unknown unit "km"'),
        ("3 months", 'unknown unit "months"'),
        ("1h30", "has no unit"),
        ("30m1h", "the largest first"),
        ("5m5m", "each unit once"),
        ("-5m", "cannot be negative"),
        ("1,5h", "decimal point"),
        ("99999999d", "no larger than"),
        ("soon", "or a time of day such as 14:30"),
        ("", "expected a duration"),
        (True, "expected a duration"),
        ([5], "found a list"),
        ("25:00", "no time of day"),
        ("14:60", "no time of day"),
        ("13:00 pm", "no time of day"),
        ("2031-05-17", "has no time of day"),
        ("2031-02-30T10:00", "no date and time"),
        ("0001-01-01T00:00+14:00", "out of range"),
    ],
)
def test_a_time_that_is_unclear_is_refused_with_the_cause(written, cause):
    with pytest.raises(InputError, match=f"^deadline: .*{cause}"):
        task(deadline=written)


@given(st.integers(0, 10**9))
def test_a_duration_that_is_shown_can_be_typed_in_again(seconds):
    assert duration(span(seconds)) == seconds


@given(st.text("0123456789:.-+ TZhmsapn", max_size=25))
def test_any_text_is_a_time_or_has_a_cause(text):
    try:
        seconds = task(deadline=text).deadline
    except InputError as error:
        assert error.keys == ("deadline",)
    else:
        assert 0 <= seconds < math.inf


def test_every_key_of_a_file_that_takes_seconds_takes_a_duration(load):
    text = edited("seconds: 4", "seconds: 1m, unload: 30 s").replace("t: 5", "t: 2min").replace(": 60", ": 1h")
    scenario = load(text + "patience: 2h\nschedules: {s: {formula: F scan(lab), every: 1d, not_before: 5m}}")
    move, schedule = scenario.behaviors["move"], scenario.schedules["s"]
    assert (move.seconds, move.unload, scenario.events[0].t, scenario.tasks[1].deadline) == (60, 30, 120, HOUR)
    assert (scenario.patience, schedule.every, schedule.not_before) == (2 * HOUR, 24 * HOUR, 300)


def test_metres_and_weights_take_no_unit(refusal):
    assert "length: expected a number" in refusal(edited("12.5", "12m"))
    assert "priority: expected a number" in refusal(edited("priority: 2", "priority: 2h"))


@pytest.mark.parametrize(
    ("now", "written", "seconds"),
    [
        (NOON, "14:30", 2.5 * HOUR),
        (NOON, "2:30 PM", 2.5 * HOUR),
        (NOON, "12:00:30", 30),
        (NOON, "12am", 12 * HOUR),
        (NOON, "24:00", 12 * HOUR),
        (NOON, "9:00", 21 * HOUR),
        ("2031-05-17T12:00:40+02:00", "12:00", 0),
        ("2031-05-17T22:30Z", "01:00", 0.5 * HOUR),  # on the site it is the next day already
        (NOON, "2031-05-17T14:30Z", 4.5 * HOUR),
        (NOON, "2031-05-18 12:00", 24 * HOUR),
        (NOON, "2031-05-17T11:00+02:00", 0),
        ("2031-03-30T01:00+01:00", "04:00", 2 * HOUR),  # the clocks go from 02:00 to 03:00
        ("2031-03-30T01:00+01:00", "02:30", 1.5 * HOUR),
        ("2031-10-26T01:00+02:00", "04:00", 4 * HOUR),  # and from 03:00 back to 02:00
        ("2031-10-26T02:45+02:00", "02:30", 0.75 * HOUR),
        ("2031-10-26T02:45+01:00", "02:30", 23.75 * HOUR),
    ],
)
def test_a_time_of_day_is_the_next_on_the_sites_clocks(now, written, seconds):
    assert task(now, deadline=written).deadline == seconds


def test_a_deadline_by_the_clock_follows_the_start():
    night = task("2031-05-17T05:00+02:00", not_before="22:00", deadline="06:00")
    assert (night.not_before, night.deadline) == (17 * HOUR, 25 * HOUR)
    assert task(not_before="3h", deadline="14:00").deadline == 26 * HOUR


def test_a_time_of_day_allows_for_a_clock_that_is_sped_up():
    body = {"event": "submitted", "task": "t", "formula": "F scan(a)", "not_before": "12:01", "deadline": "2h"}
    event = parse_event(body, OSLO, datetime.fromisoformat(NOON), speed=10)
    assert (event.not_before, event.deadline) == (600, 2 * HOUR)


@pytest.mark.parametrize(("deadline", "seconds"), [("5m", 300), ("13:00", 1000 + HOUR), (None, math.inf)])
def test_a_changed_deadline_counts_from_submission(deadline, seconds):
    assert parse_change("t", {"deadline": deadline}, OSLO, datetime.fromisoformat(NOON), 1000).deadline == seconds


@pytest.mark.parametrize(("not_before", "hours"), [(500, 1), (1000 + 2 * HOUR, 25)])
def test_a_changed_time_of_day_is_the_next_after_the_tasks_start(not_before, hours):
    change = parse_change("t", {"deadline": "13:00"}, OSLO, datetime.fromisoformat(NOON), 1000, not_before=not_before)
    assert change.deadline == 1000 + hours * HOUR


def test_a_schedules_time_of_day_counts_from_each_occurrence():
    body = {"formula": "F scan(a)", "cron": "0 1,13 * * *", "not_before": "10m", "deadline": "14:30"}
    schedule = parse_schedule("s", body, OSLO)
    for due, seconds in {"2031-05-17T13:00+02:00": 1.5 * HOUR, "2031-03-30T01:00+01:00": 12.5 * HOUR}.items():
        occurrence = schedule.occurrence("s-1", datetime.fromisoformat(due))
        assert (occurrence.not_before, occurrence.deadline) == (600, seconds)


def test_an_occurrence_that_is_made_up_for_keeps_its_own_deadline():
    schedule = parse_schedule("s", {"formula": "F scan(a)", "every": "1d", "deadline": "8:00", "timezone": "UTC"}, OSLO)
    due = datetime(2031, 5, 17, 6, tzinfo=UTC)
    assert [schedule.occurrence("s-1", due, due.replace(hour=hour)).deadline for hour in (7, 9)] == [HOUR, 0]


def test_a_time_of_day_without_quotes_is_no_number(load, refusal):
    text = CLINIC + "schedules:\n  s:\n    formula: F scan(lab)\n    cron: 0 6 * * *\n    deadline: 14:30\n"
    assert load(text).schedules["s"].deadline == when("2:30 pm")
    assert refusal(edited("seconds: 10", "seconds: 1:30")).startswith("site.yaml:13: behaviour scan: seconds: expected")
    assert refusal(edited("t: 5", "t: 14:30")).startswith("site.yaml:30: event 1: t: expected a duration")
