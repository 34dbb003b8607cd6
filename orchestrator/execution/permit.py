"""The one place that says whether a lane may be driven or a run started, from what has really happened.

A plan is built to keep every constraint by itself. This is the second lock: a plan that has gone stale costs time,
and never breaks anything.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from functools import partial

from orchestrator.model.atoms import At
from orchestrator.model.capacity import Resource
from orchestrator.model.fleet import Run
from orchestrator.model.site import Site
from orchestrator.planning.plan import Booking
from orchestrator.routing.way_out import ways_out
from orchestrator.state.bans import NO_CHANGE, Change, Entering, Fact, LiveBan, Starting
from orchestrator.state.eligibility import demands, is_present_for, leads_of, suits
from orchestrator.state.state import names_of
from orchestrator.traffic.party import Access

from .journal import Journal


class Permit:
    """The last check of each lane and each start, against the live state and its open bans."""

    def __init__(self, journal: Journal, site: Site) -> None:
        self.journal, self.state, self.bans, self.site = journal, journal.state, journal.bans, site

    def is_free(self, who: str) -> bool:
        """A robot or object that is there to be had now."""
        robot = self.state.robots.get(who)
        ready = robot.able and not robot.commands if robot else who in self.state.objects
        return ready and who not in self.journal.run_of

    def may_drive(
        self, party: Sequence[str], origin: str, destination: str, run: Run | None = None, lifts: Booking | None = None
    ) -> bool:
        """But for `lack_of_room`.

        `party` is a robot, or a run's team and object. `lifts` is a job that is to start as it sets off.
        """
        if not self._is_open(party, origin, destination) or not self.keeps_holds(party, origin):
            return False
        if run is None and not self._may_take_load(party[0], destination):
            return False
        if lifts and not self.may_start(lifts, leaving=party):
            return False
        there = self._presences(party, destination)
        lifted = {ban: ban.facts for ban in self.bans.closing.get(lifts.job.id, ())} if lifts else {}
        entering = Change(there + self.bans.entries(there), spared=lifted)
        # Robots set off one after another, so for an instant a team is at both ends of the lane.
        behind = Change(self._presences(party, origin)) if run and len(run.team) > 1 else NO_CHANGE
        if not there or self._keeps_bans(entering, party, behind, run):
            return True
        return run is None and destination in self._forbidden_exits(party[0], origin)

    def lack_of_room(self, robots: Collection[str], origin: str, destination: str) -> Resource | None:
        """What has no room for these robots to take a lane, with all that others hold or have been handed."""
        occupancy = self.journal.occupancy
        return occupancy.obstacle(robots, origin, destination) if occupancy else None

    def access(self, party: Sequence[str], region: str, run: Run | None, is_goal: Callable[[str], bool]) -> Access:
        """How far the bans let a robot with its load, or a run's team and object, into a region.

        `is_goal` says whether someone is on its way to a region.
        """
        if not (there := self._presences(party, region)):
            return Access.FREE
        entering = Change(there + self.bans.entries(there))
        if not self._keeps_bans(entering, party, run=run):
            return Access.BARRED
        tasks, bans = self.state.tasks, [ban for ban, _ in self.bans.touched(entering)]
        if any(not ban.is_rule and ban.opens not in tasks[ban.owner].started for ban in bans):
            return Access.CLOSING
        others = (fact for ban in bans for fact in ban.facts if isinstance(fact, At) and fact not in there)
        return Access.SHARED if any(is_goal(fact.region) for fact in others) else Access.PASSABLE

    def may_leave(self, robot: str) -> bool:
        """There is a lane that it may take from where it stands."""
        here = self.state.robots[robot].at
        return any(self.may_drive([robot], here, there) for there in self._exits(robot, here))

    def is_unrestricted(self, robot: str, region: str) -> bool:
        """No ban, open or yet to open, speaks of this robot there. Only then may a lane be handed over in advance."""
        return not self._presences([robot], region)

    def may_stay(self, robot: str) -> bool:
        """No open ban forbids it to be where it is, or where it is going."""
        standing = (self._presences([robot], region) for region in self.state.robots[robot].places)
        return all(not facts or self._keeps_bans(Change(facts), [robot]) for facts in standing)

    def enclosures(self, robot: str, region: str) -> list[LiveBan]:
        """The open guards that bar it from a region and from every region next to that."""
        guards = self.bans.enclosing(names_of(self.state.robots[robot]), region, self.site.graph.succ[region])
        return [ban for ban in guards if ban.is_open(self.state.tasks)]

    def may_start(self, booking: Booking, leaving: Collection[str] = ()) -> bool:
        job, standing = booking.job, list[At]()
        if self.state.alarm:
            return False
        for act, team in zip(booking.acts, booking.award.teams, strict=True):
            party = [*team, act.object] if act.object else list(team)
            if not all(self.is_free(who) and self.state.named(who).at == act.origin for who in party):
                return False
            standing += self._presences(team, act.origin or "")
        if not (all(map(self.state.is_present, job.posts)) and all(name in self.state.tasks for name in job.tasks)):
            return False
        if self._takes_kept_object(booking) or not (self._keeps_loads(booking) and self._counts(booking)):
            return False
        change = NO_CHANGE if job.run else self.bans.starting(job.id, booking.acts)
        return self._keeps_bans(change.including(standing), leaving) and not self._is_entering(job.id, change)

    def _may_take_load(self, robot: str, destination: str) -> bool:
        """An object that it has aboard keeps its bans and holds, even on a robot's way out of a forbidden region."""
        party = self.journal.with_load(robot)
        if not (load := party[1:]):
            return True
        there = self._presences(party, destination)
        entering = Change(self._presences(load, destination))
        entering = entering.including(self.bans.entries(there)) if entering.facts else entering
        kept = self.keeps_holds(load, self.state.objects[load[0]].at)
        return kept and self._keeps_bans(entering, party, Change(there))

    def _keeps_loads(self, booking: Booking) -> bool:
        """Robots with a load aboard start nothing but its run, and no other team resumes that."""
        run = self.state.runs.get(booking.job.id) if booking.job.run else None
        if run and run.carriers:
            return booking.award.teams == (run.carriers,)
        return not any(robot in self.journal.load_of for team in booking.award.teams for robot in team)

    def _counts(self, booking: Booking) -> bool:
        """Its robots are ones that its tasks' `robots` and `same_robot` allow."""
        state, job = self.state, booking.job
        posts = dict(zip(job.posts, booking.award.posts, strict=True))
        for demand in demands(state, job.tasks, job.subtask, [job.run.act] if job.run else booking.acts):
            if not all(posts[at] in state.robots and state.stands_at(posts[at]) == at.region for at in demand.posts):
                return False
            task = state.tasks[demand.task]
            if not suits(state, task, leads_of(state, task), demand.crews(booking.award.teams, posts)):
                return False
        return True

    def _is_entering(self, subtask: str, start: Change) -> bool:
        """Someone is on a lane into a region that the start would guard, and could arrive after it has finished."""
        guarded = (ban.facts[0].atom for ban in start.opening if isinstance(ban.facts[0], Entering))
        awaited = {arrival.atom for arrival in self.bans.arrivals.get(subtask, ())}
        return any(
            atom.region in self.state.places(one) and one.at != atom.region
            for atom in guarded
            if atom not in awaited
            for one in self.state.called(atom.who)
        )

    def _takes_kept_object(self, booking: Booking) -> bool:
        items = [act.object for act in booking.acts if act.object]
        kept_for = self.state.kept_objects() if items else {}
        return any(kept_for.get(item, booking.job.id) != booking.job.id for item in items)

    def _forbidden_exits(self, robot: str, here: str) -> set[str]:
        """The forbidden regions that begin a shortest way out, for a robot that has no other way to leave one.

        A ban on being there together with something else is no ground: that can end without the robot.
        """
        bans = self.bans.touched(Change(self._presences([robot], here)))
        must_leave = any(len(ban.facts) == 1 and ban.is_open(self.state.tasks) for ban, _ in bans)
        displaced = self.state.robots[robot].displaced
        must_leave = must_leave or any(ban.excuses_leaving(here, displaced) for ban in self.enclosures(robot, here))
        if not must_leave or any(self._may_enter(robot, there) for there in self._exits(robot, here)):
            return set()
        return {way[0] for way in ways_out(here, partial(self._exits, robot), partial(self._may_enter, robot))}

    def _is_open(self, party: Collection[str], origin: str, destination: str) -> bool:
        """The lane is not closed, and each robot of the party is of a type that may take it."""
        lanes, robots = self.site.parallel[origin, destination], self.state.robots
        types = (robots[who].type for who in party if who in robots)
        admitted = not lanes[0].only or all(any(lane.admits(kind) for lane in lanes) for kind in types)
        return admitted and (origin, destination) not in self.state.closed

    def _exits(self, robot: str, region: str) -> dict[str, float]:
        ends = (end for end in self.site.graph.succ[region] if self._is_open([robot], region, end))
        return {end: self.site.length(region, end) for end in ends}

    def _may_enter(self, robot: str, region: str) -> bool:
        there = self._presences([robot], region)
        return not there or self._keeps_bans(Change(there + self.bans.entries(there)), [robot])

    def _presences(self, party: Collection[str], region: str) -> tuple[At, ...]:
        if not self.bans.regions:
            return ()
        everyone = map(self.state.named, party)
        return self.bans.presences(dict.fromkeys(n for one in everyone for n in names_of(one)), region)

    def keeps_holds(self, party: Collection[str], region: str) -> bool:
        """No task needs it to stay there."""
        state, holds = self.state, self.bans.holds_in.get(region, ())
        held = ((state.tasks[hold.owner], hold.atom) for hold in holds if hold.is_open(state.tasks))
        return all(is_present_for(state, *hold, party) or not is_present_for(state, *hold) for hold in held)

    def _keeps_bans(
        self, change: Change, leaving: Collection[str], context: Change = NO_CHANGE, run: Run | None = None
    ) -> bool:
        tasks = self.state.tasks
        for ban, rest in self.bans.touched(change, context):
            binds = (ban in change.opening or ban.is_open(tasks)) and not (run and ban.excuses(run.line, tasks))
            if binds and isinstance(ban.facts[0], Entering):  # the runs that open a guard are not bound by it
                binds = ban.opens in tasks[ban.owner].finished
            if binds and all(self._is_true(fact, leaving) for fact in rest):
                return False
        return True

    def _is_true(self, fact: Fact, leaving: Collection[str]) -> bool:
        return not isinstance(fact, Starting | Entering) and self.state.is_true(fact, leaving)
