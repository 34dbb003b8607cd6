from argparse import Namespace
from pathlib import Path

import pytest
import sqlalchemy as sa
from alembic import command
from alembic.autogenerate import compare_metadata
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.util import CommandError

from orchestrator.store.tables import metadata

from .samples import connected, listening


def layout(connection):
    """What Alembic's own comparison leaves out: keys, and the kind of each index."""
    inspector = sa.inspect(connection)
    return {
        table: (inspector.get_pk_constraint(table)["constrained_columns"], inspector.get_indexes(table))
        for table in metadata.tables
    }


def test_migrations_give_exactly_the_declared_tables(store, database_url):
    with connected(database_url) as connection:
        context = MigrationContext.configure(connection, opts={"compare_server_default": True})
        assert compare_metadata(context, metadata) == []
        migrated = layout(connection)
        metadata.drop_all(connection)
        metadata.create_all(connection)
        assert layout(connection) == migrated


def test_an_interrupted_migration_leaves_nothing_behind(database_url, lead):
    def interrupt(connection, cursor, statement, *_):
        if "CREATE TABLE trace" in statement:
            raise KeyboardInterrupt

    with listening("after_cursor_execute", interrupt), pytest.raises(KeyboardInterrupt):
        lead(database_url)
    with connected(database_url) as connection:
        assert sa.inspect(connection).get_table_names() == []
    assert lead(database_url).in_charge


def test_the_alembic_command_migrates_a_database_unless_a_daemon_has_it(database_url, open_store):
    config = Config(Path(__file__).parents[2] / "alembic.ini", cmd_opts=Namespace(x=[f"db={database_url}"]))
    command.upgrade(config, "head")
    store = open_store(database_url)
    assert store.tasks() == []
    assert store.acquire()
    with pytest.raises(CommandError, match="daemon"):
        command.upgrade(config, "head")
