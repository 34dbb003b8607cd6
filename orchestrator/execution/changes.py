"""What the engine has done since it was last asked. Store it in one transaction, and only then send the commands."""

from __future__ import annotations

from dataclasses import dataclass, field

from orchestrator.logic.task import Task
from orchestrator.model.commands import Command
from orchestrator.model.events import Line
from orchestrator.model.fleet import Object, Robot, Run
from orchestrator.planning.schedule import Assignment, Schedule
from orchestrator.state.rules import RuleChanges
from orchestrator.state.state import Counters
from orchestrator.traffic.waits import Waited


@dataclass
class Changes:
    """The trace lines, commands and changed records of one transaction."""

    lines: list[Line] = field(default_factory=list)  # they end at position `counters.lines - 1` of the trace
    commands: list[Command] = field(default_factory=list)
    tasks: dict[str, Task] = field(default_factory=dict)  # an ended task appears here for the last time
    runs: dict[str, Run] = field(default_factory=dict)  # and so does an ended run
    robots: dict[str, Robot | None] = field(default_factory=dict)  # None: it has left
    objects: dict[str, Object | None] = field(default_factory=dict)
    closed: frozenset[tuple[str, str]] | None = None  # None: as before
    schedule: Schedule | None = None  # None: as before
    assignments: tuple[Assignment, ...] | None = None  # set together with `schedule`
    refused: dict[str, str] = field(default_factory=dict)  # offers that leave no record, and why
    counters: Counters = field(default_factory=Counters)
    rules: RuleChanges | None = None  # all of `State.rules`. None: as before
    alarm: bool | None = None  # None: as before
    waited: list[Waited] = field(default_factory=list)  # for metrics and summaries. It is not stored

    def __bool__(self) -> bool:
        records = self.lines or self.commands or self.tasks or self.runs or self.robots or self.objects or self.refused
        return bool(records) or any(part is not None for part in (self.closed, self.schedule, self.rules, self.alarm))
