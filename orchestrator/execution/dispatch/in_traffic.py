"""Carries out one plan where robots must take turns: the agenda starts the jobs, and traffic moves the robots."""

from __future__ import annotations

from collections.abc import Iterable

from orchestrator.execution.journal import members
from orchestrator.execution.runs import Runs
from orchestrator.model.fleet import Run, RunPhase
from orchestrator.planning.agenda import Agenda, Drove
from orchestrator.planning.plan import Hop
from orchestrator.routing.ban_state import Milestone
from orchestrator.traffic.network import NEVER, ticks
from orchestrator.traffic.party import ANY_PARKING, Access, Goal, Party

from .dispatcher import Dispatcher
from .gatherings import Gatherings
from .goals import Goals
from .parking import Parking
from .parties import Parties

LONG_REFUSED = 30
"""Usual lanes. A robot that has had to make way may stand where a ban is to open, and only a new plan moves it."""
SLICE_PAUSE = 0.001
"""Seconds between two slices of traffic's work, in which the daemon sees to other things."""


class TrafficDispatcher(Dispatcher):
    """Gives traffic the agenda's goals, and sends each party off in its turn if the permit allows."""

    def __init__(self, agenda: Agenda, runs: Runs, parties: Parties, parking: Parking, old: Dispatcher | None) -> None:
        """`old` has carried out the plan before."""
        unseen = runs.journal.changed
        super().__init__(parties.network.scenario.site, agenda, runs.journal, runs)
        self.parties, self.parking, self.traffic, self.names = parties, parking, parties.traffic, parties.network.names
        self.gatherings: Gatherings = old.gatherings if isinstance(old, TrafficDispatcher) else Gatherings(parties)
        self.goals = Goals(agenda, parties, self.gatherings)
        self._seen: dict[str, tuple[str, RunPhase] | None] = {}  # by robot: its run when its goal was last read
        self.journal.changed |= dict.fromkeys(parties.of)  # with those that have left
        self._progress = -1
        self._refused_since = self.journal.now
        self._searched_at = -1  # the version of the state in which a standstill last had every goal tried
        self._alarm = self.state.alarm
        if isinstance(old, TrafficDispatcher) and old._alarm == self._alarm:
            self._go_on_from(old, unseen)

    @property
    def wake_at(self) -> float | None:
        soonest = self.traffic.wake_at
        traffic = None if soonest >= NEVER else max(soonest / 1000, self.journal.now + SLICE_PAUSE)
        return min((when for when in (traffic, self.parking.wake_at) if when is not None), default=None)

    def dispatch(self) -> None:
        self._look_at(self.parking.woken(self.journal.now))
        self.parties.look_around()
        self._take_steps()
        self.traffic.begin_slice()
        self._drive()
        traffic, version = self.traffic, self.journal.version
        if traffic.unserved and self._searched_at != version and not any(party.sent for party in traffic.parties):
            self._searched_at = version
            traffic.retry(costly_too=True)
            self._drive()
        if not self._refused:
            self._refused_since = self.journal.now

    @property
    def is_planning(self) -> bool:
        return self.traffic.has_due_goals

    def is_refused_for_long(self) -> bool:
        return ticks(self.journal.now - self._refused_since) > LONG_REFUSED * self.parties.network.usual_lane

    def _go_on_from(self, old: TrafficDispatcher, unseen: Iterable[str]) -> None:
        """Only the robots whose part has changed are looked at again, so the cost follows the change."""
        self._seen, self._progress, self._refused_since = old._seen, old._progress, old._refused_since
        self._due |= old._due | old._refused
        self._look_at(name for name in self.parties.of if name not in self.state.robots)
        for milestone, tries in old._waiting.items():
            if milestone in self.agenda.pending:
                self._waiting[milestone] = list(dict.fromkeys(tries))
            else:
                self._due |= dict.fromkeys(tries)
        self.journal.changed = dict.fromkeys(unseen)
        self._look_at(self.goals.changed_since(old.goals))
        holds = self.journal.bans.holds_in  # a release may have begun one, and a cancellation ended one
        self._look_at(name for name, robot in self.state.robots.items() if robot.at in holds)
        self._look_at((*(party.robots[0] for party in self.parties.held), *self.parties.forgive()))
        self.traffic.retry()

    def _drive(self) -> None:
        self.traffic.plan()
        while self._let_teams_gather() or self.traffic.table.woken:
            while woken := self.traffic.table.woken:
                del woken[party := next(iter(woken))]
                if party.route and self._try_party(party):
                    self._take_steps()
                    self.traffic.plan_if_changed()

    def _let_teams_gather(self) -> bool:
        if robots := self.gatherings.admit_more(self.agenda.bookings):
            self._look_at(robots)
            self._take_steps()
            self.traffic.plan()
        return bool(robots)

    def take_news(self) -> bool:
        journal = self.journal
        for run in [milestone for milestone in journal.reached if milestone in self.agenda.routes]:
            assert isinstance(run, str)
            journal.reached += self.agenda.pass_hops(run, as_team=True)  # it has ended by a way of traffic's choosing
        return super().take_news()

    def ahead(self, robot: str) -> tuple[str, ...]:
        party = self.parties.of.get(robot)
        visits = party.route[party.sent + 1 : party.anchor + 1 if party.stop else None] if party else []
        return tuple([self.names[visit.region] for visit in visits])

    def has_goal(self, robot: str) -> bool:
        party = self.parties.of.get(robot)
        return bool(party and party.goal and party.goal.region != ANY_PARKING)

    def _take_steps(self) -> None:
        """All that needs no lane. When a task has got on, bans and holds may have begun or ended."""
        super().dispatch()
        while self._progress != self.runs.tracker.steps:
            self._progress = self.runs.tracker.steps
            held = (robot for party in self.parties.held for robot in party.robots)
            self._look_at((*held, *self.parties.forgive()))
            self.parking.trips.clear()
            self.traffic.retry()
            super().dispatch()
        self.parties.look_around()

    def _note_robot(self, name: str) -> None:
        """Most changes are only the next lane on a party's way, which changes nothing about its goal."""
        party = self.parties.follow(name)
        on_its_way = party and party.stop and party.stop is not party.route[party.sent] and not party.fixed
        if party and on_its_way and party.goal and party.goal.short_of is None and self._is_as_seen(party):
            self.traffic.table.woken[party] = None
        else:
            self._try_robot(name)

    def _is_as_seen(self, party: Party) -> bool:
        run = self.parties.run_of(party)
        return self._seen.get(party.robots[0], ()) == (run and (run.id, run.phase))

    def _try_robot(self, name: str) -> None:
        if (party := self.parties.follow(name)) is None:
            self.parking.note_work(name)
            self._seen.pop(name, None)
            return
        self._pass(party, self.names[party.route[party.sent].region], standing=True)
        self._try_work(party)
        if self.state.alarm and self.goals.only_parks(party):
            self.journal.reached += self.agenda.pass_hops(name, as_team=False)
        if (party := self.parties.follow(name)) is None:
            return
        old, mates, run = party.goal, self.traffic.together(party), self.parties.run_of(party)
        self._seen[party.robots[0]] = (run.id, run.phase) if run else None
        goals = self.goals.of(party, self._is_due_for)
        self.traffic.want(party, goals[party] or self._parking_goal(party))
        if old and old.meeting and old != party.goal:
            self._look_at(mate.robots[0] for mate in mates if mate is not party)
        self._look_at(other.robots[0] for other, goal in goals.items() if other is not party and goal != other.goal)
        self.traffic.table.woken[party] = None

    def _look_at(self, robots: Iterable[str]) -> None:
        self._due |= {(TrafficDispatcher._try_robot, name): None for name in robots}

    def _is_due_for(self, after: Iterable[Milestone], party: Party) -> bool:
        return self._is_due(after, (TrafficDispatcher._try_robot, party.robots[0]))

    def _try_work(self, party: Party) -> None:
        if party.sent:
            return
        run, step = self.parties.run_of(party), self.agenda.next_step(party.robots[0])
        if run and not run.act.stationary and run.id not in self.agenda.routes:
            self._try_team(run, party.robots[0])
        elif not run and isinstance(step, str):
            self._try_job(step)
        for booking in list(self.goals.posted(party)):
            self._try_job(booking.job.id)

    def _try_job(self, name: str) -> None:
        """It is tried again when one of its robots arrives, so until all are there the permit need not be asked."""
        if (booking := self.agenda.bookings.get(name)) is None:
            return
        places = [(who, region) for who, region in booking.places() if who in self.state.robots]
        there = all(self.state.robots[who].extent == (region,) for who, region in places)
        if there and not self.gatherings.holds_back(booking):
            super()._try_job(name)
        if name not in self.agenda.bookings:
            teams = (self.state.runs[run].team for run in map(self.journal.run_of.get, booking.award.posts) if run)
            self._look_at((*(who for who, _ in places), *(robot for team in teams for robot in team)))

    def _parking_goal(self, party: Party) -> Goal | None:
        name = party.robots[0]
        busy = name in self.journal.run_of or self.agenda.steps.get(name) or any(self.goals.posted(party))
        if busy or party.fixed:
            self.parking.note_work(name)
            return None
        if not self.parking.is_due(name, self.journal.now):
            return None
        if self.parties.network.is_parking[party.route[-1].region] and not party.goal:
            return None
        if party.stop is party.route[0]:
            return None
        self.parking.trips[name] += not party.goal
        return Goal(ANY_PARKING, weight=0.0)

    def _pass(self, party: Party, region: str, *, standing: bool = False) -> None:
        """Strike off the hops up to the last that ends where a party is, or has just been sent."""
        run = self.goals.carry(party)
        while not self.parties.is_halted(party) and (leg := self.goals.leg(party, self._is_due_for)):
            ends = [hop.ahead[-1] for hop in leg]
            if region not in (ends[-1:] if standing else ends):
                break
            count = len(ends) - ends[::-1].index(region)
            self.journal.reached += self.agenda.pass_hops(run.id if run else party.robots[0], bool(run), count)
            standing = True

    def _try_party(self, party: Party) -> bool:
        """True if something has changed."""
        run, end = self.parties.run_of(party), self.traffic.next_region(party)
        if end is None or not self._could_set_off(party, run, self.names[end]):
            self._note_wait(party, self.traffic.hindrance(party) if end is None and not party.busy_until else None)
            return False
        origin, there = self.names[party.route[party.sent].region], self.names[end]
        if obstacle := self.traffic.obstacle(party):
            self._note_wait(party, (obstacle[0], [claim.party for claim in obstacle[1]]))
            return False
        leg = self.goals.leg(party, self._is_due_for)
        lifts = self.agenda.bookings.get(leg[-1].lifts or "") if leg and leg[-1].ahead[-1] == there else None
        if not self.permit.may_drive(members(run) if run else party.robots, origin, there, run, lifts):
            self.parties.refuse(party, end)
            self._look_at(party.robots)
        elif self.permit.lack_of_room(party.robots, origin, there):
            self._refused[TrafficDispatcher._try_robot, party.robots[0]] = None
            return False
        else:
            self._depart(party, origin, there, run, leg)
        return True

    def _could_set_off(self, party: Party, run: Run | None, there: str) -> bool:
        robots = [self.state.robots[name] for name in party.robots]
        if party.fixed or run:
            ready = run and run.phase is RunPhase.DRIVING and not (run.unconfirmed or run.due)
            return bool(ready) and not (party.fixed or any(robot.commands for robot in robots))
        return not robots[0].commands or (self._has_room_for(robots[0], there) and there not in robots[0].extent)

    def _depart(self, party: Party, origin: str, there: str, run: Run | None, leg: list[Hop]) -> None:
        self._note_wait(party, None)
        if party.goal and party.goal.leaves and party.access(self.parties.network.index[there]) is Access.FREE:
            left = 1 if self.goals.only_leaves(party, leg) else 0
            self.journal.reached += self.agenda.pass_hops(party.robots[0], as_team=False, count=left)
        self._send(party.robots[0], origin, there, run)
        self.journal.note(Drove(run.id if run else party.robots[0], run is not None, there))
        if leg and leg[0].departure is not None and self._frees_others(leg[0], members(run) if run else party.robots):
            self.journal.reached.append(leg[0].departure)
        self._pass(party, there)
        self.traffic.depart(party)

    def _frees_others(self, hop: Hop, party: Iterable[str]) -> bool:
        """Whoever waits for this hop needs the party only to be gone, whichever way: no ban speaks of its end."""
        awaited = hop.departure in self.agenda.pending and not hop.lifts
        return awaited and all(self.permit.is_unrestricted(who, hop.ahead[-1]) for who in party)

    def _note_wait(self, party: Party, obstacle: tuple[int, list[Party]] | None) -> None:
        if obstacle is None or party.sent:
            resource, ahead = None, []
        else:
            resource = self.parties.network.resources[obstacle[0]]
            ahead = list(dict.fromkeys(robot for other in obstacle[1] for robot in other.robots))
        for robot in party.robots:
            if resource or self.journal.is_waiting(robot):
                self.journal.put_wait(robot, resource, ahead)
