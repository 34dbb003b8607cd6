"""First arrivals, as in `!at(x, b) U (at(x, b) & ...)`, that an outside event keeps from happening.

The ban lifts as `x` sets off on its last lane, and nobody may follow. If `x` never gets there, that step is taken back.
If it has got there, the arrival counts, whatever becomes of `x` before the next step.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from orchestrator.logic.crossings import first_arrivals
from orchestrator.logic.poset import Order, RPoset
from orchestrator.model.atoms import At
from orchestrator.model.fleet import Object, Robot, Run
from orchestrator.state.eligibility import outsiders
from orchestrator.state.state import State, names_of


class Arrival(NamedTuple):
    """The two subtasks of a task between which a presence comes true for the first time."""

    task: str
    before: int
    after: int
    atom: At
    delivers: bool = False  # the first is a run that ends there, so it cannot be taken back
    by: str = ""  # who has made it


class Arrivals:
    """The first arrivals of the live tasks."""

    def __init__(self, state: State) -> None:
        self.state = state
        self._by_task: dict[str, list[Arrival]] = {}

    def enrol(self, task: str, poset: RPoset) -> None:
        if poset.holds and (arrivals := list(_arrivals(task, poset))):
            self._by_task[task] = arrivals

    def withdraw(self, task: str) -> None:
        self._by_task.pop(task, None)

    def under_way(self) -> list[Arrival]:
        """Those for which someone is on the last lane, and nobody has got there."""
        lanes = (one for one in self._begun() if not one.delivers)
        return [one for one in lanes if self._is_coming(one) and not self._who_came(one)]

    def made(self) -> list[Arrival]:
        """Those for which someone has got there, though the subtask that follows has not started."""
        return [one._replace(by=who) for one in self._begun() if (who := self._who_came(one))]

    def entered_by(self, run: Run) -> str | None:
        """The region of a first arrival that a member of this run's team has made with its object."""
        item = self.state.objects.get(run.act.object or "")
        regions = (one.atom.region for one in self._begun() if item and one.atom.who in names_of(item))
        return next((region for region in regions if any(self._is_in(name, region) for name in run.team)), None)

    def is_off(self, arrival: Arrival) -> bool:
        """Nobody is there or on the way."""
        return not self._is_coming(arrival)

    def is_premature(self, task: str, numbers: list[int]) -> bool:
        """These subtasks follow a step that has been taken back, so only an older plan can ask for them."""
        arrivals = self._by_task.get(task, ())
        return any(one.after in numbers and one.before not in self.state.tasks[task].started for one in arrivals)

    def _begun(self) -> Iterator[Arrival]:
        tasks, every = self.state.tasks, (one for arrivals in self._by_task.values() for one in arrivals)
        return (one for one in every if tasks[one.task].started & {one.before, one.after} == {one.before})

    def _is_in(self, who: str, region: str) -> bool:
        one = self.state.named(who)
        return one.at == region and not (isinstance(one, Robot) and (one.driving or one.stranded))

    def _is_coming(self, arrival: Arrival) -> bool:
        """A robot that has failed on its lane may yet be recovered at the end. It counts if no other could go."""
        called = self._counting(arrival)
        if any(arrival.atom.region in self.state.places(one) for one in called):
            return True
        return len(called) == 1 and isinstance(called[0], Robot) and called[0].stranded

    def _who_came(self, arrival: Arrival) -> str | None:
        """A carried object has as soon as one member of its team has."""
        for one in self._counting(arrival):
            run = None if isinstance(one, Robot) else self.state.run_with(one.name)
            if any(self._is_in(name, arrival.atom.region) for name in (run.team if run else [one.name])):
                return one.name
        return None

    def _counting(self, arrival: Arrival) -> list[Robot | Object]:
        task = self.state.tasks.get(arrival.task)
        others = outsiders(self.state, task, arrival.atom) if task else ()
        return [one for one in self.state.called(arrival.atom.who) if one.name not in others]


def _arrivals(task: str, poset: RPoset) -> Iterator[Arrival]:
    yield from (Arrival(task, before, hold.opens, hold.atom) for before, hold in first_arrivals(poset))
    for step in poset.successions:
        ends = {(act.object, act.destination) for act in poset.subtasks.get(step.opens, ())}
        held = [hold.atom for hold in poset.holds if hold.opens == step.closes and hold.atom in ends]
        if held and Order(step.opens, step.closes) in poset.orders:  # the order of an `X` would be strict
            yield Arrival(task, step.opens, step.closes, held[0], delivers=True)
