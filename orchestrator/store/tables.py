"""The tables. Any change here needs a migration; docs/database.md describes both.

Rows are keyed by number and names have hash indexes, because a PostgreSQL B-tree refuses a long name.
A `details` column holds the fields of a record that have no column of their own.
"""

from __future__ import annotations

from typing import Any

from sqlalchemy import BigInteger, Boolean, Column, Double, Index, Integer, MetaData, Table, Text, false

from .text import AnyText, JsonText

metadata = MetaData()

Number = BigInteger().with_variant(Integer(), "sqlite")  # there, only an INTEGER key is the row's own id


def _key(name: str, kind: Any = Number) -> Column[Any]:
    return Column(name, kind, primary_key=True, autoincrement=False)


def _required(name: str, kind: Any) -> Column[Any]:
    return Column(name, kind, nullable=False)


head = Table(
    "head",
    metadata,
    _key("id"),  # there is one row, and every write begins by updating it
    _required("fence", Number),
    _required("serial", Number),
    _required("t", Double),
    Column("wall", Double),
    Column("counters", JsonText),
    Column("alarm", Boolean, nullable=False, server_default=false()),
)

facts = Table("facts", metadata, _key("name", Text), Column("value", JsonText))

played = Table("played", metadata, _key("mark", Text))

tasks = Table(
    "tasks",
    metadata,
    _key("number"),
    _required("name", AnyText),
    _required("formula", AnyText),
    _required("state", Text),
    Column("reason", AnyText),
    _required("priority", Double),
    Column("deadline", Double),
    _required("submitted_at", Double),
    Column("ended_at", Double),
    _required("translated", Boolean),
    Column("picks", JsonText),
    Column("request", JsonText),
    _required("details", JsonText),
    Index("tasks_by_name", "name", postgresql_using="hash"),
    Index("tasks_by_state", "state", "number"),
    Index("tasks_by_end", "ended_at"),
)

task_counts = Table("task_counts", metadata, _key("state", Text), _required("count", Number))

subtasks = Table(
    "subtasks",
    metadata,
    _key("task"),
    _key("position"),
    _required("part", Number),
    _required("subtask", Number),
    _required("acts", JsonText),
)

relations = Table(
    "relations",
    metadata,
    _key("task"),
    _key("position"),
    _required("part", Number),
    _required("kind", Text),
    Column("source", Number),
    Column("target", Number),
    _required("details", JsonText),
)

bindings = Table(
    "bindings",
    metadata,
    _key("task"),
    _key("position"),
    _required("subtask", Number),
    _required("live_subtask", AnyText),
)

progress = Table(
    "progress",
    metadata,
    _key("task"),
    _key("subtask"),
    _required("started", Boolean),
    _required("finished", Boolean),
)

runs = Table(
    "runs",
    metadata,
    _key("line"),
    _required("id", AnyText),
    _required("subtask", AnyText),
    _required("behavior", AnyText),
    Column("object", AnyText),
    Column("origin", AnyText),
    _required("destination", AnyText),
    _required("team", JsonText),
    _required("at", AnyText),
    _required("started_at", Double),
    Column("ended_at", Double),
    Column("outcome", Text),
    _required("details", JsonText),
    Index("runs_by_id", "id", postgresql_using="hash"),
    Index("runs_by_end", "ended_at"),
)

robots = Table(
    "robots",
    metadata,
    _key("position"),
    _required("name", AnyText),
    _required("type", AnyText),
    _required("at", AnyText),
    _required("adapter", AnyText),
    _required("failed", Boolean),
    _required("paused", Boolean),
    _required("commands", JsonText),
    _required("details", JsonText),
)

objects = Table(
    "objects",
    metadata,
    _key("position"),
    _required("name", AnyText),
    _required("type", AnyText),
    _required("at", AnyText),
    _required("details", JsonText),
)

closed_lanes = Table(
    "closed_lanes",
    metadata,
    _key("position"),
    _required("origin", AnyText),
    _required("destination", AnyText),
)

rules = Table(
    "rules",
    metadata,
    _key("position"),
    _required("name", AnyText),
    Column("formula", AnyText),  # none for a rule of the scenario that has been lifted
    Column("line", Number),
    Column("details", JsonText),
)

decisions = Table("decisions", metadata, _key("position"), _required("decision", JsonText))

assignments = Table(
    "assignments",
    metadata,
    _key("position"),
    _required("subtask", AnyText),
    _required("acts", JsonText),
    _required("teams", JsonText),
    _required("tasks", JsonText),
    _required("starts_at", Double),
    _required("ends_at", Double),
    _required("details", JsonText),
)

trace = Table(
    "trace",
    metadata,
    _key("position"),
    _required("t", Double),
    _required("event", AnyText),
    Column("task", AnyText),
    Column("run", AnyText),
    Column("robot", AnyText),
    _required("line", Text),
)

PARTS_OF_TASKS = (subtasks, relations, bindings, progress)  # their `task` is a `number` in `tasks`
