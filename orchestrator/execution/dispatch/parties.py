"""The fleet as traffic control sees it. This outlasts each plan, so a new one changes only the routes that it must."""

from __future__ import annotations

from functools import partial

from orchestrator.execution.journal import Journal, members
from orchestrator.execution.permit import Permit
from orchestrator.execution.runs import Runs
from orchestrator.model.atoms import At
from orchestrator.model.commands import Perform
from orchestrator.model.fleet import Robot, Run
from orchestrator.state.state import names_of
from orchestrator.traffic.control import Effort, TrafficControl
from orchestrator.traffic.network import Network, ticks
from orchestrator.traffic.party import Access, Party


class Parties:
    """Keeps traffic's parties in step with the live state: one for each carry's team, and one for each other robot."""

    def __init__(self, network: Network, journal: Journal, runs: Runs, effort: Effort) -> None:
        self.network, self.journal, self.state, self.tracker = network, journal, journal.state, runs.tracker
        self.permit = Permit(journal, network.scenario.site)
        self.of: dict[str, Party] = {}  # by robot
        self.teams: dict[Party, None] = {}
        self.held: dict[Party, None] = {}  # in place, by a task
        self._watched: set[int] = set()
        self._named = 0  # how many regions the bans had spoken of when that was brought up to date
        self.traffic = TrafficControl(network, self._watched, effort)
        self._halted: dict[Party, list[int]] = {}  # with the regions that they keep
        self._refused: set[tuple[tuple[str, ...], int]] = set()  # robots, and a region that the permit has denied them
        self._access: dict[tuple[tuple[str, ...], int], Access] = {}
        self._closed = self.state.closed

    def look_around(self) -> None:
        """Take in the time, the closed lanes and the bans, before any route is planned."""
        self.traffic.now, named = ticks(self.journal.now), self.journal.bans.named
        self._access.clear()
        if len(named) != self._named:
            self._named = len(named)
            self._watched.update(map(self.network.index.__getitem__, named))
        if self._closed != self.state.closed:
            self._closed = self.state.closed
            for party in [party for party in self.traffic.parties if self._catch_up(party)]:
                self.traffic.divert(party, self.network.roads(self._types(party.robots), self._closed))
            self.traffic.retry(costly_too=True)

    def follow(self, name: str) -> Party | None:
        """The robot's party, as it is now. None if the robot has left the fleet."""
        party = self.of.get(name)
        if party and not self._catch_up(party):
            self._dissolve(party)
        if name not in self.of and name in self.state.robots:
            self._form(self._company(name))
        if party := self.of.get(name):
            self.traffic.work(party, self._busy_until(party))
            self._note_holds(party)
        return party

    def is_goal(self, region: str) -> bool:
        number = self.network.index[region]
        return any(party.goal and party.goal.region == number for party in self.traffic.parties)

    def run_of(self, party: Party) -> Run | None:
        return self.state.runs.get(self.journal.run_of.get(party.robots[0], ""))

    def is_halted(self, party: Party) -> bool:
        """One of its robots has failed or is paused."""
        return party in self._halted

    def refuse(self, party: Party, region: int) -> None:
        """The permit has denied it a lane that its access did not rule out. It stays out of there until `forgive`."""
        self._refused.add((party.robots, region))
        self._watched.add(region)
        self.traffic.divert(party)

    def is_refused(self, party: Party, region: int) -> bool:
        return (party.robots, region) in self._refused

    def forgive(self) -> list[str]:
        """Returns the robots that had been refused."""
        robots = [robot for robots, _ in sorted(self._refused) for robot in robots]
        self._refused.clear()
        return robots

    def _company(self, name: str) -> tuple[str, ...]:
        run = self.state.runs.get(self.journal.run_of.get(name, ""))
        return tuple(run.team) if run and not run.act.stationary else (name,)

    def _extent(self, robots: list[Robot]) -> list[int]:
        """A team holds a lane until its last member has arrived."""
        return [self.network.index[region] for region in max([robot.extent for robot in robots], key=len)]

    def _catch_up(self, party: Party) -> bool:
        """Tell traffic of its arrivals. False if more has happened to it than that."""
        if party.robots[0] not in self.state.robots or self._company(party.robots[0]) != party.robots:
            return False
        robots = [self.state.robots[name] for name in party.robots]
        extent = self._extent(robots)
        if not all(robot.able for robot in robots) or party in self._halted:
            return self._halted.get(party) == extent and not all(robot.able for robot in robots)
        arrivals = party.sent + 1 - len(extent)
        if arrivals < 0 or [visit.region for visit in party.route[arrivals : party.sent + 1]] != extent:
            return False
        for _ in range(arrivals):
            self.traffic.arrive(party)
        return True

    def _dissolve(self, party: Party) -> None:
        self.traffic.remove(party)
        self._halted.pop(party, None)
        self.held.pop(party, None)
        self.teams.pop(party, None)
        for name in party.robots:
            del self.of[name]
            self.journal.changed[name] = None
            self.journal.put_wait(name, None)

    def _form(self, names: tuple[str, ...]) -> None:
        for name in names:
            if name in self.of:
                self._dissolve(self.of[name])
        robots = [self.state.robots[name] for name in names]
        halted, extent = not all(robot.able for robot in robots), self._extent(robots)
        roads = self.network.roads(self._types(names), self._closed)
        party = Party(
            names,
            roads,
            partial(self._access_of, names),
            partial(self._restricted, names),
            partial(self._forbidden, names),
            fixed=halted,
        )
        party.since, party.busy_until = ticks(max(robot.since for robot in robots)), self._busy_until(party)
        self.of |= dict.fromkeys(names, party)
        if party.size > 1:
            self.teams[party] = None
        if halted:
            self._halted[party] = extent
        self.traffic.add(party, extent, halted=halted)

    def _types(self, names: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(sorted(self.state.robots[name].type for name in names))

    def _busy_until(self, party: Party) -> int:
        robots = (self.state.robots[name] for name in party.robots)
        ends = [r.since + one.seconds for r in robots for one in r.commands[:1] if isinstance(one, Perform)]
        if ends:
            return max(1, ticks(max(ends)))
        run = self.run_of(party)
        return (party.busy_until or max(1, self.traffic.now)) if run and (run.unconfirmed or run.due) else 0

    def _note_holds(self, party: Party) -> None:
        if party in self._halted:
            return
        here = self.network.names[party.route[party.sent].region]
        held = here in self.journal.bans.holds_in and not self.permit.keeps_holds(self._members(party.robots), here)
        # A robot that has been let into a region stays until its task has counted that: it has no second entry.
        held = held or (self.state.alarm and any(one.by in party.robots for one in self.tracker.arrivals.made()))
        self.traffic.fix(party, held)
        self.held.setdefault(party) if held else self.held.pop(party, None)

    def _members(self, robots: tuple[str, ...]) -> list[str]:
        run = self.state.runs.get(self.journal.run_of.get(robots[0], ""))
        return members(run) if run and not run.act.stationary else self.journal.with_load(robots[0])

    def _restricted(self, robots: tuple[str, ...]) -> set[int]:
        names = {name for who in self._members(robots) for name in names_of(self.state.named(who))}
        regions = {self.network.index[region] for name in names for region in self.journal.bans.regions.get(name, ())}
        return regions.union(region for refused, region in self._refused if refused == robots)

    def _forbidden(self, robots: tuple[str, ...]) -> frozenset[int]:
        if not (self.network.scenario.rules or self.state.rules):
            return frozenset()
        names, bans = {name for who in robots for name in names_of(self.state.robots[who])}, self.journal.bans
        atoms = (At(name, region) for name in names for region in bans.regions.get(name, ()))
        ruled = (at for at in atoms if any(ban.is_rule and len(ban.facts) == 1 for ban in bans.by_fact.get(at, ())))
        return frozenset(self.network.index[atom.region] for atom in ruled)

    def _access_of(self, robots: tuple[str, ...], region: int) -> Access:
        if region not in self._watched:
            return Access.FREE
        if (robots, region) in self._refused:
            return Access.BARRED
        if (access := self._access.get((robots, region))) is None:
            run = self.state.runs.get(self.journal.run_of.get(robots[0], ""))
            run = None if run and run.act.stationary else run  # it will have ended when the robot drives
            access = self.permit.access(self._members(robots), self.network.names[region], run, self.is_goal)
            self._access[robots, region] = access
        return access
