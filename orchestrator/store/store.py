"""The store as the daemon in charge uses it: take the lock, load, then commit for as long as the fence holds."""

from __future__ import annotations

import threading
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any, Self

import sqlalchemy as sa

from orchestrator.execution.changes import Changes
from orchestrator.state.state import State

from . import retention, tables
from .batch import Batch
from .database import Database
from .errors import Deposed, StoreError, Unavailable
from .facts import Facts
from .loading import read_state
from .locks import hang_up, lock_for
from .mirror import Mirror
from .reader import Reader
from .rows import Row
from .schema import migrate
from .tables import head

_FENCED = head.update().where(head.c.fence == sa.bindparam("our_fence"), head.c.serial == sa.bindparam("our_serial"))


@dataclass(frozen=True)
class _Pending:
    """A commit that is not known to be stored."""

    changes: Changes
    head: Row
    batch: Batch


class Store(Reader):
    """Write access to the database: the leader lock, loading the live state, and fenced commits."""

    def __init__(self, url: str) -> None:
        super().__init__(Database(url))
        self.url = self._database.name  # without its password
        self._lock = lock_for(self._database)
        self._turn = threading.RLock()
        self._connection: sa.Connection | None = None
        self._fence = 0  # raised by each daemon that takes charge; 0 while this one has not
        self._serial = 0  # raised by each commit
        self._confirmed = False  # that the fence is still ours, since the lock was last taken
        self._mirror: Mirror | None = None
        self._pending: _Pending | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def fence(self) -> int:
        return self._fence

    @property
    def in_charge(self) -> bool:
        """Whether robots may be commanded at this instant. It does no I/O."""
        return self._lock.held and self._confirmed

    def acquire(self) -> bool:
        """Take charge unless another daemon has, and bring the tables up to date. If so, `load` comes next."""
        with self._writing():
            self._forget()
            if not self._lock.take():
                return False
            try:
                self._raise_fence()
            except BaseException:
                self.release()
                raise
            return True

    def _raise_fence(self) -> None:
        connection = self._connect()
        migrate(self._database, connection)
        with connection.begin():
            connection.execute(head.update().values(fence=head.c.fence + 1))
            fence, serial = connection.execute(sa.select(head.c.fence, head.c.serial)).one()
        self._fence, self._serial, self._confirmed = fence, serial, True

    def confirm(self) -> None:
        """Be in charge again after a lapse, provided that nobody else has been meanwhile."""
        with self._writing():
            if not self._fence:
                raise Deposed(f"this daemon is not in charge of database {self.url}")
            if self.in_charge:
                return
            self._confirmed = False
            self._disconnect()
            taken = self._lock.take()
            with self._reading() as connection:
                self._check_head(connection)
            if not taken:  # by a successor that has yet to raise the fence, or by our own session, not yet timed out
                raise Unavailable(f"database {self.url} is unavailable: its lock is taken")
            self._confirmed = True

    def release(self) -> None:
        """Step down."""
        with self._turn:
            self._forget()
            self._lock.drop()

    def close(self) -> None:
        self._database.pool.dispose()
        self.release()

    def load(self) -> State | None:
        """The live state, or None if none has ever been committed. A commit that failed is given up."""
        with self._writing():
            self.confirm()
            self._mirror = None
            connection = self._connect()
            with connection.begin():
                # This waits for the outcome of a commit whose connection was lost.
                connection.execute(head.update().values(fence=head.c.fence))
                serial = self._check_head(connection)
                stored = read_state(connection)
            self._serial, self._pending, self._mirror = serial, None, Mirror(stored)
            return stored.state()

    def commit(
        self,
        changes: Changes,
        facts: Facts | None = None,
        *,
        requests: Mapping[str, Any] = MappingProxyType({}),
        played: Iterable[str] = (),
    ) -> None:
        """Store all of it durably, or none of it.

        After `Unavailable`, call again with the same `changes`, which are never stored twice, or else `load`.
        """
        with self._writing():
            if pending := self._pending:
                self._flush()
                if pending.changes is changes:
                    changes = Changes()
            self._pending = self._prepare(changes, facts, requests, played)
            self._flush()

    def _prepare(
        self, changes: Changes, facts: Facts | None, requests: Mapping[str, Any], played: Iterable[str]
    ) -> _Pending:
        mirror, self._mirror = self._mirror, None  # an exception below would leave it half updated
        if mirror is None:
            self.confirm()
            raise StoreError("the state must be loaded before a commit")
        batch = Batch()
        mirror.write_changes(changes, requests, batch)
        if facts is not None:
            mirror.write_facts(facts, batch)
        for key in played:
            batch.put(tables.played, {"mark": key})
        self._mirror = mirror
        return _Pending(changes, mirror.head(), batch)

    def _flush(self) -> None:
        self.confirm()
        if pending := self._pending:
            connection = self._connect()
            with connection.begin():
                if self._update_head(connection, serial=self._serial + 1, **pending.head):
                    pending.batch.execute(connection)
            self._serial, self._pending = self._serial + 1, None

    def prune(self, before: float, limit: int = 500) -> int:
        """Delete some of the work that ended before this time. Returns how many tasks, runs and lines went."""
        with self._writing():
            self.confirm()
            connection = self._connect()
            with connection.begin():
                self._update_head(connection, serial=self._serial)
                return retention.prune(connection, before, limit)

    def _update_head(self, connection: sa.Connection, **values: Any) -> bool:
        """The fence of every write. False if the pending commit turns out to be stored already."""
        if connection.execute(_FENCED, {"our_fence": self._fence, "our_serial": self._serial, **values}).rowcount:
            return True
        self._check_head(connection)
        return False

    def _check_head(self, connection: sa.Connection) -> int:
        fence, serial = connection.execute(sa.select(head.c.fence, head.c.serial)).one()
        if fence > self._fence:
            raise Deposed(f"another daemon has taken charge of database {self.url}")
        if fence < self._fence or not self._serial <= serial <= self._serial + bool(self._pending):
            raise Deposed(f"database {self.url} has been put back to an earlier state")
        return int(serial)

    @contextmanager
    def _writing(self) -> Iterator[None]:
        with self._turn:
            try:
                with self._database.explained():
                    yield
            except Deposed:
                self.release()
                raise
            except StoreError:
                self._disconnect()
                raise

    def _connect(self) -> sa.Connection:
        self._connection = self._connection or self._lock.connect()
        return self._connection

    def _disconnect(self) -> None:
        if self._connection:
            hang_up(self._connection)
            self._connection = None

    def _forget(self) -> None:
        self._confirmed, self._fence, self._mirror, self._pending = False, 0, None, None
        self._disconnect()
