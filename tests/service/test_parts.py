"""Corners that a whole daemon cannot be steered into at will."""

import json
import logging
import os
import threading
from collections import Counter
from contextlib import contextmanager

import pytest

from orchestrator.model.commands import Drive, Stop
from orchestrator.model.events import Cancelled, Submitted
from orchestrator.registry import Registry
from orchestrator.scenario import read_scenario
from orchestrator.service import logs
from orchestrator.service.daemon import Daemon
from orchestrator.service.errors import NotReady
from orchestrator.service.inbox import Submit, Tell
from orchestrator.service.link import Link
from orchestrator.service.settings import Settings
from orchestrator.store import Unavailable
from orchestrator.verify import verify
from tests.daemon import PATIENCE, until

from . import unruly
from .site import watched_ring


@contextmanager
def running(url, caplog, **settings):
    caplog.set_level(logging.INFO, "unruly")
    daemon = Daemon(read_scenario(watched_ring()), Settings(db=url, **settings), Registry(unruly))
    thread = threading.Thread(target=daemon.run)
    thread.start()
    try:
        until(lambda: daemon.hindrance is None)
        yield daemon
    finally:
        daemon.stop()
        thread.join()


def ask(daemon, request):
    until(lambda: daemon.hindrance is None)
    daemon.wiring.inbox.put(request)
    return request.answer.result(PATIENCE)


def fail_once(daemon, when, *, stored):
    """The connection is lost during the first commit that `when` picks, before or after it takes effect."""
    store, commit = daemon.wiring.store, daemon.wiring.store.commit

    def failing(changes, *facts, **others):
        if stored or not when(changes):
            commit(changes, *facts, **others)
        if when(changes):
            store.commit = commit
            raise Unavailable("the connection is lost")

    store.commit = failing


def trace(daemon, event=None):
    lines = (json.loads(text) for _, text in daemon.wiring.store.trace())
    return [line for line in lines if event in (None, line["event"])]


def sent(caplog, kind):
    return [record for record in caplog.records if record.msg == "sent" and record.command == kind.__name__]


@pytest.mark.parametrize("stored", [True, False])
def test_a_report_counts_once_whether_or_not_the_commit_that_failed_was_stored(sqlite_url, caplog, stored):
    with running(sqlite_url, caplog, speed=200) as daemon:
        fail_once(daemon, lambda changes: any(line["event"] == "arrived" for line in changes.lines), stored=stored)
        ask(daemon, Submit(Submitted("t", "F scan(c)"), None))
        until(lambda: trace(daemon, "completed"))
        assert daemon.wiring.metrics.registry.get_sample_value("posetfleet_database_errors_total") == 1
        assert [line["at"] for line in trace(daemon, "arrived")] == ["b", "c"]
        assert not verify(daemon.wiring.scenario, trace(daemon)).faults


def test_a_stop_reaches_its_robot_though_its_commit_seemed_to_fail(sqlite_url, caplog):
    with running(sqlite_url, caplog, speed=0.01) as daemon:
        ask(daemon, Submit(Submitted("t", "F scan(a)"), None))
        fail_once(daemon, lambda changes: any(isinstance(one, Stop) for one in changes.commands), stored=True)
        with pytest.raises(NotReady):
            ask(daemon, Tell(Cancelled("t")))
        assert until(lambda: sent(caplog, Stop))[0].robot == "s1"


def test_no_robot_or_listener_hears_of_anything_before_it_is_stored(sqlite_url, caplog, monkeypatch):
    stored_by_then, heard, send = [], [], Link.send

    def spy(link, robot, command):
        if isinstance(command, Drive):
            stored_by_then.append(len(trace(daemon, "departed")))
        send(link, robot, command)

    def listener(snapshot, lines):
        heard.append((lines, snapshot.state.counters.lines == len(trace(daemon))))

    monkeypatch.setattr(Link, "send", spy)
    with running(sqlite_url, caplog, speed=200) as daemon, daemon.wiring.publisher.listening(listener):
        ask(daemon, Submit(Submitted("t", "F scan(f)"), None))
        until(lambda: trace(daemon, "completed") and not daemon.wiring.publisher.snapshot.state.tasks)
        assert stored_by_then == [1, 2, 3]
        until(lambda: [line for lines, _ in heard for line in lines] == trace(daemon))
        assert all(in_step for _, in_step in heard)


def test_neither_commands_nor_timers_reach_an_adapter_while_the_lease_has_lapsed(sqlite_url, caplog):
    caplog.set_level(logging.INFO, "unruly")
    wiring = Daemon(read_scenario(watched_ring()), Settings(db=sqlite_url), Registry(unruly)).wiring
    link, robot, fired = Link("watched", wiring), wiring.scenario.robots["s1"], []
    with wiring.store as store:
        assert store.acquire()
        link.attach(robot).result(PATIENCE)
        store.release()
        link.send(robot, Drive(0, "s1", "a", "b"))
        link.call_later(0, lambda: fired.append(True))
        link.close().result(PATIENCE)
    assert not fired and [record.msg for record in caplog.records] == ["closed"]


def test_a_log_that_nobody_reads_holds_nothing_up_and_says_what_it_dropped(monkeypatch):
    monkeypatch.setattr(logs, "BACKLOG", 10)
    reading, writing = os.pipe()
    handler, messages = logs.Unblocking(writing), Counter()
    with os.fdopen(writing, "w"), os.fdopen(reading) as stream:
        for _ in range(2000):  # far more than a pipe holds
            handler.handle(logging.makeLogRecord({"msg": "x" * 1000}))
        monkeypatch.undo()
        handler.handle(logging.makeLogRecord({"msg": "last"}))
        while (record := json.loads(stream.readline()))["message"] != "last":
            messages[record["message"]] += record.get("count", 1)
    assert messages["log lines dropped"] > 0 and messages.total() == 2000
