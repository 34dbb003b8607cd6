"""A whole scenario: the site, the fleet, and what is to happen."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime, time
from typing import Any
from zoneinfo import ZoneInfo

from cronsim import CronSim

from .commands import Drive, Perform
from .events import Event, Submitted
from .fleet import Behavior, Object, Robot, RobotType
from .site import Site
from .times import on_calendar, seconds_until

LAG_FACTOR = 10
"""A robot that is well overdue is expected to take this many times as long again, so others get its work."""


@dataclass(frozen=True)
class Template:
    """A named formula with placeholders. With a `trigger`, it is submitted when an object of that type appears."""

    name: str
    formula: str
    trigger: str | None = None  # an object type


@dataclass(frozen=True)
class Recurrence:
    """A task that is submitted again and again. It has either `every` or `cron`."""

    name: str
    formula: str  # with any template filled in
    every: float | None = None  # seconds
    cron: str | None = None
    priority: float = 1.0
    deadline: float | time | None = None  # seconds from each submission, or a time of day
    timezone: str = "UTC"  # of `cron` and the times of day
    robots: tuple[str, ...] = ()
    same_robot: bool = False
    not_before: float | time | None = None
    preempt: bool = False
    skip_if_open: bool = False  # an occurrence is left out while an earlier one has not ended

    def occurrence(self, task: str, due: datetime, now: datetime | None = None, speed: float = 1.0) -> Submitted:
        """A time of day is the next one after `due`, even if the task is submitted only `now`, after downtime."""
        times = on_calendar(self.not_before, self.deadline, due, ZoneInfo(self.timezone))
        start, end = (seconds_until(when, now or due, speed) for when in times)
        return Submitted(task, self.formula, self.priority, end, self.robots, self.same_robot, start, self.preempt)

    def cron_after(self, moment: datetime) -> datetime | None:
        """The first time that `cron` names after a moment, which must have a time zone. None if it names no more."""
        if self.cron is None:
            return None
        times = CronSim(self.cron, moment.astimezone(ZoneInfo(self.timezone)))
        # It goes by the clock on the wall, so in the hour that autumn repeats it may name a time that is past.
        return next((one for one in times if one.timestamp() > moment.timestamp()), None)


@dataclass(frozen=True)
class Scripted:
    """An outside event that the scenario schedules for `t` seconds from the start."""

    t: float
    event: Event


@dataclass(frozen=True)
class Scenario:
    """The checked contents of a scenario file: the site, the fleet, the behaviors, the tasks and the events."""

    site: Site
    robot_types: Mapping[str, RobotType]
    behaviors: Mapping[str, Behavior]
    robots: Mapping[str, Robot]
    object_types: frozenset[str] = frozenset()
    objects: Mapping[str, Object] = field(default_factory=dict)
    adapters: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    tasks: tuple[Submitted, ...] = ()
    rules: Mapping[str, str] = field(default_factory=dict)
    templates: Mapping[str, Template] = field(default_factory=dict)
    events: tuple[Scripted, ...] = ()
    schedules: Mapping[str, Recurrence] = field(default_factory=dict)
    patience: float = 3600.0  # a task older than this is served before every younger one without `preempt`
    timezone: str = "UTC"  # whose clocks a time of day is read on

    @property
    def has_traffic(self) -> bool:
        """Robots must take turns somewhere, or drive off to park, so their routes are not the schedule's alone."""
        return bool(self.site.capacities) or any(kind.park_after is not None for kind in self.robot_types.values())

    def command_seconds(self, command: Drive | Perform, robot_type: str) -> float:
        """How long a robot of this type is expected to take over a command."""
        if isinstance(command, Perform):
            return command.seconds
        speed = self.robot_types[robot_type].speed
        return self.site.lane_seconds(command.origin, command.destination, speed, robot_type)

    def free_from(self, robot: Robot, now: float) -> float:
        """When a robot is expected to have carried out its commands."""
        if robot.lagging:
            return now + LAG_FACTOR * (now - robot.since)
        return max(now, robot.since + sum(self.command_seconds(command, robot.type) for command in robot.commands))

    @property
    def script(self) -> list[Scripted]:
        """The initial tasks, then the scripted events in time order."""
        return [*(Scripted(0.0, task) for task in self.tasks), *sorted(self.events, key=lambda entry: entry.t)]
