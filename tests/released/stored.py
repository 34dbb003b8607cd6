"""Two databases that show a release's stored format, and the means to write and compare them."""

import json
import sqlite3
from contextlib import closing
from dataclasses import fields, replace
from pathlib import Path

from orchestrator.planning.state import State

from orchestrator.execution.changes import Changes
from orchestrator.planning.schedule import Assignment
from orchestrator.store import Facts, Store
from tests.daemon import serving, until
from tests.ring import at, ring, submit
from tests.store.samples import Filler

SCRIPTED = ring(
    lanes=[*ring()["lanes"], {"from": "a", "to": "e", "length": 3.5, "one_way": True}],
    robots=ring()["robots"] | {"h1": {"type": "handy", "at": "f", "options": {"serial": "7"}}},
    rules={"keep out": "G !at(carrier, room)"},
    templates={"check": {"formula": "F inspect($object, $goal)"}},
    tasks={"first": "F scan(a)"},
    events=[
        submit(1, "second", "F mop(room)", priority=2, deadline=90),
        at(2, "cancelled", task="second"),
        at(3, "robot_joined", robot="s2", type="scout", at="c"),
        at(3, "robot_joined", robot="s3", type="scout", at="c", adapter="simulator", options={"serial": "8"}),
        at(4, "robot_failed", robot="s2"),
        at(4, "robot_failed", robot="s3", reason="bumper hit"),
        at(5, "robot_recovered", robot="s2", at="f"),
        at(6, "robot_paused", robot="s2"),
        at(6, "robot_paused", robot="s2"),  # the same entry twice has two marks
        at(7, "robot_unpaused", robot="s2"),
        at(8, "robot_moved", robot="s2", at="e"),
        at(9, "robot_left", robot="s3"),
        at(10, "object_appeared", object="bin", type="box", at="d"),
        at(10, "object_appeared", object="箱", type="box", at="d", values={"goal": "d"}),
        at(11, "object_moved", object="bin", at="e"),
        at(12, "object_removed", object="bin"),
        at(13, "lane_closed", origin="b", destination="room"),
        at(14.5, "lane_opened", origin="b", destination="room"),
    ],
)


def play_script(database: Path) -> None:
    """Have a daemon play every kind of scripted event, so that it stores the digests of them and of the scenario."""
    with serving(SCRIPTED, f"sqlite:///{database}", "--speed", 20, "--budget", 0) as daemon:
        until(lambda: daemon.trace("lane_opened"), "the last event")
        daemon.wait_until_idle()
        assert daemon.stop() == 0


SHIFT = ring(
    rules={"keep out": "G !at(carrier, room)"},
    schedules={"round": {"formula": "F scan(e)", "every": 25}},
    tasks={
        "done": "F scan(a)",
        "carry": {"formula": "seq(move(box1, _, f), inspect(box1, f))", "priority": 2, "deadline": 300},
        "chores": "seq(mop(a), mop(room))",
        "held": "at(c1, a) U scan(a)",
    },
    events=[at(14, "robot_failed", robot="m1"), at(90, "robot_recovered", robot="m1", at="b")],
)
POSTED = {"name": "posted", "formula": "seq(scan(d), mop(d))", "priority": 3}


def work_until_killed(url: str) -> None:
    """Kill a daemon in mid-shift: a carry is on a lane, a run is interrupted, and a schedule has fired."""
    with serving(SHIFT, url, "--speed", 5, "--budget", 0) as daemon:
        daemon.submit(**POSTED)
        until(lambda: daemon.trace("submitted", task="round-25"), "the schedule")
        until(lambda: (robot := daemon.robot("c1"))["run"] and robot["heading"], "the carry")
        assert daemon.trace("interrupted")


def fill_records(database: Path) -> None:
    """Store every kind of record, with every option of each union and no field at its default."""
    fill = Filler()
    state = fill(State)
    state.runs = {one.id: replace(one, outcome=None, ended_at=None) for one in state.runs.values()}
    _store(database, state, fill(tuple[Assignment, ...]), fill(Facts))


def copy_records(source: Path, target: Path) -> None:
    """Read the records into today's classes, and store those."""
    with Store(f"sqlite:///{source}") as store:
        assert store.acquire()
        _store(target, store.load(), store.assignments(), store.facts())


def _store(database: Path, state: State, assignments, facts: Facts) -> None:
    parts = {one.name: getattr(state, one.name) for one in fields(State) if one.name in Changes.__annotations__}
    with Store(f"sqlite:///{database}") as store:
        assert store.acquire()
        store.load()
        store.commit(Changes(assignments=assignments, **parts), facts)


def dump(database: Path) -> str:
    with closing(sqlite3.connect(database)) as connection:
        return "".join(f"{line}\n" for line in connection.iterdump())


def restore(script: Path, database: Path) -> Path:
    with closing(sqlite3.connect(database)) as connection:
        connection.executescript(script.read_text("utf-8"))
    return database


def contents(database: Path) -> set[str]:
    """Each stored value with the table, column and JSON keys that lead to it."""
    with closing(sqlite3.connect(database)) as connection:
        connection.row_factory = sqlite3.Row
        tables = [row["name"] for row in connection.execute("SELECT name FROM sqlite_master WHERE type = 'table'")]
        rows = [(table, dict(row)) for table in tables for row in connection.execute(f'SELECT * FROM "{table}"')]
    bookkeeping = ("position", "fence", "serial")
    cells = ((f"{table}.{key}", cell) for table, row in rows for key, cell in row.items() if key not in bookkeeping)
    return {leaf for path, cell in cells for leaf in _leaves(path, _decoded(cell))}


def _decoded(cell):
    return json.loads(cell) if isinstance(cell, str) and cell.startswith(("{", "[")) else cell


def _leaves(path: str, value) -> list[str]:
    if isinstance(value, dict):
        return [leaf for key, item in value.items() for leaf in _leaves(f"{path}.{key}", item)]
    if isinstance(value, list):
        return [leaf for item in value for leaf in _leaves(f"{path}[]", item)]
    return [f"{path} = {value!r}"]
