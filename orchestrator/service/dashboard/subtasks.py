"""The scene's live R-poset. A task keeps its finished subtasks until it ends, so that the layout does not shift."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from orchestrator.logic import labels
from orchestrator.logic.poset import RELEASE, RPoset
from orchestrator.logic.task import Task
from orchestrator.model.atoms import Act
from orchestrator.planning.schedule import Assignment

from .patch import Entry, Section


@dataclass
class _Subtask:
    """What the dashboard shows of one subtask, gathered from all the tasks that it serves."""

    state: str = "pending"
    label: labels.Label = ()
    tasks: dict[str, None] = field(default_factory=dict)
    after: dict[str, bool] = field(default_factory=dict)  # subtask: whether it must have finished, or only started
    presences: dict[str, None] = field(default_factory=dict)
    excludes: list[Act] = field(default_factory=list)  # runs that may not be under way beside it

    def follow(self, earlier: str, strict: bool) -> None:
        self.after[earlier] = strict or self.after.get(earlier, False)


def paint_subtasks(tasks: Mapping[str, Task], assignments: Iterable[Assignment]) -> Section:
    subtasks: dict[str, _Subtask] = {}
    for task in tasks.values():
        if task.poset and task.binding:
            _add(subtasks, task, task.poset.resolve(task.binding.picks), task.binding.subtasks)
    for assignment in assignments:  # they have the orders that the product adds between tasks
        for earlier, strict in assignment.after.items():
            if assignment.subtask in subtasks and earlier in subtasks:
                subtasks[assignment.subtask].follow(earlier, strict)
    doing: dict[Act, list[str]] = {}
    for name, subtask in subtasks.items():
        for pattern in (pattern for act in subtask.label for pattern in act.patterns()):
            doing.setdefault(pattern, []).append(name)
    return {name: _entry(name, subtask, doing) for name, subtask in subtasks.items()}


def _add(subtasks: dict[str, _Subtask], task: Task, poset: RPoset, live: Mapping[int, str]) -> None:
    own = {number: subtasks.setdefault(live[number], _Subtask()) for number in poset.subtasks}
    for number, subtask in own.items():
        subtask.label = labels.merge(subtask.label, poset.subtasks[number])
        subtask.tasks[task.name] = None
        if number in task.started:
            subtask.state = "finished" if number in task.finished else "running"
    for order in poset.orders:
        if order.before != RELEASE and live[order.before] != live[order.after]:
            own[order.after].follow(live[order.before], order.strict)
    for hold in poset.holds:
        if hold.closes in own:
            own[hold.closes].presences[str(hold.atom)] = None
    for ban in poset.bans:
        if ban.opens == ban.closes != RELEASE and len(ban.clause) == 1 and isinstance(act := ban.clause[0], Act):
            own[ban.opens].excludes.append(act)


def _entry(name: str, subtask: _Subtask, doing: Mapping[Act, list[str]]) -> Entry:
    return {
        "state": subtask.state,
        "behavior": subtask.label[0].behavior if subtask.label else None,
        "lines": [*map(str, subtask.label), *subtask.presences],
        "tasks": list(subtask.tasks),
        "after": subtask.after,
        "opposed": sorted({other for act in subtask.excludes for other in doing.get(act, ())} - {name}),
    }
