"""Watches the conditions that the engine does not enforce.

A branch that is not taken stays available only while its own conditions happen to be kept. And a presence that a task
keeps up can be ended by an outside event, after which the task must not be reported complete.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from orchestrator.execution.journal import Journal
from orchestrator.logic.poset import Ban, Hold, RPoset, Succession
from orchestrator.logic.task import Task
from orchestrator.model.atoms import Act, Atom
from orchestrator.state.eligibility import is_present_for, is_unnamed


class _Condition(NamedTuple):
    """A ban, hold or succession of a branch that is not taken."""

    branch: tuple[int, int]  # (choice, index)
    relation: Ban | Hold | Succession


class ConditionMonitor:
    """Notes when a branch that is not taken is forfeited, and when a held presence is broken."""

    def __init__(self, journal: Journal) -> None:
        self.journal, self.state = journal, journal.state
        self._conditions: dict[str, list[_Condition]] = {}  # by task
        self._by_atom: dict[Atom, dict[str, None]] = {}  # the tasks whose conditions speak of an atom
        self._holds: dict[str, list[Hold]] = {}

    def enrol(self, task: Task) -> None:
        assert task.poset is not None and task.binding is not None
        taken = list(task.poset.parts(task.binding.picks))
        if holds := [hold for part in taken for hold in part.holds if hold.opens != hold.closes]:
            self._holds[task.name] = holds
        if conditions := list(_untaken_relations(task.poset, taken)):
            self._conditions[task.name] = conditions
            for atom in _atoms(conditions):
                self._by_atom.setdefault(atom, {})[task.name] = None
            self._check(task.name)

    def withdraw(self, name: str) -> None:
        self._holds.pop(name, None)
        for atom in _atoms(self._conditions.pop(name, ())):
            del self._by_atom[atom][name]
            if not self._by_atom[atom]:
                del self._by_atom[atom]

    def opened(self, name: str, number: int) -> None:
        """One of a task's own subtasks has started."""
        if name in self._conditions:
            self._check(name, opening=number)

    def came_true(self, atoms: Iterable[Atom], started: Iterable[Act] = ()) -> None:
        if self._by_atom:
            for name in dict.fromkeys(name for atom in atoms for name in self._by_atom.get(atom, ())):
                self._check(name, started=tuple(started))

    def after_outside_event(self) -> None:
        for name in self._conditions:
            self._check(name)
        for name, holds in self._holds.items():
            task = self.state.tasks[name]
            held = (hold.atom for hold in holds if hold.opens in task.started and hold.closes not in task.started)
            absent = (atom for atom in held if not is_present_for(self.state, task, atom))
            if not task.broken and (lost := next(absent, None)):
                self.mark_broken(task, f"{lost} had to stay true, and an outside event has ended it")

    def mark_broken(self, task: Task, cause: str) -> None:
        advice = "retry the task to run it anew, or cancel it"
        self.journal.put_task(replace(task, broken=f"it is broken: {cause}; {advice}"))

    def _check(self, name: str, opening: int | None = None, started: tuple[Act, ...] = ()) -> None:
        task = self.state.tasks[name]
        live = (
            c for c in self._conditions[name] if c.relation.opens in task.started and c.branch not in task.forfeited
        )
        if lost := {one.branch for one in live if self._is_broken(one.relation, task, opening, started)}:
            self.journal.put_task(replace(task, forfeited=task.forfeited | lost))

    def _is_broken(
        self, relation: Ban | Hold | Succession, task: Task, opening: int | None, started: tuple[Act, ...]
    ) -> bool:
        match relation:
            case Ban(clause, opens, closes):
                return (opens == opening or closes not in task.finished) and all(map(self.state.is_true, clause))
            case Hold(atom, opens, closes):
                # Nobody has noted which robot it was, so a task with `same_robot` cannot build on it.
                unnoted = task.same_robot and is_unnamed(self.state, atom)
                return opens != closes or unnoted or (opens == opening and not is_present_for(self.state, task, atom))
            case Succession():
                entered = any(all(map(self.state.is_true, clause)) for clause in relation.guard)
                return entered or any(act in relation.asks for act in started)


def _untaken_relations(poset: RPoset, taken: list[RPoset]) -> Iterator[_Condition]:
    """Those that open at a subtask outside their own branch."""
    taken_ids = set(map(id, taken))
    for choice in (choice for part in poset.parts() for choice in part.choices):
        for index, branch in enumerate(choice.branches):
            relations: tuple[Ban | Hold | Succession, ...] = (*branch.bans, *branch.holds, *branch.successions)
            if id(branch) not in taken_ids:
                yield from (_Condition((choice.id, index), r) for r in relations if r.opens not in branch.subtasks)


def _atoms(conditions: Iterable[_Condition]) -> set[Atom]:
    relations = [one.relation for one in conditions]
    banned = {atom for relation in relations if isinstance(relation, Ban) for atom in relation.clause}
    banned |= {atom for r in relations if isinstance(r, Succession) for clause in r.guard for atom in clause}
    return banned | {act for relation in relations if isinstance(relation, Succession) for act in relation.asks}
