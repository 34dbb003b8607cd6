"""What must be so at the instant when a task is released."""

from __future__ import annotations

from dataclasses import replace
from itertools import product

from orchestrator.logic.poset import RELEASE, Clause, RPoset
from orchestrator.logic.task import Task
from orchestrator.model.atoms import At, spell
from orchestrator.model.fleet import Robot

from .state import State, names_of


def released(state: State, task: Task) -> Task:
    """The task as it would be if it were released now, without the branches that could not begin now."""
    assert task.poset is not None
    choices = (choice for part in task.poset.parts() for choice in part.choices)
    lost = frozenset(
        (c.id, index) for c in choices for index, branch in enumerate(c.branches) if unready(state, branch)
    )
    done = frozenset({RELEASE})
    return replace(task, started=done, finished=done, forfeited=lost, release_line=state.counters.lines)


def unready(state: State, poset: RPoset) -> str | None:
    """Why a task with this R-poset may not be released right now."""
    for hold in poset.holds:
        if hold.opens == RELEASE and not state.is_present(hold.atom):
            return f"{hold.atom} must be true at its release"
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
