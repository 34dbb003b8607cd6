"""Recurring tasks: one submission for each occurrence of a schedule, across restarts."""

from __future__ import annotations

import logging
import math
import re
from collections.abc import Collection, Iterator, Mapping
from datetime import UTC, datetime
from types import MappingProxyType
from typing import NamedTuple

from orchestrator.model.events import Submitted
from orchestrator.model.scenario import Recurrence

log = logging.getLogger(__name__)

CATCH_UP = 100
"""Of the occurrences of one schedule that fell into downtime, the latest so many are made up for."""

_LABEL = r"-(\d+(\.\d+)?|\d{8}T\d{6}Z)(-retry\d*)?"


def tasks_of(schedule: str, tasks: Collection[str]) -> list[str]:
    """Those of these names that are a schedule's occurrences, or retries of them."""
    return list(filter(re.compile(re.escape(schedule) + _LABEL).fullmatch, tasks))


class ScheduleStatus(NamedTuple):
    """A schedule, when it is next due, and how many of its occurrences it has skipped."""

    recurrence: Recurrence
    next: float  # on the daemon's clock for an interval, in Unix time for cron. Infinite: never again
    skipped: int

    def seconds_to_next(self, t: float, calendar: float) -> float:
        return self.next - (t if self.recurrence.every else calendar)


class Schedules:
    """Says which recurring tasks are due.

    An interval is measured on the daemon's clock (`t`), and a cron expression on the calendar (Unix time).
    """

    def __init__(
        self,
        schedules: Mapping[str, Recurrence],
        fired: Mapping[str, float],
        t: float,
        calendar: float,
        skipped: Mapping[str, int] = MappingProxyType({}),
    ) -> None:
        self._series = [_Series(one, fired, t, calendar, skipped.get(one.name, 0)) for one in schedules.values()]

    @property
    def fired(self) -> dict[str, float]:
        """To be stored together with the submissions, as `skipped` is."""
        return {series.key: series.last for series in self._series}

    @property
    def skipped(self) -> dict[str, int]:
        """By schedule, how many occurrences `skip_if_open` has left out."""
        return {series.recurrence.name: series.skipped for series in self._series if series.skipped}

    @property
    def statuses(self) -> tuple[ScheduleStatus, ...]:
        return tuple(ScheduleStatus(series.recurrence, series.next, series.skipped) for series in self._series)

    def due(self, t: float, calendar: float, live: Collection[str] = ()) -> list[Submitted]:
        """`live` has the names of the tasks that have not ended."""
        return [task for series in self._series for task in series.due(series.pick(t, calendar), calendar, live)]

    def seconds_to_next(self, t: float, calendar: float) -> float:
        return min((status.seconds_to_next(t, calendar) for status in self.statuses), default=math.inf)


class _Series:
    """The occurrences of one schedule: when it last fired, and when it is next due."""

    def __init__(
        self, recurrence: Recurrence, fired: Mapping[str, float], t: float, calendar: float, skipped: int
    ) -> None:
        self.recurrence, self.skipped = recurrence, skipped
        kind, name = "every" if recurrence.every else "cron", recurrence.name
        timing = float(recurrence.every) if recurrence.every else f"{recurrence.cron} {recurrence.timezone}"
        # A schedule that is new, or has other times than before, has no past to make up for.
        self.key = f"{kind} {timing}:{name}"
        self.last = fired.get(self.key, fired.get(f"{kind}:{name}", self.pick(t, calendar)))  # or as 0.1.0 keyed it
        self.next = self._after(self.last)

    def pick(self, t: float, calendar: float) -> float:
        return t if self.recurrence.every else calendar

    def due(self, now: float, calendar: float, live: Collection[str]) -> list[Submitted]:
        if self.next > now:
            return []
        moments = self._latest(now)
        if moments[0] != self.next:
            log.warning("occurrences skipped", extra={"schedule": self.recurrence.name, "made_up_for": len(moments)})
        self.last, self.next = moments[-1], self._after(moments[-1])
        if self.recurrence.skip_if_open:
            moments = self._unskipped(moments, live)
        return [
            self.recurrence.occurrence(self._task(at), _dated(calendar - (now - at)), _dated(calendar))
            for at in moments
        ]

    def _unskipped(self, moments: list[float], live: Collection[str]) -> list[float]:
        """None while an earlier occurrence is open. Otherwise only the latest: after downtime, one stands for all."""
        unended = tasks_of(self.recurrence.name, live)
        skipped, kept = (moments, []) if unended else (moments[:-1], moments[-1:])
        self.skipped += len(skipped)
        for at in skipped:
            about = {"schedule": self.recurrence.name, "task": self._task(at)}
            log.info("occurrence left out", extra=about | {"open": unended[0] if unended else self._task(kept[0])})
        return kept

    def _latest(self, now: float) -> list[float]:
        """Looks back further and further, so that a year of downtime costs no more than a day."""
        window = 1.0
        while True:
            start = max(self.last, now - window)
            moments = list(self._between(start, now))
            if start == self.last or len(moments) >= CATCH_UP:
                return moments[-CATCH_UP:]
            window *= 2

    def _between(self, start: float, end: float) -> Iterator[float]:
        while (start := self._after(start)) <= end:
            yield start

    def _after(self, moment: float) -> float:
        if every := self.recurrence.every:
            count = math.floor(moment / every)
            return next(n * every for n in range(count, count + 3) if n * every > moment)  # division rounds
        following = self.recurrence.cron_after(_dated(moment))
        return following.timestamp() if following else math.inf

    def _task(self, moment: float) -> str:
        if self.recurrence.every:
            return f"{self.recurrence.name}-" + f"{moment:.6f}".rstrip("0").rstrip(".")
        return f"{self.recurrence.name}-{_dated(moment):%Y%m%dT%H%M%SZ}"


def _dated(calendar: float) -> datetime:
    return datetime.fromtimestamp(calendar, UTC)
