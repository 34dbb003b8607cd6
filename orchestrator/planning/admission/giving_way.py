"""New tasks that must wait because their release would hold up an urgent or an old one.

Booking such a task first is not enough: a stream of others could go on forbidding its next run, or keep it waiting.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from math import inf

from orchestrator.logic.poset import RELEASE, RPoset
from orchestrator.logic.task import Task, TaskState
from orchestrator.model.atoms import ANY_ROBOT, Act, At, Atom
from orchestrator.state.state import names_of

from .attempt import why_not
from .folding import ways
from .reasons import tasks_blamed
from .relaxation import alone
from .search import Search
from .witness import Effort
from .workspace import Workspace

WAITING_TRIED = 3
"""Of the waiting tasks that precede a new one, the oldest so many are planned beside it."""


class GivingWay:
    """Finds the task that a new one has to let go first."""

    def __init__(self, workspace: Workspace) -> None:
        self.workspace, self.state, self.round = workspace, workspace.state, workspace.round

    def to(self, task: Task) -> Task | None:
        assert task.poset is not None
        # Only its own part: of its branches, the planner takes one that fits.
        banned = [ban.clause[0] for ban in task.poset.bans if ban.opens == RELEASE and len(ban.clause) == 1]
        for other in self._pressing if banned else ():
            if other.state is TaskState.ACTIVE and self.round.precedes(other, task) and self._bars(banned, other):
                return other
        waiting = [other for other in self._kept_waiting if self.round.precedes(other, task)]
        return next((other for other in waiting[:WAITING_TRIED] if self._keeps_waiting(task, other)), None)

    @cached_property
    def _pressing(self) -> list[Task]:
        oldest = self.round.now - self.round.world.scenario.patience
        return [task for task in self.state.tasks.values() if task.preempt or task.submitted_at <= oldest]

    @cached_property
    def _kept_waiting(self) -> list[Task]:
        """Those that wait only for tasks that are getting on. No new task waits for a fault that is not in its way."""
        waiting = (task for task in self._pressing if task.state is TaskState.WAITING and not task.binding)
        blamed = ((task, tasks_blamed(task.reason or "", self.state)) for task in waiting if task.poset)
        tasks = self.state.tasks
        return [task for task, names in blamed if names and all(tasks[n].state is TaskState.ACTIVE for n in names)]

    def _bars(self, banned: list[Atom], other: Task) -> bool:
        return not set(self._needed_next(other)).isdisjoint(banned)

    def _needed_next(self, task: Task) -> Iterator[Atom]:
        """What its next steps would make true, whichever robots they get."""
        assert task.poset is not None and task.binding is not None
        poset = task.poset.resolve(task.binding.picks)
        later = task.started.union(order.after for order in poset.orders if order.before not in task.started)
        yield from (hold.atom for hold in poset.holds if hold.opens not in later)
        for act in (act for number, acts in poset.subtasks.items() if number not in later for act in acts):
            yield from act.patterns()
            yield from (
                At(who, region) for who in self._involved(act) for region in (act.origin or "", act.destination)
            )

    def _involved(self, act: Act) -> list[str]:
        scenario, item = self.round.world.scenario, self.state.objects.get(act.object or "")
        needs = scenario.behaviors[act.behavior].needs
        types = (name for name, kind in scenario.robot_types.items() if not kind.actions.isdisjoint(needs))
        return [ANY_ROBOT, *types, *(names_of(item) if item else ())]

    def _keeps_waiting(self, task: Task, other: Task) -> bool:
        """The other could not be released beside this one, even with nothing else to do."""
        assert task.poset is not None and other.poset is not None
        if not (_constrains(task.poset) or _constrains(other.poset)):
            return False
        state = alone(self.state, other)
        state.tasks[task.name] = task
        trial = Workspace(replace(self.round, afresh=True, effort=Effort()), state)
        with self.round.meter.limited(inf):
            return next(ways(trial, task), None) is not None and why_not(trial, other, Search(), "beside") is not None


def _constrains(poset: RPoset) -> bool:
    return any(part.bans or part.holds or part.successions for part in poset.parts())
