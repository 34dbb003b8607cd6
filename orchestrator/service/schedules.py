"""The scenario's `schedules`: one submission for each occurrence, across restarts."""

from __future__ import annotations

import logging
import math
from collections.abc import Iterator, Mapping
from datetime import UTC, datetime

from orchestrator.model.events import Submitted
from orchestrator.model.scenario import Recurrence

log = logging.getLogger(__name__)

CATCH_UP = 100
"""Of the occurrences of one schedule that fell into downtime, the latest so many are made up for."""


class Schedules:
    """Says which recurring tasks are due.

    An interval is measured on the daemon's clock (`t`), and a cron expression on the calendar (Unix time).
    """

    def __init__(
        self, schedules: Mapping[str, Recurrence], fired: Mapping[str, float], t: float, calendar: float
    ) -> None:
        self._series = [_Series(recurrence, fired, t, calendar) for recurrence in schedules.values()]

    @property
    def fired(self) -> dict[str, float]:
        """To be stored together with the submissions."""
        return {series.key: series.last for series in self._series}

    def due(self, t: float, calendar: float) -> list[Submitted]:
        return [task for series in self._series for task in series.due(series.pick(t, calendar))]

    def seconds_to_next(self, t: float, calendar: float) -> float:
        return min((series.next - series.pick(t, calendar) for series in self._series), default=math.inf)


class _Series:
    """The occurrences of one schedule: when it last fired, and when it is next due."""

    def __init__(self, recurrence: Recurrence, fired: Mapping[str, float], t: float, calendar: float) -> None:
        self._recurrence = recurrence
        self.key = f"{'every' if recurrence.every else 'cron'}:{recurrence.name}"
        self.last = fired.get(self.key, self.pick(t, calendar))  # a new schedule has no past to make up for
        self.next = self._after(self.last)

    def pick(self, t: float, calendar: float) -> float:
        return t if self._recurrence.every else calendar

    def due(self, now: float) -> list[Submitted]:
        if self.next > now:
            return []
        moments = self._latest(now)
        if moments[0] != self.next:
            log.warning("occurrences skipped", extra={"schedule": self._recurrence.name, "made_up_for": len(moments)})
        self.last, self.next = moments[-1], self._after(moments[-1])
        one = self._recurrence
        return [Submitted(f"{one.name}-{self._label(at)}", one.formula, one.priority, one.deadline) for at in moments]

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
        if every := self._recurrence.every:
            count = math.floor(moment / every)
            return next(n * every for n in range(count, count + 3) if n * every > moment)  # division rounds
        following = self._recurrence.cron_after(datetime.fromtimestamp(moment, UTC))
        return following.timestamp() if following else math.inf

    def _label(self, moment: float) -> str:
        if self._recurrence.every:
            return f"{moment:.6f}".rstrip("0").rstrip(".")
        return datetime.fromtimestamp(moment, UTC).strftime("%Y%m%dT%H%M%SZ")
