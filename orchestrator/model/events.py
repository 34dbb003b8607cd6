"""Outside events: what operators, scripts and robots tell the engine. `kind` is the trace's name for each."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, ClassVar

Line = dict[str, Any]
"""One line of the trace."""

_TRACE_KEYS = {"origin": "from", "destination": "to", "values": "with"}


@dataclass(frozen=True)
class Event:
    kind: ClassVar[str]

    def line(self) -> Line:
        """The event in the trace's own form, without `t`."""
        given = {_TRACE_KEYS.get(f.name, f.name): getattr(self, f.name) for f in fields(self)}
        return {"event": self.kind} | {key: value for key, value in given.items() if value not in (None, {})}


@dataclass(frozen=True)
class Submitted(Event):
    kind = "submitted"
    task: str
    formula: str
    priority: float = 1.0
    deadline: float | None = None  # seconds from submission


@dataclass(frozen=True)
class Cancelled(Event):
    kind = "cancelled"
    task: str


@dataclass(frozen=True)
class RobotFailed(Event):
    kind = "robot_failed"
    robot: str
    reason: str | None = None


@dataclass(frozen=True)
class RobotRecovered(Event):
    kind = "robot_recovered"
    robot: str
    at: str


@dataclass(frozen=True)
class RobotMoved(Event):
    kind = "robot_moved"
    robot: str
    at: str


@dataclass(frozen=True)
class RobotPaused(Event):
    kind = "robot_paused"
    robot: str


@dataclass(frozen=True)
class RobotUnpaused(Event):
    kind = "robot_unpaused"
    robot: str


@dataclass(frozen=True)
class RobotJoined(Event):
    kind = "robot_joined"
    robot: str
    type: str
    at: str
    adapter: str = "simulator"
    options: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class RobotLeft(Event):
    kind = "robot_left"
    robot: str


@dataclass(frozen=True)
class ObjectAppeared(Event):
    kind = "object_appeared"
    object: str
    type: str
    at: str
    values: Mapping[str, str] = field(default_factory=dict)  # for the placeholders of the templates that it triggers


@dataclass(frozen=True)
class ObjectMoved(Event):
    kind = "object_moved"
    object: str
    at: str


@dataclass(frozen=True)
class ObjectRemoved(Event):
    kind = "object_removed"
    object: str


@dataclass(frozen=True)
class LaneClosed(Event):
    kind = "lane_closed"
    origin: str
    destination: str


@dataclass(frozen=True)
class LaneOpened(Event):
    kind = "lane_opened"
    origin: str
    destination: str
