"""A schedule made executable: each step with the events that it waits for. Its times are only estimates."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from orchestrator.logic.labels import Label

from .ledger import Mark
from .problem import Job, Problem
from .schedule import Assignment, Award, Schedule


class Hop(NamedTuple):
    """A drive, whose first lane waits for `after`."""

    origin: str
    ahead: tuple[str, ...]  # the regions that it passes, up to its destination
    after: tuple[Mark, ...] = ()
    mark: int | None = None  # its own departure

    def rest(self) -> Hop | None:
        """What is left once its first lane has been driven."""
        return Hop(self.ahead[0], self.ahead[1:]) if len(self.ahead) > 1 else None


@dataclass(frozen=True)
class Booking:
    job: Job
    award: Award
    acts: Label  # with their real origins
    after: tuple[Mark, ...]
    routes: tuple[tuple[Hop, ...], ...]  # of each run's team
    start: float
    end: float


Step = Hop | str
"""A drive alone, or the job to wait for."""


@dataclass(frozen=True)
class Plan:
    problem: Problem
    schedule: Schedule
    bookings: Mapping[str, Booking]
    steps: tuple[tuple[str, Step], ...]  # (robot, step), in each robot's order
    stuck: frozenset[str]  # tasks with a job that is not booked
    trapped: frozenset[str]  # robots in a forbidden region with no way out

    def assignments(self) -> tuple[Assignment, ...]:
        """The subtasks that have yet to start, and the runs that are on their way."""
        return tuple(
            Assignment(b.job.id, b.acts, b.award.teams, b.job.tasks, b.start, b.end, b.job.after)
            for b in self.bookings.values()
        )


def run_id(subtask: str, index: int) -> str:
    return f"{subtask}-{index + 1}"
