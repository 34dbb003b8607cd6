"""A stand-in for the daemon: it calls one adapter as the daemon does, on the test's thread, and keeps its reports."""

from __future__ import annotations

import heapq
import secrets
import threading
import time
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from itertools import count
from typing import Any, Literal, Self, TypeVar

from orchestrator.model.adapter import Adapter, AdapterContext, Report, Telemetry
from orchestrator.model.commands import Command, Done, Drive, Failed, Perform, Stop
from orchestrator.model.events import RobotMoved, RobotRecovered

from .rig import Rig

_Command = TypeVar("_Command", bound=Command)
_Report = TypeVar("_Report", bound=Report)

_GLANCE = 0.01  # wall seconds between looks at a condition that no report announces


class _Clock:
    """An adapter's clock, at a multiple of real time. Its callbacks run only when the test calls `turn`."""

    def __init__(self, speed: float, origin: float) -> None:
        self._speed, self._origin = speed, origin
        self._timers: list[tuple[float, int, Callable[[], None]]] = []
        self._order = count()
        self._changed = threading.Condition()

    def now(self) -> float:
        return (time.monotonic() - self._origin) * self._speed

    def call_later(self, seconds: float, callback: Callable[[], None]) -> None:
        with self._changed:
            heapq.heappush(self._timers, (self.now() + seconds, next(self._order), callback))
            self._changed.notify()

    def turn(self) -> None:
        """Run one callback, or wait a moment for one."""
        with self._changed:
            wait = (self._timers[0][0] - self.now()) / self._speed if self._timers else _GLANCE
            if wait > 0:
                self._changed.wait(min(wait, _GLANCE))
                return
            callback = heapq.heappop(self._timers)[2]
        callback()


class Bench:
    """A test bench for one adapter: it sends commands as the daemon would, and records what comes back.

    Use it as a context manager. The adapter's timers run only while a test waits, in `until`, `expect` or `done`.
    """

    def __init__(self, rig: Rig) -> None:
        self.rig = rig
        self.reports: list[Report] = []  # since the last restart
        self.telemetry: dict[str, Telemetry] = {}
        self.traffic: Counter[str] = Counter()
        self.latencies: list[float] = []
        self._origin = time.monotonic()
        self._series = secrets.token_hex(3)
        self._ids = count(1)
        self._sent: set[tuple[str, int]] = set()

    def __enter__(self) -> Self:
        self._start({})
        return self

    def __exit__(self, *_: object) -> None:
        self.adapter.close()

    def restart(self, **stored: dict[str, Any]) -> None:
        """Start a new adapter, as a new daemon would. `r1={"at": "b"}` changes what was stored of a robot."""
        self.adapter.close()
        self.reports = []
        self._start(stored)

    def drive(self, robot: str, origin: str, destination: str) -> Drive:
        return self.send(Drive(next(self._ids), robot, origin, destination))

    def perform(self, robot: str, region: str, seconds: float = 1.0, run: str | None = None) -> Perform:
        number = next(self._ids)
        return self.send(Perform(number, robot, run or f"run{number}", "scan", "scan", None, region, seconds))

    def handle_load(self, robot: str, stage: Literal["load", "unload"], region: str, seconds: float = 1.0) -> Perform:
        """One end of the robot's delivery. It is a `scan` without an object, so that every rig's robots can do it."""
        run = f"delivery-{robot}"
        return self.send(Perform(next(self._ids), robot, run, "scan", "scan", None, region, seconds, stage))

    def stop(self, robot: str) -> Stop:
        return self.send(Stop(next(self._ids), robot))

    def send(self, command: _Command) -> _Command:
        self._sent.add((command.robot, command.id))
        self.adapter.send(command)
        return command

    def until(self, condition: Callable[[], object], what: str = "a condition") -> None:
        deadline = time.monotonic() + self.rig.timeout
        while not condition():
            assert time.monotonic() < deadline, f"waited in vain for {what}; the adapter reported {self.reports}"
            self._clock.turn()
        for report in list(self.reports):
            self._check(report)

    def expect(self, kind: type[_Report], robot: str) -> _Report:
        """Wait for a report of this kind on this robot, and give the latest."""

        def matching() -> list[_Report]:
            return [report for report in self.reports if isinstance(report, kind) and report.robot == robot]

        self.until(matching, f"{kind.__name__} of {robot}")
        return matching()[-1]

    def done(self, *commands: Drive | Perform) -> None:
        """Wait until each has been reported done."""
        wanted = [Done(command.robot, command.id) for command in commands]
        self.until(lambda: all(report in self.reports for report in wanted), f"{wanted}")

    def _start(self, stored: dict[str, dict[str, Any]]) -> None:
        scenario = self.rig.scenario
        robots = [replace(robot, **stored.get(name, {})) for name, robot in scenario.robots.items()]
        self._clock = _Clock(self.rig.speed, self._origin)
        context = AdapterContext(
            scenario,
            scenario.adapters.get(robots[0].adapter, {}),
            self._clock,
            report=self.reports.append,
            observe=lambda telemetry: self.telemetry.update({telemetry.robot: telemetry}),
            count=lambda kind: self.traffic.update([kind]),
            latency=self.latencies.append,
            series=self._series,
        )
        self.adapter: Adapter = self.rig.factory(context)
        for robot in robots:
            self.adapter.attach(robot)
        for command in sorted((each for robot in robots for each in robot.commands), key=lambda each: each.id):
            self.send(command)

    def _check(self, report: object) -> None:
        assert isinstance(report, Report), f"{report!r} is not a report"
        assert report.robot in self.rig.scenario.robots, f"{report} names no robot of the adapter's"
        if isinstance(report, Done | Failed):
            assert (report.robot, report.command) in self._sent, f"{report} answers no command"
        if isinstance(report, RobotMoved | RobotRecovered):
            assert report.at in self.rig.scenario.site.regions, f"{report} names no region"
