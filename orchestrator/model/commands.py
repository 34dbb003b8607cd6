"""What the engine tells a robot, and what the robot answers.

A command's `id` is never reused. After a restart the unanswered commands are sent again, with the same ids.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Drive:
    """Drive one lane, and report `Done` on arrival."""

    id: int
    robot: str
    origin: str
    destination: str


@dataclass(frozen=True)
class Perform:
    """Do `action` at `region`, as one member of a run's team. `seconds` is the estimate of how long it takes."""

    id: int
    robot: str
    run: str
    behavior: str
    action: str
    object: str | None
    region: str
    seconds: float
    stage: Literal["load", "unload"] | None = None  # of a behaviour with `unload`, which has these two actions


@dataclass(frozen=True)
class Stop:
    """Give up every unanswered command. It needs no answer."""

    id: int
    robot: str


Command = Drive | Perform | Stop


@dataclass(frozen=True)
class Done:
    """The robot has carried out this command. Repeated and stale reports are harmless."""

    robot: str
    command: int


@dataclass(frozen=True)
class Failed:
    """The robot could not carry out this command."""

    robot: str
    command: int
    reason: str
