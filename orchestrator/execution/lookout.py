"""Watches the conditions that the engine does not enforce.

A branch that is not taken stays available only while its own conditions happen to be kept. And a presence that a task
keeps up can be ended by an outside event, after which the task must not be reported complete.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from orchestrator.logic.poset import Ban, Hold, RPoset, Succession
from orchestrator.logic.task import Task
from orchestrator.model.atoms import Act, Atom

from .journal import Journal


class _Watch(NamedTuple):
    branch: tuple[int, int]  # (choice, index)
    relation: Ban | Hold | Succession


class Lookout:
    def __init__(self, journal: Journal) -> None:
        self.journal, self.state = journal, journal.state
        self._watches: dict[str, list[_Watch]] = {}  # by task
        self._watchers: dict[Atom, dict[str, None]] = {}  # the tasks whose watches speak of an atom
        self._holds: dict[str, list[Hold]] = {}

    def enrol(self, task: Task) -> None:
        assert task.poset is not None and task.binding is not None
        taken = list(task.poset.parts(task.binding.picks))
        if holds := [hold for part in taken for hold in part.holds if hold.opens != hold.closes]:
            self._holds[task.name] = holds
        if watches := list(_untaken_relations(task.poset, taken)):
            self._watches[task.name] = watches
            for atom in _atoms(watches):
                self._watchers.setdefault(atom, {})[task.name] = None
            self._check(task.name)

    def withdraw(self, name: str) -> None:
        self._holds.pop(name, None)
        for atom in _atoms(self._watches.pop(name, ())):
            del self._watchers[atom][name]
            if not self._watchers[atom]:
                del self._watchers[atom]

    def opened(self, name: str, number: int) -> None:
        """One of a task's own subtasks has started."""
        if name in self._watches:
            self._check(name, opening=number)

    def came_true(self, atoms: Iterable[Atom], started: Iterable[Act] = ()) -> None:
        if self._watchers:
            for name in dict.fromkeys(name for atom in atoms for name in self._watchers.get(atom, ())):
                self._check(name, started=tuple(started))

    def after_outside_event(self) -> None:
        for name in self._watches:
            self._check(name)
        for name, holds in self._holds.items():
            task = self.state.tasks[name]
            held = (hold.atom for hold in holds if hold.opens in task.started and hold.closes not in task.started)
            if not task.broken and (lost := next((atom for atom in held if not self.state.is_present(atom)), None)):
                reason = (
                    f"{lost} had to stay true, and an outside event has ended it; cancel the task and submit it anew"
                )
                self.journal.put_task(replace(task, broken=reason))

    def _check(self, name: str, opening: int | None = None, started: tuple[Act, ...] = ()) -> None:
        task = self.state.tasks[name]
        live = (w for w in self._watches[name] if w.relation.opens in task.started and w.branch not in task.forfeited)
        if lost := {watch.branch for watch in live if self._is_broken(watch.relation, task, opening, started)}:
            self.journal.put_task(replace(task, forfeited=task.forfeited | lost))

    def _is_broken(
        self, relation: Ban | Hold | Succession, task: Task, opening: int | None, started: tuple[Act, ...]
    ) -> bool:
        match relation:
            case Ban(clause, opens, closes):
                return (opens == opening or closes not in task.finished) and all(map(self.state.is_true, clause))
            case Hold(atom, opens, closes):
                return opens != closes or (opens == opening and not self.state.is_present(atom))
            case Succession():
                return any(act in relation.asks for act in started)


def _untaken_relations(poset: RPoset, taken: list[RPoset]) -> Iterator[_Watch]:
    """Those that open at a subtask outside their own branch."""
    taken_ids = set(map(id, taken))
    for choice in (choice for part in poset.parts() for choice in part.choices):
        for index, branch in enumerate(choice.branches):
            relations: tuple[Ban | Hold | Succession, ...] = (*branch.bans, *branch.holds, *branch.successions)
            if id(branch) not in taken_ids:
                yield from (_Watch((choice.id, index), r) for r in relations if r.opens not in branch.subtasks)


def _atoms(watches: Iterable[_Watch]) -> set[Atom]:
    relations = [watch.relation for watch in watches]
    banned = {atom for relation in relations if isinstance(relation, Ban) for atom in relation.clause}
    return banned | {act for relation in relations if isinstance(relation, Succession) for act in relation.asks}
