"""What no longer holds of the plan in force, after outside events, cancellations and failed actions."""

from __future__ import annotations

from collections.abc import Collection, Container, Iterable, Iterator
from dataclasses import replace
from itertools import pairwise

from orchestrator.model import events as e
from orchestrator.model.atoms import At
from orchestrator.model.events import Event
from orchestrator.model.fleet import Run, RunPhase
from orchestrator.planning.plan import Hop
from orchestrator.routing.ban_state import Milestone
from orchestrator.state.phases import has_action_left

from .editor import NotLocal
from .mending import Mender
from .trips import places_in


class Disturbances:
    """Compares an editor's agenda with its state, and edits it until the two agree."""

    def __init__(self, mender: Mender, events: Collection[Event]) -> None:
        self.mender, self.editor, self.agenda, self.state = mender, mender.editor, mender.agenda, mender.state
        self._robots = {name: event for event in events if (name := getattr(event, "robot", None))}
        self._objects = {name for event in events if (name := getattr(event, "object", None))}
        self._cancelled = any(isinstance(event, e.Cancelled) for event in events)

    def mend(self) -> None:
        broken = {name for name, task in self.state.tasks.items() if task.broken}
        if broken - self.agenda.stuck or not self.editor.posted.isdisjoint((*self._robots, *self._objects)):
            raise NotLocal
        unbooked = (holds for job, holds in self.editor.bans.arrivals.items() if job not in self.agenda.bookings)
        if any(hold.owner not in self.agenda.stuck for holds in unbooked for hold in holds):  # it has been taken back
            raise NotLocal
        if any(map(self._has_jobs_on_its_way, self.state.runs.values())):
            raise NotLocal  # if its route were dropped, they and the run would no longer wait for each other
        if self._cancelled:
            self._drop_cancelled()
        self._drop_stale_routes()
        for run in self.state.runs.values():
            self._check_run(run)
        self._check_objects()
        for robot in dict.fromkeys((*self.agenda.steps, *self.state.robots)):
            self._check_robot(robot)
        self._avoid(self.state.closed - self.agenda.closed)
        if self._robots and self.editor.ways.obstructions.holders:
            self._avoid_stopped_robots()
        self.mender.settle()
        for robot, event in self._robots.items():
            if isinstance(event, e.RobotJoined | e.RobotRecovered | e.RobotUnpaused) and self._is_idle(robot):
                self.mender.staffing.take_over(robot)
                self.mender.settle()

    def _has_jobs_on_its_way(self, run: Run) -> bool:
        """A carry that makes a presence true, or whose object an outside event has put where a ban awaits a job."""
        item, posted = self.state.objects.get(run.act.object or ""), self.editor.posted
        early = item and item.at == run.goal and not run.team and At(item.name, item.at) in self.editor.bans.by_fact
        return not run.act.stationary and bool(early or not posted.isdisjoint((*run.team, run.act.object)))

    def _drop_cancelled(self) -> None:
        """What waited for a job that nobody needs inherits its waits, since an object's runs follow each other."""
        live, inherited = self.state.tasks.keys(), dict[Milestone, tuple[Milestone, ...]]()
        affected = [booking for booking in self.agenda.bookings.values() if not live >= set(booking.job.tasks)]
        for booking in sorted(affected, key=lambda booking: booking.start_rank):
            name, tasks = booking.job.id, tuple(task for task in booking.job.tasks if task in live)
            if not tasks or (booking.job.run and name not in self.state.runs):
                self.editor.remove(name)
                inherited |= dict.fromkeys((name, *booking.runs), _inherit(booking.after, inherited))
            elif len(booking.acts) == 1 and not booking.job.posts:
                self.editor.update(replace(booking, job=replace(booking.job, tasks=tasks)))
            else:  # part of what it does may have been for the cancelled task alone
                self.editor.unbook(name)
        for booking in list(self.agenda.bookings.values()) if inherited else ():
            if not inherited.keys().isdisjoint(booking.after):
                after = {job: strict for job, strict in booking.job.after.items() if job not in inherited}
                job = replace(booking.job, after=after)
                self.editor.update(replace(booking, job=job, after=_inherit(booking.after, inherited)))

    def _drop_stale_routes(self) -> None:
        for name in list(self.agenda.routes):
            run = self.state.runs.get(name)
            if run is None or run.phase in (RunPhase.INTERRUPTED, RunPhase.STOPPING):
                self.editor.set_route(name, ())
        self.editor.version += 1

    def _check_run(self, run: Run) -> None:
        if run.carriers and not run.team and run.id in self.agenda.bookings:
            raise NotLocal  # one of its carriers is out again
        if run.id not in self.agenda.pending or run.id in self.agenda.bookings:
            return
        if run.team:
            goes_on = run.id in self.agenda.routes or has_action_left(
                run, self.editor.world.scenario.behaviors[run.act.behavior]
            )
            if goes_on and not run.act.stationary and not all(self.state.robots[name].able for name in run.team):
                self.mender.unbook_run(run)
            return
        item = self.state.objects.get(run.act.object or "")
        in_place = not run.act.object or (item and item.at == run.at and run.keeps_object)
        if run.carriers or not (in_place and self.mender.staffing.resume(run)):
            self.editor.unbook_run(run)

    def _check_objects(self) -> None:
        """Each run must find its object where the one before has left it."""
        runs = {run.act.object: run for run in self.state.runs.values() if run.act.object}
        self.editor.objects_to_check.update(self._objects, self._left_behind())
        items = sorted({*self.editor.objects_to_check, *runs})
        for job in dict.fromkeys([job for item in items for job in self._misplaced(item, runs.get(item))]):
            self.editor.unbook(job)

    def _misplaced(self, name: str, run: Run | None) -> Iterator[str]:
        item = self.state.objects.get(name)
        place = run.goal if run and run.team else item and item.at
        for booking in self.editor.bookings_about(name):
            for act in (act for act in booking.acts if act.object == name):
                if place != act.origin:
                    yield booking.job.id
                place = act.destination

    def _left_behind(self) -> Iterable[str]:
        """The objects of runs that have been given up short of their destinations."""
        started = (self.agenda.assignments[job] for job in self.agenda.assignments.keys() - self.agenda.bookings.keys())
        items = {act.object for one in started if not self.state.tasks.keys() >= set(one.tasks) for act in one.acts}
        if not self.editor.posted.isdisjoint(items):
            raise NotLocal
        return filter(None, items)

    def _check_robot(self, name: str) -> None:
        robot, step = self.state.robots.get(name), self.agenda.next_step(name)
        if robot is None:
            self.agenda.pending.difference_update(departure for _, departure in self.agenda.handed.pop(name, ()))
        if robot is None or not robot.able or name in self.editor.laden:
            if step or name in self._robots:
                self.mender.relieve(name)
            return
        if robot.lagging:
            self.mender.relieve(name, wholly=False)
        here, step = self.mender.trips.outset(name).region, self.agenda.next_step(name)
        expected = step.origin if isinstance(step, Hop) else step and places_in(self.agenda.bookings[step], name)[0]
        if here != expected and (step or name not in self.editor.posted):
            self.editor.trips_to_route[name, self.editor.first_job(name)] = None

    def _avoid(self, lanes: frozenset[tuple[str, str]]) -> None:
        ends = {end for _, end in lanes}
        if lanes:
            self.mender.reroute(
                lambda hop: not (ends.isdisjoint(hop.ahead) or lanes.isdisjoint(pairwise((hop.origin, *hop.ahead))))
            )

    def _avoid_stopped_robots(self) -> None:
        """A team needs more room than one robot: on its way, and where it gathers."""
        editor, obstructed = self.editor, self.editor.ways.obstructed
        self._avoid(frozenset(obstructed(1)))
        for name, route in self.agenda.routes.items():
            if _takes(route, obstructed(len(self.state.runs[name].team))):
                editor.teams_to_route[name] = None
        for booking in [booking for booking in self.agenda.bookings.values() if len(booking.robots) > 1]:
            routes = zip(booking.routes, booking.award.teams, strict=True)
            if not editor.has_room(places_in(booking, robot)[0] for robot in booking.robots):
                editor.unbook(booking.job.id)
            elif any(_takes(route, obstructed(len(team))) for route, team in routes):
                editor.teams_to_route[booking.job.id] = None

    def _is_idle(self, robot: str) -> bool:
        return robot in self.state.robots and self.editor.is_available(robot) and not self.editor.first_job(robot)


def _takes(route: Iterable[Hop], lanes: Container[tuple[str, str]]) -> bool:
    return any(lane in lanes for hop in route for lane in pairwise((hop.origin, *hop.ahead)))


def _inherit(after: Iterable[Milestone], inherited: dict[Milestone, tuple[Milestone, ...]]) -> tuple[Milestone, ...]:
    return tuple(dict.fromkeys(one for milestone in after for one in inherited.get(milestone, (milestone,))))
