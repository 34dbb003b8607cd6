"""Records to store, and ways to look at what became of them."""

from collections.abc import Mapping
from contextlib import contextmanager
from dataclasses import fields, is_dataclass
from enum import Enum
from itertools import count
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

import sqlalchemy as sa

from orchestrator.execution.changes import Changes
from orchestrator.logic.task import Task, TaskState
from orchestrator.model.atoms import Act
from orchestrator.model.fleet import Run
from orchestrator.state.state import Counters
from orchestrator.store.database import Database

MOP = Act("mop", None, "a", "a")


def task(number, state=TaskState.ACTIVE, **values):
    return Task(
        **{"name": f"t{number}", "formula": "F mop(a)", "submitted_at": 0.0} | values, number=number, state=state
    )


def run(line, ended_at=None):
    outcome = None if ended_at is None else "finished"
    return Run(f"r{line}", "s1", MOP, {"m1": "mop"}, "a", line, 0.0, 0.0, 5.0, outcome=outcome, ended_at=ended_at)


def changes(*tasks, runs=(), lines=(), first=0, **values):
    """`first` is the position of the first of the lines."""
    counters = Counters(lines=first + len(lines))
    return Changes(
        list(lines), tasks={t.name: t for t in tasks}, runs={r.id: r for r in runs}, counters=counters, **values
    )


def submission(number):
    return changes(task(number), lines=[{"t": 0.0, "event": "submitted", "task": f"t{number}"}], first=number)


def exactly(value):
    """A form in which equal means of the same types, and in the same order in every dict."""
    if is_dataclass(value):
        return type(value).__name__, {one.name: exactly(getattr(value, one.name)) for one in fields(value)}
    if isinstance(value, Mapping):
        return [(key, exactly(item)) for key, item in value.items()]
    if isinstance(value, tuple | list):
        return type(value).__name__, [exactly(item) for item in value]
    return value if not isinstance(value, Enum | frozenset) else (type(value).__name__, value)


class Filler:
    """Makes values from type hints with no field left at its default, so a field that is not stored is noticed."""

    def __init__(self, text="x"):
        self._text, self._numbers, self._open = text, count(10**6, -1), []

    def __call__(self, hint):
        origin, arguments = get_origin(hint), get_args(hint)
        if origin in (Union, UnionType):
            return self(next(option for option in arguments if option is not NoneType))
        if origin in (Mapping, dict):
            return {self(arguments[0]): self(arguments[1]) for _ in range(2)}
        if origin is tuple and arguments[-1] is not ...:
            return tuple(map(self, arguments))
        if origin in (tuple, frozenset):
            kinds = get_args(arguments[0]) if get_origin(arguments[0]) is UnionType else [arguments[0]] * 2
            return origin(self(kind) for kind in kinds if self._open.count(kind) < 3)
        return arguments[-1] if origin is Literal else self._plain(hint)

    def _plain(self, hint):
        number = next(self._numbers)
        plain = {int: number, float: number / 7, str: f"{self._text}{number}", bool: True, Any: {"z": [1.5], "a": None}}
        if hint in plain:
            return plain[hint]
        if issubclass(hint, Enum):
            return list(hint)[1]
        self._open.append(hint)
        record = hint(**{name: self(one) for name, one in get_type_hints(hint).items()})
        self._open.pop()
        return record


@contextmanager
def connected(url):
    """A transaction of the test's own."""
    with Database(url).sessions.begin() as connection:
        yield connection


def query(url, text):
    with connected(url) as connection:
        result = connection.execute(sa.text(text))
        return [tuple(row) for row in result] if result.returns_rows else None


@contextmanager
def listening(event, listener):
    sa.event.listen(sa.Engine, event, listener)
    try:
        yield
    finally:
        sa.event.remove(sa.Engine, event, listener)
