"""Where each robot and object is, and from when it is free, at one point of a schedule."""

from __future__ import annotations

import math
from collections.abc import Iterable

from orchestrator.logic.trail import Trail
from orchestrator.model.atoms import At
from orchestrator.model.fleet import Run
from orchestrator.planning.plan import Hop, Step
from orchestrator.planning.problem import Problem
from orchestrator.routing.ban_state import OPEN, PLAIN, Allowance, BanState, Gate
from orchestrator.routing.distances import Floats, Indices
from orchestrator.routing.router import Party, Route, Router
from orchestrator.state.bans import LiveHold


class Forecast:
    """Where each robot and object will be at the end of a draft, and from when it will be free."""

    def __init__(self, problem: Problem, trail: Trail) -> None:
        self.problem, self.trail = problem, trail
        self.ban_state = BanState(problem.bans, problem.tasks, trail)
        self.router = Router(self.ban_state)
        state = problem.state
        outset = problem.outset
        self.types, self.names = outset.types, problem.names
        self.place, self.ready, self.arrived = dict(outset.place), dict(outset.ready), dict(outset.arrived)
        self.engaged: dict[str, str | None] = dict(outset.engaged)  # who: its run under way, until that is booked
        self.laden: dict[str, Run | None] = dict(outset.laden)  # robot: the run whose load it has, likewise
        for run in state.runs.values() if problem.bans.by_fact else ():
            self.ban_state.begin(problem.bans.runs(run.act), run.id)
        self.kept_for = state.kept_objects()  # object: the interrupted run that alone may take it, until it is booked
        self._leave_gates: dict[str, Gate] = {}  # who: what must happen before it leaves
        self._holds: dict[str, tuple[LiveHold, ...]] = {}
        self._held: dict[str, tuple[str, ...]] = {}  # by the subtask that frees them
        self.steps: list[tuple[str, Step]] = []
        self.ranks = 0  # how many have been given out. Undoing leaves gaps, which do no harm
        # The same for robots as arrays, for bidding. A robot that cannot be had is free at infinity.
        self.position, self.free = outset.position.copy(), outset.free.copy()
        for name, region in self.place.items() if problem.bans.regions else ():
            if region in problem.bans.named and not (name in state.robots and state.robots[name].stranded):
                self.ban_state.begin(self.presences(name, region), name)

    def presences(self, who: str, region: str) -> tuple[At, ...]:
        """The facts that its being in a region makes true, of those that some ban speaks of."""
        return self.problem.bans.presences(self.names[who], region)

    def is_restricted(self, who: str) -> bool:
        """Some ban speaks of where it is."""
        return not self.problem.bans.regions.keys().isdisjoint(self.names[who])

    def available(self, who: str) -> bool:
        robot = self.problem.state.robots.get(who)
        return who in self.place and not self.engaged.get(who) and (robot is None or robot.able)

    def can_work(self, robot: str) -> bool:
        """One with a load aboard may drive, but starts nothing except that load's run."""
        return self.available(robot) and not self.laden.get(robot)

    def load(self, robot: str) -> str | None:
        """The object that goes wherever it drives on its own."""
        run = self.laden.get(robot)
        return run.act.object if run else None

    def stands_at(self, who: str, region: str) -> bool:
        """It counts as present there, even if it has failed, is paused, or is still at work."""
        robot = self.problem.state.robots.get(who)
        return self.place.get(who) == region and not self.engaged.get(who) and not (robot and robot.stranded)

    def is_held(self, who: str, unless_freed_by: str | None = None) -> bool:
        return any(hold.ends != unless_freed_by for hold in self._holds.get(who, ()))

    def held_by(self, who: str) -> list[str]:
        return [hold.owner for hold in self._holds.get(who, ())]

    def can_be_sent(self, who: str) -> bool:
        held = self.is_held(who) or self.is_held(self.load(who) or "")
        return who in self.problem.index and self.available(who) and not held

    def leave_gate(self, who: str) -> Gate:
        return self._leave_gates.get(who, OPEN)

    def keep_until(self, who: str, gate: Gate) -> None:
        self.trail.put(self._leave_gates, who, self.leave_gate(who).join(gate))

    def sets_off(self, robot: str) -> float:
        return max(self.ready[robot], self.leave_gate(robot).time)

    def party(self, robots: Iterable[str], item: str | None = None, allowance: Allowance = PLAIN) -> Party:
        names = list(robots)
        item = item or self.load(names[0])
        team = [self.problem.index[name] for name in names]
        speed = min([self.problem.types[robot].speed for robot in team])
        members = tuple([self.names[name] for name in ([*names, item] if item else names)])
        return Party(members, speed, self.problem.distances_of(team), len(names) > 1, allowance)

    def next_rank(self) -> int:
        self.ranks += 1
        return self.ranks - 1

    def send(self, robot: str, route: Route) -> None:
        """The robot drives a route on its own."""
        gate = self.leave_gate(robot)
        if route and (item := self.load(robot)):  # it may have been with another of its carriers
            gate = gate.join(self.leave_gate(item))
            self.ban_state.end(self.presences(item, self.place[item]), item, Gate(route[0].departs, (self.ranks,)))
        for hop in self.travel(self.party([robot]), route, gate):
            self.trail.append(self.steps, (robot, hop))

    def travel(self, party: Party, route: Route, leave_gate: Gate = OPEN) -> tuple[Hop, ...]:
        hops: list[Hop] = []
        presences = self.problem.bans.presences
        restricted = [member for member in party.members if not self.problem.bans.regions.keys().isdisjoint(member)]
        for leg in route:
            rank, after = self.next_rank(), leg.gate.milestones + (() if hops else leave_gate.milestones)
            hops.append(Hop(leg.origin, (*leg.via, leg.destination), after, rank, rank))
            for member in restricted:
                if behind := presences(member, leg.origin):
                    self.ban_state.end(behind, member[0], Gate(leg.departs, (rank,)))
                if there := presences(member, leg.destination):
                    self.ban_state.begin(there, member[0])
                    self.ban_state.end(self.problem.bans.entries(there), member[0], Gate(leg.arrives, (rank,)))
        if route:
            for name, *_ in party.members:
                self.trail.put(self.place, name, route[-1].destination)
                if name in self.problem.index:
                    self.occupy(name, route[-1].arrives)
                    self.trail.put(self.arrived, name, Gate(route[-1].arrives, (self.ranks - 1,)))
        return tuple(hops)

    def occupy(self, robot: str, until: float) -> None:
        i = self.problem.index[robot]
        # No method of its own goes on the trail: that cycle would leave every draft to the garbage collector.
        self.trail.on_undo(_set_both, self.position, self.free, i, self.position.item(i), self.free.item(i))
        self.trail.put(self.ready, robot, until)
        self.position[i] = self.problem.distances.index[self.place[robot]]
        self.free[i] = until if self.can_work(robot) else math.inf

    def disband(self, robots: Iterable[str], item: str | None, end: Gate) -> None:
        """A run ends."""
        for who in [*robots, item] if item else robots:
            if self.engaged.get(who):
                self.trail.put(self.engaged, who, None)
            if self.laden.get(who):
                self.trail.put(self.laden, who, None)
            if who == item:
                if who in self.kept_for:
                    self.trail.put(self.kept_for, who, "")
                self.trail.put(self._leave_gates, who, self.leave_gate(who).join(end) if who in self._holds else end)
            else:
                self.occupy(who, end.time)

    def hold(self, who: str, hold: LiveHold) -> None:
        self.trail.put(self._holds, who, (*self._holds.get(who, ()), hold))
        self.trail.put(self._held, hold.ends, (*self._held.get(hold.ends, ()), who))

    def end_holds(self, subtask: str, start: Gate) -> None:
        for who in dict.fromkeys(self._held.get(subtask, ())):
            self.trail.put(self._holds, who, tuple(hold for hold in self._holds[who] if hold.ends != subtask))
            self.keep_until(who, start)


def _set_both(position: Indices, free: Floats, robot: int, region: int, time: float) -> None:
    position[robot], free[robot] = region, time
