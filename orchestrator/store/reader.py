"""Reads of what has been committed, from any thread, in charge or not."""

from __future__ import annotations

from collections.abc import Callable, Collection, Container, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain
from typing import Any

import sqlalchemy as sa

from orchestrator.logic.task import Task, TaskState
from orchestrator.model.fleet import Run
from orchestrator.model.scenario import Scripted
from orchestrator.planning.schedule import Assignment

from . import loading, tables
from .database import Database
from .facts import Facts, keyed
from .rows import TASK, run_of

_LINES_AT_ONCE = 2000
_LARGEST = 2**63 - 1  # that a database takes as a number
_NAMED = tables.tasks.c.name == sa.bindparam("name")
_TASK, _STATE = tables.tasks.select().where(_NAMED), sa.select(tables.tasks.c.state).where(_NAMED)


@dataclass(frozen=True)
class StoredTask:
    """A task as it is read from the database, with the request that submitted it."""

    task: Task
    request: Any  # the body that it was submitted with, if it came over HTTP


class Reader:
    """Read-only queries of the database. They need no lock, and any thread may make them."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._pool = database.pool
        if not database.file:  # several queries then see one moment, as they do in SQLite
            self._pool = self._pool.execution_options(isolation_level="REPEATABLE READ")

    @contextmanager
    def _reading(self) -> Iterator[sa.Connection]:
        with self._database.explained(), self._pool.connect() as connection:
            yield connection

    def facts(self) -> Facts:
        with self._reading() as connection:
            return loading.read_facts(connection)

    def unplayed(self, script: Iterable[Scripted]) -> list[tuple[str, Scripted]]:
        """The entries that have not happened yet, each with the key to commit when it does."""
        with self._reading() as connection:
            played = set(connection.scalars(sa.select(tables.played.c.mark)))
        return [(key, entry) for key, entry in keyed(script) if key not in played]

    def assignments(self) -> tuple[Assignment, ...]:
        with self._reading() as connection:
            return tuple(loading.read_assignments(connection).values())

    def counts(self) -> dict[TaskState, int]:
        with self._reading() as connection:
            return loading.read_counts(connection)

    def task(self, name: str) -> StoredTask | None:
        """A task, ended or not, with its R-poset, binding and progress."""
        with self._reading() as connection:
            row = connection.execute(_TASK, {"name": name}).mappings().first()
            return StoredTask(loading.read_whole_tasks(connection, [row])[0].task, row["request"]) if row else None

    def has_ended(self, name: str) -> bool:
        with self._reading() as connection:
            return any(TaskState(state).ended for state in connection.scalars(_STATE, {"name": name}).all())

    @property
    def history(self) -> Container[str]:
        """The names of the ended tasks."""
        return _History(self)

    def tasks(
        self,
        states: Collection[TaskState] = (),
        *,
        after: int | None = None,
        limit: int = 100,
        newest_first: bool = False,
    ) -> list[Task]:
        """A page of tasks without R-poset, binding or progress. `after` is the `number` that ended the last page."""
        number, state = tables.tasks.c.number, tables.tasks.c.state
        page = tables.tasks.select().order_by(number.desc() if newest_first else number).limit(_bounded(limit))
        if after is not None:
            after = max(-1, min(after, _LARGEST))
            page = page.where(number < after if newest_first else number > after)
        # A query for each state reads its index in order, where one for them all would sort the history.
        queries = [page.where(state == TaskState(one).value) for one in set(states)] or [page]
        with self._reading() as connection:
            rows = list(chain.from_iterable(connection.execute(query).mappings() for query in queries))
        rows.sort(key=lambda row: row["number"], reverse=newest_first)
        return [TASK.record(row) for row in rows[:limit]]

    def latest_task(
        self, prefix: str, wanted: Callable[[str], bool], states: Collection[TaskState], after: int = -1
    ) -> Task | None:
        """The last in these states, beyond a `number`, whose name begins so and is `wanted`. As `tasks` gives it."""
        columns = tables.tasks.c
        query = tables.tasks.select().where(
            columns.state.in_([state.value for state in states]),
            columns.number > after,
            columns.name.startswith(prefix, autoescape=True),
        )
        query = query.order_by(columns.number.desc()).execution_options(yield_per=100)
        with self._reading() as connection, connection.execute(query) as rows:
            return next((TASK.record(row) for row in rows.mappings() if wanted(row["name"])), None)

    def runs(self, since: float = 0.0, limit: int = 500) -> list[Run]:
        """Those under way, and as many of the latest to have ended since then as there is room for. In start order."""
        end = tables.runs.c.ended_at
        with self._reading() as connection:
            live = loading.read_live_runs(connection)[: _bounded(limit)]
            latest = tables.runs.select().where(end >= since).order_by(end.desc()).limit(_bounded(limit - len(live)))
            ended = list(map(run_of, connection.execute(latest).mappings()))
        return sorted(live + ended, key=lambda run: run.line)

    def trace(self, start: int = 0, limit: int | None = None) -> Iterator[tuple[int, str]]:
        """Positions and lines of JSON, up to the present end. A slow consumer holds no connection."""
        position = tables.trace.c.position
        with self._reading() as connection:
            last = connection.scalar(sa.select(sa.func.max(position)))
        start, left = _bounded(start), _LARGEST if limit is None else limit
        while last is not None and start <= last and left > 0:
            some = sa.select(position, tables.trace.c.line).where(position.between(start, last)).order_by(position)
            with self._reading() as connection:
                lines = connection.execute(some.limit(min(left, _LINES_AT_ONCE))).all()
            yield from ((line.position, line.line) for line in lines)
            start, left = (lines[-1].position if lines else last) + 1, left - len(lines)


def _bounded(number: int) -> int:
    return max(0, min(number, _LARGEST))


@dataclass(frozen=True)
class _History:
    """The names of the tasks that have ended, as a container that asks the database."""

    reader: Reader

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and self.reader.has_ended(name)
