"""What the database holds of the live state, kept in memory to turn `Changes` into the fewest statements."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from itertools import count
from operator import attrgetter, itemgetter
from typing import Any, Generic, TypeVar

from sqlalchemy import Table

from orchestrator.execution.changes import Changes
from orchestrator.model.events import Line
from orchestrator.model.fleet import Object, Robot
from orchestrator.planning.schedule import Award, Decision
from orchestrator.state.state import Counters

from . import tables
from .batch import Batch
from .facts import STANDING, Facts
from .loading import COUNTERS, DECISION, StoredState
from .rows import ASSIGNMENT, OBJECT, ROBOT, Layout, Row, rule_row, run_row
from .series import Series
from .task_mirror import TaskMirror
from .text import json_text

Member = TypeVar("Member", Robot, Object)


class Mirror:
    """An in-memory copy of the stored live state, against which changes are compared before they are written."""

    def __init__(self, stored: StoredState) -> None:
        self._counters, self._facts, self._alarm = stored.counters, stored.facts, stored.alarm
        self._robots = _Roll(tables.robots, ROBOT, stored.robots, "robot_joined", "robot")
        self._objects = _Roll(tables.objects, OBJECT, stored.objects, "object_appeared", "object")
        self._tasks = TaskMirror(stored.tasks)
        self._closed = Series(tables.closed_lanes, tuple, _lane_row, stored.closed)
        self._rules = Series(tables.rules, itemgetter(0), rule_row, stored.rules)
        self._decisions = Series(tables.decisions, _decision_key, _decision_row, stored.decisions)
        self._assignments = Series(tables.assignments, attrgetter("subtask"), ASSIGNMENT.row, stored.assignments)

    def head(self) -> Row:
        counters = self._counters and COUNTERS.encode(self._counters)
        return {"t": self._facts.t, "wall": self._facts.wall, "counters": counters, "alarm": self._alarm}

    def write_changes(self, changes: Changes, requests: Mapping[str, Any], batch: Batch) -> None:
        if changes.counters != Counters() or (changes and self._counters is None):
            self._counters = changes.counters
        first = changes.counters.lines - len(changes.lines)
        batch.insert(tables.trace, map(_line_row, count(first), changes.lines))
        self._robots.write(changes.robots, changes.lines, batch)
        self._objects.write(changes.objects, changes.lines, batch)
        batch.count(self._tasks.write(changes.tasks.values(), requests, batch))
        for run in changes.runs.values():
            batch.put(tables.runs, run_row(run))
        if changes.closed is not None:
            self._closed.replace(sorted(changes.closed), batch)
        if changes.rules is not None:
            self._rules.replace(changes.rules.items(), batch)
        if changes.alarm is not None:
            self._alarm = changes.alarm
        if changes.schedule is not None:
            self._decisions.replace(changes.schedule, batch, _same_decision)
        if changes.assignments is not None:
            self._assignments.replace(changes.assignments, batch)

    def write_facts(self, facts: Facts, batch: Batch) -> None:
        for name in STANDING:
            old, new = getattr(self._facts, name), getattr(facts, name)
            if new is not old and new != old:
                batch.put(tables.facts, {"name": name, "value": new})
        self._facts = facts


class _Roll(Generic[Member]):
    """The stored rows of the robots, or of the objects, in the order in which they were added."""

    def __init__(self, table: Table, layout: Layout[Member], stored: Mapping[int, Member], came: str, key: str) -> None:
        """`came` is the event of the trace that brings one in, and `key` is its field for the name."""
        self._table, self._came, self._key = table, came, key
        self._layout: Layout[Member] = layout
        self._positions = {member.name: position for position, member in stored.items()}
        self._next = count(max(stored, default=0) + 1)

    def write(self, members: Mapping[str, Member | None], lines: Iterable[Line], batch: Batch) -> None:
        # Only the trace shows that someone has left and come back, and so stands last.
        came = {line[self._key]: index for index, line in enumerate(lines) if line["event"] == self._came}
        for name in sorted(members, key=lambda name: came.get(name, -1)):
            member = members[name]
            if name in self._positions and (member is None or name in came):
                batch.delete(self._table, position=self._positions.pop(name))
            if member is not None:
                if name not in self._positions:
                    self._positions[name] = next(self._next)
                batch.put(self._table, {"position": self._positions[name], **self._layout.row(member)})


def _line_row(position: int, line: Line) -> Row:
    about = {key: value if isinstance(value := line.get(key), str) else None for key in ("task", "run", "robot")}
    return {"position": position, "t": line["t"], "event": line["event"], **about, "line": json_text(line)}


def _lane_row(lane: tuple[str, str]) -> Row:
    return {"origin": lane[0], "destination": lane[1]}


def _decision_key(decision: Decision) -> Hashable:
    return decision.job if isinstance(decision, Award) else decision


def _decision_row(decision: Decision) -> Row:
    return {"decision": DECISION.encode(decision)}


def _same_decision(a: Decision, b: Decision) -> bool:
    """Equal dicts may differ in their order, and a team's order is the order in which its robots are commanded."""
    if isinstance(a, Award) and isinstance(b, Award):
        return a == b and list(map(list, a.teams)) == list(map(list, b.teams))
    return a == b
