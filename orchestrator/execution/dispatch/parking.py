"""When robots without work drive off to park."""

from __future__ import annotations

import heapq
from collections import Counter

from orchestrator.model.scenario import Scenario
from orchestrator.state.state import State

MOST_TRIPS = 3
"""While no task gets on, a robot parks only so often. Two that had one place between them would take turns for ever."""


class Parking:
    """How long each robot has been without work."""

    def __init__(self, scenario: Scenario, state: State) -> None:
        self.scenario, self.state = scenario, state
        self.trips = Counter[str]()
        self._has_places = any(region.parking for region in scenario.site.regions.values())
        self._idle_since: dict[str, float] = {}
        self._alarms: list[tuple[float, str]] = []

    @property
    def wake_at(self) -> float | None:
        return self._alarms[0][0] if self._alarms else None

    def woken(self, now: float) -> list[str]:
        """The robots whose time may have come."""
        names = []
        while self._alarms and self._alarms[0][0] <= now:
            names.append(heapq.heappop(self._alarms)[1])
        return names

    def note_work(self, robot: str) -> None:
        """Or that it has left the fleet."""
        self._idle_since.pop(robot, None)

    def is_due(self, robot: str, now: float) -> bool:
        """For a robot that has no work. In an alarm every robot parks, and does so again if it has had to make way."""
        after = self.scenario.robot_types[self.state.robots[robot].type].park_after
        if after is not None and robot not in self._idle_since:
            self._idle_since[robot] = now
            heapq.heappush(self._alarms, (round(now + after, 6), robot))
        rested = after is not None and now >= round(self._idle_since[robot] + after, 6)
        return self._has_places and (rested or self.state.alarm) and self.trips[robot] <= MOST_TRIPS
