"""Settling an edited plan: route what the edits have touched, and unbook what can then no longer be done."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from math import inf

from orchestrator.model.atoms import Act, At
from orchestrator.model.fleet import Run
from orchestrator.planning.plan import Booking, Hop
from orchestrator.routing.ban_state import Milestone
from orchestrator.state.bans import Change, Entering, LiveBan
from orchestrator.state.state import names_of

from .editor import NotLocal, PlanEditor
from .spans import Spans
from .staffing import Staffing
from .trips import Trips, places_in


class Mender:
    """Works off what an editor has noted as unsettled, and fits new jobs and bans to the rest of the plan."""

    def __init__(self, editor: PlanEditor, step: Callable[[], None]) -> None:
        """`step` is called for each piece of work, and may raise to drop the round."""
        self.editor, self.agenda, self.state, self._step = editor, editor.agenda, editor.state, step
        self.spans = Spans(editor)
        self.trips = Trips(editor, self.spans)
        self.staffing = Staffing(editor, self.trips)
        self._substituted: set[str] = set()

    def settle(self) -> None:
        editor = self.editor
        while editor.teams_to_route or editor.trips_to_route or editor.lost:
            self._step()
            if editor.teams_to_route:
                self._route_team(editor.teams_to_route.popitem()[0])
            elif editor.trips_to_route:
                self._route_trip(*editor.trips_to_route.popitem()[0])
            else:
                self._drop_dependents()
        self._check_objects()

    def relieve(self, robot: str, *, wholly: bool = True) -> None:
        """Give a robot's jobs to others. Those that nobody can take are unbooked, or, unless `wholly`, left with it."""
        if robot in self.editor.posted:
            raise NotLocal
        for job in self.editor.jobs_of(robot):
            if not self.staffing.substitute(job, robot, alike=True) and wholly:
                self.editor.unbook(job)
        if wholly:
            self.editor.trips_to_route[robot, None] = None

    def unbook_run(self, run: Run) -> None:
        self.editor.unbook_run(run)
        for robot in run.team:
            self.relieve(robot)

    def fit_job(self, booking: Booking, only: LiveBan | None = None) -> None:
        """Order its runs against the bans on them, or unbook it."""
        change = self.editor.bans.starting(booking.job.id, booking.acts)
        span = self.spans.of_booking(booking)
        for ban, rest in self.editor.bans.touched(Change(change.facts, (), change.spared)):
            if only in (None, ban) and not self.spans.separate(span, [self.spans.of_ban(ban)]):
                others = (fact for fact in rest if isinstance(fact, Act))
                if not any(self.spans.separate(span, self.spans.of_act(fact)) for fact in others):
                    self.editor.unbook(booking.job.id)
                    return

    def fit_ban(self, ban: LiveBan) -> None:
        """Order the rest of the plan against a ban that is new, or whose opener is."""
        if (span := self.spans.of_ban(ban)).low == inf:
            return
        for fact in ban.facts:
            if isinstance(fact, At):
                self._clear(fact, ban)
            elif isinstance(fact, Act):
                for booking in self.spans.bookings_with(fact):
                    self.fit_job(booking, ban)
                runs = (run for run in self.state.runs.values() if fact in run.act.patterns())
                bound = (self.spans.of_run(run) for run in runs if not ban.excuses(run.line, self.state.tasks))
                if not self.spans.separate(span, bound):
                    raise NotLocal

    def reroute(self, is_affected: Callable[[Hop], bool]) -> None:
        """Every trip and team with such a hop."""
        for robot, steps in self.agenda.steps.items():
            affected = False
            for step in (*steps, None):
                if isinstance(step, Hop):
                    affected = affected or is_affected(step)
                elif affected:
                    self.editor.trips_to_route[robot, step], affected = None, False
        for job, booking in self.agenda.bookings.items():
            if any(is_affected(hop) for route in booking.routes for hop in route):
                self.editor.teams_to_route[job] = None
        self.editor.teams_to_route |= {
            run: None for run, route in self.agenda.routes.items() if any(map(is_affected, route))
        }

    def _route_team(self, name: str) -> None:
        if name in self.agenda.bookings:
            if not self.trips.route_teams(name):
                self.editor.unbook(name)
        elif not self.trips.route_run(run := self.state.runs[name]):
            self.unbook_run(run)

    def _route_trip(self, robot: str, job: str | None) -> None:
        if robot not in self.state.robots or not self.editor.is_available(robot):
            self._ground(robot)
        elif not self.trips.route_trip(robot, job):
            assert job is not None
            if job in self._substituted or not self.staffing.substitute(job, robot, alike=False):
                self.editor.unbook(job)
            self._substituted.add(job)

    def _ground(self, name: str) -> None:
        """It stays where it is, so no ban on it there could ever open."""
        self.editor.replace_departures(self.agenda.steps.pop(name, ()), ())
        robot = self.state.robots.get(name)
        if robot and any(span.opener for at in robot.places for span in self.spans.bans_in(names_of(robot), at)):
            raise NotLocal

    def _drop_dependents(self) -> None:
        editor, lost = self.editor, set[Milestone]()
        while editor.lost:
            newly_lost, editor.lost = editor.lost, set()
            lost |= newly_lost
            for job in editor.waiters.of(newly_lost, self.agenda):
                editor.unbook(job)
        if self._may_hold_up_drives():
            self.reroute(lambda hop: bool(hop.after) and not lost.isdisjoint(hop.after))

    def _may_hold_up_drives(self) -> bool:
        """A drive waits for a job only if that lifts a ban on a region, or is one of the other facts of such a ban."""
        owners = {task for tasks in self.editor.unbooked.values() for task in tasks}
        bans = (ban for ban in self.editor.bans.all if len(ban.facts) > 1 or ban.owner in owners)
        return any(isinstance(fact, At | Entering) for ban in bans for fact in ban.facts)

    def _check_objects(self) -> None:
        """Nobody sends an object aside, so one that rests where a ban will be needs a new plan."""
        restricted = self.editor.bans.regions
        for item in (self.state.objects[name] for name in self.editor.objects_to_check if name in self.state.objects):
            if any(name in restricted for name in names_of(item)) and not self.trips.object_may_rest(item.name):
                raise NotLocal

    def _clear(self, fact: At, ban: LiveBan) -> None:
        """Route again whatever brings someone to a region that a ban now speaks of."""
        for one in self.state.called(fact.who):
            run = self.editor.run_of.get(one.name) or self._run_with(one.name)
            if (
                run
                and not ban.excuses(run.line, self.state.tasks)
                and _passes(self.agenda.routes.get(run.id, ()), fact.region)
            ):
                self.editor.teams_to_route[run.id] = None
            if one.name in self.state.objects:
                self.editor.objects_to_check.add(one.name)
                for booking in self.editor.bookings_about(one.name):
                    self._clear_team(booking, fact.region)
            elif self.editor.is_available(one.name):
                self._clear_trips(one.name, fact.region)
            elif fact.region in self.state.places(one):
                raise NotLocal

    def _run_with(self, item: str) -> Run | None:
        return self.state.run_with(item) if item in self.state.objects else None

    def _clear_trips(self, robot: str, region: str) -> None:
        to_route, bookings = self.editor.trips_to_route, self.agenda.bookings
        affected = self.trips.outset(robot).region == region
        for step in self.agenda.steps.get(robot, ()):
            if not isinstance(step, str):
                affected = affected or region in step.ahead
                continue
            if affected:
                to_route[robot, step] = None
            booking = bookings[step]
            affected = self._clear_team(booking, region, affected) and places_in(booking, robot)[1] == region
        if affected:
            to_route[robot, None] = None

    def _clear_team(self, booking: Booking, region: str, suspect: bool = True) -> bool:
        """Whether the job takes place in the region, or passes it. One that is no `suspect` does not begin there."""
        touches = any(booking.routes) and any(region in hop.ahead for route in booking.routes for hop in route)
        if suspect:
            touches |= region in (*(act.origin for act in booking.acts), *(post.region for post in booking.job.posts))
        if touches:
            self.editor.teams_to_route[booking.job.id] = None
        return touches


def _passes(route: Iterable[Hop], region: str) -> bool:
    return any(region == hop.origin or region in hop.ahead for hop in route)
