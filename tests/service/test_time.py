import time
from datetime import UTC, datetime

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
