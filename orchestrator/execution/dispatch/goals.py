"""What an agenda asks of traffic. Of its hops only the ends and the gates count; the way there is traffic's choice.

A party gets a goal only for steps whose gates are open, and is kept waiting for others only when their job needs
nothing more than that they come. So the agenda's order and the passing order never wait for each other.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from orchestrator.logic.task import Task
from orchestrator.model.fleet import Run, RunPhase
from orchestrator.planning.agenda import Agenda
from orchestrator.planning.plan import Booking, Hop, Step
from orchestrator.routing.ban_state import Milestone
from orchestrator.traffic.network import ticks
from orchestrator.traffic.party import Access, Goal, Party

from .gatherings import Gatherings
from .parties import Parties

NEAR = 6
"""Usual lanes."""
URGENT = 10.0
"""How many times as much more a delay weighs if its task is due soon."""
SOON = 5
"""Usual lanes."""

IsDue = Callable[[Iterable[Milestone], Party], bool]
"""Whether these milestones are reached. If not, the party is looked at again when they may be."""


class Goals:
    """Reads each party's goal from one agenda."""

    def __init__(self, agenda: Agenda, parties: Parties, gatherings: Gatherings) -> None:
        self.gatherings = gatherings
        self.agenda, self.parties, self.state, self.index = agenda, parties, parties.state, parties.network.index
        self._posted: dict[str, list[str]] = {}  # robot or object: the jobs that need its presence, by rank
        for job in sorted(agenda.with_presence, key=lambda job: agenda.bookings[job].start_rank):
            for who in dict.fromkeys(agenda.bookings[job].award.posts):
                self._posted.setdefault(who, []).append(job)

    def changed_since(self, old: Goals) -> Iterator[str]:
        """The robots whose goals may differ from those under an earlier agenda."""
        agenda, before, runs = self.agenda, old.agenda, self.state.runs
        jobs = (one for job, one in agenda.bookings.items() if one is not before.bookings.get(job))
        yield from (who for booking in jobs for who in booking.robots)
        yield from (name for name in self.state.robots if agenda.steps.get(name, ()) is not before.steps.get(name, ()))
        yield from (who for who in (*self._posted, *old._posted) if who in self.state.robots)
        for name, run in runs.items():
            rerouted = agenda.routes.get(name) is not before.routes.get(name) or run.act.object in self._posted
            if rerouted or (name in agenda.unfinished) != (name in before.unfinished):
                yield from run.team

    def carry(self, party: Party) -> Run | None:
        run = self.parties.run_of(party)
        return run if run and not run.act.stationary else None

    def steps(self, party: Party) -> tuple[Step, ...]:
        """Those of its carry if it is in one, and none while it is in any other run."""
        if run := self.parties.run_of(party):
            return () if run.phase is RunPhase.UNLOADING else self.agenda.routes.get(run.id, ())
        return self.agenda.steps.get(party.robots[0], ())

    def leg(self, party: Party, is_due: IsDue) -> list[Hop]:
        """Its next hops, as far as their gates are open."""
        hops: list[Hop] = []
        for step in self.steps(party):
            if not (isinstance(step, Hop) and is_due(step.after, party)):
                break
            hops.append(step)
            if step.lifts or (len(hops) == 1 and self._is_way_out(party, step)):
                break
        return hops

    def posted(self, party: Party) -> Iterator[Booking]:
        """The jobs that need one of its robots present, or the object that it carries."""
        run, bookings = self.carry(party), self.agenda.bookings
        for who in (*party.robots, run.act.object or "") if run else party.robots:
            yield from (bookings[job] for job in self._posted.get(who, ()) if job in bookings)

    def next_job(self, party: Party) -> Booking | None:
        """The first that needs it, in a team or as a presence."""
        steps = (self.agenda.steps.get(robot, ()) for robot in party.robots)
        own = (next((step for step in some if isinstance(step, str)), "") for some in steps)
        bookings = [*(self.agenda.bookings[job] for job in own if job in self.agenda.bookings), *self.posted(party)]
        return min(bookings, key=lambda booking: booking.start_rank, default=None)

    def of(self, party: Party, is_due: IsDue) -> dict[Party, Goal | None]:
        """Its goal, and those of any that it is to meet."""
        return {one: goal or self._way_out(one, is_due) for one, goal in self._for_work(party, is_due).items()}

    def _way_out(self, party: Party, is_due: IsDue) -> Goal | None:
        """One that is to wait for its team must still leave a region that a ban speaks of."""
        if self.parties.is_halted(party) or party.access(party.route[party.sent].region) is Access.FREE:
            return None
        leg = self.leg(party, is_due)[:1]
        return self._goal(party, leg[0].ahead[-1], leg, 0, ()) if leg else None

    def _for_work(self, party: Party, is_due: IsDue) -> dict[Party, Goal | None]:
        booking = self.next_job(party)
        if self.parties.is_halted(party):
            self.gatherings.withdraw(booking.job.id if booking else "")
            return {party: None}
        leg, run = self.leg(party, is_due), self.carry(party)
        places = self._meeting(booking, party, is_due) if booking else {}
        if booking and not places:
            self.gatherings.withdraw(booking.job.id)
        elif booking and not self.gatherings.admits(booking):
            return {party: None} | dict.fromkeys(places)
        elif booking:
            lasts = any(hold.ends != booking.job.id for hold in self.parties.journal.bans.holds.get(booking.job.id, ()))
            meeting = booking.job.id if len(places) > 1 or lasts else None
            dwell, weight = self._dwell(booking), self._weight(booking.job.tasks)
            goals = {one: Goal(self.index[at], dwell, weight, meeting) for one, at in places.items()}
            return {party: None} | (self._from_afar(goals) if meeting else goals)
        if run and (leg or self._is_bound_for_its_end(run)):
            end = leg[-1].ahead[-1] if leg else run.act.destination
            unload = self.parties.network.scenario.behaviors[run.act.behavior].unload if end == run.goal else None
            return {party: self._goal(party, end, leg, ticks(unload or 0.0), run.tasks)}
        if leg:
            dwell = self._dwell(booking) if booking else 0
            goal = self._goal(party, leg[-1].ahead[-1], leg, dwell, booking.job.tasks if booking else ())
            if booking and booking.robots[1:] and self.steps(party)[len(leg) :][:1] == (booking.job.id,):
                return {party: self._before_its_team(party, goal, leg, booking)}
            return {party: goal}
        return {party: None}

    def _from_afar(self, goals: dict[Party, Goal]) -> dict[Party, Goal | None]:
        """A team takes up much of a region, so it claims that only when all are near. Until then others can use it."""
        claimed = any(goal.is_same(party.goal) for party, goal in goals.items())
        short = {party: self._short_of(party, goal) for party, goal in goals.items() if not claimed}
        if not any(short.values()) or any(self.parties.traffic.tries(party) > 1 for party in goals if short[party]):
            return dict(goals)
        return short

    def _before_its_team(self, party: Party, goal: Goal, leg: list[Hop], booking: Booking) -> Goal | None:
        """The others are not ready. It waits near by, unless a ban speaks of its way: then others may wait for it."""
        ends = (end for hop in leg for end in (hop.origin, hop.ahead[-1]))
        awaited = any(party.access(self.index[end]) is not Access.FREE for end in ends)
        awaited = awaited or any(hop.departure in booking.after for hop in leg)
        if awaited or self.parties.traffic.is_sparse:
            return goal
        return None if self.gatherings.waiting else self._short_of(party, goal)

    def _short_of(self, party: Party, goal: Goal) -> Goal | None:
        """A goal on the way to another, and near it. None if the party is near already."""
        times, here = party.roads.times_to(goal.region), party.route[party.sent].region
        near = NEAR * self.parties.network.usual_lane
        if party.goal and party.goal.short_of == goal.region:
            return party.goal if times[here] > near else None
        # Once it has been near it counts as such from farther off, or team mates would push each other out in turn.
        if times[here] <= 2 * near or goal.exempt or self.parties.traffic.is_sparse:
            return None
        close = (region for region in party.roads.path(here, goal.region) if 2 * times[region] <= near)
        region = next((region for region in close if party.access(region) is Access.FREE), goal.region)
        return Goal(region, 0, goal.weight, short_of=goal.region)

    def _goal(self, party: Party, end: str, leg: list[Hop], dwell: int, tasks: Iterable[str]) -> Goal:
        special = any(hop.lifts or self._is_way_out(party, hop) for hop in leg[-1:])
        exempt = special and not self.parties.is_refused(party, self.index[end])
        return Goal(self.index[end], dwell, self._weight(tasks), exempt=exempt, leaves=self.only_leaves(party, leg))

    def only_parks(self, party: Party) -> bool:
        """In an alarm: no ban bears on its drive, so traffic may choose the place. It knows who gets there first."""
        steps = () if self.parties.run_of(party) else self.steps(party)
        hops = [step for step in steps if isinstance(step, Hop) and not step.after]
        regions = (self.index[region] for hop in hops for region in (hop.origin, *hop.ahead))
        return 0 < len(hops) == len(steps) and all(party.access(region) is Access.FREE for region in regions)

    def only_leaves(self, party: Party, leg: list[Hop]) -> bool:
        """The leg takes a robot out of a region that a ban speaks of, and no job needs it at the end."""
        if (
            len(leg) != 1
            or leg[0].lifts
            or self.carry(party)
            or self.index[leg[0].origin] != party.route[party.sent].region
        ):
            return False
        origin, end = self.index[leg[0].origin], leg[0].ahead[-1]
        booking = self.next_job(party)
        needed = booking and (party.robots[0], end) in booking.places()
        return not needed and party.access(origin) is not Access.FREE and party.access(self.index[end]) is Access.FREE

    def _is_bound_for_its_end(self, run: Run) -> bool:
        has_waypoints = run.id in self.agenda.routes or run.id in self.agenda.unfinished
        return not has_waypoints and run.phase in (RunPhase.ACTING, RunPhase.DRIVING)

    def _is_way_out(self, party: Party, hop: Hop) -> bool:
        """The plan takes it from one forbidden region to another."""
        ends = (self.index[hop.origin], self.index[hop.ahead[-1]])
        here = len(hop.ahead) == 1 and party.route[party.sent].region == ends[0]
        return here and party.access(ends[0]) is not Access.FREE and party.access(ends[1]) is Access.BARRED

    def _meeting(self, booking: Booking, asking: Party, is_due: IsDue) -> dict[Party, str]:
        """Who has yet to stand where for a job. Empty while it, or one of them, has anything else to wait for."""
        places: dict[Party, str] = {}
        if not is_due(booking.after, asking):
            return {}
        for who, region in booking.places():
            if (party := self._party_with(who)) is None:
                continue
            run = self.parties.run_of(party)
            if run and any(who in team for team in booking.award.teams):
                return {}
            if party.fixed or (run and (run.act.stationary or run.phase is RunPhase.UNLOADING)):
                if self.state.stands_at(who) != region:
                    return {}
            elif self.next_job(party) is booking and self._has_only_to_drive(party, booking, is_due):
                places[party] = region
            else:
                return {}
        return places

    def _party_with(self, who: str) -> Party | None:
        """None for an object that nobody carries."""
        if who in self.state.robots:
            return self.parties.follow(who)
        run = self.state.runs.get(self.parties.journal.run_of.get(who, ""))
        return self.parties.follow(next(iter(run.team))) if run and not run.act.stationary else None

    def _has_only_to_drive(self, party: Party, booking: Booking, is_due: IsDue) -> bool:
        def before(steps: Iterable[Step]) -> Iterator[Hop]:
            for step in steps:
                if not isinstance(step, Hop) or step.rank > booking.start_rank:
                    return
                yield step

        afterwards = (self.agenda.steps.get(robot, ()) for robot in party.robots) if self.carry(party) else ()
        hops = list(before(self.steps(party)))
        plain = all(not hop.lifts and is_due(hop.after, party) for hop in hops)
        return (
            plain
            and not any(self._is_way_out(party, hop) for hop in hops[:1])
            and not any(map(any, map(before, afterwards)))
        )

    def _dwell(self, booking: Booking) -> int:
        behaviors = self.parties.network.scenario.behaviors
        loaded = booking.job.run and booking.job.run.carriers
        return 0 if loaded else ticks(max([behaviors[act.behavior].seconds for act in booking.acts], default=0.0))

    def _weight(self, names: Iterable[str]) -> float:
        tasks = [self.state.tasks[name] for name in names if name in self.state.tasks]
        return sum([self._urgency(task) for task in tasks]) or 1.0

    def _urgency(self, task: Task) -> float:
        """As for the schedule: a task that pre-empts comes first, then the oldest of the old, then one that is due."""
        journal, network = self.parties.journal, self.parties.network
        age = journal.now - task.submitted_at
        if task.preempt:
            return URGENT**3 * task.priority
        if age >= network.scenario.patience:
            return min(URGENT**2, URGENT * (journal.counts["tasks"] - task.number) ** 2)
        if task.deadline is None:
            return task.priority
        soon = SOON * network.usual_lane
        return task.priority * (1.0 + URGENT * soon / max(soon, ticks(task.deadline - age)))
