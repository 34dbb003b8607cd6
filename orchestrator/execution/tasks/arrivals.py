"""First arrivals, as in `!at(x, b) U (at(x, b) & ...)`, that an outside event keeps from happening.

The ban lifts as `x` sets off on its last lane, and nobody may follow. If `x` never gets there, that step is taken back.
"""

from __future__ import annotations

from typing import NamedTuple

from orchestrator.logic.crossings import first_arrivals
from orchestrator.logic.poset import RPoset
from orchestrator.model.atoms import At
from orchestrator.model.fleet import Robot
from orchestrator.state.state import State


class Arrival(NamedTuple):
    """The two subtasks of a task between which a presence comes true for the first time."""

    task: str
    before: int
    after: int
    atom: At


class Arrivals:
    """The first arrivals of the live tasks."""

    def __init__(self, state: State) -> None:
        self.state = state
        self._by_task: dict[str, list[Arrival]] = {}

    def enrol(self, task: str, poset: RPoset) -> None:
        found = first_arrivals(poset) if poset.holds else ()
        if arrivals := [Arrival(task, before, hold.opens, hold.atom) for before, hold in found]:
            self._by_task[task] = arrivals

    def withdraw(self, task: str) -> None:
        self._by_task.pop(task, None)

    def under_way(self) -> list[Arrival]:
        """Those for which someone is on the last lane, and nobody has got there."""
        tasks, every = self.state.tasks, (one for arrivals in self._by_task.values() for one in arrivals)
        begun = (one for one in every if tasks[one.task].started & {one.before, one.after} == {one.before})
        return [one for one in begun if self._is_coming(one.atom) and not self._has_come(one.atom)]

    def is_off(self, arrival: Arrival) -> bool:
        """Nobody is there or on the way."""
        return not self._is_coming(arrival.atom)

    def is_premature(self, task: str, numbers: list[int]) -> bool:
        """These subtasks follow a step that has been taken back, so only an older plan can ask for them."""
        arrivals = self._by_task.get(task, ())
        return any(one.after in numbers and one.before not in self.state.tasks[task].started for one in arrivals)

    def _is_coming(self, atom: At) -> bool:
        """A robot that has failed on its lane may yet be recovered at the end. It counts if no other could go."""
        called = list(self.state.called(atom.who))
        return self.state.is_true(atom) or (len(called) == 1 and isinstance(called[0], Robot) and called[0].stranded)

    def _has_come(self, atom: At) -> bool:
        """A carried object has as soon as one member of its team has."""
        for one in self.state.called(atom.who):
            run = None if isinstance(one, Robot) else self.state.run_with(one.name)
            if any(self.state.named(name).at == atom.region for name in (one.name, *(run.team if run else ()))):
                return True
        return False
