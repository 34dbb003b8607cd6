"""The protocol between the daemon and the code that talks to one kind of robot."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Any, Literal, Protocol

from .commands import Command, Done, Failed
from .events import RobotFailed, RobotMoved, RobotPaused, RobotRecovered, RobotUnpaused
from .fleet import Robot
from .scenario import Scenario

Report = Done | Failed | RobotFailed | RobotRecovered | RobotMoved | RobotPaused | RobotUnpaused


class Clock(Protocol):
    """An adapter's source of time and timers, in the trace's seconds.

    It is virtual in `simulate`, and runs faster under `--speed`.
    """

    def now(self) -> float: ...

    def call_later(self, seconds: float, callback: Callable[[], None]) -> None:
        """Call back on the thread that calls the adapter. In the daemon any thread may ask for it.

        Callbacks wait while another daemon may be in charge, so command a robot only from one, or from `send`.
        """


@dataclass(frozen=True)
class Telemetry:
    """What a robot says of itself. It is shown to people, and no decision rests on it."""

    robot: str
    online: bool = True
    x: float | None = None
    y: float | None = None
    theta: float | None = None
    map: str | None = None
    battery: float | None = None  # per cent


Traffic = Literal["received", "sent", "resent", "malformed"]


def _unheeded(_: object) -> None:
    """The default callback: outside the daemon there is nothing to collect telemetry or metrics."""


@dataclass(frozen=True)
class AdapterContext:
    """What an adapter is made with: its settings, a clock, and callbacks to the daemon, which any thread may call."""

    scenario: Scenario
    settings: Mapping[str, Any]  # this adapter's entry under `adapters`
    clock: Clock
    report: Callable[[Report], None]
    observe: Callable[[Telemetry], None] = _unheeded
    count: Callable[[Traffic], None] = _unheeded  # one message, for the metrics
    latency: Callable[[float], None] = _unheeded  # seconds from sending a command until the robot confirmed it
    # Letters and digits that stand for the database. Command ids are unique only within it, and robots outlive it.
    series: str = ""


class Adapter(Protocol):
    """A plugin that passes commands to one kind of robot, and reports what they do.

    Its methods are called from one thread, and must return at once.

    An adapter whose robots should not stop in every region sets the attribute `lookahead`: how many lanes it may be
    handed beyond the one under way. A lane that has been handed over is never taken back, except by `Stop`.

    One whose robots can halt where they are has a method `pause(robot: str, paused: bool)`. It is called when an
    operator pauses or unpauses a robot.

    One that needs to know where an operator has put a robot has a method `placed(robot: str, region: str)`.
    """

    def attach(self, robot: Robot) -> None:
        """Take charge of a robot, before any command for it: at each start of the daemon, and when it joins."""

    def detach(self, robot: str) -> None:
        """The robot has left the fleet."""

    def send(self, command: Command) -> None:
        """Begin a command, and report when it is done. One that has been seen before must not be done twice."""

    def close(self) -> None:
        """The daemon is stopping, or another has taken over: send nothing more to any robot."""


class Emulator(Protocol):
    """Robots at the far end of an adapter. Both methods raise `ValueError` for a scenario that they cannot play."""

    def play(self, scenario: Scenario, speed: float, seed: int, ready: Callable[[int], None]) -> None:
        """Be the scenario's robots of that adapter until interrupted. `ready` gets their number once all are up."""

    def stage(self, scenario: Scenario, speed: float) -> AbstractContextManager[Scenario]:
        """Start every robot in the background, with whatever they need, and give the scenario that commands them."""
