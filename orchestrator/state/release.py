"""What must be so at the instant when a task is released."""

from __future__ import annotations

from dataclasses import replace
from itertools import product
from types import MappingProxyType

from orchestrator.logic.poset import RELEASE, Clause, Picks, RPoset
from orchestrator.logic.task import Task
from orchestrator.model.atoms import At, spell
from orchestrator.model.fleet import Robot

from .eligibility import is_present_for, outsiders, unnamed_holds
from .state import State, names_of


def released(state: State, task: Task, picks: Picks = MappingProxyType({})) -> Task:
    """The task as it would be if it were released now, without the branches that could not begin now."""
    assert task.poset is not None
    choices = (choice for part in task.poset.parts() for choice in part.choices)
    branches = ((choice.id, index, branch) for choice in choices for index, branch in enumerate(choice.branches))
    lost = frozenset(
        (choice, index)
        for choice, index, branch in branches
        if unready(state, task, branch) or (picks.get(choice) != index and fixes_lead(state, task, branch))
    )
    done = frozenset({RELEASE})
    return replace(task, started=done, finished=done, forfeited=lost, release_line=state.counters.lines)


def fixes_lead(state: State, task: Task, poset: RPoset) -> bool:
    """The release settles which robot a task with `same_robot` stays with."""
    return task.same_robot and bool(unnamed_holds(state, poset, RELEASE))


def present_leads(state: State, task: Task, poset: RPoset) -> list[str]:
    """The robots that could each be the one in all the presences that the release asks for."""
    atoms = unnamed_holds(state, poset, RELEASE)
    barred = {name for atom in atoms for name in outsiders(state, task, atom)}
    robots = (one for one in state.robots.values() if one.name not in barred)
    return [r.name for r in robots if all(who in names_of(r) and state.stands_at(r.name) == at for who, at in atoms)]


def unready(state: State, task: Task, poset: RPoset) -> str | None:
    """Why a task may not be released right now with this R-poset."""
    for hold in poset.holds:
        if hold.opens == RELEASE and not is_present_for(state, task, hold.atom):
            return f"{hold.atom} must be true at its release"
    if fixes_lead(state, task, poset) and not present_leads(state, task, poset):
        return f"one robot must make {together(tuple(unnamed_holds(state, poset, RELEASE)))} true at its release"
    for ban in poset.bans:
        if ban.closes == RELEASE and all(map(state.is_true, ban.clause)):
            return f"{together(ban.clause)} must be false at its release"
    opened = [ban.clause for ban in poset.bans if ban.opens == RELEASE]
    opened += [clause for succession in poset.successions if succession.opens == RELEASE for clause in succession.guard]
    presences = [atom for clause in opened for atom in clause if isinstance(atom, At)]
    sent_ahead = [robot for robot in state.robots.values() if len(robot.commands) > 1] if presences else []
    for (who, region), robot in product(presences, sent_ahead):
        if region in robot.heading[1:] and who in names_of(robot):
            return f"{spell(robot.name)} has already been sent through {spell(region)}"
    return None


def intrusion(state: State, poset: RPoset) -> str | None:
    """A robot that the release would find in a forbidden region, or in a run that ends in one."""
    for ban in poset.bans:
        for robot, region in _named_robots(state, ban.clause) if ban.opens == RELEASE else ():
            run = state.run_with(robot.name)
            if region in robot.places or (run and run.goal == region):
                return f"{spell(robot.name)} must first be cleared from {spell(region)}"
    return None


def together(facts: tuple[object, ...]) -> str:
    return " together with ".join(map(str, facts))


def _named_robots(state: State, clause: Clause) -> list[tuple[Robot, str]]:
    presences = (atom for atom in clause if isinstance(atom, At))
    return [(one, atom.region) for atom in presences for one in state.called(atom.who) if isinstance(one, Robot)]
