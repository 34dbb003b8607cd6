"""Pruning ended work. A task or a run takes its lines of the trace with it, and keeps them for as long as it stays."""

from __future__ import annotations

from collections import Counter

import sqlalchemy as sa

from orchestrator.logic.task import TaskState

from .batch import Batch
from .loading import read_live_runs
from .tables import PARTS_OF_TASKS, runs, tasks, trace


def prune(connection: sa.Connection, before: float, limit: int) -> int:
    """Delete at most `limit` lines, runs and tasks together, and return how many."""
    batch, left = Batch(), limit
    # Lines go first: a name is free only once no line of the trace speaks of it.
    for step in _lines, _runs, _tasks:
        left -= step(connection, before, left, batch) if left else 0
    batch.execute(connection)
    return limit - left


def _lines(connection: sa.Connection, before: float, limit: int, batch: Batch) -> int:
    def stays(table: sa.Table, named: sa.ColumnElement[bool]) -> sa.ColumnElement[bool]:
        # With the limit, PostgreSQL looks each name up rather than reading the whole table.
        kept = sa.select(sa.literal(1)).where(named, sa.func.coalesce(table.c.ended_at, before) >= before)
        return kept.limit(1).scalar_subquery().is_not(None)

    free = ~stays(tasks, tasks.c.name == trace.c.task) & ~stays(runs, runs.c.id == trace.c.run)
    if carried := _carried(connection):
        free &= trace.c.task.is_(None) | trace.c.task.not_in(carried)
    # The trace is in order of time, so the search may stop at the first lines that are too young.
    oldest = sa.select(trace.c.position, trace.c.t).where(sa.or_(trace.c.t >= before, free))
    found = connection.execute(oldest.order_by(trace.c.position).limit(limit))
    positions = [position for position, t in found if t < before]
    for position in positions:
        batch.delete(trace, position=position)
    return len(positions)


def _runs(connection: sa.Connection, before: float, limit: int, batch: Batch) -> int:
    ended = sa.select(runs.c.line).where(runs.c.ended_at < before).order_by(runs.c.ended_at).limit(limit)
    lines = connection.scalars(ended).all()
    for line in lines:
        batch.delete(runs, line=line)
    return len(lines)


def _tasks(connection: sa.Connection, before: float, limit: int, batch: Batch) -> int:
    ended = sa.select(tasks.c.number, tasks.c.state).where(tasks.c.ended_at < before)
    if carried := _carried(connection):
        ended = ended.where(tasks.c.name.not_in(carried))
    rows = connection.execute(ended.order_by(tasks.c.ended_at).limit(limit)).all()
    for row in rows:
        batch.delete(tasks, number=row.number)
        for table in PARTS_OF_TASKS:
            batch.delete(table, task=row.number)
    batch.count({TaskState(state): -gone for state, gone in Counter(row.state for row in rows).items()})
    return len(rows)


def _carried(connection: sa.Connection) -> list[str]:
    """The tasks whose load is still aboard. They stay, since a failed unloading is retried by its task's name."""
    return [name for run in read_live_runs(connection) if run.carriers for name in run.tasks]
