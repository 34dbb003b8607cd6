"""The live state as of the last commit, published for the API, the metrics and the dashboard to read."""

from __future__ import annotations

import logging
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Literal, TypeVar

from orchestrator.execution.changes import Changes
from orchestrator.execution.confirmations import awaits_confirmation
from orchestrator.execution.schedules import ScheduleStatus
from orchestrator.logic.task import Task, TaskState
from orchestrator.model.adapter import Telemetry
from orchestrator.model.events import Line
from orchestrator.model.fleet import Robot, Run
from orchestrator.planning.schedule import Assignment
from orchestrator.state.rules import Rule
from orchestrator.state.state import State
from orchestrator.traffic.waits import Wait

log = logging.getLogger(__name__)

T = TypeVar("T")

Condition = Literal["idle", "moving", "working", "paused", "failed"]
Served = dict[str, tuple[str, ...]]


@dataclass(frozen=True)
class Snapshot:
    """The live state and the plan as of one commit. It never changes. `state.counters.lines` is the trace's length."""

    state: State
    assignments: tuple[Assignment, ...]
    counts: Mapping[TaskState, int]  # ended tasks too
    paused: bool = False
    scripted: int = 0  # how many of the scenario's tasks and events are still to come
    schedules: tuple[ScheduleStatus, ...] = ()
    rules: Mapping[str, Rule] = field(default_factory=dict)  # all that are in force
    routes: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # each from where its robot was a moment ago
    waits: Mapping[str, Wait] = field(default_factory=dict)
    served: Served | None = None  # each unfinished subtask's tasks, oldest first. None: they are read off the state

    def __post_init__(self) -> None:
        if self.served is None:
            object.__setattr__(self, "served", _reindexed({}, {}, self.state.tasks, self.state.tasks))

    def after(self, changes: Changes) -> Snapshot:
        if not changes:
            return self
        old = self.state
        counts = Counter(self.counts)
        counts.subtract(old.tasks[name].state for name in changes.tasks if name in old.tasks)
        counts.update(task.state for task in changes.tasks.values())
        state = State(
            _updated(old.robots, changes.robots),
            _updated(old.objects, changes.objects),
            _updated(old.tasks, {name: None if task.state.ended else task for name, task in changes.tasks.items()}),
            _updated(old.runs, {name: None if run.outcome else run for name, run in changes.runs.items()}),
            old.closed if changes.closed is None else changes.closed,
            old.schedule if changes.schedule is None else changes.schedule,
            changes.counters,
            old.rules if changes.rules is None else changes.rules,
            old.alarm if changes.alarm is None else changes.alarm,
        )
        assignments = self.assignments if changes.assignments is None else changes.assignments
        served = _reindexed(self._served, old.tasks, state.tasks, changes.tasks)
        return replace(self, state=state, assignments=assignments, counts=counts, served=served)

    def route(self, robot: Robot) -> tuple[str, ...]:
        """The regions ahead of it. Off the route that was last read, only the lanes that it has are known."""
        route, handed = self.routes.get(robot.name, ()), (robot.at, *robot.heading)
        here = next((index for index in range(len(route)) if route[index : index + len(handed)] == handed), None)
        return robot.heading if here is None or robot.failed else route[here + 1 :]

    def live_subtasks(self) -> set[str]:
        return set(self._served)

    def shared_with(self, name: str) -> list[str]:
        """The other tasks that an unfinished run of this one also serves."""
        subtasks = _unfinished(self.state.tasks.get(name))
        return list(dict.fromkeys(other for subtask in subtasks for other in self._served[subtask] if other != name))

    def tasks_of(self, run: Run) -> list[str]:
        """Those that it serves, and then any others that it was started for, which may have ended."""
        return list(dict.fromkeys([*self._served.get(run.subtask, ()), *run.tasks]))

    @property
    def _served(self) -> Served:
        return self.served or {}

    def loads(self) -> list[Run]:
        """The runs whose load is aboard."""
        return [run for run in self.state.runs.values() if run.carriers]

    def awaiting_confirmation(self) -> list[Run]:
        """The runs whose robots have done an action that nobody has confirmed yet."""
        return [run for run in self.state.runs.values() if awaits_confirmation(run, self.state.robots)]

    def runs_by_robot(self) -> dict[str, str]:
        return {robot: run.id for run in self.state.runs.values() for robot in run.team}


def condition(robot: Robot, in_a_run: bool) -> Condition:
    if not robot.able:
        return "failed" if robot.failed else "paused"
    if in_a_run:
        return "working"
    return "moving" if robot.driving else "idle"


def _unfinished(task: Task | None) -> list[str]:
    if task is None or task.binding is None:
        return []
    return [subtask for number, subtask in task.binding.subtasks.items() if number not in task.finished]


def _reindexed(served: Served, old: Mapping[str, Task], new: Mapping[str, Task], changed: Iterable[str]) -> Served:
    """Looks only at the subtasks that the changed tasks have gained or lost."""
    members: dict[str, set[str]] = {}
    for name in changed:
        for subtask in set(_unfinished(old.get(name))).symmetric_difference(_unfinished(new.get(name))):
            if subtask not in members:
                members[subtask] = set(served.get(subtask, ()))
            members[subtask] ^= {name}
    by_age = {key: tuple(sorted(names, key=lambda name: new[name].number)) for key, names in members.items()}
    return _updated(served, {subtask: names or None for subtask, names in by_age.items()})


def _updated(old: dict[str, T], changed: Mapping[str, T | None]) -> dict[str, T]:
    if not changed:
        return old
    new = dict(old)
    for name, value in changed.items():
        if value is None:
            new.pop(name, None)
        else:
            new[name] = value
    return new


Listener = Callable[[Snapshot, Sequence[Line]], None]


class Publisher:
    """Holds the latest snapshot and telemetry, and tells listeners of each commit.

    The control loop publishes, and any thread may read.
    """

    def __init__(self) -> None:
        self.snapshot: Snapshot | None = None  # None unless this daemon leads
        self.telemetry: dict[str, Telemetry] = {}  # the latest of each robot; it is not stored
        self._listeners: list[Listener] = []

    def publish(self, snapshot: Snapshot, lines: Sequence[Line] = ()) -> None:
        self.snapshot = snapshot
        for listener in tuple(self._listeners):
            try:
                listener(snapshot, lines)
            except Exception:
                log.exception("a listener failed")

    @contextmanager
    def listening(self, listener: Listener) -> Iterator[None]:
        """Call it after each commit with the new lines, which end at `snapshot.state.counters.lines`.

        It runs on the control loop, so it must return at once. Lines that it has missed are in the store.
        """
        self._listeners.append(listener)
        try:
            yield
        finally:
            self._listeners.remove(listener)

    def is_online(self, robot: Robot) -> bool:
        """By its own word or, if its adapter gives none, as long as it has not failed."""
        telemetry = self.telemetry.get(robot.name)
        return telemetry.online if telemetry else not robot.failed
