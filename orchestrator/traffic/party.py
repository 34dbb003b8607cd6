"""What traffic moves: a robot on its own or a run's team, with its goal and its route."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

from .network import Roads

ENTERED = -1
"""The start of a claim that is held already, and so comes before all that are not."""
ANY_PARKING = -1


def expected_end(due: int, now: int) -> int:
    """What is overdue is expected to take as long again. 0 stands for nothing that is due."""
    return due if due >= now or not due else 2 * now - due


class Access(IntEnum):
    """How far the bans let a party into a region."""

    FREE = 0  # no ban speaks of it there, so it may be left standing
    PASSABLE = 1
    SHARED = 2  # while it is there, another may be barred from its goal, so it is not to wait there for them
    CLOSING = 3  # it may enter now, but a ban has yet to open and could shut it in beyond
    BARRED = 4


class Goal(NamedTuple):
    """Where a party is wanted."""

    region: int  # or `ANY_PARKING`
    dwell: int = 0  # how long it is expected to work there
    weight: float = 1.0  # of each second until it arrives
    meeting: str | None = None  # the job that needs it together with others. It stays until they have all come
    exempt: bool = False  # the bans on that region are for the permit to judge, as it sets off on the last lane
    leaves: bool = False  # it only has to be out of where it is, so any free region will do if this one does not
    pushes: bool = False  # it may take a parking region from a robot that can park farther on
    short_of: int | None = None  # the region that it is really wanted in, but is to claim only once it is near

    def is_same(self, other: Goal | None) -> bool:
        """A route that serves one serves the other."""
        return other is not None and self == other._replace(dwell=self.dwell, weight=self.weight)


@dataclass(slots=True, eq=False)
class Claim:
    """A party's use of one resource, from setting off for it until arriving beyond it."""

    resource: int
    party: Party
    start: int
    end: int
    yields: int  # its end; or, where a route ends, the soonest that the party could be gone if it were sent aside
    towards: int


@dataclass(slots=True, eq=False)
class Visit:
    """One region of a route, with the drive that leads there."""

    region: int
    departs: int
    arrives: int
    taken: list[Claim]  # on setting off
    freed: list[Claim]  # on arriving
    held: list[Claim]  # while it stands there


Drive = tuple[int, int, int]
"""A visit's region, departure and arrival."""


@dataclass(slots=True, eq=False)
class Party:
    """Robots that drive together. Their route begins where they are, and ends where they can stand for ever."""

    robots: tuple[str, ...]
    roads: Roads
    access: Callable[[int], Access]
    restricted: Callable[[], Collection[int]]  # the regions in which its access may be other than free
    forbidden: Callable[[], frozenset[int]]  # those that a rule keeps it out of for good
    route: list[Visit] = field(default_factory=list)
    sent: int = 0  # how many of its drives have been handed over
    since: int = 0  # when the first of those began
    busy_until: int = 0  # when its action is expected to end
    fixed: bool = False  # it is failed, paused or held by a task
    goal: Goal | None = None
    stop: Visit | None = None  # the visit that serves the goal
    wanted_since: int = 0
    ready: int = 0  # when it could set off from the end of its route

    @property
    def size(self) -> int:
        return len(self.robots)

    @property
    def stays(self) -> bool:
        """It cannot be sent on from the end of its route."""
        return self.fixed or bool(self.stop and self.goal and self.goal.meeting)

    @property
    def anchor(self) -> int:
        """The position in its route from which it drives only to make way."""
        return max(self.sent, self.route.index(self.stop)) if self.stop else self.sent

    def parts(self) -> list[int]:
        """By region: the same number for those between which it could drive there and back."""
        return self.roads.parts(self.forbidden() - {self.route[-1].region})

    def soonest(self, now: int) -> int:
        """When it would reach its goal with nobody in the way."""
        assert self.goal is not None
        head = self.route[self.sent]
        return self.free_at(self.sent, now) + self.roads.times_to(self.goal.region)[head.region]

    def dwell(self, visit: Visit) -> int:
        return self.goal.dwell if visit is self.stop and self.goal else 0

    def free_at(self, position: int, now: int) -> int:
        """When it could set off from one of its visits. Never later than planned, so its own route stays possible."""
        visit = self.route[position]
        free = max(visit.arrives + self.dwell(visit), now, expected_end(self.busy_until, now))
        return min(free, self.route[position + 1].departs) if position + 1 < len(self.route) else free
