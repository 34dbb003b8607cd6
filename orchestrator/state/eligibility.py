"""Whose work counts for a task with `robots` or `same_robot`.

A *lead* is a robot that has been in every run and presence of a task with `same_robot`. A team may leave several, and
each further step must keep one of them.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from orchestrator.logic import labels
from orchestrator.logic.poset import RPoset
from orchestrator.logic.task import Task
from orchestrator.model.atoms import ANY_ROBOT, Act, At
from orchestrator.model.fleet import Robot

from .schedule import Team
from .state import State

Leads = frozenset[str] | None
"""None: any robot could still be the one."""


class Demand(NamedTuple):
    """The parts of one job that a task wants done by its own robots."""

    task: str
    runs: tuple[int, ...]  # positions among the job's runs
    posts: tuple[At, ...]  # presences of a robot type, or of any robot

    def crews(self, teams: Sequence[Team], posts: Mapping[At, str]) -> list[Collection[str]]:
        """Who does each of those parts."""
        return [*(teams[run] for run in self.runs), *([posts[atom]] for atom in self.posts if atom in posts)]


def is_listed(task: Task, robot: Robot) -> bool:
    return bool(listed(task.robots, [robot]))


def listed(names: Collection[str], robots: Iterable[Robot]) -> list[Robot]:
    """Those that a task's `robots` names, by themselves or by their types. All, if it names none."""
    return [robot for robot in robots if not names or robot.name in names or robot.type in names]


def choosy_about(task: Task, types: Collection[str]) -> set[str]:
    """The words for robots that may, now or once others have joined, stand for one that does not count."""
    if not task.is_choosy:
        return set()
    return {ANY_ROBOT, *(name for name in types if task.same_robot or name not in task.robots)}


def is_unnamed(state: State, atom: At) -> bool:
    """The presence is of some robot of a type, or of any robot. Only there does a task's choice of robots apply."""
    return atom.who not in state.robots and any(isinstance(one, Robot) for one in state.called(atom.who))


def unnamed_holds(state: State, poset: RPoset, opens: int) -> list[At]:
    return [hold.atom for hold in poset.holds if hold.opens == opens and is_unnamed(state, hold.atom)]


def demands(state: State, tasks: Iterable[str], subtask: str, acts: Sequence[Act]) -> tuple[Demand, ...]:
    """Of these tasks, on a live subtask with these runs."""
    choosy = (task for name in tasks if (task := state.tasks.get(name)) and task.is_choosy)
    return tuple([_demand(state, task, subtask, acts) for task in choosy])


def narrowed(leads: Leads, crews: Iterable[Collection[str]]) -> Leads:
    for crew in crews:
        leads = frozenset(crew) if leads is None else leads.intersection(crew)
    return leads


def leads_of(state: State, task: Task) -> Leads:
    """Counting its runs under way. An interrupted one may get another team, unless its load is aboard."""
    if not (task.same_robot and task.binding):
        return task.leads
    subtasks = {task.binding.subtasks[number] for number in task.started - task.finished}
    runs = (run for run in state.runs.values() if run.subtask in subtasks and (run.team or run.carriers))
    own = (run for run in runs if _demand(state, task, run.subtask, [run.act]).runs)
    return narrowed(task.leads, (run.team or run.carriers for run in own))


def outsiders(state: State, task: Task, atom: At) -> list[str]:
    """The robots that could make a presence true, but would not count for this task."""
    if not task.is_choosy or atom.who in state.robots:
        return []
    leads, robots = leads_of(state, task), (one for one in state.called(atom.who) if isinstance(one, Robot))
    return [one.name for one in robots if not (is_listed(task, one) and (leads is None or one.name in leads))]


def is_present_for(state: State, task: Task, atom: At, without: Collection[str] = ()) -> bool:
    return state.is_present(atom, [*without, *outsiders(state, task, atom)])


def suits(state: State, task: Task, leads: Leads, crews: Sequence[Collection[str]]) -> bool:
    """The work of these crews counts for the task."""
    listed = all(is_listed(task, state.robots[name]) for crew in crews for name in crew)
    return listed and (not task.same_robot or narrowed(leads, crews) != frozenset())


def _demand(state: State, task: Task, subtask: str, acts: Sequence[Act]) -> Demand:
    assert task.poset is not None and task.binding is not None
    numbers = [number for number, name in task.binding.subtasks.items() if name == subtask]
    parts = list(task.poset.parts(task.binding.picks))
    own = [act for part in parts for number in numbers for act in part.subtasks.get(number, ())]
    runs = tuple(i for i, act in enumerate(acts) if any(labels.compatible(mate, act) for mate in own))
    unstarted = (number for number in numbers if number not in task.started)
    posts = (atom for number in unstarted for part in parts for atom in unnamed_holds(state, part, number))
    return Demand(task.name, runs, tuple(dict.fromkeys(posts)))
