"""Start times and deadlines that are given by the clock on the wall, as seconds from submission."""

from __future__ import annotations

from datetime import UTC, datetime, time, timedelta, tzinfo

When = float | time | datetime
"""Seconds from submission, a time of day, or a date and time."""


def next_time(clock: time, after: datetime, zone: tzinfo | None) -> datetime:
    """When the zone's clocks next show this time, in UTC. The minute that is running counts. None: the local zone.

    A time that spring skips comes an hour later, and one that autumn repeats comes twice.
    """
    today, earliest = after.astimezone(zone).date(), after.astimezone(UTC) - timedelta(minutes=1)
    moments = (
        datetime.combine(today + timedelta(days), clock.replace(fold=fold), zone).astimezone(UTC)
        for days in range(-1, 3)
        for fold in (0, 1)
    )
    return next(moment for moment in moments if moment > earliest)


def on_calendar(
    not_before: When | None, deadline: When | None, after: datetime, zone: tzinfo | None
) -> tuple[float | datetime | None, float | datetime | None]:
    """Each time of day gets its date. The deadline's follows the start, so 22:00 to 06:00 is one night."""
    start = _dated(not_before, after, zone)
    if isinstance(start, datetime):
        after = max(after, start)
    elif start:
        after = after.astimezone(UTC) + timedelta(seconds=start)
    return start, _dated(deadline, after, zone)


def seconds_until(when: float | datetime | None, now: datetime, speed: float = 1.0, age: float = 0.0) -> float | None:
    """From a submission `age` seconds ago, on a clock that runs `speed` times as fast. Before that, it is 0."""
    if not isinstance(when, datetime):
        return when
    return max(0.0, round(age + (when - now.astimezone(UTC)).total_seconds() * speed, 3))


def _dated(when: When | None, after: datetime, zone: tzinfo | None) -> float | datetime | None:
    if isinstance(when, time):
        return next_time(when, after, zone)
    if isinstance(when, datetime) and when.tzinfo is None:
        return when.replace(tzinfo=zone).astimezone(UTC)
    return when
