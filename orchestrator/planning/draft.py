"""A schedule in the making. It accepts only decisions that keep every order and every ban, and routes each one."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import NamedTuple

from orchestrator.logic.labels import Label
from orchestrator.logic.trail import Trail
from orchestrator.model.atoms import Act, At
from orchestrator.model.fleet import Run
from orchestrator.routing.ban_state import OPEN, PLAIN, Allowance, Gate
from orchestrator.routing.distances import Floats
from orchestrator.state.bans import NO_CHANGE, Change, Fact
from orchestrator.state.eligibility import outsiders
from orchestrator.state.phases import has_action_left

from .booking.arrival import send_in
from .booking.carries import Carries, Carry
from .booking.crews import Crews
from .booking.departures import Departures
from .booking.eviction import Evictor
from .booking.forecast import Forecast
from .booking.headcount import overfilled
from .booking.progress import Cost, Progress
from .plan import Booking, Hop, Plan, run_id
from .problem import Job, Problem
from .room.room import Room, impasse, is_checked_for_room
from .room.script import Script, course_to_script
from .room.stages import Setting
from .room.timing import Timed, Timing
from .schedule import Award, Decision, Move, Schedule, Team


class Whereabouts(NamedTuple):
    """Where a robot or an object is expected to be, and from when."""

    region: str
    time: float
    able: bool  # false for a robot that has failed or is paused


class Draft:
    """A partial schedule, with routes and estimated times, that takes one decision at a time.

    It begins with the runs under way, and with every robot that stands in a forbidden region sent out of it.
    Moves at the head of `opening` choose those robots' exits.
    """

    def __init__(self, problem: Problem, opening: Schedule = ()) -> None:
        self.problem, self.trail = problem, Trail()
        self.forecast = Forecast(problem, self.trail)
        self.progress = Progress(problem, self.forecast.ban_state, self.trail)
        self.crews = Crews(problem, self.trail)
        self.bookings: dict[str, Booking] = {}
        self.decisions: list[Decision] = []
        self._changes: dict[tuple[str, Label], Change] = {}
        self.evictor = Evictor(self.forecast, self.bookings)
        self.departures = Departures(self.evictor, opening, self.bookings, self.decisions)
        self.intruders, self.trapped = self.departures.intruders, self.departures.trapped
        self.carries = Carries(self.departures, self.progress, self.bookings)
        self.lapsed = self._take_up_holds()  # tasks whose held presence is not true
        self._settle()
        self.room = Room(self.forecast, self.intruders, self.trapped) if is_checked_for_room(problem) else None

    @classmethod
    def following(cls, problem: Problem, schedule: Schedule, *, walks: bool = False) -> Draft:
        """A draft with as much of a schedule as holds. With `walks`, a job is dropped unless its `waits` came first."""
        draft = cls(problem, schedule)
        for decision in schedule:
            if isinstance(decision, Move):
                draft.move(decision)
            elif not walks or (decision.job in problem.jobs and draft.is_due(problem.jobs[decision.job])):
                draft.award(decision)
        return draft

    @property
    def schedule(self) -> Schedule:
        return tuple(self.decisions)

    @property
    def complete(self) -> bool:
        return len(self.bookings) == len(self.problem.jobs) and not self.carries.unfinished()

    def pending(self) -> list[Job]:
        return [job for job in self.problem.jobs.values() if job.id not in self.bookings]

    def is_due(self, job: Job) -> bool:
        """All that should be awarded before it has been."""
        wanted = job.id not in self.problem.unreached and job.id not in self.problem.futile
        return wanted and all(earlier in self.bookings for earlier in job.waits)

    def stuck(self) -> frozenset[str]:
        undone = (*self.pending(), *(carry.job for carry in self.carries.unfinished()))
        return frozenset(task for job in undone for task in job.tasks) | self.lapsed

    def checkpoint(self) -> int:
        """A token with which `undo` comes back to the draft as it is now."""
        return self.trail.checkpoint()

    def undo(self, checkpoint: int) -> None:
        """Take back every award and move since a checkpoint. Later checkpoints are void from then on."""
        self.trail.back_to(checkpoint)

    def cost(self) -> Cost:
        """The lateness and the weighted duration of the tasks that are wholly booked. Lower is better."""
        return self.progress.cost()

    def completions(self) -> dict[str, float]:
        """When each task that is wholly booked is expected to complete."""
        return self.progress.completions()

    def makespan(self) -> float:
        """When the last of those tasks is expected to complete."""
        return self.progress.makespan()

    def timed(self) -> Timed | None:
        """Its cost once robots have to take turns. That is known only for a short plan on a small site."""
        return Timing(self.room, self.bookings, self.completions()).best() if self.room else None

    def earliest(self, job: Job) -> float | None:
        """When its orders and its objects would let a job start. None until all that it follows is booked."""
        if (ordered := self.progress.earliest(job)) is None:
            return None
        return max([ordered.time, *(self.forecast.leave_gate(act.object).time for act in job.acts if act.object)])

    def arrivals(self, region: str) -> Floats:
        """For each of `problem.robots`, the soonest that it could be in a region after all that it is booked for.

        Bans can make it later. It is infinite for a robot that cannot be had, or has no way there.
        """
        forecast, problem = self.forecast, self.problem
        arrivals: Floats = forecast.free + problem.seconds_to(region, forecast.position)
        return arrivals

    def whereabouts(self, who: str) -> Whereabouts:
        """Those of a robot or an object after all that is booked."""
        return _whereabouts(self.forecast, who)

    def outset(self) -> dict[str, Whereabouts]:
        """Those of each robot before anything is booked, once it has carried out the commands that it has."""
        forecast = Forecast(self.problem, Trail())
        return {robot: _whereabouts(forecast, robot) for robot in self.problem.robots}

    def plan(self) -> Plan:
        forecast = self.forecast
        unfinished = [*(job.id for job in self.pending() if job.run), *(one.run for one in self.carries.unfinished())]
        plan = Plan(
            self.schedule,
            dict(self.bookings),
            tuple(forecast.steps),
            self.stuck(),
            frozenset(self.trapped),
            forecast.ranks,
            frozenset(unfinished),
        )
        if self.room is None or self.room.stages.unbound or self.trapped:
            return plan
        course = course_to_script(self.room, plan, self.timed())
        return Script(self.room, plan).written(course) if course else plan

    def move(self, move: Move) -> bool:
        forecast, checkpoint = self.forecast, self.trail.checkpoint()
        if move.region not in self.problem.distances.index or not forecast.can_be_sent(move.robot):
            return False
        if forecast.place[move.robot] == move.region:
            return True
        if not self._bring(move.robot, move.region, ()):
            self.trail.back_to(checkpoint)
            return False
        self.trail.append(self.decisions, move)
        return True

    def award(self, award: Award) -> Booking | None:
        """Book a job after all that is booked so far. If that cannot be done, nothing changes."""
        self.problem.count_step()
        job, checkpoint = self.problem.jobs.get(award.job), self.trail.checkpoint()
        is_open = job and job.id not in self.bookings and job.id not in self.problem.futile
        before = self.room.stages.setting() if self.room else None
        booking = self._book(job, award) if job and is_open else None
        if booking is None:
            self.trail.back_to(checkpoint)
            return None
        self.trail.put(self.bookings, award.job, booking)
        self.trail.append(self.decisions, award)
        self.carries.deliver()
        if (before or self.problem.state.impasses) and not self._has_room(booking, before):
            self.trail.back_to(checkpoint)
            return None
        return booking

    def acts(self, job: Job) -> Label | None:
        """The job's runs, from where they would now set out. None if an object is not there for them."""
        acts = []
        for act in job.acts:
            if job.run and job.run.team:
                return (act._replace(origin=self.forecast.place[next(iter(job.run.team))]),)
            if job.run and job.run.carriers:
                return (act._replace(origin=self.carries.meeting_place(job.run)),)
            origin = self.forecast.place.get(act.object) if act.object else job.run.at if job.run else act.origin
            anywhere = act.origin is None or (job.run and not act.stationary)
            if (act.object and not self._may_take(job, act.object)) or not (anywhere or origin == act.origin):
                return None
            acts.append(act._replace(origin=origin))
        return tuple(acts)

    def change(self, job: Job, acts: Label) -> Change:
        if (change := self._changes.get((job.id, acts))) is None:  # each bid and the award ask again
            change = self._changes[job.id, acts] = NO_CHANGE if job.run else self.problem.bans.starting(job.id, acts)
        return change

    def seconds(self, job: Job, act: Act) -> float:
        """How long its action at the origin takes from here."""
        return self.problem.loading(job, act)

    def _has_room(self, booking: Booking, before: Setting | None) -> bool:
        if reason := impasse(self.forecast, booking):
            self.problem.no_room[booking.job.id] = reason
        return not reason and (self.room is None or before is None or self.room.takes(booking, before))

    def _may_take(self, job: Job, item: str) -> bool:
        return self.forecast.available(item) and self.forecast.kept_for.get(item, "") in ("", job.id)

    def _book(self, job: Job, award: Award) -> Booking | None:
        acts, ordered = self.acts(job), self.progress.earliest(job)
        if acts is None or ordered is None or not self._fits(job, acts, award):
            return None
        if job.demands and not self.crews.take(job, award):
            return None
        gate = self._regroup(job.run) if job.run and job.run.team else self._gather(job, acts, award)
        if gate is None:
            return None
        gate, start_rank = gate.join(ordered), self.forecast.next_rank()
        if not job.run:
            self._start(job, acts, award, Gate(gate.time, (job.id,)))
        routes: dict[int, tuple[Hop, ...]] = {}
        end, staying = gate.time, {robot for team in award.teams for robot in team}
        for index in sorted(range(len(acts)), key=lambda i: not acts[i].stationary):
            carry, acted = (
                Carry(job, index, acts[index], award.teams[index]),
                gate.time + self.seconds(job, acts[index]),
            )
            if (carried := self.carries.set_off(carry, gate.time, acted, staying)) is None:
                return None
            routes[index], end = carried[0], max(end, carried[1])
        ranks = start_rank, self.forecast.next_rank()
        if job.run:
            self.departures.send_out(award.teams[0])
        in_order = tuple(routes[i] for i in range(len(acts)))
        return Booking(job, award, acts, gate.milestones, in_order, gate.time, end, *ranks)

    def _fits(self, job: Job, acts: Label, award: Award) -> bool:
        if job.run and job.run.team:
            return award.teams == (job.run.team,) and not award.posts and self._can_go_on(job.run)
        members = [who for act, team in zip(acts, award.teams, strict=False) for who in (*team, act.object) if who]
        return (
            (len(award.teams), len(award.posts)) == (len(acts), len(job.posts))
            and len(set(members)) == len(members)
            and all(self._staffs(job, act, team) for act, team in zip(acts, award.teams, strict=True))
            and all(self.can_post(job, who, post) for who, post in zip(award.posts, job.posts, strict=True))
        )

    def _can_go_on(self, run: Run) -> bool:
        """A paused member holds its team up, unless they are on their last lane with nothing to unload."""
        robots, acts = self.problem.state.robots, has_action_left(run, self.problem.behavior(run.act))
        return all(robots[name].able or (self.forecast.place[name] == run.goal and not acts) for name in run.team)

    def _staffs(self, job: Job, act: Act, team: Team) -> bool:
        problem, behavior, actions = self.problem, self.problem.behavior(act), list(team.values())
        return (
            {action: actions.count(action) for action in actions} == behavior.needs
            and all(robot in problem.index and self.forecast.available(robot) for robot in team)
            and all(action in problem.types[problem.index[robot]].actions for robot, action in team.items())
            and (not act.object or self.forecast.types[act.object] in behavior.object_types)
            and (not job.run or job.run.barred.isdisjoint(team))
            and (team == job.run.carriers if job.run and job.run.carriers else all(map(self.forecast.can_work, team)))
        )

    def can_post(self, job: Job, who: str, post: At) -> bool:
        """This robot or object is one that could be present for a job."""
        if job.demands and not self.crews.may_post(job, who, post):
            return False
        able = self.forecast.can_work(who) or self.forecast.stands_at(who, post.region)
        return bool(able or self.carries.carry_for(who, job)) and post.who in self.forecast.names[who]

    def _regroup(self, run: Run) -> Gate:
        return Gate(max(self.forecast.ready[robot] for robot in run.team))

    def _gather(self, job: Job, acts: Label, award: Award) -> Gate | None:
        """Bring everyone to their places, send away whoever is in the way, and say when the job can start."""
        forecast = self.forecast
        places = {robot: act.origin or "" for act, team in zip(acts, award.teams, strict=True) for robot in team}
        # A robot starts nothing where it may not be, so its being there is judged as if it were new.
        standing: list[Fact] = [fact for robot, region in places.items() for fact in forecast.presences(robot, region)]
        if standing:
            standing += (fact for robot in places for fact in self.departures.entries_owed(robot, places[robot]))
        places |= {act.object: act.origin or "" for act in acts if act.object}
        for who, post in zip(award.posts, job.posts, strict=True):
            if places.setdefault(who, post.region) != post.region:
                return None
        if overfilled(forecast, places) or (there := self._fetch_all(job, places)) is None:
            return None
        change = self.change(job, acts).including(standing)
        if change.opening and not self.evictor.clear_enclosures(change, there, set().union(*award.teams)):
            return None
        ready = self._assemble(job, acts, award, there)
        for arrival in self.problem.bans.arrivals.get(job.id, ()):
            ordered = ready.join(self.progress.earliest(job) or OPEN)
            if (sent := send_in(self.carries, self.crews, job.id, arrival, change, ordered, there)) is None:
                return None
            ready = ready.join(sent)
        self.carries.make_way(change, there)
        if not self.evictor.make_way(change, there) or (gate := forecast.ban_state.gate(change)) is None:
            return None
        return ready.join(gate)

    def _assemble(self, job: Job, acts: Label, award: Award, members: Iterable[str]) -> Gate:
        forecast, gate = self.forecast, Gate(self.problem.now)
        leaving = {robot for act, team in zip(acts, award.teams, strict=True) if not act.stationary for robot in team}
        working = {robot for team in award.teams for robot in team}
        for who in sorted(members):
            if who in working:
                gate = gate.join(Gate(forecast.ready[who]))
                self.trail.append(forecast.steps, (who, job.id))
            elif who in forecast.arrived:  # it only has to be there, and may be doing something else
                gate = gate.join(forecast.arrived[who])
            if who in leaving or who not in forecast.ready:
                gate = gate.join(forecast.leave_gate(who))
        return gate

    def _fetch_all(self, job: Job, places: dict[str, str]) -> set[str] | None:
        place = self.forecast.place
        there = {who for who, region in places.items() if place[who] == region}
        for who, region in places.items():
            aboard = job.run and job.run.carriers and who not in job.run.carriers  # the load comes with them
            if who not in there and not aboard and not self._fetch(job, who, region, there):
                return None
            there.add(who)
        # Fetching one member of a carry takes the others along, away from their own places.
        return None if job.posts and any(place[who] != region for who, region in places.items()) else there

    def _fetch(self, job: Job, who: str, region: str, staying: Collection[str]) -> bool:
        if carry := self.carries.carry_for(who, job):
            return self.carries.bring(carry, region, staying)
        return self._bring(who, region, staying, job.allowance)

    def _bring(self, who: str, region: str, staying: Iterable[str], allowance: Allowance = PLAIN) -> bool:
        forecast = self.forecast
        if not forecast.can_be_sent(who):
            return False
        route = self.evictor.route(
            forecast.party([who], allowance=allowance),
            forecast.place[who],
            region,
            forecast.sets_off(who),
            {who, *staying},
        )
        if route is not None:
            forecast.send(who, route)
        return route is not None

    def _start(self, job: Job, acts: Label, award: Award, start: Gate) -> None:
        forecast, bans = self.forecast, self.problem.bans
        for index, act in enumerate(acts):
            forecast.ban_state.begin(bans.runs(act), run_id(job.id, index))
        forecast.ban_state.end(bans.starts(acts), job.id, start)
        for hold in bans.holds.get(job.id, ()):
            forecast.hold(award.posts[job.posts.index(hold.atom)], hold)
        forecast.end_holds(job.id, start)
        self.progress.start(job, start)

    def _take_up_holds(self) -> frozenset[str]:
        forecast, state, lapsed = self.forecast, self.problem.state, set()
        for hold in (hold for hold in self.problem.bans.holds.get(None, ()) if hold.is_open(state.tasks)):
            who, region = hold.atom
            able = [n for n, names in forecast.names.items() if who in names and state.stands_at(n) == region]
            if able := [name for name in able if name not in outsiders(state, state.tasks[hold.owner], hold.atom)]:
                forecast.hold(min(able, key=self._cost_of_holding), hold)
            else:
                lapsed.add(hold.owner)
        return frozenset(lapsed) | {name for name, task in self.problem.tasks.items() if task.broken}

    def _cost_of_holding(self, who: str) -> tuple[bool, ...]:
        """Least for one that stays anyway; most for one that must leave, or whose team would have to wait with it."""
        forecast, run = self.forecast, self.problem.state.run_with(who)
        return (
            any(ban.added is not None for ban in self.evictor.breaches(who)),
            bool(run and who in run.team and not run.act.stationary),
            not forecast.is_held(who),
            forecast.available(who),
        )

    def _settle(self) -> None:
        forecast, problem = self.forecast, self.problem
        if problem.bans.regions:
            self.departures.send_out(robot for robot in problem.robots if forecast.available(robot))
        working = [run for run in problem.state.runs.values() if run.id not in problem.jobs]
        for run in sorted(working, key=lambda run: self._regroup(run).time):
            end = self._regroup(run).time + problem.unloading(run, run.act)
            self.carries.finish(run.subtask, run.id, run.act, run.team, end)
            self.departures.send_out(run.team)


def _whereabouts(forecast: Forecast, who: str) -> Whereabouts:
    problem = forecast.problem
    if who in problem.index:
        return Whereabouts(forecast.place[who], forecast.ready[who], problem.state.robots[who].able)
    return Whereabouts(forecast.place[who], max(problem.now, forecast.leave_gate(who).time), True)
