"""Relaxed states, without faults or other tasks. They tell "never" from "not now"."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

from orchestrator.logic.poset import RPoset
from orchestrator.logic.task import Binding, Task, TaskState
from orchestrator.model.atoms import Act
from orchestrator.planning.draft import Draft
from orchestrator.state.state import State


def has_faults(state: State) -> bool:
    """A rule that was added live counts as one: it too may hold a task up, and is no ground for rejecting it."""
    troubled = state.alarm or any(state.rules.values()) or any(not robot.able for robot in state.robots.values())
    return troubled or bool(state.closed or state.impasses) or any(run.barred for run in state.runs.values())


def healed(state: State) -> State:
    """Every robot healthy where it was last seen, every lane open, and no alarm or rule that was added live."""
    robots = {
        name: robot if robot.able else replace(robot, failed=False, stranded=False, stranded_on=(), paused=False)
        for name, robot in state.robots.items()
    }
    runs = {name: replace(run, barred=frozenset()) if run.barred else run for name, run in state.runs.items()}
    return replace(
        state.copy(),
        robots=robots,
        runs=runs,
        closed=frozenset(),
        rules=dict.fromkeys(state.rules),
        alarm=False,
        impasses={},
    )


def alone(state: State, task: Task) -> State:
    """Healed, with the runs under way finished, and nothing of other tasks but where they take this one's objects.

    Of those, the ones that are waiting or yet to be judged are left for the caller to fold in.
    """
    assert task.poset is not None
    relaxed = replace(healed(state), tasks={}, runs={}, schedule=())
    for run in state.runs.values():
        for name in run.team or run.carriers:
            relaxed.robots[name] = replace(relaxed.robots[name], at=run.goal, commands=())
        if (item := relaxed.objects.get(run.act.object or "")) and (run.carriers or not run.act.stationary):
            relaxed.objects[item.name] = replace(item, at=run.goal)
    for name, robot in relaxed.robots.items():
        if robot.commands or robot.lagging:
            relaxed.robots[name] = replace(robot, at=robot.places[-1], commands=(), lagging=False)
    items = objects_named(state, task.poset)
    older = (other for other in state.tasks.values() if other.number < task.number and other.poset)
    waiting = (other for other in older if other.state in (TaskState.WAITING, TaskState.SUBMITTED))
    accepted = [*(other for other in state.tasks.values() if other.binding), *waiting]
    projected = (_carrying_only(other, items) for other in accepted if items)
    relaxed.tasks = {other.name: other for other in projected if other} | {task.name: task}
    return relaxed


def afterwards(draft: Draft, task: Task) -> State:
    """Healed, with everyone where a plan leaves them, and no task but this one."""
    state, place = healed(draft.problem.state), draft.forecast.place
    robots = {name: replace(one, at=place[name], commands=(), lagging=False) for name, one in state.robots.items()}
    objects = {name: replace(one, at=place[name]) for name, one in state.objects.items()}
    return State(robots, objects, {task.name: task}, counters=state.counters, rules=state.rules)


def carriers(state: State, task: Task) -> list[Task]:
    """The other tasks that speak of this one's objects, in any branch."""
    assert task.poset is not None
    items = objects_named(state, task.poset)
    others = [other for other in state.tasks.values() if items and other.binding and other.name != task.name]
    return [other for other in others if other.poset and items & objects_named(state, other.poset)]


def objects_named(state: State, poset: RPoset) -> set[str]:
    atoms = [atom for part in poset.parts() for acts in part.subtasks.values() for atom in acts]
    names = {atom.object for atom in atoms if atom.object}
    names |= {hold.atom.who for part in poset.parts() for hold in part.holds}
    names |= {
        atom.who for part in poset.parts() for ban in part.bans for atom in ban.clause if not isinstance(atom, Act)
    }
    return {item.name for name in names for item in state.called(name) if item.name in state.objects}


def _carrying_only(task: Task, items: Collection[str]) -> Task | None:
    assert task.poset is not None
    poset = task.poset.resolve(task.binding.picks if task.binding else next(task.poset.resolutions()))
    moves = {
        number: tuple(act for act in acts if act.object in items and not act.stationary)
        for number, acts in poset.subtasks.items()
    }
    if not any(acts for number, acts in moves.items() if number not in task.started):
        return None
    orders = tuple(replace(order, strict=False) for order in poset.orders)
    binding = task.binding and Binding({}, task.binding.subtasks)
    return replace(task, poset=RPoset(moves, orders), binding=binding, finished=task.started, broken=None)
