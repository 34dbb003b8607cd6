"""The plan during an alarm: the runs that cannot be interrupted go on, and all other robots drive to park."""

from __future__ import annotations

from dataclasses import replace
from itertools import islice
from math import inf

from orchestrator.logic.crossings import first_arrivals
from orchestrator.logic.task import TaskState
from orchestrator.state.schedule import Move
from orchestrator.state.state import State

from ..admission.verdicts import ALARM
from ..admission.workspace import Workspace
from ..draft import Draft
from ..listing import fill

PARKING_TRIED = 3
"""Of the nearest regions, so many are routed to: a ban may make the way to one longer, or have the robot wait."""


def plan_alarm(workspace: Workspace) -> Draft:
    """Tasks that those runs do not complete are marked as blocked."""
    state, problem = workspace.state, workspace.problem()
    draft = fill(Draft(problem), [job for job in problem.jobs.values() if job.run and job.run.team])
    staying = _first_to_arrive(state)
    for robot in (name for name in problem.robots if name not in staying):
        _park(draft, robot)
    for name in draft.stuck():
        state.tasks[name] = replace(task := state.tasks[name], state=TaskState.BLOCKED, reason=task.broken or ALARM)
    return draft


def _park(draft: Draft, robot: str) -> None:
    """Where it can be soonest, of the parking regions from which it can come back. Carriers keep together."""
    problem, place = draft.problem, draft.forecast.place
    here, distances, load = place[robot], problem.distances, draft.forecast.laden.get(robot)
    parking = (name for name, region in problem.world.scenario.site.regions.items() if region.parking)
    mates = {place[mate] for mate in load.carriers if problem.index[mate] < problem.index[robot]} if load else set()
    reachable = [region for region in parking if distances.returnable(here, region)]
    nearest = sorted(reachable, key=lambda region: (region not in mates, distances.metres(here, region)))
    offers = ((region not in mates, _arrival(draft, Move(robot, region)), region) for region in nearest)
    if best := min(islice((offer for offer in offers if offer[1] < inf), PARKING_TRIED), default=None):
        draft.move(Move(robot, best[-1]))


def _arrival(draft: Draft, move: Move) -> float:
    """Infinite if its bans leave it no way there."""
    checkpoint = draft.checkpoint()
    arrives = draft.whereabouts(move.robot).time if draft.move(move) else inf
    draft.undo(checkpoint)
    return arrives


def _first_to_arrive(state: State) -> set[str]:
    """A robot that has been let into a region stays there until its task has counted that: it has no second entry."""
    tasks = [
        (task, task.poset.resolve(task.binding.picks)) for task in state.tasks.values() if task.poset and task.binding
    ]
    arrivals = ((task, before, hold) for task, poset in tasks if poset.holds for before, hold in first_arrivals(poset))
    atoms = [hold.atom for task, before, hold in arrivals if before in task.started and hold.opens not in task.started]
    return {one.name for who, region in atoms for one in state.called(who) if region in state.places(one)}
