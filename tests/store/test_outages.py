import sqlite3
from contextlib import contextmanager

import psycopg
import pytest
from sqlalchemy.engine.default import DefaultDialect

from orchestrator.logic.task import TaskState
from orchestrator.store import Deposed, Facts, Unavailable
from tests.daemon import until

from .samples import changes, listening, query, submission, task


@contextmanager
def commit_unanswered(*, stored):
    """The answer to COMMIT is lost, after or before the database has acted on it."""

    def do_commit(dialect, connection):
        if stored:
            connection.commit()
        raise (sqlite3 if dialect.name == "sqlite" else psycopg).OperationalError("the connection was lost")

    with pytest.MonkeyPatch.context() as patch, pytest.raises(Unavailable):
        patch.setattr(DefaultDialect, "do_commit", do_commit)
        yield


@pytest.mark.parametrize("stored", [True, False])
def test_a_commit_of_unknown_outcome_is_stored_once_when_repeated_and_seen_by_a_load(store, stored):
    first = submission(0)
    for _ in range(2):
        with commit_unanswered(stored=stored):
            store.commit(first, Facts(t=1.0), played=["mark"])
    store.commit(first, Facts(t=2.0), played=["mark"])
    assert (len(list(store.trace())), store.counts()[TaskState.ACTIVE], store.facts().t) == (1, 1, 2.0)

    with commit_unanswered(stored=stored):
        store.commit(submission(1))
    assert list(store.load().tasks) == ["t0", "t1"][: 1 + stored]
    store.commit(submission(2))
    assert store.counts()[TaskState.ACTIVE] == 2 + stored


def test_a_full_file_stores_nothing_of_a_commit_and_takes_it_once_there_is_room(sqlite_url, lead):
    def forbid_growth(connection):
        connection.connection.driver_connection.execute("PRAGMA max_page_count = 1")

    lead(sqlite_url).close()
    big = changes(task(0, formula="x" * 100_000), lines=[{"t": 0.0, "event": "submitted"}])
    with listening("engine_connect", forbid_growth):
        store = lead(sqlite_url)
        with pytest.raises(Unavailable, match="disk is full"):
            store.commit(big)
    assert (list(store.trace()), store.tasks()) == ([], [])
    store.commit(big)
    assert store.load().tasks == big.tasks


def test_work_resumes_when_the_server_is_back(postgres, postgres_url, lead):
    store = lead(postgres_url)
    store.commit(submission(0))
    fence, second = store.fence, submission(1)
    with postgres.outage(postgres_url):
        for attempt in (lambda: store.commit(second), store.counts, lambda: "t0" in store.history):
            with pytest.raises(Unavailable) as error:
                attempt()
            assert postgres.password not in str(error.value)
        until(lambda: not store.in_charge)
        with pytest.raises(Unavailable):
            store.commit(second)
    store.commit(second)
    assert (store.in_charge, store.fence, list(store.load().tasks)) == (True, fence, ["t0", "t1"])


def test_a_daemon_stops_writing_to_a_database_that_has_lost_its_commits(store, database_url):
    store.commit(submission(0))
    query(database_url, "UPDATE head SET serial = serial - 1")
    with pytest.raises(Deposed, match="earlier state"):
        store.commit(submission(1))
    assert store.task("t1") is None
