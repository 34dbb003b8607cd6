"""Bringing a database of any earlier release, or an empty one, up to this release's tables."""

from __future__ import annotations

import threading
from functools import cache
from pathlib import Path

import sqlalchemy as sa
from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory

from .database import Database
from .errors import StoreError
from .tables import metadata

_ALEMBIC = threading.Lock()  # it keeps the migration in progress in a global


def _config() -> Config:
    config = Config()
    config.set_main_option("script_location", str(Path(__file__).with_name("migrations")).replace("%", "%%"))
    return config


@cache
def revisions() -> tuple[str, ...]:
    """Of every schema so far, oldest first."""
    return tuple(script.revision for script in ScriptDirectory.from_config(_config()).walk_revisions())[::-1]


def migrate(database: Database, connection: sa.Connection) -> None:
    """In one transaction, so that an interrupted migration leaves the database as it was."""
    with _ALEMBIC, connection.begin():
        if check_revision(database, connection) != revisions()[-1]:
            config = _config()
            config.attributes["connection"] = connection
            command.upgrade(config, "head")
    if database.file:  # only now is it known to be ours; a transaction may not be open
        connection.connection.cursor().execute("PRAGMA journal_mode = WAL").close()


def check_revision(database: Database, connection: sa.Connection) -> str | None:
    """The revision that the database is at, if this release can carry on from it."""
    found = MigrationContext.configure(connection).get_current_heads()
    if unknown := sorted(set(found) - set(revisions())):
        raise StoreError(
            f"database {database.name} has schema {unknown[0]!r}, which this release does not know: "
            "it was written by a newer posetfleet (upgrade this one), or by another program"
        )
    if not found and (taken := sorted(metadata.tables.keys() & sa.inspect(connection).get_table_names())):
        raise StoreError(f"database {database.name} has another program's table {taken[0]}; use an empty database")
    return found[0] if found else None
