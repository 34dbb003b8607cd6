"""A database by its URL: how it is connected to, and what its errors mean."""

from __future__ import annotations

import re
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import sqlalchemy as sa
from sqlalchemy import exc

from .errors import StoreError, Unavailable

DEFAULT_URL = "sqlite:///posetfleet.db"

_FORMS = "use sqlite:///FILE or postgresql://USER:PASSWORD@HOST:PORT/DATABASE"
_UNDEFINED_TABLE = "42P01"
# Without these, a connection to a machine that has vanished would hang for a quarter of an hour.
_LIBPQ_DEFAULTS = {
    "application_name": "posetfleet",
    "connect_timeout": "5",
    "keepalives_idle": "2",
    "keepalives_interval": "1",
    "keepalives_count": "3",
    "tcp_user_timeout": "5000",
}
_POSTGRES_SESSION = """
    SET lock_timeout = '5s';
    SET idle_in_transaction_session_timeout = '30s';
    SET extra_float_digits = 3;
    SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'
"""


class Database:
    """The SQLAlchemy engines for one SQLite or PostgreSQL URL, and the translation of their errors."""

    def __init__(self, url: str) -> None:
        parsed = _parse(url)
        self.file = Path(parsed.database or "").resolve() if parsed.drivername == "sqlite" else None
        secrets = [key for key in parsed.query if "password" in key or "secret" in key]
        self.name = parsed.difference_update_query(secrets).render_as_string(hide_password=True)
        # Pooled connections serve reads. Those that hold a lock must end their session when they are closed.
        self.pool = self._engine(parsed, pool_pre_ping=not self.file, pool_timeout=10)
        self.sessions = self._engine(parsed, poolclass=sa.NullPool)

    def _engine(self, url: sa.URL, **options: Any) -> sa.Engine:
        return _sqlite(self.file, **options) if self.file else _postgres(url, **options)

    @contextmanager
    def explained(self) -> Iterator[None]:
        """Turn the driver's errors into the store's."""
        try:
            yield
        except exc.DBAPIError as error:
            raise self._explain(error.orig, transient=not isinstance(error, _PERMANENT)) from error
        except sqlite3.Error as error:
            raise self._explain(error, transient=True) from error
        except exc.TimeoutError as error:
            raise Unavailable(f"database {self.name} is unavailable: every connection is busy") from error

    def _explain(self, error: BaseException | None, *, transient: bool) -> StoreError:
        cause = " ".join(str(error).partition("\n")[0].split())
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        if code in (sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_CORRUPT):
            return StoreError(f"{self.file} is not a SQLite database, or is damaged: {cause}")
        # A standby can be asked for tables that the leader has yet to make.
        if transient or getattr(error, "sqlstate", None) == _UNDEFINED_TABLE:
            return Unavailable(f"database {self.name} is unavailable: {cause}")
        return StoreError(f"database {self.name} cannot be used: {cause}")


_PERMANENT = (exc.IntegrityError, exc.DataError, exc.ProgrammingError, exc.NotSupportedError)


def _parse(text: str) -> sa.URL:
    # No message quotes the text: in a URL that does not parse, nothing tells the password from the rest.
    try:
        url = sa.make_url(text)
    except (exc.ArgumentError, ValueError):
        raise StoreError(f"the database URL is malformed; {_FORMS}") from None
    if url.drivername in ("sqlite", "sqlite+pysqlite"):
        if (
            not url.database
            or url.database == ":memory:"
            or "\0" in url.database
            or url.host
            or url.username
            or url.query
        ):
            raise StoreError(
                "a SQLite URL names a file and nothing else: sqlite:///relative.db or sqlite:////absolute.db"
            )
        return url.set(drivername="sqlite")
    if url.drivername not in ("postgresql", "postgres", "postgresql+psycopg"):
        raise StoreError(f"databases of kind {url.drivername} are not supported; {_FORMS}")
    if re.match(r"[^:]*://[^:/]*:[^@]*@[^@]*@", text):
        raise StoreError("the database URL is ambiguous; write an @ in the password as %40")
    return url


def _sqlite(file: Path, **options: Any) -> sa.Engine:
    # The driver's own transactions would leave out reads and changes of schema.
    arguments = {"isolation_level": None, "check_same_thread": False}
    engine = sa.create_engine(sa.URL.create("sqlite", database=str(file)), connect_args=arguments, **options)

    @sa.event.listens_for(engine, "connect")
    def sync_each_commit(connection: sqlite3.Connection, _: object) -> None:
        connection.execute("PRAGMA synchronous = FULL")
        connection.execute("PRAGMA fullfsync = ON")  # on macOS a plain fsync stops at the drive's cache

    @sa.event.listens_for(engine, "begin")
    def begin(connection: sa.Connection) -> None:
        connection.exec_driver_sql("BEGIN")

    return engine


def _postgres(url: sa.URL, **options: Any) -> sa.Engine:
    url = url.set(drivername="postgresql+psycopg", query={**_LIBPQ_DEFAULTS, **url.query, "client_encoding": "utf8"})
    try:
        engine = sa.create_engine(url, hide_parameters=True, **options)
    except ImportError as error:
        raise StoreError("PostgreSQL needs psycopg and its libpq: pip install 'psycopg[binary]'") from error
    except exc.ArgumentError:
        raise StoreError(f"the database URL is malformed; {_FORMS}") from None

    @sa.event.listens_for(engine, "connect")
    def set_up_session(connection: Any, _: object) -> None:
        connection.execute(_POSTGRES_SESSION)
        connection.commit()

    return engine
