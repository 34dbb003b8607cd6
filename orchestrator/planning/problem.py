"""The assignment problem: the jobs that are left, the robots as they stand, and what binds them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from orchestrator.logic.itinerary import choose_objects, order_walks
from orchestrator.logic.labels import Label
from orchestrator.logic.live import End, LivePoset, Subtask
from orchestrator.logic.poset import RELEASE
from orchestrator.logic.product import restore
from orchestrator.logic.task import Task
from orchestrator.logic.walks import Use
from orchestrator.model.atoms import ANY_ROBOT, Act, At
from orchestrator.model.fleet import Behavior, Run, RunPhase
from orchestrator.routing.ban_state import PLAIN, Allowance
from orchestrator.routing.distances import Distances, Floats, Indices
from orchestrator.state.bans import BanIndex, LiveBan, Starting
from orchestrator.state.eligibility import Demand, demands
from orchestrator.state.rules import forbidden_atoms
from orchestrator.state.state import State, names_of

from .leads import possible_leads
from .outset import Outset
from .schedule import Award, Move, Schedule
from .world import World

Flags = NDArray[np.bool_]


@dataclass(frozen=True)
class Job:
    """Something to award: an unstarted subtask, or a run under way that still needs a route or a new team."""

    id: str
    subtask: str
    acts: Label
    tasks: tuple[str, ...]
    after: dict[str, bool] = field(default_factory=dict)  # subtask: whether it must have finished, or only started
    waits: tuple[str, ...] = ()  # the jobs to award first: those of `after`, and those before it in an object's walk
    posts: tuple[At, ...] = ()  # presences that must be true at its start
    run: Run | None = None
    demands: tuple[Demand, ...] = ()  # of its tasks with `robots` or `same_robot`

    @property
    def allowance(self) -> Allowance:
        """For robots on their way to it. Those who are to resume a run belong to that run already."""
        return Allowance(run=self.as_started(self.acts[0])) if self.run else PLAIN

    def as_started(self, act: Act) -> tuple[str, Act]:
        """One of its runs as the bans know it: from its first origin, though it may go on from elsewhere."""
        return self.subtask, self.run.act if self.run else act


class JobBan(NamedTuple):
    """A ban of a task or a rule, in terms of the problem's jobs. While it is open, its atoms may not all be true."""

    atoms: tuple[Act | At, ...]
    task: str | None  # None for a rule, which is always open
    opens: str | None  # the job whose start opens it. None: it is open already
    closes: str | None  # the subtask whose finish closes it. None: the task's end
    on_starts: bool = False  # it comes from `X`: it bars only the start of such a run, and only until `closes` starts


def live_poset(world: World, state: State, without: Iterable[str] = ()) -> LivePoset:
    """The product of the bound tasks."""
    places = {name: item.at for name, item in state.objects.items()}
    places |= {run.act.object: run.goal for run in state.runs.values() if run.act.object and run.team}
    live = LivePoset(places, forbidden_atoms(world.rules_in(state)))
    live.types, live.kept_for = {name: item.type for name, item in state.objects.items()}, state.kept_objects()
    under_way = (run for run in state.runs.values() if run.phase is not RunPhase.UNLOADING)
    carrying = (run for run in under_way if not (run.act.stationary or run.stops_at))
    live.carries = {run.act.object: run for run in sorted(carrying, key=lambda run: bool(run.team)) if run.act.object}
    for run in state.runs.values():
        if run.act.object and not run.team:
            origin = run.act.origin if run.act.stationary and not run.carriers else None
            live.use(run.act.object, run.id, Use(origin, run.act.destination))
    left_out = set(without)
    for task in state.tasks.values():
        if task.binding and task.name not in left_out:
            restore(live, task)
    return live


