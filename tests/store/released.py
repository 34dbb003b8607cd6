"""The databases that each released schema wrote. `python -m tests.store.released` adds those of the newest."""

import json
import sqlite3
import tempfile
from collections.abc import Mapping
from contextlib import closing
from dataclasses import fields, is_dataclass
from pathlib import Path

import psycopg

from orchestrator.execution.changes import Changes
from orchestrator.store import Facts, Store
from orchestrator.store.schema import revisions
from tests.postgres import Postgres
from tests.ring import ring, simulation

DIRECTORY = Path(__file__).with_name("databases")

STOP_AT = 36.0
SCENARIO = ring(
    behaviors=ring()["behaviors"] | {"deliver": {"needs": {"fetch": 1}, "object": ["box"], "seconds": 4, "unload": 3}},
    robot_types=ring()["robot_types"] | {"porter": {"actions": ["fetch"]}},
    rules={"lifted": "G !lift(a)"},
    tasks={
        "done": "F scan(a)",
        "shared": "F scan(a) & F mop(f)",
        "impossible": "F mop(a) & G !mop(a)",
        "dropped": "F(lift(e) & X F lift(room))",
        "消毒 1": {"formula": "!at(m1, room) U (mop(f) & F scan(f))", "priority": 2, "deadline": 300},
        "carry": "seq(move(box1, _, f), inspect(box1, f)) & (F mop(d) | F mop(e))",
    },
    events=[
        {"t": 2, "event": "cancelled", "task": "dropped"},
        {"t": 3, "event": "lane_closed", "from": "b", "to": "room"},
        {"t": 4, "event": "robot_joined", "robot": "a0", "type": "scout", "at": "c", "options": {"serial": "7"}},
        {"t": 5, "event": "object_appeared", "object": "bin", "type": "box", "at": "d"},
        {"t": 6, "event": "submitted", "task": "shut out", "formula": "F scan(room)"},
        {"t": 7, "event": "rule_removed", "rule": "lifted"},
        {"t": 8, "event": "rule_added", "rule": "quiet", "formula": "G !at(porter, room)"},
        {"t": 9, "event": "robot_joined", "robot": "p1", "type": "porter", "at": "d"},
        {"t": 25, "event": "submitted", "task": "bin", "formula": "F deliver(bin, d, c)", "robots": ["p1"]},
        {"t": 26, "event": "submitted", "task": "late", "formula": "F scan(c)", "not_before": 60, "preempt": True},
        {"t": 35, "event": "submitted", "task": "next", "formula": "F(scan(b) & X scan(c)) & F(at(a0, d) & mop(d))"},
        {"t": 33, "event": "robot_failed", "robot": "m1"},
        {"t": 60, "event": "robot_recovered", "robot": "m1", "at": "f"},
        {"t": 70, "event": "lane_opened", "from": "b", "to": "room"},
    ],
)


def plain(value):
    """As JSON, by other means than the store's. A record is an object, and a mapping is a list of pairs."""
    if is_dataclass(value):
        return {one.name: plain(getattr(value, one.name)) for one in fields(value)}
    if isinstance(value, Mapping | tuple | list | frozenset):
        items = [plain(item) for item in (value.items() if isinstance(value, Mapping) else value)]
        return sorted(items) if isinstance(value, frozenset) else items
    return value


def restore(revision, url, directory=DIRECTORY):
    if url.startswith("sqlite"):
        with closing(sqlite3.connect(url.removeprefix("sqlite:///"))) as connection:
            connection.executescript((directory / f"{revision}.sqlite.sql").read_text("utf-8"))
    else:
        with psycopg.connect(url) as connection:
            connection.execute((directory / f"{revision}.postgres.sql").read_text("utf-8"))


def postgres_script(server, url):
    """A dump without the lines that only psql understands."""
    return "".join(f"{line}\n" for line in server.dump(url).splitlines() if line and not line.startswith(("--", "\\")))


def _work_until_stopped(url):
    """Returns what the engine held at the end, none of it read back from the database."""
    running, tasks, runs, planned = simulation(SCENARIO), {}, {}, []
    facts = Facts(origin=1.8e9, t=STOP_AT, wall=1.8e9 + STOP_AT, fired={"hourly": 1.8e9})
    script = [entry for entry in running.engine.scenario.script if entry.t <= STOP_AT]
    with Store(url) as store:

        def commit(changes):
            store.commit(changes, requests={"next": {"name": "next"}})
            tasks.update(changes.tasks)
            runs.update(changes.runs)
            planned[:] = planned if changes.assignments is None else changes.assignments

        store.acquire()
        store.load()
        running.on_changes = commit
        while running.clock.now() < STOP_AT:
            running.clock.advance(STOP_AT)
            running.step()
        store.commit(Changes(), facts, played=[key for key, _ in store.unplayed(script)])
    held = {"state": running.engine.state, "tasks": tasks, "runs": [*runs.values()], "assignments": planned}
    return {"scenario": SCENARIO, "trace": running.lines} | {k: plain(v) for k, v in (held | {"facts": facts}).items()}


def _add(revision):
    def write(suffix, lines):
        with (DIRECTORY / f"{revision}.{suffix}").open("x", encoding="utf-8") as file:  # a released one never changes
            file.writelines(f"{line}\n" for line in lines)

    with tempfile.TemporaryDirectory() as directory:
        held = _work_until_stopped(f"sqlite:///{directory}/fleet.db")
        with closing(sqlite3.connect(f"{directory}/fleet.db")) as connection:
            write("sqlite.sql", connection.iterdump())
    with Postgres() as server:
        url = server.create_database()
        assert _work_until_stopped(url) == held
        write("postgres.sql", postgres_script(server, url).splitlines())
    entries = (f"{json.dumps(key)}: {json.dumps(value, ensure_ascii=False)}" for key, value in held.items())
    write("json", ["{", ",\n".join(entries), "}"])


if __name__ == "__main__":
    _add(revisions()[-1])
