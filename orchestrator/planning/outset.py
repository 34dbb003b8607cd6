"""Where each robot and object is before anything is booked. Every draft of a problem begins with a copy of it."""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np

from orchestrator.model.fleet import Run
from orchestrator.model.scenario import Scenario
from orchestrator.routing.ban_state import Gate
from orchestrator.state.state import State


class Outset:
    """The places of robots and objects once all commands are carried out, and when that is expected."""

    def __init__(self, scenario: Scenario, state: State, now: float, regions: Mapping[str, int]) -> None:
        """`regions` has each region's number."""
        self.types = {name: one.type for group in (state.robots, state.objects) for name, one in group.items()}
        self.place = {name: one.at for group in (state.robots, state.objects) for name, one in group.items()}
        self.ready = {name: now if robot.since < now else robot.since for name, robot in state.robots.items()}
        busy = [robot for robot in state.robots.values() if robot.commands or robot.lagging]
        for robot in busy:
            self.place[robot.name] = (robot.heading or (robot.at,))[-1]
            self.ready[robot.name] = scenario.free_from(robot, now)
        for name in state.delays.keys() & self.ready.keys():
            self.ready[name] += state.delays[name]
        self.engaged: dict[str, str] = {}  # who: the run under way that has it
        self.laden = state.loads()
        for run in state.runs.values():
            self._enter(run, state)
        self.arrived = dict.fromkeys(state.robots, Gate(now))
        self.arrived |= {robot.name: Gate(self.ready[robot.name]) for robot in busy if robot.driving}
        # The same for robots as arrays. One that cannot be had is free at infinity.
        out = {*self.engaged, *self.laden, *(name for name, one in state.robots.items() if one.failed or one.paused)}
        self.position = np.array([regions[self.place[name]] for name in state.robots], dtype=np.intp)
        self.free = np.array([math.inf if name in out else time for name, time in self.ready.items()], dtype=float)

    def _enter(self, run: Run, state: State) -> None:
        item = run.act.object
        for robot in () if run.team else run.carriers:
            if item and state.robots[robot].driving:
                self.place[item] = self.place[robot]
        regrouped = max([self.ready[robot] for robot in run.team], default=0.0)
        for robot in run.team:
            self.ready[robot], self.engaged[robot] = regrouped, run.id
            if item:
                self.engaged[item], self.place[item] = run.id, self.place[robot]