class Problem:
    """The jobs, robots and bans that an assigner is to schedule. It is read-only, but for its `notes`."""

    def __init__(
        self, world: World, state: State, now: float, live: LivePoset | None = None, *, afresh: bool = False
    ) -> None:
        live = live or live_poset(world, state)
        self.world, self.state, self.now = world, state, now
        self.ways = world.ways(state)
        self.distances = self.ways.plain
        self.tasks: dict[str, Task] = {name: state.tasks[name] for name in live.factors}
        self.bans = BanIndex(world.rules_in(state))
        for name, factor in live.factors.items():
            self.bans.add(self.tasks[name], factor.poset)
        self.runs_of: dict[str, list[Run]] = {}  # by subtask
        for run in state.runs.values():
            self.runs_of.setdefault(run.subtask, []).append(run)
        self.served = {subtask.id: subtask.tasks for subtask in live.subtasks.values()} | self._served_by_runs()
        self.unreached: dict[str, str] = {}  # job: the object that no walk brings to it
        self.undecided: set[str] = set()  # those objects for which the search gave up
        self.waypoints: dict[tuple[str, str], dict[str, str]] = {}  # (job, object): jobs on its way, with regions
        self._choosy = any(task.is_choosy for task in self.tasks.values())
        self.jobs = self._jobs(live)
        self.awaited: dict[tuple[str, str], list[str]] = {}  # (job, destination): jobs that come before it gets there
        self._note_awaited()
        broken = {name for name, task in self.tasks.items() if task.broken}
        self.futile = {job.id for job in self.jobs.values() if not job.run and broken.issuperset(job.tasks)}
        for passed in self.waypoints.values():
            for name in self.futile.intersection(passed):
                del passed[name]
        self.previous = self.carry_over(state.schedule)  # what is left of the schedule in force
        self.kept = () if afresh else self.previous  # and of that, what an assigner should try to keep
        self.hurried: Callable[[], bool] = lambda: False  # true once an assigner should stop improving and answer
        self.count_step: Callable[[], None] = lambda: None  # called for each bid and award; raises to drop the round
        self.is_amendment = False  # it is to be appended to a large plan, and begins where that ends
        self.notes: dict[str, str | float] = {}  # for an assigner to fill, with such things as a status and a bound
        self.no_room: dict[str, str] = {}  # job: why the robots had no room for its last award that lacked it
        self._roster = roster = world.roster(state)
        self.names = roster.names | {name: names_of(item) for name, item in state.objects.items()}
        # Copies, since the roster outlasts the round and an assigner is handed these.
        self.robots, self.index, self.types = list(roster.robots), dict(roster.index), roster.types
        self.speeds, self.versatility = roster.speeds.copy(), roster.versatility
        ends = [r for job in self.jobs.values() for a in job.acts for r in (a.origin, a.destination) if r]
        for distances in self._drivers:
            distances.prepare(ends)

    def behavior(self, act: Act) -> Behavior:
        return self.world.scenario.behaviors[act.behavior]

    def capable(self, action: str) -> Indices:
        return self._roster.capable(action).copy()

    def eligible(self, job: Job, run: int, action: str) -> Indices:
        """Those of `capable` that may be in the team of one of a job's runs, whatever else is awarded."""
        robots = self.capable(action)
        if job.run and (job.run.barred or job.run.carriers):
            willing = (name for name in job.run.carriers or self.robots if name not in job.run.barred)
            robots = robots[self.mask(willing)[robots]]
        for demand in (demand for demand in job.demands if run in demand.runs):
            robots = robots[self._listed(demand.task)[robots]]
            if demand.task in self.leads and sum(self.behavior(job.acts[run]).needs.values()) == 1:
                robots = robots[self.mask(self.leads[demand.task])[robots]]
        return robots

    def mask(self, robots: Iterable[str]) -> Flags:
        """An array over robots that is true for these."""
        mask = np.zeros(len(self.robots), dtype=bool)
        mask[[self.index[name] for name in robots if name in self.index]] = True
        return mask

    def action_seconds(self, job: Job, act: Act) -> float:
        """How long the actions take that a run has yet to begin: the one at its origin, and unloading."""
        return self.loading(job, act) + self.unloading(job.run, act)

    def loading(self, job: Job, act: Act) -> float:
        """The first of those. An interrupted one is done again in full."""
        return 0.0 if job.run and (job.run.team or job.run.carriers) else self.behavior(act).seconds

    def unloading(self, run: Run | None, act: Act) -> float:
        begun = run and run.phase is RunPhase.UNLOADING and not run.due
        return 0.0 if begun else self.behavior(act).unload or 0.0

    @cached_property
    def outset(self) -> Outset:
        return Outset(self.world.scenario, self.state, self.now, self.distances.index)

    @cached_property
    def leads(self) -> dict[str, frozenset[str]]:
        """For each task with `same_robot`, the robots that could be in all of it."""
        tasks = (task for task in self.tasks.values() if task.same_robot and task.poset and task.binding)
        return {task.name: possible_leads(self.world.scenario, self.state, task) for task in tasks}

    def paces(self, action: str) -> list[float]:
        """The speeds of the robot types that can do it."""
        return [kind.speed for kind in self.world.scenario.robot_types.values() if action in kind.actions]

    def called(self, who: str) -> Indices:
        """The robots with this name or of this type, or all for `ANY_ROBOT`."""
        return self._roster.called(who)

    def travel_time(self, origin: str, destination: str, speed: float) -> float:
        """The seconds that the quickest drive takes at this top speed, with nothing in the way. Infinite if none."""
        return self.ways.at_speed(speed).seconds(origin, destination, speed)

    def travel_times(self, origins: Sequence[str], destinations: Sequence[str], speed: float) -> Floats:
        """The same for many at once, as [destination, origin]. Origins cost far less than destinations."""
        return _times(self.ways.at_speed(speed), origins, destinations, speed)

    def drive_time(self, origin: str, destination: str, team: Sequence[int]) -> float:
        """The same for the robots with these positions, together, on lanes that they may take and fit through."""
        return self.distances_of(team).seconds(origin, destination, min(map(self.speeds.item, team)))

    def drive_times(self, origins: Sequence[str], destinations: Sequence[str], team: Sequence[int]) -> Floats:
        return _times(self.distances_of(team), origins, destinations, min(map(self.speeds.item, team)))

    def distances_of(self, team: Sequence[int]) -> Distances:
        if len(team) == 1:
            return self._of_type[self.types[team[0]].name]
        return self.ways.of([self.types[robot] for robot in team], len(team))

    def own_distances(self, who: str) -> Distances:
        """Those of a robot on its own. An object has the plain ones."""
        return self._of_type.get(self.state.named(who).type, self.distances)

    @property
    def two_way(self) -> bool:
        """Each robot may drive back along any lane that it takes."""
        return all(distances.two_way for distances in self._drivers)

    def seconds_to(self, region: str, positions: Indices) -> Floats:
        """For each robot on its own, from the region with its number in `positions`."""
        seconds = np.empty(len(positions))
        for distances, robots in self._drivers.items():
            seconds[robots] = distances.seconds_to(region, positions[robots], self.speeds[robots])
        return seconds

    @cached_property
    def mobility(self) -> Indices:
        """A number for each robot, from 0 and fastest first. Those with the same take as long over any drive."""
        lanes = {distances: number for number, distances in enumerate(self._drivers)}
        keys = [(-kind.speed, lanes[self._of_type[kind.name]]) for kind in self.types]
        numbers = {key: number for number, key in enumerate(sorted(set(keys)))}
        return np.array([numbers[key] for key in keys], dtype=np.intp)

    @cached_property
    def _of_type(self) -> dict[str, Distances]:
        return {name: self.ways.of([kind]) for name, kind in self.world.scenario.robot_types.items()}

    @cached_property
    def _drivers(self) -> dict[Distances, Indices | slice]:
        """The robots that each of those is for."""
        if not self.ways.tells_types_apart:
            return {self.distances: slice(None)}
        robots: dict[Distances, list[int]] = {}
        for robot, kind in enumerate(self.types):
            robots.setdefault(self._of_type[kind.name], []).append(robot)
        return {distances: np.array(some, dtype=np.intp) for distances, some in robots.items()}

    def open_lanes(self) -> list[tuple[str, str]]:
        """Each direction that can be driven, as its origin and its destination."""
        return [(origin, end) for origin, ends in self.distances.exits.items() for end in ends]

    def job_bans(self) -> list[JobBan]:
        """The bans that are open or have yet to open. A draft keeps them by itself: they are here for models."""
        return [found for ban in self.bans.all for found in self._job_bans(ban)]

    @property
    def runs(self) -> list[Run]:
        """The runs under way. One that needs a route or a new team is also a job, with the same id."""
        return list(self.state.runs.values())

    @property
    def blocked(self) -> set[str]:
        """The jobs that are known never to fall due, whatever else is awarded."""
        return self.futile.union(self.unreached)

    @cached_property
    def followers(self) -> dict[str, list[str]]:
        """The inverse of each job's `waits`."""
        followers: dict[str, list[str]] = {name: [] for name in self.jobs}
        for job in self.jobs.values():
            for earlier in job.waits:
                followers[earlier].append(job.id)
        return followers

    def carry_over(self, schedule: Schedule) -> Schedule:
        """A schedule made earlier, without what has been done since."""
        kept: list[Award | Move] = []
        moves: list[Move] = []
        for decision in schedule:
            if isinstance(decision, Move):
                moves.append(decision)
                continue
            if decision.job in self.jobs:  # moves serve the award that follows them
                kept += [move for move in moves if move.robot in self.state.robots]
            moves.clear()
            kept += self._awards_now(decision)
        return tuple(kept)

    def _listed(self, name: str) -> Flags:
        names = self.tasks[name].robots
        mask = np.full(len(self.robots), not names)
        for who in names:
            mask[self.called(who)] = True
        return mask

    def _job_bans(self, ban: LiveBan) -> list[JobBan]:
        atoms = tuple(fact for fact in ban.facts if isinstance(fact, Act | At))
        if ban.opener and (len(ban.facts) > 1 or not isinstance(ban.facts[0], Starting)):
            return []  # a guard on anything but one run has no such form, and is left to the draft
        if ban.opens is None:
            return [JobBan(atoms, None, None, None)]
        task = self.tasks[ban.owner]
        assert task.binding is not None
        opens = None if ban.opens in task.started else task.binding.subtasks[ban.opens]
        closes = None if ban.closes is None else task.binding.subtasks[ban.closes]
        if isinstance(starting := ban.facts[0], Starting):
            return [JobBan((act,), task.name, opens, closes, on_starts=True) for act in starting.asks]
        return [JobBan(atoms, task.name, opens, closes)]

    def _awards_now(self, award: Award) -> Iterator[Award]:
        job = self.jobs.get(award.job)
        if job and not (job.run and job.run.team):
            yield award
            return
        for run in [job.run] if job and job.run else self.runs_of.get(award.job, []):
            if run.id in self.jobs and run.team:
                yield Award(run.id, (run.team,))

    def _served_by_runs(self) -> dict[str, tuple[str, ...]]:
        served: dict[str, dict[str, None]] = {subtask: {} for subtask in self.runs_of}
        for task in self.tasks.values():
            for number in task.started - task.finished:
                assert task.binding is not None
                served[task.binding.subtasks[number]][task.name] = None
        return {subtask: tuple(tasks) for subtask, tasks in served.items()}

    def _jobs(self, live: LivePoset) -> dict[str, Job]:
        runs = [run for run in self.state.runs.values() if not (run.team and run.act.stationary)]
        awards = [decision for decision in self.state.schedule if isinstance(decision, Award)]
        earlier = dict.fromkeys([*(run.id for run in runs), *(award.job for award in awards)])
        checkpoint = live.trail.checkpoint()
        choose_objects(live, {award.job: award.posts for award in awards if award.posts}, self.distances.metres)
        itinerary = order_walks(live, {job: rank for rank, job in enumerate(earlier)}, self.distances.metres)
        self.unreached, self.undecided, self._places, self.waypoints = itinerary
        jobs = {run.id: self._run_job(live, run) for run in runs}
        afters = self._afters(live)
        for subtask in live.subtasks.values():
            jobs[subtask.id] = self._job(live, subtask, afters[subtask.id], jobs)
        live.trail.back_to(checkpoint)
        return jobs

    def _note_awaited(self) -> None:
        """A carry may open a ban on its own destination, as in `move(x, a, c) & !at(x, c) U b`. It then awaits `b`."""
        for closer, bans in self.bans.closing.items():
            for ban in bans if closer in self.jobs else ():
                if ban.opens not in (RELEASE, ban.closes) and len(ban.facts) == 1:
                    for job, act in self._kept_short_by(ban):
                        self._await(job, act, closer)

    def _kept_short_by(self, ban: LiveBan) -> Iterator[tuple[Job, Act]]:
        """The carries that open a ban, and that it keeps from their destinations whichever team they get."""
        atom, binding = ban.facts[0], self.tasks[ban.owner].binding
        if not (isinstance(atom, At) and binding and ban.opens):
            return
        opener = binding.subtasks[ban.opens]
        names = (opener, *(run.id for run in self.runs_of.get(opener, ())))
        for job in [self.jobs[name] for name in names if name in self.jobs]:
            for act in () if job.run and job.run.phase is RunPhase.UNLOADING else job.acts:
                if act.destination == atom.region and atom.who in (act.object, ANY_ROBOT) and not act.stationary:
                    yield job, act

    def _await(self, job: Job, act: Act, closer: str) -> None:
        item, on_its_way = self.state.objects.get(act.object or ""), self.waypoints.get((job.id, act.object or ""), ())
        if job.run and not job.run.team and item and item.at == act.destination and closer not in on_its_way:
            # An outside event has put its object there. No lane is left to wait before, so it is resumed afterwards.
            self.jobs[job.id] = replace(job, after=job.after | {closer: False}, waits=(*job.waits, closer))
        else:
            self.awaited.setdefault((job.id, act.destination), []).append(closer)

    def _run_job(self, live: LivePoset, run: Run) -> Job:
        act = run.act._replace(destination=run.goal)
        tasks = self.served[run.subtask]
        wishes = demands(self.state, tasks, run.subtask, [run.act])
        return Job(run.id, run.subtask, (act,), tasks, {}, _before(live, run.id), (), run, wishes)

    def _job(self, live: LivePoset, subtask: Subtask, after: dict[str, bool], jobs: dict[str, Job]) -> Job:
        unfinished = (run.id for earlier in after for run in self.runs_of.get(earlier, ()) if run.id in jobs)
        posts = tuple(dict.fromkeys(hold.atom for hold in self.bans.holds.get(subtask.id, ())))
        waits = tuple(dict.fromkeys((*_before(live, subtask.id), *unfinished)))
        acts = tuple([act if act.destination else self._pinned(subtask.id, act) for act in subtask.label])
        tasks = subtask.tasks
        wishes = demands(self.state, tasks, subtask.id, acts) if self._choosy else ()
        return Job(subtask.id, subtask.id, acts, tasks, after, waits, posts, None, wishes)

    def _pinned(self, job: str, act: Act) -> Act:
        """A run that is done wherever its object is, at the place that the object's walk gives it."""
        place = self._places.get((job, act.object or ""), self.distances.regions[0])
        return act._replace(origin=place, destination=place)

    def _afters(self, live: LivePoset) -> dict[str, dict[str, bool]]:
        """The orders of the product, and those on subtasks that have started and not finished."""
        afters = {
            name: {
                e: edge["strict"] for e, edge in live.graph.pred[name].items() if isinstance(e, str) and edge["task"]
            }
            for name in live.subtasks
        }
        for name, factor in live.factors.items():
            task = self.tasks[name]
            assert task.binding is not None
            for order in factor.poset.orders if len(task.started) > len(task.finished) else ():
                if order.strict and order.before in task.started and order.before not in task.finished:
                    afters[task.binding.subtasks[order.after]][task.binding.subtasks[order.before]] = True
        return afters


def _times(distances: Distances, origins: Sequence[str], destinations: Sequence[str], speed: float) -> Floats:
    times = np.empty((len(destinations), len(origins)))
    columns = np.array([distances.index[origin] for origin in origins], dtype=np.intp)
    speeds = np.full(len(origins), speed)
    distances.prepare(destinations)
    for row, destination in zip(times, destinations, strict=True):
        row[:] = distances.seconds_to(destination, columns, speeds)
    return times


def _before(live: LivePoset, job: str) -> tuple[str, ...]:
    direct = live.graph.pred[job] if job in live.graph else ()
    found = (node for first in direct for node in (live.graph.pred[first] if isinstance(first, End) else (first,)))
    return tuple(dict.fromkeys(node for node in found if isinstance(node, str)))
