"""The protocol between the daemon and the code that talks to one kind of robot."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Protocol

from .commands import Command, Done, Failed
from .events import RobotFailed, RobotMoved, RobotRecovered
from .fleet import Robot
from .scenario import Scenario

Report = Done | Failed | RobotFailed | RobotRecovered | RobotMoved


class Clock(Protocol):
    """The trace's time, in seconds. It is virtual in `simulate`, and runs faster under `--speed`."""

    def now(self) -> float: ...

    def call_later(self, seconds: float, callback: Callable[[], None]) -> None:
        """Call back on the thread that calls the adapter."""


@dataclass(frozen=True)
class AdapterContext:
    scenario: Scenario
    settings: Mapping[str, Any]  # this adapter's entry under `adapters`
    clock: Clock
    report: Callable[[Report], None]  # may be called from any thread


class Adapter(Protocol):
    """Its methods are called from one thread, and must return at once."""

    def attach(self, robot: Robot) -> None:
        """Take charge of a robot, before any command for it: at each start of the daemon, and when it joins."""

    def detach(self, robot: str) -> None:
        """The robot has left the fleet."""

    def send(self, command: Command) -> None:
        """Begin a command, and report when it is done. One that has been seen before must not be done twice."""

    def close(self) -> None:
        """The daemon is stopping, or is no longer in charge: send nothing more to any robot."""
