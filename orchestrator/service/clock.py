"""The daemon's clock: it counts from the database's first start, runs on through downtime and never goes back."""

from __future__ import annotations

import time
from dataclasses import replace

from orchestrator.store import Facts


class Clock:
    """Converts wall time to the trace's time. It stands at 0 until it is resumed. Any thread may read it."""

    def __init__(self, speed: float) -> None:
        self.speed = speed
        self.origin = time.time()  # of the database's first start
        self._start: tuple[float, float] | None = None  # a time on this clock, and on the monotonic one

    def resume(self, facts: Facts) -> float:
        """Carry on from what the database last recorded, and tell the time."""
        downtime = 0.0 if facts.wall is None else max(0.0, time.time() - facts.wall)
        now = max(self.now(), facts.t + downtime * self.speed)
        self._start = now, time.monotonic()
        return now

    def now(self) -> float:
        if self._start is None:
            return 0.0
        t, monotonic = self._start
        return t + (time.monotonic() - monotonic) * self.speed

    def calendar(self) -> float:
        """Unix time. A clock that is sped up takes the calendar with it."""
        return time.time() if self.speed == 1 else self.origin + self.now()

    def stamp(self, facts: Facts) -> Facts:
        return replace(facts, origin=self.origin, t=self.now(), wall=time.time())

    def wall_seconds_until(self, t: float) -> float:
        return max(0.0, (t - self.now()) / self.speed)
