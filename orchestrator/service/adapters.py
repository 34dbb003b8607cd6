"""The fleet's adapters: which robot is attached to which, and how a committed command reaches its robot."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from concurrent.futures import Future, wait
from functools import partial

from orchestrator.model.commands import Command, Stop
from orchestrator.model.fleet import Robot
from orchestrator.registry import PluginError

from .errors import CannotServe, Invalid, NotReady
from .link import Link, describe
from .wiring import Wiring

PATIENCE = 5.0
"""Seconds that the control loop waits for an adapter to start, to take a robot or to close."""


class Adapters:
    """Attaches robots to their adapters, and sends each command to the right one. Only the control loop calls it."""

    def __init__(self, wiring: Wiring) -> None:
        self._wiring = wiring
        self._links: dict[str, Link] = {}
        self._robots: dict[str, Robot] = {}
        self.lookahead: dict[str, int] = {}

    def open(self, robots: Mapping[str, Robot]) -> None:
        """Attach exactly these robots. An adapter that objects to what the scenario file says stops the daemon."""
        for name in self._robots.keys() - robots.keys():
            self._detach(name)
        attaching = {name: self._attach(robot) for name, robot in robots.items() if name not in self._robots}
        done = wait(attaching.values(), PATIENCE).done
        for name, attached in attaching.items():
            error = attached.exception() if attached in done else None
            if isinstance(error, ValueError | PluginError) and name in self._wiring.scenario.robots:
                raise CannotServe(_objection(robots[name], error))
            attached.add_done_callback(partial(self._note, robots[name]))
        self.check()

    def try_out(self, robot: Robot) -> None:
        """Attach a robot that asks to join, or refuse it."""
        try:
            self._wiring.registry.adapter(robot.adapter)
        except PluginError as unknown:
            raise Invalid(str(unknown)) from None
        hung = robot.adapter in self._links and self._links[robot.adapter].hung
        attached = self._attach(robot)
        answered = bool(wait([attached], 0 if hung else PATIENCE).done)
        if answered and not attached.exception():
            self.check()
            return
        self._detach(robot.name)
        if answered and (error := attached.exception()):
            if not isinstance(error, ValueError):
                self._note(robot, attached)
            raise Invalid(_objection(robot, error))
        raise NotReady(f"the adapter {robot.adapter} does not answer")

    def act(self, commands: Iterable[Command], robots: Mapping[str, Robot | None], left: Collection[str]) -> None:
        """Carry out a commit. A robot may have left and joined again in it."""
        commands = list(commands)
        for command in commands:
            if isinstance(command, Stop) and command.robot in left:
                self._send(command)
        for name in left:
            self._detach(name)
        for name, robot in robots.items():
            if robot and name not in self._robots:
                self._attach(robot).add_done_callback(partial(self._note, robot))
            elif robot:
                self._robots[name] = robot
        for command in commands:
            if not (isinstance(command, Stop) and command.robot in left):
                self._send(command)

    def pause(self, name: str, paused: bool) -> None:
        if robot := self._robots.get(name):
            self._links[robot.adapter].pause(name, paused)

    def placed(self, name: str, region: str) -> None:
        if robot := self._robots.get(name):
            self._links[robot.adapter].placed(name, region)

    def has(self, robot: str) -> bool:
        return robot in self._robots

    def withdraw(self, robot: str) -> None:
        """It was tried out, and has not joined after all."""
        self._detach(robot)

    def check(self) -> None:
        for name, link in self._links.items():
            link.check_for_hang()
            self.lookahead[name] = link.lookahead

    def close(self) -> None:
        wait([link.close() for link in self._links.values()], PATIENCE)
        for link in self._links.values():
            link.abandon()
        self._links.clear()
        self._robots.clear()
        self._wiring.publisher.telemetry.clear()

    def _attach(self, robot: Robot) -> Future[None]:
        if robot.adapter not in self._links:
            self._links[robot.adapter] = Link(robot.adapter, self._wiring)
        self._robots[robot.name] = robot
        return self._links[robot.adapter].attach(robot)

    def _detach(self, name: str) -> None:
        if robot := self._robots.pop(name, None):
            self._links[robot.adapter].detach(name)
            self._wiring.publisher.telemetry.pop(name, None)

    def _send(self, command: Command) -> None:
        if robot := self._robots.get(command.robot):
            self._links[robot.adapter].send(robot, command)

    def _note(self, robot: Robot, attached: Future[None]) -> None:
        if error := attached.exception():
            self._wiring.metrics.fault("adapter", robot.adapter, _objection(robot, error), error)


def _objection(robot: Robot, error: BaseException) -> str:
    return f"the adapter {robot.adapter} cannot take robot {robot.name}: {describe(error)}"
