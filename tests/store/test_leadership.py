import os
import signal
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

from orchestrator.logic.task import TaskState
from orchestrator.store import Deposed, StoreError
from tests.daemon import until

from .samples import query, submission


@contextmanager
def leader(*arguments):
    command = [sys.executable, "-m", "tests.store.leader", *arguments]
    with subprocess.Popen(command, cwd=Path(__file__).parents[2], stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process
        finally:
            process.kill()


def test_a_killed_leader_frees_the_lock_and_has_lost_nothing_that_it_acknowledged(database_url, open_store):
    heir = open_store(database_url)
    with leader(database_url) as process:
        acknowledged = [process.stdout.readline() for _ in range(5)]
        if database_url.startswith("sqlite"):
            with pytest.raises(StoreError, match=r"another daemon is using .*fleet\.db"):
                heir.acquire()
        else:
            assert not heir.acquire() and not heir.in_charge
        process.kill()
        acknowledged += process.stdout.readlines()
    until(heir.acquire)
    stored = len(heir.load().tasks)
    assert stored - len(acknowledged) in (0, 1)
    assert (len(list(heir.trace())), heir.counts()[TaskState.ACTIVE], heir.fence) == (stored, stored, 2)


def test_a_leader_frozen_in_a_transaction_is_replaced_and_once_thawed_writes_nothing(postgres_url, open_store):
    standby = open_store(postgres_url)
    with leader(postgres_url, "freeze") as process:
        assert process.stdout.readline() == "freezing\n"
        os.waitpid(process.pid, os.WUNTRACED)
        until(standby.acquire, patience=20)
        assert standby.load() is None
        standby.commit(submission(1))
        process.send_signal(signal.SIGCONT)
        assert process.stdout.read().splitlines() == ["not in charge", "deposed"]
    standby.commit(submission(2))
    assert list(standby.load().tasks) == ["t1", "t2"]


def test_a_leader_that_was_cut_off_stays_deposed_when_its_successor_has_gone(postgres, postgres_url, lead):
    first = lead(postgres_url)
    postgres.cut_connections(postgres_url)
    lead(postgres_url).close()
    until(lambda: not first.in_charge)
    with pytest.raises(Deposed, match="another daemon has taken charge"):
        first.commit(submission(0))
    assert lead(postgres_url).tasks() == []


def test_every_write_checks_the_fence_even_while_the_lock_is_held(store, database_url):
    for write in (lambda: store.commit(submission(0)), lambda: store.prune(before=1.0)):
        query(database_url, "UPDATE head SET fence = fence + 1")
        with pytest.raises(Deposed):
            write()
        assert not store.in_charge and store.tasks() == []
        assert store.acquire() and store.load() is None


def test_a_standby_reads_but_does_not_write_until_the_leader_steps_down(postgres_url, lead, open_store):
    first, standby = lead(postgres_url), open_store(postgres_url)
    first.commit(submission(0))
    assert not standby.acquire() and standby.task("t0")
    with pytest.raises(Deposed):
        standby.commit(submission(1))
    first.release()
    assert standby.acquire() and not first.in_charge and not first.acquire()


def test_a_file_in_use_is_refused_by_any_of_its_names(sqlite_url, lead, tmp_path):
    lead(sqlite_url)
    (tmp_path / "link.db").symlink_to(tmp_path / "fleet.db")
    with pytest.raises(StoreError, match="another daemon is using"):
        lead(f"sqlite:///{tmp_path}/link.db")
