"""Loads the live state. Every query here goes by an index, or over a table that holds no history."""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import sqlalchemy as sa

from orchestrator.logic.task import Binding, Task, TaskState
from orchestrator.model.fleet import Object, Robot, Run
from orchestrator.planning.schedule import Assignment, Decision
from orchestrator.state.state import Counters, State

from . import tables
from .codec import codec, field_hints
from .facts import STANDING, Facts
from .posets import poset_of
from .rows import ASSIGNMENT, OBJECT, ROBOT, TASK, Fetched, NamedRule, rule_of, run_of

T = TypeVar("T")

COUNTERS, DECISION, PICKS = codec(Counters), codec(Decision), codec(field_hints(Binding)["picks"])
LIVE_STATES = [state.value for state in TaskState if not state.ended]
_TASKS_AT_ONCE = 500


@dataclass(frozen=True)
class WholeTask:
    """A stored task with its R-poset, its progress and its binding read back."""

    task: Task
    bound: dict[int, tuple[int, str]]  # its rows of `bindings`, by position


@dataclass(frozen=True)
class StoredState:
    """The live state as it is read from the database. Integer keys are the rows' positions."""

    counters: Counters | None
    robots: dict[int, Robot]
    objects: dict[int, Object]
    tasks: list[WholeTask]
    runs: list[Run]
    closed: dict[int, tuple[str, str]]
    rules: dict[int, NamedRule]
    alarm: bool
    decisions: dict[int, Decision]
    assignments: dict[int, Assignment]
    counts: dict[TaskState, int]
    facts: Facts

    def state(self) -> State | None:
        if self.counters is None:
            return None
        return State(
            robots={robot.name: robot for robot in self.robots.values()},
            objects={item.name: item for item in self.objects.values()},
            tasks={whole.task.name: whole.task for whole in self.tasks},
            runs={run.id: run for run in self.runs},
            closed=frozenset(self.closed.values()),
            schedule=tuple(self.decisions.values()),
            counters=self.counters,
            rules=dict(self.rules.values()),
            alarm=self.alarm,
        )


def read_state(connection: sa.Connection) -> StoredState:
    counters, alarm = connection.execute(sa.select(tables.head.c.counters, tables.head.c.alarm)).one()
    live = connection.execute(tables.tasks.select().where(tables.tasks.c.state.in_(LIVE_STATES))).mappings()
    return StoredState(
        counters=None if counters is None else COUNTERS.decode(counters),
        robots=_in_order(connection, tables.robots, lambda row: _with_its_lane(connection, ROBOT.record(row))),
        objects=_in_order(connection, tables.objects, OBJECT.record),
        tasks=read_whole_tasks(connection, sorted(live, key=lambda row: row["number"])),
        runs=read_live_runs(connection),
        closed=_in_order(connection, tables.closed_lanes, lambda row: (row["origin"], row["destination"])),
        rules=_in_order(connection, tables.rules, rule_of),
        alarm=alarm,
        decisions=_in_order(connection, tables.decisions, lambda row: DECISION.decode(row["decision"])),
        assignments=read_assignments(connection),
        counts=read_counts(connection),
        facts=read_facts(connection),
    )


def read_assignments(connection: sa.Connection) -> dict[int, Assignment]:
    return _in_order(connection, tables.assignments, ASSIGNMENT.record)


def read_live_runs(connection: sa.Connection) -> list[Run]:
    # Sorted here: asked for this order, a database may walk the whole table by its key.
    rows = connection.execute(tables.runs.select().where(tables.runs.c.ended_at.is_(None))).mappings()
    return sorted(map(run_of, rows), key=lambda run: run.line)


def read_counts(connection: sa.Connection) -> dict[TaskState, int]:
    stored = {row["state"]: row["count"] for row in connection.execute(tables.task_counts.select()).mappings()}
    return {state: stored.get(state.value, 0) for state in TaskState}


def read_facts(connection: sa.Connection) -> Facts:
    t, wall = connection.execute(sa.select(tables.head.c.t, tables.head.c.wall)).one()
    standing = {row.name: row.value for row in connection.execute(tables.facts.select()) if row.name in STANDING}
    return Facts(t=t, wall=wall, **standing)


def read_whole_tasks(connection: sa.Connection, rows: Sequence[Fetched]) -> list[WholeTask]:
    """These rows of `tasks`, each with its R-poset, binding and progress."""
    whole: list[WholeTask] = []
    for start in range(0, len(rows), _TASKS_AT_ONCE):
        some = rows[start : start + _TASKS_AT_ONCE]
        numbers = [row["number"] for row in some]
        owned = [_by_task(connection, table, numbers) for table in tables.PARTS_OF_TASKS]
        whole += (_whole(row, *(by_task[row["number"]] for by_task in owned)) for row in some)
    return whole


def _with_its_lane(connection: sa.Connection, robot: Robot) -> Robot:
    """0.1.0 did not store the lane on which a robot failed. The trace has it near its end, unless that is pruned."""
    if not robot.stranded or robot.stranded_on:
        return robot
    trace = tables.trace.c
    departures = sa.select(trace.line).where(trace.robot == robot.name, trace.event == "departed")
    line = json.loads(connection.scalar(departures.order_by(trace.position.desc()).limit(1)) or "{}")
    return replace(robot, stranded_on=(line["to"],)) if line.get("from") == robot.at else robot


def _whole(
    row: Fetched, subtasks: list[Fetched], relations: list[Fetched], bindings: list[Fetched], progress: list[Fetched]
) -> WholeTask:
    bound = {one["position"]: (one["subtask"], one["live_subtask"]) for one in bindings}
    task = TASK.record(
        row,
        poset=poset_of(subtasks, relations) if row["translated"] else None,
        binding=None if row["picks"] is None else Binding(PICKS.decode(row["picks"]), dict(bound.values())),
        started=frozenset(one["subtask"] for one in progress if one["started"]),
        finished=frozenset(one["subtask"] for one in progress if one["finished"]),
    )
    return WholeTask(task, bound)


def _by_task(connection: sa.Connection, table: sa.Table, numbers: list[int]) -> defaultdict[int, list[Fetched]]:
    rows: defaultdict[int, list[Fetched]] = defaultdict(list)
    for row in connection.execute(table.select().where(table.c.task.in_(numbers)).order_by(*table.primary_key)):
        rows[row.task].append(row._mapping)
    return rows


def _in_order(connection: sa.Connection, table: sa.Table, read: Callable[[Any], T]) -> dict[int, T]:
    rows = connection.execute(table.select().order_by(table.c.position)).mappings()
    return {row["position"]: read(row) for row in rows}
