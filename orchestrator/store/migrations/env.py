"""Alembic runs this, either for a daemon that is starting or for the `alembic` command."""

from __future__ import annotations

import os
from typing import Any, Literal

import sqlalchemy as sa
from alembic import context
from alembic.util import CommandError

from orchestrator.store.database import DEFAULT_URL, Database
from orchestrator.store.errors import StoreError
from orchestrator.store.locks import lock_for
from orchestrator.store.schema import check_revision
from orchestrator.store.tables import metadata


def render_item(kind: str, item: Any, _: object) -> str | Literal[False]:
    """A migration names plain types, so that it means the same whatever becomes of ours."""
    return f"sa.{item.impl!r}" if kind == "type" and isinstance(item, sa.TypeDecorator) else False


def run(connection: sa.Connection) -> None:
    context.configure(connection, target_metadata=metadata, render_as_batch=True, render_item=render_item)
    context.run_migrations()


def run_alone(database: Database) -> None:
    """Under the daemon's own lock, so that tables never change beneath one."""
    lock = lock_for(database)
    try:
        if not lock.take():
            raise StoreError(f"a daemon is in charge of database {database.name}; stop it first")
        with lock.connect() as connection, connection.begin():
            check_revision(database, connection)
            run(connection)
    finally:
        lock.drop()


def run_from_command_line() -> None:
    if context.is_offline_mode():
        raise CommandError("--sql is not supported: migrations run against the database itself")
    url = context.get_x_argument(as_dictionary=True).get("db") or os.environ.get("POSETFLEET_DB") or DEFAULT_URL
    try:
        database = Database(url)
        with database.explained():
            run_alone(database)
    except StoreError as error:
        raise CommandError(str(error)) from None


if "connection" in context.config.attributes:
    run(context.config.attributes["connection"])
else:
    run_from_command_line()
