"""A schedule made executable: each step with the milestones that it waits for. Its times are only estimates.

Every step also has a *rank*, its place in a sequence in which the steps could be taken one by one. A step waits only
for milestones of lower rank, so no timing can deadlock a plan.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from orchestrator.logic.labels import Label
from orchestrator.routing.ban_state import Milestone

from .problem import Job
from .schedule import Assignment, Award, Schedule


class Hop(NamedTuple):
    """A drive, whose first lane waits for `after`."""

    origin: str
    ahead: tuple[str, ...]  # the regions that it passes, up to its destination
    after: tuple[Milestone, ...] = ()
    departure: int | None = None  # the milestone that its first lane reaches
    rank: float = 0.0
    lifts: str | None = None  # the job that starts as this lane begins, and ends the ban on the region ahead

    def rest(self) -> tuple[Hop, ...]:
        """What is left once its first lane has been driven."""
        return (Hop(self.ahead[0], self.ahead[1:], rank=self.rank),) if len(self.ahead) > 1 else ()


@dataclass(frozen=True)
class Booking:
    """A job with its teams, their routes, and the milestones that its start waits for."""

    job: Job
    award: Award
    acts: Label  # with their real origins
    after: tuple[Milestone, ...]
    routes: tuple[tuple[Hop, ...], ...]  # of each run's team
    start: float
    end: float
    start_rank: float = 0.0
    end_rank: float = 0.0
    attendants: tuple[str, ...] = ()  # robots outside its teams that wait at their posts until it starts

    @property
    def robots(self) -> list[str]:
        """Those that have it as a step."""
        return [*(robot for team in self.award.teams for robot in team), *self.attendants]

    @property
    def runs(self) -> list[str]:
        return [self.job.id] if self.job.run else [run_id(self.job.id, index) for index in range(len(self.acts))]

    def places(self) -> Iterator[tuple[str, str]]:
        """Where each member of its teams, and whoever is to be present, must be for its start."""
        for act, team in zip(self.acts, self.award.teams, strict=True):
            yield from ((robot, act.origin or "") for robot in team)
        yield from zip(self.award.posts, (post.region for post in self.job.posts), strict=True)

    @cached_property
    def assignment(self) -> Assignment:
        job = self.job
        return Assignment(job.id, self.acts, self.award.teams, job.tasks, self.start, self.end, job.after)


Step = Hop | str
"""A drive alone, or the job to wait for."""


@dataclass(frozen=True)
class Plan:
    """The outcome of a draft."""

    schedule: Schedule
    bookings: Mapping[str, Booking]  # in the order of their ranks
    steps: tuple[tuple[str, Step], ...]  # (robot, step), in each robot's order
    stuck: frozenset[str]  # tasks with a job that is not booked
    trapped: frozenset[str]  # robots in a forbidden region with no way out
    ranks: int  # every rank, and every departure's number, is from 0 and below this
    unfinished: frozenset[str] = frozenset()  # runs that it does not take to their end
    scripted: bool = False  # under traffic: its hops are each robot's every lane, in a passing order that must be kept


def run_id(subtask: str, index: int) -> str:
    return f"{subtask}-{index + 1}"
