import socket
import sys

import pytest

from orchestrator.store import Store, StoreError, Unavailable

from .samples import query


@pytest.mark.parametrize(
    ("url", "message"),
    [
        ("fleet.db", "malformed; use sqlite:///FILE"),
        ("postgresql//me:hunter2@127.0.0.1/fleet", "malformed"),
        ("postgresql://me:hunter2/fleet", "malformed"),
        ("postgresql://me:a@hunter2@127.0.0.1/fleet", "%40"),
        ("mysql://me:hunter2@127.0.0.1/fleet", "mysql are not supported"),
        ("sqlite://", "names a file"),
        ("sqlite://fleet.db", "names a file"),
        ("sqlite:///:memory:", "names a file"),
        ("sqlite:///a\0b", "names a file"),
    ],
)
def test_a_bad_url_is_refused_without_showing_its_password(url, message):
    with pytest.raises(StoreError, match=message) as error:
        Store(url)
    assert "hunter2" not in str(error.value)


@pytest.mark.parametrize("form", ["postgres://me:hunter2@{}/fleet", "postgresql://me@{}/fleet?password=hunter2"])
def test_a_server_that_is_not_there_is_named_without_the_password(form, open_store):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{deaf.getsockname()[1]}"
        store = open_store(form.format(address))
        with pytest.raises(Unavailable, match=f"{address}/fleet is unavailable.*refused") as error:
            store.acquire()
    assert "hunter2" not in f"{error.value} {store.url}"


def test_without_psycopg_the_error_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "psycopg", None)
    with pytest.raises(StoreError, match=r"pip install 'psycopg\[binary\]'"):
        Store("postgresql://127.0.0.1/fleet")


def test_a_file_that_is_not_a_database_is_refused_and_left_as_it_was(tmp_path, lead):
    (file := tmp_path / "hospital.yaml").write_text(text := "format: 1\n" * 100)
    with pytest.raises(StoreError, match=r"hospital\.yaml is not a SQLite database") as error:
        lead(f"sqlite:///{file}")
    assert type(error.value) is StoreError and file.read_text() == text


@pytest.mark.parametrize(("path", "cause"), [("missing/fleet.db", "there is no directory"), ("", "it is a directory")])
def test_a_file_that_cannot_be_made_is_refused(tmp_path, lead, path, cause):
    with pytest.raises(StoreError, match=cause):
        lead(f"sqlite:///{tmp_path / path}")


def test_a_database_from_a_newer_release_is_refused(database_url, lead):
    lead(database_url).close()
    query(database_url, "UPDATE alembic_version SET version_num = '9999'")
    with pytest.raises(StoreError, match=r"'9999'.*newer posetfleet"):
        lead(database_url)
    assert query(database_url, "SELECT fence FROM head") == [(1,)]


def test_a_database_with_tables_of_the_same_names_is_refused(database_url, lead):
    query(database_url, "CREATE TABLE robots (serial TEXT)")
    with pytest.raises(StoreError, match="another program's table robots"):
        lead(database_url)


def test_a_database_that_cannot_hold_every_name_is_refused(postgres, lead):
    with pytest.raises(StoreError, match="encoding LATIN1"):
        lead(postgres.create_database("TEMPLATE template0 ENCODING 'LATIN1'"))


def test_commits_wait_for_the_disk(store, database_url):
    if database_url.startswith("sqlite"):
        assert query(database_url, "SELECT * FROM pragma_journal_mode, pragma_synchronous") == [("wal", 2)]
    else:
        query(
            database_url,
            "ALTER ROLE postgres IN DATABASE {} SET synchronous_commit = off".format(store.url.rpartition("/")[2]),
        )
        assert query(database_url, "SHOW synchronous_commit") == [("on",)]
