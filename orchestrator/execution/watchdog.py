"""Notices robots that fall well behind, or never answer."""

from __future__ import annotations

import heapq
from collections.abc import Iterator

from orchestrator.model.fleet import Robot
from orchestrator.model.scenario import Scenario
from orchestrator.state.state import State

LAGGING = 2.0, 30.0
"""A robot loses its queued work once a command has taken this many times its estimate, plus these seconds."""

SILENT = 10.0, 300.0
"""And it counts as failed after this."""


class Watchdog:
    """A timeout for the command that each robot has under way."""

    def __init__(self, scenario: Scenario, state: State, leniency: float) -> None:
        self.scenario, self.state, self.leniency = scenario, state, leniency
        self._alarms: list[tuple[float, str, int]] = []  # (when, robot, command)
        self._watching: dict[str, float] = {}  # robot: its alarm that counts

    def watch(self, robot: Robot, since: float) -> None:
        factor, margin = SILENT if robot.lagging else LAGGING
        command = robot.commands[0]
        seconds = self.scenario.command_seconds(command, robot.type)
        self._watching[robot.name] = when = since + (factor * seconds + margin) * self.leniency
        heapq.heappush(self._alarms, (when, robot.name, command.id))

    @property
    def next_alarm(self) -> float | None:
        while self._alarms and not self._counts(*self._alarms[0]):
            heapq.heappop(self._alarms)
        return self._alarms[0][0] if self._alarms else None

    def overdue(self, now: float) -> Iterator[Robot]:
        while (when := self.next_alarm) is not None and when <= now:
            yield self.state.robots[heapq.heappop(self._alarms)[1]]

    def forget(self, robot: str) -> None:
        self._watching.pop(robot, None)

    def _counts(self, when: float, name: str, command: int) -> bool:
        robot = self.state.robots.get(name)
        if robot is None or robot.paused or self._watching.get(name) != when:
            return False
        return bool(robot.commands) and robot.commands[0].id == command
