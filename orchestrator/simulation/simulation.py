"""The engine in virtual time, from a scenario's first task to the moment when nothing more can happen."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Mapping
from datetime import datetime
from functools import partial
from itertools import count
from typing import Any

from orchestrator.execution.changes import Changes
from orchestrator.execution.engine import Engine
from orchestrator.execution.schedules import Schedules
from orchestrator.model.adapter import Adapter, AdapterContext
from orchestrator.model.commands import Done, Failed
from orchestrator.model.events import Event, Line
from orchestrator.model.scenario import Scenario
from orchestrator.planning.planner import Planner

_ROUNDING = 1e-6  # the clock may wake so much before the time that it was given


class VirtualClock:
    """A clock that jumps to the next scheduled call."""

    def __init__(self) -> None:
        self._now = 0.0
        self._calls: list[tuple[float, int, Callable[[], None]]] = []
        self._order = count()

    def now(self) -> float:
        return self._now

    def call_later(self, seconds: float, callback: Callable[[], None]) -> None:
        # Rounded as the trace is, so that what is simultaneous there is taken in together.
        heapq.heappush(self._calls, (round(self._now + seconds, 6), next(self._order), callback))

    def advance(self, alarm: float | None) -> bool:
        """Go on to the next call or the alarm, and make every call that is due then. False if there is neither."""
        times = [time for time in (alarm, self._calls[0][0] if self._calls else None) if time is not None]
        self._now = max(self._now, min(times, default=0.0))
        while self._calls and self._calls[0][0] <= self._now:
            heapq.heappop(self._calls)[2]()
        return bool(times)


class Simulation:
    """An engine, a planner and one adapter on a virtual clock. That adapter drives every robot."""

    def __init__(
        self,
        scenario: Scenario,
        planner: Planner,
        adapter: Callable[[AdapterContext], Adapter],
        settings: Mapping[str, Any],
    ) -> None:
        self.planner, self.clock = planner, VirtualClock()
        self.lines: list[Line] = []
        self.faults: list[tuple[str, str]] = []  # of plugins
        self.ended: set[str] = set()
        self.on_changes: Callable[[Changes], None] = lambda _: None
        # Jitter is no fault of the robots, so the timeouts allow for it.
        leniency = max(1.0, (1 + float(settings.get("jitter", 0.0))) / 2)
        self.engine = Engine(scenario, history=self.ended, patience=leniency)
        self.engine.spend_on_routes(planner.budget)
        self.adapter = adapter(AdapterContext(scenario, settings, self.clock, self.handle))
        self._attached: set[str] = set()
        for entry in scenario.script:
            self.clock.call_later(entry.t, partial(self.handle, entry.event))

    def handle(self, item: Event | Done | Failed) -> None:
        self.engine.handle(self.clock.now(), item)

    def play_schedules(self, until: float, start: datetime) -> Schedules:
        """Have the occurrences up to this time submitted. `start` is where the calendar stands at t = 0."""
        origin = start.timestamp()
        schedules = Schedules(self.engine.scenario.schedules, {}, 0.0, origin)

        def submit_due() -> None:
            now = self.clock.now()
            for task in schedules.due(now + _ROUNDING, origin + now + _ROUNDING, self.engine.state.tasks):
                self.handle(task)
            if now + (wait := schedules.seconds_to_next(now, origin + now)) <= until + _ROUNDING:
                # After all else at that instant, so that an occurrence which ends just then is not open.
                self.clock.call_later(wait, partial(self.clock.call_later, 0.0, submit_due))

        self.clock.call_later(0.0, submit_due)
        return schedules

    def run(self) -> list[Line]:
        self.clock.advance(0.0)
        self.step()
        while self.clock.advance(self.engine.wake_at):
            self.step()
        self.adapter.close()
        return self.lines

    def step(self) -> None:
        engine, now = self.engine, self.clock.now()
        self._plan(now)
        engine.dispatch(now)
        while self._plan(now):
            engine.dispatch(now)
        self.act(engine.drain())

    def act(self, changes: Changes) -> None:
        self.lines += changes.lines
        self.ended.update(name for name, task in changes.tasks.items() if task.state.ended)
        for name in {line["robot"] for line in changes.lines if line["event"] == "robot_left"} & self._attached:
            self._attached.remove(name)
            self.adapter.detach(name)
        for robot in changes.robots.values():
            if robot and robot.name not in self._attached:
                self._attached.add(robot.name)
                self.adapter.attach(robot)
        for command in changes.commands:
            if command.robot in self._attached:
                self.adapter.send(command)
        self.on_changes(changes)

    def _plan(self, now: float) -> bool:
        planned = False
        while request := self.engine.plan_request(now):
            outcome = self.planner.decide(request)
            self.faults += outcome.faults
            self.engine.adopt(now, outcome)
            planned = True
        return planned
