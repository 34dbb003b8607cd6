"""The live tasks as they are stored, so that a step of a task with thousands of subtasks writes two rows."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from operator import itemgetter
from typing import Any

from orchestrator.logic.task import Task, TaskState

from . import tables
from .batch import Batch
from .loading import PICKS, WholeTask
from .posets import poset_rows
from .rows import TASK, Row
from .series import Series


class TaskMirror:
    """An in-memory copy of the stored live tasks, so that only the rows that differ are written."""

    def __init__(self, live: Iterable[WholeTask]) -> None:
        self._live = {whole.task.number: (whole.task, _bindings(whole.task, whole.bound)) for whole in live}

    def write(self, tasks: Iterable[Task], requests: Mapping[str, Any], batch: Batch) -> Counter[TaskState]:
        """Returns by how much the number of tasks in each state changes."""
        change: Counter[TaskState] = Counter()
        for task in tasks:
            row = _row(task)
            if task.number in self._live:
                old, bindings = self._live.pop(task.number)
                change[old.state] -= 1
                if row != _row(old):
                    batch.put(tables.tasks, row)
            else:
                old = replace(task, poset=None, binding=None, started=frozenset(), finished=frozenset())
                bindings = _bindings(task, {})
                batch.insert(tables.tasks, [row | {"request": requests.get(task.name)}])
            change[task.state] += 1
            _write_poset(old, task, batch)
            _write_progress(old, task, batch)
            if task.binding is not old.binding:
                bindings.replace(task.binding.subtasks.items() if task.binding else (), batch)
            if not task.state.ended:
                self._live[task.number] = task, bindings
        return change


def _row(task: Task) -> Row:
    picks = PICKS.encode(task.binding.picks) if task.binding else None
    return TASK.row(task) | {"translated": task.poset is not None, "picks": picks}


def _bindings(task: Task, stored: Mapping[int, tuple[int, str]]) -> Series[tuple[int, str]]:
    def row(pair: tuple[int, str]) -> Row:
        return {"subtask": pair[0], "live_subtask": pair[1]}

    return Series(tables.bindings, itemgetter(0), row, stored, task=task.number)


def _write_poset(old: Task, task: Task, batch: Batch) -> None:
    if task.poset is old.poset:
        return
    if old.poset is not None:
        batch.delete(tables.subtasks, task=task.number)
        batch.delete(tables.relations, task=task.number)
    if task.poset is not None:
        subtasks, relations = poset_rows(task.number, task.poset)
        batch.insert(tables.subtasks, subtasks)
        batch.insert(tables.relations, relations)


def _write_progress(old: Task, task: Task, batch: Batch) -> None:
    for subtask in sorted((old.started ^ task.started) | (old.finished ^ task.finished)):
        flags = {"started": subtask in task.started, "finished": subtask in task.finished}
        batch.put(tables.progress, {"task": task.number, "subtask": subtask, **flags})
