"""The plan during an alarm: the runs that cannot be interrupted go on, and all other robots drive to park."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from itertools import islice
from math import inf

import numpy as np

from orchestrator.logic.crossings import first_arrivals
from orchestrator.logic.task import TaskState
from orchestrator.model.capacity import Resource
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
    parking = _Parking(draft)
    for robot in parking.in_turn([name for name in problem.robots if name not in staying]):
        parking.send(robot)
    for name in draft.stuck():
        state.tasks[name] = replace(task := state.tasks[name], state=TaskState.BLOCKED, reason=task.broken or ALARM)
    return draft


class _Parking:
    """Sends a draft's robots to parking regions, and counts who stands in each region and zone or is sent there."""

    def __init__(self, draft: Draft) -> None:
        self.draft, self.problem, self.place = draft, draft.problem, draft.forecast.place
        site = self.problem.world.scenario.site
        self.capacities, self.regions = site.capacities, [name for name, one in site.regions.items() if one.parking]
        self._handled: set[str] = set()
        self._held = Counter(one for robot in self.problem.robots for one in self._holds(robot))

    def in_turn(self, robots: list[str]) -> list[str]:
        """Where room is short it goes to the nearest, and first to those that are parked already."""
        if not (self.capacities and self.regions):
            return robots
        for distances in set(map(self.problem.own_distances, robots)):
            distances.prepare(self.regions)
        positions = self.draft.forecast.position
        nearest = np.min([self.problem.seconds_to(region, positions) for region in self.regions], axis=0)
        return sorted(robots, key=lambda robot: nearest.item(self.problem.index[robot]))

    def send(self, robot: str) -> None:
        """Where it can be soonest, of those with room from which it can come back. Carriers keep together."""
        draft, here, distances = self.draft, self.place[robot], self.problem.own_distances(robot)
        carriers = load.carriers if (load := draft.forecast.laden.get(robot)) else ()
        mates = {self.place[mate] for mate in carriers if mate in self._handled}
        self._handled.add(robot)
        if not draft.forecast.can_be_sent(robot):
            return
        self._held.subtract(self._holds(robot))
        reachable = [region for region in self.regions if distances.returnable(here, region)]
        nearest = sorted(reachable, key=lambda region: (region not in mates, distances.metres(here, region)))
        roomy = filter(self._has_room, nearest)
        offers = ((region not in mates, _arrival(draft, Move(robot, region)), region) for region in roomy)
        if best := min(islice((offer for offer in offers if offer[1] < inf), PARKING_TRIED), default=None):
            draft.move(Move(robot, best[-1]))
        self._held.update(self._holds(robot))

    def _holds(self, name: str) -> Iterable[Resource]:
        robot = self.problem.state.robots[name]
        return list(self.capacities.along(robot.extent if robot.failed else [self.place[name]]))

    def _has_room(self, region: str) -> bool:
        return all(self._held[one] < self.capacities.limits[one] for one in self.capacities.of_region(region))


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
