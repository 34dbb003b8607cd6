"""A task: what was asked, the R-poset that it became, and how far it has got."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from .poset import RPoset


class TaskState(StrEnum):
    """Where a task is in its life cycle. `completed`, `cancelled` and `rejected` are final."""

    SUBMITTED = "submitted"  # taken in, and not yet judged
    WAITING = "waiting"
    ACTIVE = "active"
    BLOCKED = "blocked"
    COMPLETED = "completed"
    CANCELLED = "cancelled"
    REJECTED = "rejected"

    @property
    def ended(self) -> bool:
        return self in (TaskState.COMPLETED, TaskState.CANCELLED, TaskState.REJECTED)


@dataclass(frozen=True)
class Binding:
    """A task's share of the live poset: the branches that it takes, and the live subtask for each of its own."""

    picks: Mapping[int, int] = field(default_factory=dict)
    subtasks: Mapping[int, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Task:
    """A submitted formula with its priority and deadline, its R-poset, and its progress."""

    name: str
    formula: str
    number: int  # tasks are considered in this order, oldest first
    submitted_at: float
    priority: float = 1.0
    deadline: float | None = None  # seconds from submission
    state: TaskState = TaskState.SUBMITTED
    reason: str | None = None
    ended_at: float | None = None
    release_line: int | None = None  # the position of its `released` line in the trace
    poset: RPoset | None = None  # once translated
    binding: Binding | None = None  # once it is part of the live poset
    started: frozenset[int] = frozenset()  # subtasks of its own poset
    finished: frozenset[int] = frozenset()
    forfeited: frozenset[tuple[int, int]] = frozenset()  # (choice, branch) whose conditions have not been kept
    broken: str | None = None  # why it can never complete, if an outside event has ended a presence that it holds
    robots: tuple[str, ...] = ()  # the robots and robot types whose work counts for it. Empty: all
    same_robot: bool = False
    not_before: float | None = None  # seconds from submission
    preempt: bool = False
    leads: frozenset[str] | None = None  # with `same_robot`: those that were in all that it has done. None: nothing yet

    @property
    def is_choosy(self) -> bool:
        """Not every robot's work counts for it."""
        return self.same_robot or bool(self.robots)

    def precedes(self, other: Task, now: float, patience: float) -> bool:
        """It is to be served before the other, by `preempt` or by its age."""
        if self.preempt and self.priority > other.priority:
            return True
        older = self.submitted_at < other.submitted_at if patience else self.number < other.number
        return older and not other.preempt and self.submitted_at + patience <= now

    @property
    def starts_at(self) -> float:
        """The time before which it is not released."""
        return self.submitted_at + (self.not_before or 0.0)
