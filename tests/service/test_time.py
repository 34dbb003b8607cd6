import time
from datetime import UTC, datetime
from datetime import time as time_of_day

import pytest

from orchestrator.execution.schedules import CATCH_UP, Schedules
from orchestrator.model.scenario import Recurrence
from orchestrator.service.clock import Clock
from orchestrator.store import Facts

NOON = datetime(2030, 6, 1, 12, tzinfo=UTC).timestamp()


def schedules(fired=None, t=0.0, calendar=NOON, **when):
    return Schedules({"s": Recurrence("s", "F scan(a)", priority=2, **when)}, fired or {}, t, calendar)


def names(tasks):
    return [task.task for task in tasks]


def test_the_clock_runs_on_through_downtime_at_its_speed():
    assert 1100 <= Clock(10).resume(Facts(t=100, wall=time.time() - 100)) < 2100


def test_the_clock_does_not_go_back_with_the_machines():
    assert Clock(1).resume(Facts(t=100, wall=time.time() + 3600)) == 100


def test_an_interval_fires_once_for_each_occurrence_wherever_restarts_fall():
    running, fired = schedules(every=0.1), []
    for step in range(1, 200):
        t = step * 0.037
        fired += names(running.due(t, NOON))
        running = schedules(running.fired, t, every=0.1) if step % 3 else running
    assert fired == [f"s-{number / 10:g}" for number in range(1, 74)]


def test_cron_reads_its_own_time_zone_and_makes_up_for_downtime():
    daily = {"cron": "0 15 * * *", "timezone": "Europe/Oslo"}
    first = schedules(**daily)
    assert first.seconds_to_next(0, NOON) == 3600 and not first.due(0, NOON + 3599)
    later = schedules(first.fired, calendar=NOON + 2 * 86400, **daily)
    tasks = later.due(0, NOON + 2 * 86400)
    assert names(tasks) == ["s-20300601T130000Z", "s-20300602T130000Z"] and tasks[0].priority == 2
    assert not later.due(0, NOON + 2 * 86400)


def test_after_long_downtime_only_the_latest_occurrences_are_made_up_for(caplog):
    tasks = schedules(cron="* * * * *").due(0, NOON + 365 * 86400)
    assert len(tasks) == CATCH_UP and tasks[-1].task == "s-20310601T120000Z"
    assert "skipped" in caplog.text


def test_a_schedule_that_is_added_later_has_no_past():
    assert names(schedules(t=1000, every=60).due(1080, NOON)) == ["s-1020", "s-1080"]


@pytest.mark.parametrize("cron", ["30 2 * * *", "*/20 * * * *", "0,45 0-3 * * *", "0 30 2 * * *", "*/30 0 * * SUN"])
@pytest.mark.parametrize(
    ("zone", "change"),
    [
        ("Europe/Oslo", "2030-10-27T01:00Z"),
        ("Europe/Oslo", "2030-03-31T01:00Z"),
        ("America/Havana", "2030-11-03T05:00Z"),  # at midnight
        ("Australia/Lord_Howe", "2030-04-06T15:00Z"),  # by half an hour
    ],
)
def test_a_new_schedule_has_no_past_when_the_clocks_change(cron, zone, change):
    for minutes in range(-130, 130, 7):
        now = datetime.fromisoformat(change).timestamp() + 60 * minutes
        new = schedules(calendar=now, cron=cron, timezone=zone)
        assert new.seconds_to_next(0, now) > 0 and not new.due(0, now)


def test_a_time_of_the_repeated_hour_occurs_once():
    evening, daily = datetime(2030, 10, 26, 22, tzinfo=UTC).timestamp(), {"timezone": "Europe/Oslo"}
    running = schedules(calendar=evening, cron="30 2 * * *", **daily)
    fired = [name for minutes in range(0, 300, 5) for name in names(running.due(0, evening + 60 * minutes))]
    assert fired == ["s-20301027T003000Z"]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ({"every": 3600}, {"every": 60}),
        ({"cron": "0 6 * * *"}, {"cron": "* * * * *"}),
        ({"cron": "10 13 * * *"}, {"cron": "10 13 * * *", "timezone": "Europe/London"}),
    ],
)
def test_a_schedule_that_is_given_other_times_has_no_past(old, new):
    assert not schedules(schedules(**old).fired, 1800, NOON + 1800, **new).due(1800, NOON + 1800)


def test_what_the_first_release_has_fired_is_carried_on():
    assert names(schedules({"every:s": 60.0}, t=200, every=60).due(200, NOON)) == ["s-120", "s-180"]


def test_a_schedule_that_skips_makes_up_for_downtime_once_and_counts_a_retry_as_open():
    running = schedules(every=60, skip_if_open=True)
    assert names(running.due(200, NOON, ["s-east-60", "ss-60"])) == ["s-180"]
    assert (running.due(240, NOON, ["s-180-retry1"]), running.skipped) == ([], {"s": 3})


def test_an_occurrence_that_is_made_up_for_keeps_its_own_time_of_day():
    running = schedules(cron="0 13 * * *", deadline=time_of_day(15), not_before=time_of_day(13, 30), preempt=True)
    (task,) = running.due(0, NOON + 7200)
    assert (task.deadline, task.not_before, task.preempt) == (3600, 0, True)
