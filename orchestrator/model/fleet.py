"""Robots, objects and behaviours."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from .atoms import Act
from .commands import Drive, Perform
from .events import Line


@dataclass(frozen=True)
class RobotType:
    """A kind of robot: what it can do, and how fast it drives."""

    name: str
    actions: frozenset[str]
    speed: float = 1.0
    park_after: float | None = None  # seconds without work after which it drives to a parking region. None: it stays


@dataclass(frozen=True)
class Behavior:
    """A kind of work: the team that it needs, the objects that it takes, and how long its action lasts."""

    name: str
    needs: Mapping[str, int]
    object_types: frozenset[str] = frozenset()  # empty if it handles no object
    seconds: float = 0.0
    shared: bool = True
    interruptible: bool = True
    unload: float | None = None  # seconds of a second action, at the destination. The load is aboard in between
    confirm: bool = False  # each of its actions also lasts until a person confirms it


@dataclass(frozen=True)
class Robot:
    """A robot, with where it is and what it has been told to do."""

    name: str
    type: str
    at: str  # the region that it is in, or last left
    adapter: str = "simulator"
    options: Mapping[str, Any] = field(default_factory=dict)
    commands: tuple[Drive | Perform, ...] = ()  # sent and unanswered; the first is under way
    since: float = 0.0  # when that first command began
    failed: bool = False
    stranded: bool = False  # it failed on a lane, so it is in no region
    paused: bool = False
    lagging: bool = False  # that first command is well overdue, or the confirmation of its last
    owed: tuple[Line, ...] = ()  # trace lines that take effect once it has set off on the last lane that it was handed
    displaced: bool = False  # an outside event has put it here, or in the forbidden regions that it is leaving
    stranded_on: tuple[str, ...] = ()  # the ends of the lanes that it had been handed when it failed

    @property
    def able(self) -> bool:
        return not (self.failed or self.paused)

    @property
    def driving(self) -> bool:
        return bool(self.commands) and isinstance(self.commands[0], Drive)

    @property
    def heading(self) -> tuple[str, ...]:
        """The ends of the lanes that it has been handed."""
        return tuple(command.destination for command in self.commands if isinstance(command, Drive))

    @property
    def extent(self) -> tuple[str, ...]:
        """The regions that it holds, in the order of driving. It holds the lanes between them too."""
        return (self.at, *(self.stranded_on if self.stranded else self.heading))

    @property
    def places(self) -> tuple[str, ...]:
        """The regions that count against a ban: being sent to a region is as good as being in it."""
        return () if self.stranded else self.heading or (self.at,)


@dataclass(frozen=True)
class Object:
    """Something that behaviours handle, such as a patient or a box."""

    name: str
    type: str
    at: str  # while it is carried: where its team last regrouped


class RunPhase(StrEnum):
    """How far a run has got. `orchestrator.state.phases` has the transitions."""

    ACTING = "acting"
    DRIVING = "driving"
    UNLOADING = "unloading"
    STOPPING = "stopping"  # no task needs it, and its team is driving to the end of a lane
    INTERRUPTED = "interrupted"
    FINISHED = "finished"
    ABANDONED = "abandoned"


@dataclass(frozen=True)
class Run:
    """One execution of a behaviour. The team acts at the origin, drives to the destination, and may unload there."""

    id: str
    subtask: str
    act: Act  # with its real origin
    team: Mapping[str, str]  # robot: action. Empty while the run is interrupted
    at: str  # where the team last regrouped
    line: int  # the position of its `started` line in the trace
    started_at: float
    staffed_at: float  # when the present team took it up
    seconds_left: float  # of its action: all of it, until the present team has done it
    failures: int = 0  # failed actions of the present team
    barred: frozenset[str] = frozenset()  # robots that have given up on it
    stops_at: str | None = None  # no task needs it, so it is abandoned when its team has regrouped here
    outcome: str | None = None  # `finished` or `abandoned`, once it has ended
    ended_at: float | None = None
    phase: RunPhase = RunPhase.ACTING
    keeps_object: bool = True  # while interrupted, no other run takes its object, until an outside event moves that
    carriers: Mapping[str, str] = field(default_factory=dict)  # the team that has its load aboard, if any has
    tasks: tuple[str, ...] = ()  # those that it was started for. With a load aboard it goes on when they have ended
    load_moved: bool = False  # its carriers have driven or been moved since it was interrupted
    due: frozenset[str] = frozenset()  # members that have yet to be told to do the present action
    unconfirmed: bool = False  # nobody has confirmed the present action, and somebody must
    complaints: Mapping[str, str] = field(default_factory=dict)  # what each robot that has given up on it said
    yields: bool = False  # it is to be interrupted for an urgent task, once its team has regrouped
    preempted_for: frozenset[str] = frozenset()  # the tasks that have interrupted it since the last outside event

    @property
    def goal(self) -> str:
        return self.stops_at or self.act.destination
