"""The lock that puts one daemon in charge of a database. Neither kind outlives the process that holds it."""

from __future__ import annotations

import sqlite3
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import Protocol

import sqlalchemy as sa
from sqlalchemy.exc import SQLAlchemyError

from .database import Database
from .errors import StoreError

HEARTBEAT_SECONDS = 0.25
SILENCE_SECONDS = 3.0  # after which the server ends the session, and the lock with it
LEASE_SECONDS = 2.5  # less, so that a leader stops acting before another can begin

_SPACE = int.from_bytes(b"pofl")  # advisory locks are shared with whatever else uses the database
_LEADER, _WRITER = 1, 2
_END_WRITERS = f"""
    SELECT pg_terminate_backend(pid) FROM pg_locks
    WHERE locktype = 'advisory' AND (classid, objid, objsubid) = ({_SPACE}, {_WRITER}, 2)
      AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
"""


class Lock(Protocol):
    """The leader lock of a database. At most one daemon holds it, and only that one may write."""

    @property
    def held(self) -> bool:
        """Whether nobody else can be in charge at this instant. It does no I/O."""

    def take(self) -> bool:
        """Hold the lock, unless another daemon does. It does not wait."""

    def connect(self) -> sa.Connection:
        """A connection to write with."""

    def drop(self) -> None: ...


def lock_for(database: Database) -> Lock:
    return FileLock(database, database.file) if database.file else AdvisoryLock(database)


class FileLock:
    """An open transaction on an empty file beside the database, which is SQLite's own way to lock on every system."""

    def __init__(self, database: Database, file: Path) -> None:
        self._database, self._file = database, file
        self._holder: sqlite3.Connection | None = None

    @property
    def held(self) -> bool:
        return self._holder is not None

    def take(self) -> bool:
        if self._holder:
            return True
        if self._file.is_dir() or not self._file.parent.is_dir():
            cause = "it is a directory" if self._file.is_dir() else f"there is no directory {self._file.parent}"
            raise StoreError(f"cannot open the database {self._file}: {cause}")
        try:
            self._holder = self._lock(f"{self._file}.lock")
        except sqlite3.Error as error:
            if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
                advice = "stop it, give this one another --db, or use PostgreSQL to run a standby"
                raise StoreError(f"another daemon is using {self._file}; {advice}") from None
            raise StoreError(f"cannot lock {self._file}.lock: {error}") from error
        return True

    @staticmethod
    def _lock(path: str) -> sqlite3.Connection:
        holder = sqlite3.connect(path, timeout=0, isolation_level=None, check_same_thread=False)
        try:
            holder.execute("PRAGMA journal_mode = OFF")
            holder.execute("BEGIN IMMEDIATE")
        except sqlite3.Error:
            holder.close()
            raise
        return holder

    def connect(self) -> sa.Connection:
        return self._database.sessions.connect()

    def drop(self) -> None:
        if self._holder:
            self._holder.close()
            self._holder = None


class AdvisoryLock:
    """A PostgreSQL advisory lock, on a session that does nothing else and that the server ends if it falls silent.

    Writes have a session of their own, because no timeout covers a client that is frozen halfway through one.
    """

    def __init__(self, database: Database) -> None:
        self._database = database
        self._candidate: sa.Connection | None = None  # a standby keeps its session from one try to the next
        self._lease: _Lease | None = None

    @property
    def held(self) -> bool:
        lease = self._lease
        return lease is not None and _now() < lease.until

    def take(self) -> bool:
        if self.held or (self._lease and self._lease.renew()):
            return True
        self._lease = None
        try:
            return self._try(self._candidate or self._session())
        except BaseException:
            self.drop()
            raise

    def _try(self, session: sa.Connection) -> bool:
        if not session.exec_driver_sql(f"SELECT pg_try_advisory_lock({_SPACE}, {_LEADER})").scalar():
            return False
        # A frozen predecessor may be in the middle of a write, holding the row with the fencing number.
        asked = _now()
        session.exec_driver_sql(_END_WRITERS)
        self._candidate, self._lease = None, _Lease(session, asked + LEASE_SECONDS)
        return True

    def _session(self) -> sa.Connection:
        session = self._candidate = self._database.sessions.connect().execution_options(isolation_level="AUTOCOMMIT")
        version = session.dialect.server_version_info or (0,)
        encoding = session.exec_driver_sql("SHOW server_encoding").scalar()
        if version < (14,) or encoding != "UTF8":
            found = f"PostgreSQL {version[0]} with encoding {encoding}"
            raise StoreError(f"database {self._database.name} is {found}; it must be 14 or later, with UTF8")
        session.exec_driver_sql(f"SET idle_session_timeout = {SILENCE_SECONDS * 1000:.0f}")
        return session

    def connect(self) -> sa.Connection:
        connection = self._database.sessions.connect()
        try:
            with connection.begin():
                connection.exec_driver_sql("SET idle_session_timeout = 0")
                # It excludes nobody. It lets a successor find this connection.
                connection.exec_driver_sql(f"SELECT pg_advisory_lock_shared({_SPACE}, {_WRITER})")
        except BaseException:
            hang_up(connection)
            raise
        return connection

    def drop(self) -> None:
        candidate, lease, self._candidate, self._lease = self._candidate, self._lease, None, None
        if candidate:
            hang_up(candidate)
        if lease:
            lease.end()


class _Lease:
    """Keeps the session that holds the lock alive. The server's timeout runs from later than each heartbeat is sent."""

    def __init__(self, session: sa.Connection, until: float) -> None:
        self._session, self.until = session, until
        self._ended, self._turn = threading.Event(), threading.Lock()
        threading.Thread(target=self._beat, name="posetfleet-lease", daemon=True).start()

    def _beat(self) -> None:
        while not self._ended.wait(HEARTBEAT_SECONDS) and self.renew():
            pass

    def renew(self) -> bool:
        with self._turn:
            if self._ended.is_set():
                return False
            sent = _now()
            try:
                self._session.exec_driver_sql("SELECT 1")
            except SQLAlchemyError:
                self._close()
                return False
            self.until = sent + LEASE_SECONDS
            return True

    def end(self) -> None:
        with self._turn:
            self.until = 0.0
            if not self._ended.is_set():
                with suppress(SQLAlchemyError):  # hanging up would release it too, but a moment later
                    self._session.exec_driver_sql("SELECT pg_advisory_unlock_all()")
                self._close()

    def _close(self) -> None:
        self.until = 0.0
        self._ended.set()
        hang_up(self._session)


def hang_up(connection: sa.Connection) -> None:
    """Close a connection that may be broken, without a word to the server."""
    with suppress(SQLAlchemyError):
        connection.invalidate()
        connection.close()


def _now() -> float:
    # Linux's monotonic clock stands still while the machine is suspended, but the server's timeout does not.
    return time.clock_gettime(time.CLOCK_BOOTTIME) if hasattr(time, "CLOCK_BOOTTIME") else time.monotonic()
