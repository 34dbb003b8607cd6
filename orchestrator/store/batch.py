"""The statements of one transaction, gathered so that each table takes at most one of each kind."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cache

import sqlalchemy as sa
from sqlalchemy.dialects import postgresql, sqlite

from orchestrator.logic.task import TaskState

from . import tables
from .rows import Row

_Shape = tuple[sa.Table, tuple[str, ...]]


class Batch:
    """The deletes, inserts and upserts of one transaction, grouped by table to be executed in bulk."""

    def __init__(self) -> None:
        self._deletes: defaultdict[_Shape, list[Row]] = defaultdict(list)
        self._inserts: defaultdict[sa.Table, list[Row]] = defaultdict(list)
        self._puts: defaultdict[_Shape, list[Row]] = defaultdict(list)
        self._counts: list[Row] = []

    def delete(self, table: sa.Table, **key: object) -> None:
        self._deletes[table, tuple(key)].append(key)

    def insert(self, table: sa.Table, rows: Iterable[Row]) -> None:
        self._inserts[table].extend(rows)

    def put(self, table: sa.Table, row: Row) -> None:
        """Insert the row, or else set these columns of the one that has its key."""
        self._puts[table, tuple(row)].append(row)

    def count(self, change: Mapping[TaskState, int]) -> None:
        """Add to the number of tasks in each state."""
        self._counts += ({"state": state.value, "count": by} for state, by in change.items() if by)

    def execute(self, connection: sa.Connection) -> None:
        for (table, columns), keys in self._deletes.items():
            connection.execute(_delete(table, columns), keys)
        for table, rows in self._inserts.items():
            if rows:
                connection.execute(_insert(table), rows)
        for (table, columns), rows in self._puts.items():
            connection.execute(_put(connection.dialect.name, table, columns), rows)
        if self._counts:
            connection.execute(_add_to_counts(connection.dialect.name), self._counts)


@cache
def _delete(table: sa.Table, columns: tuple[str, ...]) -> sa.Executable:
    return table.delete().where(*(table.c[name] == sa.bindparam(name) for name in columns))


@cache
def _insert(table: sa.Table) -> sa.Executable:
    return table.insert()


@cache
def _put(dialect: str, table: sa.Table, columns: tuple[str, ...]) -> sa.Executable:
    insert = _upsert(dialect, table)
    values = {name: insert.excluded[name] for name in columns if not table.c[name].primary_key}
    if not values:
        return insert.on_conflict_do_nothing()
    return insert.on_conflict_do_update(index_elements=list(table.primary_key), set_=values)


@cache
def _add_to_counts(dialect: str) -> sa.Executable:
    insert = _upsert(dialect, tables.task_counts)
    total = tables.task_counts.c["count"] + insert.excluded["count"]
    return insert.on_conflict_do_update(index_elements=["state"], set_={"count": total})


def _upsert(dialect: str, table: sa.Table) -> sqlite.Insert | postgresql.Insert:
    return sqlite.insert(table) if dialect == "sqlite" else postgresql.insert(table)
