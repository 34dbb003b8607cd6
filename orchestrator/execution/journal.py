"""The live state, and the record of each change to it. Nothing else in the engine writes to either."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, TypeVar

from orchestrator.logic.task import Task
from orchestrator.model.capacity import Capacities, Resource
from orchestrator.model.commands import Command, Drive, Perform, Stop
from orchestrator.model.events import Line
from orchestrator.model.fleet import Object, Robot, Run
from orchestrator.planning.agenda import Taken
from orchestrator.routing.ban_state import Milestone
from orchestrator.state import phases
from orchestrator.state.bans import BanIndex
from orchestrator.state.rules import RuleChanges
from orchestrator.state.state import Counters, State
from orchestrator.traffic.waits import Wait, Waited

from .changes import Changes
from .occupancy import Occupancy

C = TypeVar("C", Drive, Perform)


class Journal:
    """The one writer of the live state. It records each change for the next transaction."""

    def __init__(self, state: State, bans: BanIndex, capacities: Capacities | None = None) -> None:
        self.state, self.bans, self.changes = state, bans, Changes()
        self.now = 0.0
        self.run_of = {who: run.id for run in state.runs.values() for who in members(run)}
        self.load_of = {robot: run.id for robot, run in state.loads().items()}
        self.counts: dict[str, int] = dict(vars(state.counters))
        self.version = 0  # rises whenever a robot, an object or a run changes
        self.reached: list[Milestone] = []  # since the dispatcher last looked
        self.changed: dict[str, None] = {}  # robots that have changed since then
        self.taken: list[Taken] | None = None  # since the open planning round began
        self.occupancy = Occupancy(capacities) if capacities else None
        self._waits: dict[str, tuple[Wait, float]] = {}  # by robot, with when it began to wait for that resource
        self.on_busy: Callable[[Robot], None] = lambda _: None
        for robot in state.robots.values():
            self._occupy(robot.name, robot.extent)

    def count(self, what: str) -> int:
        """The next number of this kind, from 0."""
        self.counts[what] += 1
        return self.counts[what] - 1

    def log(self, event: str, **fields: Any) -> int:
        return self.log_line({"event": event, **fields})

    def log_line(self, line: Line) -> int:
        """Returns its position in the trace."""
        self.changes.lines.append({"t": round(self.now, 6), **line})
        return self.count("lines")

    def note(self, step: Taken) -> None:
        if self.taken is not None:
            self.taken.append(step)

    def put_task(self, task: Task) -> None:
        old = self.state.tasks.get(task.name)
        phases.check_task(task.name, old.state if old else None, task.state)
        self.changes.tasks[task.name] = task
        if task.state.ended:
            self.state.tasks.pop(task.name, None)
        else:
            self.state.tasks[task.name] = task

    def put_robot(self, robot: Robot) -> None:
        self.state.robots[robot.name] = self.changes.robots[robot.name] = robot
        self.changed[robot.name] = None
        self.version += 1
        if self.occupancy:
            self.occupancy.put(robot.name, robot.extent)

    def update_robot(self, name: str, **fields: Any) -> None:
        self.put_robot(replace(self.state.robots[name], **fields))

    def remove_robot(self, name: str) -> None:
        del self.state.robots[name]
        self.changes.robots[name] = self.changed[name] = None
        self.version += 1
        self._occupy(name, ())
        self.put_wait(name, None)

    def put_wait(self, robot: str, resource: Resource | None, ahead: Iterable[str] = ()) -> None:
        """A robot stands still for want of a resource; or, with None, no longer does."""
        old, began = self._waits.pop(robot, (None, self.now))
        if old and old.resource != resource:
            if began < self.now:
                self.changes.waited.append(Waited(robot, old.resource, self.now - began))
            began = self.now
        if resource:
            self._waits[robot] = Wait(resource, (), tuple(ahead), old.since if old else self.now), began

    def is_waiting(self, robot: str) -> bool:
        return robot in self._waits

    def waits(self) -> dict[str, Wait]:
        """With whoever holds each resource now."""
        waits, held = {}, self.occupancy.holders if self.occupancy else {}
        for robot, (wait, _) in self._waits.items():
            holders = tuple([name for name in held.get(wait.resource, ()) if name != robot])
            waits[robot] = wait._replace(holders=holders, ahead=tuple([n for n in wait.ahead if n not in holders]))
        return waits

    def put_object(self, item: Object) -> None:
        self.state.objects[item.name] = self.changes.objects[item.name] = item
        self.version += 1

    def remove_object(self, name: str) -> None:
        del self.state.objects[name]
        self.changes.objects[name] = None
        self.version += 1

    def put_run(self, run: Run) -> None:
        old = self.state.runs.get(run.id)
        phases.check_run(run.id, old.phase if old else None, run.phase)
        for who in members(old) if old else ():
            del self.run_of[who]
            self.changed[who] = None
        for robot in old.carriers if old and not old.team else ():
            del self.load_of[robot]
        self.changes.runs[run.id] = run
        self.version += 1
        if run.outcome:
            del self.state.runs[run.id]
        else:
            self.state.runs[run.id] = run
            self.run_of |= dict.fromkeys(members(run), run.id)
            self.load_of |= dict.fromkeys(() if run.team else run.carriers, run.id)

    def put_closed(self, closed: frozenset[tuple[str, str]]) -> None:
        self.state.closed = self.changes.closed = closed
        self.version += 1

    def put_rules(self, rules: RuleChanges) -> None:
        self.state.rules = self.changes.rules = rules
        self.version += 1

    def put_alarm(self, alarm: bool) -> None:
        self.state.alarm = self.changes.alarm = alarm
        self.version += 1

    def with_load(self, robot: str) -> list[str]:
        """A robot that drives on its own, and any object that it has aboard."""
        item = self.state.runs[self.load_of[robot]].act.object if robot in self.load_of else None
        return [robot, item] if item else [robot]

    def command(self, kind: Callable[..., C], robot: str, *fields: Any) -> C:
        """Hand a robot one more command."""
        command = kind(self.count("commands"), robot, *fields)
        before: Robot = self.state.robots[robot]
        self._send(command)
        if before.commands:
            self.update_robot(robot, commands=(*before.commands, command))
        else:
            self.begin(before, (command,))
        return command

    def begin(self, robot: Robot, commands: tuple[Drive | Perform, ...]) -> None:
        """The first of these is now under way."""
        self.put_robot(robot := replace(robot, commands=commands, since=self.now, lagging=False))
        if commands:
            self.on_busy(robot)
            if isinstance(lane := commands[0], Drive):
                self.log("departed", robot=robot.name, **{"from": lane.origin, "to": lane.destination})

    def stop(self, robot: str) -> None:
        if self.state.robots[robot].commands:
            self._send(Stop(self.count("commands"), robot))
        if self.state.robots[robot].commands or self.state.robots[robot].lagging:
            self.update_robot(robot, commands=(), lagging=False)

    def snapshot(self) -> State:
        self.state.counters = Counters(**self.counts)
        return self.state.copy()

    def drain(self) -> Changes:
        changes, self.changes = self.changes, Changes()
        self.state.counters = changes.counters = Counters(**self.counts)
        return changes

    def _occupy(self, robot: str, extent: tuple[str, ...]) -> None:
        if self.occupancy:
            self.occupancy.put(robot, extent)

    def _send(self, command: Command) -> None:
        self.changes.commands.append(command)


def members(run: Run) -> list[str]:
    """The robots and the object that it holds."""
    return [*run.team, run.act.object] if run.team and run.act.object else list(run.team)
