"""Outside events: what operators, scripts and robots tell the engine. `kind` is the trace's name for each."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, ClassVar

Line = dict[str, Any]
"""One line of the trace."""

_TRACE_KEYS = {"origin": "from", "destination": "to", "values": "with", "successor": "as"}


@dataclass(frozen=True)
class Event:
    """Something that happens outside the engine and that the engine is told of."""

    kind: ClassVar[str]

    def line(self) -> Line:
        """The event in the trace's own form, without `t`."""
        given = {_TRACE_KEYS.get(f.name, f.name): getattr(self, f.name) for f in fields(self)}
        return {"event": self.kind} | {key: value for key, value in given.items() if value not in (None, {})}


@dataclass(frozen=True)
class Submitted(Event):
    """A task is handed in, under a name of its own."""

    kind = "submitted"
    task: str
    formula: str
    priority: float = 1.0
    deadline: float | None = None  # seconds from submission
    robots: tuple[str, ...] = ()  # the robots and robot types whose work counts for it. Empty: all
    same_robot: bool = False  # one robot is in all its runs, and in each presence of a type
    not_before: float | None = None  # seconds from submission for which it waits
    preempt: bool = False  # it goes before every task of lower priority, and may interrupt their runs
    objects: tuple[ObjectAppeared, ...] = ()  # they appear with it, or not at all

    def line(self) -> Line:
        """Its objects have lines of their own, and a field that is not set is left out."""
        line = super().line() | {"robots": list(self.robots), "objects": None}
        optional = ("robots", "same_robot", "not_before", "preempt", "objects")
        return {key: value for key, value in line.items() if value or key not in optional}


@dataclass(frozen=True)
class Cancelled(Event):
    """A task is withdrawn before it has ended."""

    kind = "cancelled"
    task: str


@dataclass(frozen=True)
class Changed(Event):
    """A live task gets another priority, deadline or `preempt`. A field that is None stays as it is."""

    kind = "changed"
    task: str
    priority: float | None = None
    deadline: float | None = None  # seconds from submission. Infinite: it has none any more
    preempt: bool | None = None

    def line(self) -> Line:
        return super().line() | ({"deadline": None} if self.deadline == math.inf else {})


@dataclass(frozen=True)
class Retried(Event):
    """An action that has failed for good is tried again. A task that is broken is cancelled, and submitted anew."""

    kind = "retried"
    task: str
    successor: str | None = None  # the name of that new task. None: the engine chooses one


@dataclass(frozen=True)
class Confirmed(Event):
    """A person confirms the action that this robot's team is at."""

    kind = "confirmed"
    robot: str


@dataclass(frozen=True)
class RobotUnloaded(Event):
    """A person has taken the load off a robot and its team. It now lies in the region `at`."""

    kind = "robot_unloaded"
    robot: str
    at: str


@dataclass(frozen=True)
class RobotFailed(Event):
    """A robot is out of service until it recovers."""

    kind = "robot_failed"
    robot: str
    reason: str | None = None


@dataclass(frozen=True)
class RobotRecovered(Event):
    """A failed robot is back in service, in the region `at`."""

    kind = "robot_recovered"
    robot: str
    at: str


@dataclass(frozen=True)
class RobotMoved(Event):
    """A robot turns out to be in the region `at`, to which the engine did not drive it."""

    kind = "robot_moved"
    robot: str
    at: str


@dataclass(frozen=True)
class RobotPaused(Event):
    """A robot is told to stand still until it is unpaused."""

    kind = "robot_paused"
    robot: str


@dataclass(frozen=True)
class RobotUnpaused(Event):
    """A paused robot may go on."""

    kind = "robot_unpaused"
    robot: str


@dataclass(frozen=True)
class RobotJoined(Event):
    """A new robot enters the fleet, in the region `at`."""

    kind = "robot_joined"
    robot: str
    type: str
    at: str
    adapter: str = "simulator"
    options: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class RobotLeft(Event):
    """A robot is taken out of the fleet."""

    kind = "robot_left"
    robot: str


@dataclass(frozen=True)
class ObjectAppeared(Event):
    """A new object is in the region `at`. It triggers the templates for its type."""

    kind = "object_appeared"
    object: str
    type: str
    at: str
    values: Mapping[str, str] = field(default_factory=dict)  # for the placeholders of the templates that it triggers


@dataclass(frozen=True)
class ObjectMoved(Event):
    """Something other than the fleet has put an object in the region `at`."""

    kind = "object_moved"
    object: str
    at: str


@dataclass(frozen=True)
class ObjectRemoved(Event):
    """An object is no longer on the site."""

    kind = "object_removed"
    object: str


@dataclass(frozen=True)
class LaneClosed(Event):
    """The lane between two regions may not be driven, in either direction."""

    kind = "lane_closed"
    origin: str
    destination: str


@dataclass(frozen=True)
class LaneOpened(Event):
    """A closed lane may be driven again."""

    kind = "lane_opened"
    origin: str
    destination: str


@dataclass(frozen=True)
class RuleAdded(Event):
    """A prohibition under `G` binds from now on."""

    kind = "rule_added"
    rule: str
    formula: str


@dataclass(frozen=True)
class RuleRemoved(Event):
    """A rule, whether added live or by the scenario, binds no longer."""

    kind = "rule_removed"
    rule: str


@dataclass(frozen=True)
class AlarmRaised(Event):
    """Work stops on the whole site, and robots drive to parking regions."""

    kind = "alarm_raised"


@dataclass(frozen=True)
class AlarmCleared(Event):
    """Work goes on after an alarm."""

    kind = "alarm_cleared"
