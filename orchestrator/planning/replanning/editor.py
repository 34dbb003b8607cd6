"""Edits to a copy of the plan in force. Each notes what it has unsettled, for a `Mender` to see to."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

from orchestrator.model.atoms import Act
from orchestrator.model.fleet import Robot, Run
from orchestrator.planning.agenda import Agenda, departures, milestones, subject
from orchestrator.planning.plan import Booking, Hop, Step
from orchestrator.planning.schedule import Award, Decision, Move
from orchestrator.planning.world import World
from orchestrator.routing.ban_state import Milestone
from orchestrator.routing.router import Party
from orchestrator.state.bans import BanIndex
from orchestrator.state.state import State, names_of

from .waiters import Waiters

DONE_KEPT = 0.05
"""Jobs that are done stay in the schedule until they are this share of it, since taking them out reads all of it."""


class NotLocal(Exception):
    """The change cannot be made by amending the plan, so the whole plan is made again."""


class PlanEditor:
    """An agenda, with the state and the bans that it is to fit. A *trip* is a robot's drive between two jobs."""

    def __init__(self, world: World, state: State, now: float, agenda: Agenda, bans: BanIndex) -> None:
        self.world, self.state, self.now, self.agenda, self.bans = world, state, now, agenda, bans
        self.ways = world.ways(state)
        self.run_of = {robot: run for run in state.runs.values() for robot in run.team}
        self.laden = state.loads()
        self.trips_to_route: dict[tuple[str, str | None], None] = {}  # (robot, the job that it leads to, if any)
        self.teams_to_route: dict[str, None] = {}  # jobs, and runs under way
        self.objects_to_check: set[str] = set()  # that the plan now leaves elsewhere
        self.lost: set[Milestone] = set()  # what waits for these must be unbooked or routed again
        self.unbooked: dict[str, tuple[str, ...]] = {}  # jobs and runs that have lost their place, with their tasks
        self.placed: dict[str, bool] = {}  # those that have got a new one, and whether it is at the front
        self.handed_over: dict[str, Award] = {}  # jobs that have kept their place with other teams
        self.queued = 0  # how many jobs it has put behind others
        self.cut_short = False  # a longer search might leave fewer tasks stuck
        self.only_appended = True  # the jobs that the schedule had are as they were
        self.version = 0  # rises whenever ranks change
        self.waiters = Waiters(agenda)

    def copy(self) -> PlanEditor:
        """Of one that has nothing unsettled."""
        other = PlanEditor(self.world, self.state.copy(), self.now, self.agenda.copy(), self.bans.copy())
        other.unbooked, other.placed, other.queued = dict(self.unbooked), dict(self.placed), self.queued
        other.handed_over, other.waiters = dict(self.handed_over), self.waiters
        other.only_appended, other.cut_short = self.only_appended, self.cut_short
        return other

    @cached_property
    def posted(self) -> set[str]:
        """The robots and objects that a draft has keep a presence. Their steps do not show that, so they stay as is."""
        posting = (self.agenda.bookings[job] for job in self.agenda.with_presence)
        names = {who for booking in posting for who in booking.award.posts if who not in booking.attendants}
        for hold in (hold for holds in self.bans.holds_in.values() for hold in holds if hold.is_open(self.state.tasks)):
            names.update(one.name for one in self.state.called(hold.atom.who) if one.at == hold.atom.region)
        arriving = (hold.atom.who for holds in self.bans.arrivals.values() for hold in holds)
        return names.union(one.name for who in arriving for one in self.state.called(who))

    def is_available(self, robot: str) -> bool:
        """It can be given work, and the plan says where it will be."""
        run = self.run_of.get(robot)
        free = self.state.robots[robot].able and robot not in self.laden
        return free and (run is None or run.id in self.agenda.pending)

    def has_room(self, places: Iterable[str]) -> bool:
        """Stopped robots leave room for one robot in each of these regions at once."""
        capacities, holders = self.world.scenario.site.capacities, self.ways.obstructions.holders
        needed = Counter(resource for region in places for resource in capacities.of_region(region))
        return all(count + len(holders.get(one, ())) <= capacities.limits[one] for one, count in needed.items())

    def party(self, members: Iterable[str]) -> Party:
        """Robots that drive together, with any object."""
        everyone, types = [self.state.named(name) for name in members], self.world.scenario.robot_types
        kinds = [types[one.type] for one in everyone if isinstance(one, Robot)]
        return Party(tuple(map(names_of, everyone)), min(kind.speed for kind in kinds), self.ways.of(kinds, len(kinds)))

    def bookings_of(self, act: Act) -> list[Booking]:
        """Those with a run on the same object or, if it has none, to the same region."""
        return self.bookings_about(subject(act))

    def bookings_about(self, key: str) -> list[Booking]:
        """Those with a run on this object, or with no object to this region, in order."""
        found = (self.agenda.bookings[job] for job in self.agenda.about.get(key, ()))
        return sorted(found, key=lambda booking: booking.start_rank)

    def jobs_of(self, robot: str) -> list[str]:
        return [step for step in self.agenda.steps.get(robot, ()) if isinstance(step, str)]

    def first_job(self, robot: str) -> str | None:
        return next((step for step in self.agenda.steps.get(robot, ()) if isinstance(step, str)), None)

    def last_job(self, robot: str) -> str | None:
        return next((step for step in reversed(self.agenda.steps.get(robot, ())) if isinstance(step, str)), None)

    def job_after(self, robot: str, job: str) -> str | None:
        steps = self.agenda.steps[robot]
        return next((step for step in steps[steps.index(job) + 1 :] if isinstance(step, str)), None)

    def new_ranks(self, *, front: bool = False) -> tuple[int, int]:
        """For a job's start and end: after every step of the plan, or before."""
        if front:
            self.agenda.front, self.only_appended = self.agenda.front - 2, False
            return self.agenda.front, self.agenda.front + 1
        return self.new_number(), self.new_number()

    def new_number(self) -> int:
        self.agenda.ranks += 1
        return self.agenda.ranks - 1

    def book(self, booking: Booking, *, front: bool = False) -> None:
        """Its trips and routes are left to be made."""
        self.agenda.add(booking)
        self.waiters.note(booking.job.id, booking.after)
        self.place(booking, front=front)
        for robot in booking.robots:
            self._insert(robot, booking)

    def place(self, booking: Booking, *, front: bool = False) -> None:
        """Count a job, or a run under way, as planned."""
        name = booking.job.id
        self.agenda.pending.update((name, *booking.runs))
        self.agenda.assignments.pop(name, None)
        self.agenda.assignments[name] = booking.assignment
        self.placed[name], self.teams_to_route[name] = front, None
        self.unbooked.pop(name, None)
        self.objects_to_check.update(act.object for act in booking.acts if act.object)
        self.version += 1

    def update(self, booking: Booking) -> None:
        """For a change that people see: its teams, tasks or times."""
        self.agenda.bookings[booking.job.id] = booking
        self.waiters.note(booking.job.id, booking.after)
        self.agenda.assignments[booking.job.id] = booking.assignment

    def wait(self, job: str, reached: Iterable[Milestone]) -> None:
        """The job is to start only after these, which have lower ranks."""
        booking = self.agenda.bookings[job]
        if added := [one for one in reached if one not in booking.after]:
            self.agenda.bookings[job] = replace(booking, after=(*booking.after, *added))
            self.waiters.note(job, added)

    def hand_over(self, booking: Booking, old: str, new: str) -> None:
        """One robot takes another's place in a team. The job keeps its ranks, so nothing else is affected."""
        teams = tuple({new if one == old else one: action for one, action in t.items()} for t in booking.award.teams)
        self.update(booking := replace(booking, award=replace(booking.award, teams=teams)))
        self.handed_over[booking.job.id] = booking.award
        self._take_off(old, booking.job.id)
        self._insert(new, booking)
        self.teams_to_route[booking.job.id] = None
        self.queued, self.only_appended = self.queued + 1, False

    def remove(self, job: str) -> Booking:
        """Take a job out of the plan. Whatever waits for it goes ahead without it."""
        booking = self.agenda.pop(job)
        if not self.posted.isdisjoint((*booking.award.posts, *(act.object for act in booking.acts))):
            raise NotLocal
        self.agenda.pending.difference_update(milestones(booking))
        for robot in booking.robots:
            self._take_off(robot, job)
        self.objects_to_check.update(act.object for act in booking.acts if act.object)
        self._forget(job)
        return booking

    def unbook(self, job: str) -> None:
        """Take a job out of the plan, with all that waits for it, to be planned again."""
        booking = self.remove(job)
        self.unbooked[job] = booking.job.tasks
        self.lost.update((job, *booking.runs))

    def unbook_run(self, run: Run) -> None:
        """The same for a run under way: the plan no longer finishes it."""
        self.set_route(run.id, ())
        self.agenda.pending.discard(run.id)
        self.unbooked[run.id] = self.tasks_of(run)
        self.lost.add(run.id)
        self.objects_to_check.update(filter(None, [run.act.object]))
        self._forget(run.id)

    def tasks_of(self, run: Run) -> tuple[str, ...]:
        tasks = self.state.tasks.values()
        return tuple(task.name for task in tasks if task.binding and run.subtask in task.binding.subtasks.values())

    def set_route(self, run: str, hops: tuple[Hop, ...]) -> None:
        self.replace_departures(self.agenda.routes.pop(run, ()), hops)
        if hops:
            self.agenda.routes[run] = hops

    def replace_departures(self, old: Iterable[Step], new: Iterable[Step]) -> None:
        self.agenda.pending.difference_update(departures(old))
        self.agenda.pending.update(departures(new))

    def finished(self) -> Agenda:
        """The agenda, with its schedule and assignments brought into line."""
        agenda, runs = self.agenda, [run for run in self.state.runs.values() if run.id in self.agenda.pending]
        agenda.closed, agenda.unfinished = self.state.closed, frozenset(self.state.runs.keys() - agenda.pending)
        last = [self._award(job) for job, front in self.placed.items() if not front]
        done = len(agenda.assignments) - len(agenda.bookings) - len(runs)
        if self.only_appended and done <= DONE_KEPT * len(agenda.bookings):
            agenda.schedule = (*agenda.schedule, *last)
            return agenda
        live = {*agenda.bookings, *(name for run in runs for name in (run.id, run.subtask))}
        for job in agenda.assignments.keys() - live:
            del agenda.assignments[job]
        live.difference_update(self.placed)
        first = [self._award(job) for job, front in self.placed.items() if front]
        agenda.schedule = (*first, *self._kept(live), *last)
        return agenda

    def _kept(self, jobs: set[str]) -> list[Decision]:
        kept: list[Decision] = []
        keeping = False  # read backwards, since moves serve the award that follows them
        for decision in reversed(self.agenda.schedule):
            if isinstance(decision, Move):
                kept += [decision] * keeping
            elif keeping := decision.job in jobs:
                kept.append(self.handed_over.get(decision.job, decision))
        return kept[::-1]

    def _award(self, job: str) -> Award:
        booking = self.agenda.bookings.get(job)
        return booking.award if booking else Award(job, (self.state.runs[job].team,))

    def _forget(self, job: str) -> None:
        self.placed.pop(job, None)
        self.teams_to_route.pop(job, None)
        self.only_appended = False
        self.version += 1

    def _insert(self, robot: str, booking: Booking) -> None:
        steps, bookings = self.agenda.steps.get(robot, ()), self.agenda.bookings
        later = (job for job in self.jobs_of(robot) if bookings[job].start_rank > booking.start_rank)
        following = next(later, None)
        at = steps.index(following) if following else len(steps)
        self.agenda.steps[robot] = (*steps[:at], booking.job.id, *steps[at:])
        self.trips_to_route |= {(robot, booking.job.id): None, (robot, following): None}

    def _take_off(self, robot: str, job: str) -> None:
        steps = self.agenda.steps[robot]
        at = steps.index(job)
        self.trips_to_route.pop((robot, job), None)
        self.trips_to_route[robot, self.job_after(robot, job)] = None
        self.agenda.steps[robot] = (*steps[:at], *steps[at + 1 :])
