"""One adapter on a thread of its own, where its exceptions, hangs and invalid reports can do no harm."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import replace
from typing import get_args

from pydantic import ValidationError

from orchestrator.model.adapter import Adapter, AdapterContext, Report, Telemetry, Traffic
from orchestrator.model.commands import Command, Done, Failed, Stop
from orchestrator.model.events import RobotFailed, RobotMoved, RobotRecovered
from orchestrator.model.fleet import Robot
from orchestrator.registry import PluginError

from .wiring import Wiring
from .worker import Worker

LONGEST_REASON = 1000


def describe(error: BaseException) -> str:
    if isinstance(error, ValidationError):
        faults = ((".".join(map(str, fault["loc"])), fault["msg"]) for fault in error.errors())
        return "; ".join(f"{place}: {cause}" if place else cause for place, cause in faults)
    return str(error) if isinstance(error, ValueError | PluginError) else f"{type(error).__name__}: {error}"


class Link:
    """Makes every call to one adapter on a worker thread, and checks its reports.

    The public methods return at once. It is also the adapter's `Clock`.
    """

    def __init__(self, name: str, wiring: Wiring) -> None:
        self.name = name
        self.lookahead = 0
        self.hung = False
        self._wiring = wiring
        self._worker = Worker(f"adapter {name}")
        self._adapter: Adapter | None = None
        self._robots: set[str] = set()  # those that it may report on
        self._attached: set[str] = set()
        self._closing = threading.Event()
        self._closed = False
        self._began: float | None = None  # when the call under way did

    def attach(self, robot: Robot) -> Future[None]:
        self._robots.add(robot.name)
        return self._worker.submit(lambda: self._call(lambda: self._ready_for(robot)))

    def detach(self, robot: str) -> None:
        self._robots.discard(robot)
        self._later(lambda: self._detach(robot))

    def send(self, robot: Robot, command: Command) -> None:
        self._later(lambda: self._send(robot, command))

    def pause(self, robot: str, paused: bool) -> None:
        self._later(lambda: self._tell("pause", robot, paused))

    def placed(self, robot: str, region: str) -> None:
        self._later(lambda: self._tell("placed", robot, region))

    def close(self) -> Future[None]:
        """Commands that are queued still go out first, as long as this daemon is in charge."""
        self._closing.set()
        return self._worker.submit(self._close)

    def abandon(self) -> None:
        """Should it ever come back from a hang, it is only closed."""
        self._closed = True

    def check_for_hang(self) -> None:
        began, limit = self._began, self._wiring.settings.plugin_timeout
        hung = began is not None and time.monotonic() - began > limit
        if hung and not self.hung:
            self._fault(f"a call has not returned after {limit:g} s")
        self.hung = hung

    def now(self) -> float:
        return self._wiring.clock.now()

    def call_later(self, seconds: float, callback: Callable[[], None]) -> None:
        self._later(callback, seconds / self._wiring.clock.speed)

    def _later(self, call: Callable[[], object], delay: float = 0.0) -> None:
        def contained() -> None:
            try:
                self._call(call)
            except BaseException as error:
                self._fault(describe(error), error)

        self._worker.submit(contained, delay)

    def _call(self, call: Callable[[], object]) -> None:
        # Timers wait for the lease too: an adapter that resends on one would command another daemon's robot.
        while not self._wiring.store.in_charge:
            if self._closing.wait(0.05):
                return
        if self._closed:
            return
        self._began = time.monotonic()
        try:
            call()
        finally:
            self._began = None

    def _ready_for(self, robot: Robot) -> Adapter:
        """What failed earlier is tried again."""
        if self._adapter is None:
            self._adapter = self._start()
        if robot.name not in self._attached:
            self._adapter.attach(robot)
            self._attached.add(robot.name)
        return self._adapter

    def _start(self) -> Adapter:
        scenario = self._wiring.scenario
        settings = scenario.adapters.get(self.name, {})
        series = f"{round(self._wiring.clock.origin * 1000):x}"
        context = AdapterContext(
            scenario, settings, self, self._report, self._observe, self._count, self._latency, series
        )
        adapter = self._wiring.registry.adapter(self.name)(context)
        for kind in get_args(Traffic):
            self._wiring.metrics.messages.labels(self.name, kind)
        self._wiring.metrics.latency.labels(self.name)
        lookahead = getattr(adapter, "lookahead", 0)
        if isinstance(lookahead, int) and lookahead >= 0:
            self.lookahead = lookahead
        else:
            self._fault(f"its lookahead is {lookahead!r}, which is not a number of lanes")
        return adapter

    def _send(self, robot: Robot, command: Command) -> None:
        try:
            self._ready_for(robot).send(command)
        except BaseException as error:
            if not isinstance(command, Stop):
                self._report(Failed(robot.name, command.id, f"adapter {self.name}: {describe(error)}"))
            raise

    def _tell(self, optional_method: str, robot: str, news: object) -> None:
        if robot in self._attached and callable(method := getattr(self._adapter, optional_method, None)):
            method(robot, news)

    def _detach(self, robot: str) -> None:
        if self._adapter and robot in self._attached:
            self._attached.remove(robot)
            self._adapter.detach(robot)

    def _close(self) -> None:
        self._closed = True
        self._worker.stop()
        try:
            if self._adapter:
                self._adapter.close()
        except BaseException as error:
            self._fault(describe(error), error)

    def _report(self, report: Report) -> None:
        if not self._is_valid(report):
            self._fault(f"invalid report: {report!r:.200}")
        elif report.robot in self._robots and not self._closed:
            self._wiring.inbox.put(_legible(report))
        elif report.robot not in self._attached:  # otherwise it has only just left
            self._fault(f"a report on a robot that is not its own: {report!r:.200}")

    def _is_valid(self, report: object) -> bool:
        if not (isinstance(report, Report) and isinstance(report.robot, str)):
            return False
        if isinstance(report, Done | Failed) and not isinstance(report.command, int):
            return False
        if isinstance(report, RobotMoved | RobotRecovered):
            return isinstance(report.at, str) and report.at in self._wiring.scenario.site.regions
        return not isinstance(report, Failed | RobotFailed) or isinstance(report.reason, str | None)

    def _observe(self, telemetry: Telemetry) -> None:
        if not _is_telemetry(telemetry):
            self._fault(f"invalid telemetry: {telemetry!r:.200}")
        elif telemetry.robot in self._robots and not self._closed:
            self._wiring.publisher.telemetry[telemetry.robot] = telemetry

    def _count(self, kind: Traffic) -> None:
        if kind in get_args(Traffic):
            self._wiring.metrics.messages.labels(self.name, kind).inc()
        else:
            self._fault(f"invalid kind of message: {kind!r:.200}")

    def _latency(self, seconds: float) -> None:
        if _is_number(seconds) and seconds >= 0:
            self._wiring.metrics.latency.labels(self.name).observe(seconds)
        else:
            self._fault(f"invalid latency: {seconds!r:.200}")

    def _fault(self, cause: str, error: BaseException | None = None) -> None:
        self._wiring.metrics.fault("adapter", self.name, cause, error)


def _legible(report: Report) -> Report:
    """A reason may be a robot's own words, and it goes into the trace."""
    if isinstance(report, Failed | RobotFailed) and report.reason:
        return replace(report, reason="".join(c if c.isprintable() else " " for c in report.reason[:LONGEST_REASON]))
    return report


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and math.isfinite(value)


def _is_telemetry(value: object) -> bool:
    return (
        isinstance(value, Telemetry)
        and isinstance(value.robot, str)
        and isinstance(value.online, bool)
        and (value.map is None or (isinstance(value.map, str) and value.map.isprintable()))
        and all(number is None or _is_number(number) for number in (value.x, value.y, value.theta, value.battery))
    )
