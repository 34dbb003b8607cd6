"""Cheap proofs that tasks cannot go on as things are, from their obstacles and the bans that they keep open.

Each holds for every branch, merge and order, so a task with a proof needs no search.
"""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator
from typing import NamedTuple

from orchestrator.logic.poset import RPoset
from orchestrator.logic.task import Task
from orchestrator.model.atoms import Atom
from orchestrator.planning.world import World
from orchestrator.state.rules import forbidden_atoms
from orchestrator.state.state import State

from .choices import has_open_choice
from .obstacles import Obstacles


class CutOff(NamedTuple):
    """The bound tasks that are proved unable to go on."""

    reasons: dict[str, str]  # by task
    subtasks: set[str]  # the live subtasks that cannot finish as they are bound, whichever tasks they serve
    obstacles: Obstacles  # with the bans that those keep open
    closers: dict[str, set[str]]  # by such a task, the live subtasks that end its bans, and that it could do itself


def ruled_out(world: World, state: State) -> dict[Atom, str]:
    return {atom: f"rule {name} forbids {atom}" for atom, name in forbidden_atoms(world.rules_in(state)).items()}


def cut_off(world: World, state: State, among: Container[str] | None = None) -> CutOff:
    """Among these tasks, or all. One that is cut off may keep a ban open, which cuts off more."""
    tasks = [task for name, task in state.tasks.items() if task.binding and (among is None or name in among)]
    forbidden = ruled_out(world, state)
    reasons: dict[str, str] = {}
    while True:
        found = CutOff(reasons, set(), Obstacles(world, state, dict(forbidden)), {})
        for task in tasks:
            for atom, reason in _judge(task, found):
                forbidden.setdefault(atom, reason)
        if len(forbidden) == len(found.obstacles.forbidden):
            return found


def _judge(task: Task, found: CutOff) -> Iterator[tuple[Atom, str]]:
    """Note what is cut off of one task, and yield the bans that it therefore keeps open."""
    assert task.poset is not None and task.binding is not None
    poset = task.poset.resolve(task.binding.picks)
    own = dict(found.obstacles.of_subtasks(task, poset))
    if not own:
        return
    numbers = _with_followers(own, task, poset)
    found.subtasks.update(task.binding.subtasks[number] for number in numbers if number in task.binding.subtasks)
    if reason := found.obstacles.of_task(task):
        found.reasons.setdefault(task.name, reason)
    closers = {ban.closes for ban in poset.bans if ban.opens in task.started} - numbers - task.started
    found.closers[task.name] = {name for number, name in task.binding.subtasks.items() if number in closers}
    for ban in poset.bans if reason and not has_open_choice(task) else ():
        lasts = len(ban.clause) == 1 and ban.opens in task.started and (ban.closes is None or ban.closes in numbers)
        if lasts and not any(ban.clause[0] in act.patterns() for act in poset.subtasks.get(ban.closes or 0, ())):
            yield ban.clause[0], f"task {task.name}, which is blocked, forbids {ban.clause[0]}"


def _with_followers(numbers: Iterable[int], task: Task, poset: RPoset) -> set[int]:
    found = set(numbers)
    for order in sorted(poset.orders, key=lambda order: order.after):
        if order.before in found and (order.strict or order.before not in task.started):
            found.add(order.after)
    return found
