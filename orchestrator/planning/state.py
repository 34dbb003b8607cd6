"""Everything that is live. It is all that the store must keep for a restart to carry on."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from orchestrator.logic.task import Task
from orchestrator.model.fleet import Object, Robot, Run

from .schedule import Schedule


@dataclass(frozen=True)
class Counters:
    """How many of each there have ever been."""

    lines: int = 0
    commands: int = 0
    subtasks: int = 0
    tasks: int = 0


@dataclass
class State:
    robots: dict[str, Robot]
    objects: dict[str, Object] = field(default_factory=dict)
    tasks: dict[str, Task] = field(default_factory=dict)  # those that have not ended, oldest first
    runs: dict[str, Run] = field(default_factory=dict)  # those under way, interrupted or not
    closed: frozenset[tuple[str, str]] = frozenset()  # closed lanes, each in both directions
    schedule: Schedule = ()
    counters: Counters = field(default_factory=Counters)

    def copy(self) -> State:
        robots, objects = dict(self.robots), dict(self.objects)
        return replace(self, robots=robots, objects=objects, tasks=dict(self.tasks), runs=dict(self.runs))
