"""Teams for single jobs of an amended plan: a substitute, a team to resume a run, and work for a new robot."""

from __future__ import annotations

import heapq
from bisect import bisect
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice
from math import inf

from orchestrator.model.atoms import Act
from orchestrator.model.fleet import Run
from orchestrator.planning.matching import first_matching
from orchestrator.planning.plan import Booking
from orchestrator.planning.problem import Job
from orchestrator.planning.schedule import Award
from orchestrator.routing.distances import Distances
from orchestrator.state.eligibility import is_listed

from .editor import PlanEditor
from .spans import DRIVE
from .trips import Position, Trips, places_in

JOBS_TAKEN_OVER = 3

SOONEST_JOBS, CANDIDATES = 2, 16
"""Every robot is weighed for the first substitutes. Later jobs are far off, so each gets the best of a few, in turn."""

NEARNESS = 0.1
"""The weight of a substitute's drive, beside the delays that it causes."""


class Staffing:
    """Chooses robots by the plan's estimates. The jobs keep their ranks, so the rest of the plan stands."""

    def __init__(self, editor: PlanEditor, trips: Trips) -> None:
        self.editor, self.trips, self.agenda, self.state = editor, trips, editor.agenda, editor.state
        self.scenario = editor.world.scenario
        self._delays: dict[str, float] = {}  # that this amendment has added to each robot's queue
        self._substitutes = 0
        self._distances: dict[str, Distances] = {}  # by robot type
        self._able: dict[str, list[str]] = {}  # by action
        self._queues: dict[str, tuple[object, list[str]]] = {}  # robot: (its steps, the jobs among them)

    def substitute(self, job: str, old: str, *, alike: bool) -> bool:
        """Give one robot's place in a job to the robot that delays the plan least by it, if there is one.

        A robot of the same type meets the same bans. So those are tried first if `alike`, and otherwise last.
        """
        booking = self.agenda.bookings[job]
        action = next((team[old] for team in booking.award.teams if old in team), None)
        if action is None or old in booking.award.posts or len(booking.acts) > 1:
            return False
        if (unlisted := self._unlisted(booking.job.tasks)) is None:
            return False
        unfit = {*booking.robots, *unlisted, *(booking.job.run.barred if booking.job.run else ())}
        candidates = (one for one in self._candidates(action, old, alike) if one not in unfit)
        offers = ((self._delay(one, booking), one) for one in candidates if self._gets_through(booking, old, one))
        most = None if alike and self._substitutes < SOONEST_JOBS else CANDIDATES
        delay, new = min(islice((offer for offer in offers if offer[0] < inf), most), default=(inf, ""))
        self._substitutes += 1
        if delay < inf:
            self.editor.hand_over(booking, old, new)
            self._delays[new] = self._delays.get(new, 0.0) + booking.end - booking.start
        return delay < inf

    def resume(self, run: Run) -> bool:
        """Book an interrupted run before all else, for the team that can be there soonest, if there is one."""
        act, roles = run.act._replace(origin=run.at), list(self.scenario.behaviors[run.act.behavior].needs.items())
        if (unlisted := self._unlisted(tasks := self.editor.tasks_of(run))) is None:
            return False
        if not self.editor.has_room([run.at] * sum(count for _, count in roles)):
            return False
        unfit = run.barred | unlisted
        offers = sorted(
            (self.arrival(robot, outset, run.at), role, robot)
            for role, (action, _) in enumerate(roles)
            for robot in filter(self.editor.is_available, self._able_to(action))
            if robot not in unfit and (outset := self.trips.outset(robot)).rank < self.agenda.front
        )
        offers, number = (
            [offer for offer in offers if offer[0] < inf],
            {name: i for i, name in enumerate(self.state.robots)},
        )
        if not (found := first_matching([(role, number[robot]) for _, role, robot in offers], [n for _, n in roles])):
            return False
        team = {robot: roles[found[0][i]][0] for robot, i in number.items() if i in found[0]}
        start = offers[found[1] - 1][0]
        job, end = (
            Job(run.id, run.subtask, (run.act,), tasks, run=run),
            start + self._seconds(act, team),
        )
        if end < inf:
            ranks = self.editor.new_ranks(front=True)
            self.editor.book(Booking(job, Award(run.id, (team,)), (act,), (), ((),), start, end, *ranks), front=True)
        return end < inf

    def take_over(self, robot: str) -> None:
        """An idle robot takes the few jobs that it brings forward most, of those that wait only for their one robot."""
        actions, here = self.scenario.robot_types[self.state.robots[robot].type].actions, self.trips.outset(robot)
        ready = (b for b in self.agenda.bookings.values() if self.agenda.pending.isdisjoint(b.after) and _is_solo(b))
        suitable = [
            b for b in ready if actions.issuperset(b.award.teams[0].values()) and b.robots[0] not in self.editor.posted
        ]
        suitable = [b for b in suitable if not b.job.demands or self._may_do(robot, b.job.tasks)]
        for booking in sorted(heapq.nlargest(JOBS_TAKEN_OVER, suitable, lambda b: b.start), key=lambda b: b.start_rank):
            start = self.arrival(robot, here, booking.acts[0].origin or "")
            end = start + self._seconds(booking.acts[0], [robot])
            if here.rank < booking.start_rank - DRIVE and start < booking.start and end < inf:
                self.editor.hand_over(replace(booking, start=start, end=end), booking.robots[0], robot)
                here = Position(booking.acts[0].destination, booking.end_rank, end)

    def _unlisted(self, names: Iterable[str]) -> set[str] | None:
        """The robots whose work would not count for these tasks. None if one has `same_robot`: a draft must choose."""
        choosy = [task for name in names if (task := self.state.tasks[name]).is_choosy]
        if any(task.same_robot for task in choosy):
            return None
        return {robot.name for task in choosy for robot in self.state.robots.values() if not is_listed(task, robot)}

    def _may_do(self, robot: str, names: Iterable[str]) -> bool:
        unlisted = self._unlisted(names)
        return unlisted is not None and robot not in unlisted

    def _able_to(self, action: str) -> list[str]:
        if action not in self._able:
            types, editor = self.scenario.robot_types, self.editor
            capable = (one for one in self.state.robots.values() if action in types[one.type].actions)
            self._able[action] = [one.name for one in capable if not (one.lagging or one.name in editor.posted)]
        return self._able[action]

    def _candidates(self, action: str, old: str, alike: bool) -> Iterator[str]:
        robots, able = self.state.robots, self._able_to(action)
        kind, turn = robots[old].type if old in robots else None, self._substitutes * CANDIDATES % (len(able) or 1)
        in_turn = sorted([*able[turn:], *able[:turn]], key=lambda name: (robots[name].type == kind) is not alike)
        return filter(self.editor.is_available, in_turn)

    def _delay(self, robot: str, booking: Booking) -> float:
        """How much later the job and the robot's next one would start, with a little for the drive."""
        jobs, act = self._queue(robot), booking.acts[0]
        at = bisect(jobs, booking.start_rank, key=lambda job: self.agenda.bookings[job].start_rank)
        here = self.trips.after(robot, jobs[at - 1] if at else None)
        if here.rank >= booking.start_rank - DRIVE:
            return inf
        arrives = self.arrival(robot, here, act.origin or "")
        late = max(0.0, arrives + self._delays.get(robot, 0.0) - booking.start)
        if late == inf or at == len(jobs):
            return late + NEARNESS * (arrives - here.time)
        # The way back is taken for the way on: all candidates then share one table of distances.
        following = self.agenda.bookings[jobs[at]]
        onward = self.arrival(robot, Position(places_in(following, robot)[0], 0.0, booking.end + late), act.destination)
        return late + max(0.0, onward - following.start) + NEARNESS * (arrives - here.time)

    def _queue(self, robot: str) -> list[str]:
        steps = self.agenda.steps.get(robot)
        if robot not in self._queues or self._queues[robot][0] is not steps:
            self._queues[robot] = steps, self.editor.jobs_of(robot)
        return self._queues[robot][1]

    def arrival(self, robot: str, here: Position, region: str) -> float:
        kind = self.scenario.robot_types[self.state.robots[robot].type]
        if kind.name not in self._distances:
            self._distances[kind.name] = self.editor.ways.of([kind])
        return here.time + self._distances[kind.name].seconds(here.region, region, kind.speed)

    def _seconds(self, act: Act, team: Iterable[str]) -> float:
        behavior = self.scenario.behaviors[act.behavior]
        return behavior.seconds + self._drive(act, team) + (behavior.unload or 0.0)

    def _drive(self, act: Act, team: Iterable[str]) -> float:
        return self.editor.party(team).seconds_between(act.origin or "", act.destination)

    def _gets_through(self, booking: Booking, old: str, new: str) -> bool:
        """The team would have a way with one robot in another's place. Without `only`, that changes nothing."""
        if not self.editor.ways.tells_types_apart:
            return True
        mates = [name for name in booking.award.teams[0] if name != old and name in self.state.robots]
        return self._drive(booking.acts[0], [*mates, new]) < inf


def _is_solo(booking: Booking) -> bool:
    return len(booking.robots) == len(booking.acts) == 1 and not (booking.award.posts or booking.job.run)
