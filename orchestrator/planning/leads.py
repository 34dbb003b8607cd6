"""Which robots could be the one that a task with `same_robot` stays with."""

from __future__ import annotations

from collections.abc import Iterable

from orchestrator.logic.poset import RPoset
from orchestrator.logic.task import Task
from orchestrator.model.scenario import Scenario
from orchestrator.state.eligibility import is_unnamed, leads_of, listed
from orchestrator.state.state import State, names_of


def possible_leads(
    scenario: Scenario, state: State, task: Task, parts: Iterable[RPoset] | None = None
) -> frozenset[str]:
    """Those that have been in all of it so far, and fit what is left of these parts: by default, the ones it takes."""
    if parts is None:
        assert task.poset is not None and task.binding is not None
        parts = task.poset.parts(task.binding.picks)
    behaviors, presences = set[str](), set[str]()
    for part in parts:
        behaviors.update(act.behavior for n, acts in part.subtasks.items() if n not in task.finished for act in acts)
        holds = (hold for hold in part.holds if hold.opens not in task.started)
        presences.update(hold.atom.who for hold in holds if is_unnamed(state, hold.atom))
    needs, so_far = [scenario.behaviors[name].needs for name in behaviors], leads_of(state, task)
    able = {name for name, kind in scenario.robot_types.items() if not any(map(kind.actions.isdisjoint, needs))}
    pool = state.robots.values() if so_far is None else (state.robots[name] for name in so_far if name in state.robots)
    robots = (one for one in listed(task.robots, pool) if one.type in able)
    return frozenset([one.name for one in robots if not presences or presences.issubset(names_of(one))])
