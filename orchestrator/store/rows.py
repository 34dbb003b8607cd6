"""Records as rows: a field goes in the column of its name if there is one, and otherwise in `details`."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any, Generic, TypeVar

from sqlalchemy import Table

from orchestrator.logic.task import Task
from orchestrator.model.atoms import Act
from orchestrator.model.fleet import Object, Robot, Run, RunPhase
from orchestrator.planning.schedule import Assignment
from orchestrator.state.rules import Rule

from . import tables
from .codec import codec, field_hints

T = TypeVar("T")
Row = dict[str, Any]
Fetched = Mapping[Any, Any]


class Layout(Generic[T]):
    """The mapping between one record type and the rows of its table."""

    def __init__(self, record: type[T], table: Table, *, apart: Collection[str] = (), **renamed: str) -> None:
        """The fields `apart` are the caller's to store. `renamed` gives the column for a field."""
        self._record = record
        codecs = {name: codec(hint) for name, hint in field_hints(record).items() if name not in apart}
        placed = [(name, renamed.get(name, name), one) for name, one in codecs.items()]
        self._columns = [(name, column, one) for name, column, one in placed if column in table.c]
        self._details = [(name, one) for name, column, one in placed if column not in table.c]

    def row(self, record: T) -> Row:
        row = {column: one.encode(getattr(record, name)) for name, column, one in self._columns}
        row["details"] = {name: one.encode(getattr(record, name)) for name, one in self._details}
        return row

    def record(self, row: Fetched, **apart: Any) -> T:
        details = row["details"]
        values = {name: one.decode(row[column]) for name, column, one in self._columns}
        values |= {name: one.decode(details[name]) for name, one in self._details if name in details}
        return self._record(**values, **apart)


TASK = Layout(Task, tables.tasks, apart=("poset", "binding", "started", "finished"))
ROBOT = Layout(Robot, tables.robots)
OBJECT = Layout(Object, tables.objects)
ASSIGNMENT = Layout(Assignment, tables.assignments, start="starts_at", end="ends_at")
_RUN = Layout(Run, tables.runs, apart=("act",))
_RULE = Layout(Rule, tables.rules)

NamedRule = tuple[str, Rule | None]


def rule_row(entry: NamedRule) -> Row:
    name, rule = entry
    return {"name": name} | (_RULE.row(rule) if rule else dict.fromkeys(("formula", "line", "details")))


def rule_of(row: Fetched) -> NamedRule:
    return row["name"], None if row["formula"] is None else _RULE.record(row)


def run_row(run: Run) -> Row:
    return _RUN.row(run) | run.act._asdict()


def run_of(row: Fetched) -> Run:
    run = _RUN.record(row, act=Act(*(row[name] for name in Act._fields)))
    return run if "phase" in row["details"] else replace(run, phase=_implied_phase(run))


def _implied_phase(run: Run) -> RunPhase:
    """For a row that was stored without one."""
    if run.outcome:
        return RunPhase(run.outcome)
    if not run.team:
        return RunPhase.INTERRUPTED
    if run.stops_at:
        return RunPhase.STOPPING
    return RunPhase.ACTING if run.seconds_left or run.act.stationary else RunPhase.DRIVING
