"""Routes for an amended plan: a robot's trip from one job to the next, and a team's drive."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from math import inf
from typing import NamedTuple

from orchestrator.model.fleet import Run
from orchestrator.planning.plan import Booking, Hop
from orchestrator.routing.ban_state import Allowance
from orchestrator.routing.router import Router
from orchestrator.state.state import names_of

from .editor import NotLocal, PlanEditor
from .spans import DRIVE, GatesAt, Spans


class Position(NamedTuple):
    """Where a robot comes free, at which rank, and when that is expected."""

    region: str
    rank: float
    time: float


class Trips:
    """Routes robots and teams past the spans of an editor's bans. Each method says whether there is a way."""

    def __init__(self, editor: PlanEditor, spans: Spans) -> None:
        self.editor, self.spans, self.agenda, self.state = editor, spans, editor.agenda, editor.state

    def outset(self, name: str) -> Position:
        """Before any of the robot's steps: after its run, or the lanes that it has been handed."""
        robot, scenario, now = self.state.robots[name], self.editor.world.scenario, self.editor.now
        if (run := self.editor.run_of.get(name)) and run.id in self.agenda.pending:
            span = self.spans.of_run(run)
            return Position(run.goal, span.high, span.end.time)
        free = scenario.free_from(robot, now) + self.state.delays.get(robot.name, 0.0)
        return Position((robot.heading or (robot.at,))[-1], self.agenda.front - 1, free)

    def after(self, robot: str, job: str | None) -> Position:
        if job is None:
            return self.outset(robot)
        booking = self.agenda.bookings[job]
        return Position(places_in(booking, robot)[1], booking.end_rank, booking.end)

    def route_trip(self, robot: str, job: str | None) -> bool:
        """The trip to this job or, with none, whatever follows the robot's last."""
        steps = self.agenda.steps.get(robot, ())
        first = last = steps.index(job) if job else len(steps)
        while first and isinstance(steps[first - 1], Hop):
            first -= 1
        hops = self._trip(robot, self.after(robot, str(steps[first - 1]) if first else None), job)
        if robot in self.editor.posted and (hops != () or first < last):
            raise NotLocal
        if hops is not None:
            self.editor.replace_departures(steps[first:last], hops)
            self.agenda.steps[robot] = (*steps[:first], *hops, *steps[last:])
        return hops is not None

    def route_teams(self, job: str) -> bool:
        booking, routes = self.agenda.bookings[job], []
        for act, team, old in zip(booking.acts, booking.award.teams, booking.routes, strict=True):
            members, origin = [*team, *filter(None, [act.object])], act.origin or ""
            rank = old[-1].rank if old else booking.end_rank - DRIVE
            sets_off = Position(
                origin, rank, booking.start + self.editor.world.scenario.behaviors[act.behavior].seconds
            )
            route = self._drive(members, sets_off, act.destination, booking.job.run)
            stays = (origin, booking.start_rank, rank), (act.destination, rank, booking.end_rank)
            if route is None or not all(self.may_stay(members, *stay) for stay in stays):
                return False
            if (old or route) and not self.editor.posted.isdisjoint(members):
                raise NotLocal
            routes.append(route)
        posts = ((who, places_in(booking, who)[0]) for who in booking.attendants)
        if not all(self.may_stay([who], region, booking.start_rank, booking.end_rank) for who, region in posts):
            return False
        self.editor.replace_departures(sum(booking.routes, ()), sum(routes, ()))
        self.agenda.bookings[job] = replace(self.agenda.bookings[job], routes=tuple(routes))
        return True

    def route_run(self, run: Run) -> bool:
        """What is left of a run under way. One that has just got a place in the plan comes after every other step."""
        robot, members = self.state.robots[next(iter(run.team))], [*run.team, *filter(None, [run.act.object])]
        if not self.editor.posted.isdisjoint(members):
            raise NotLocal
        old, here = self.agenda.routes.get(run.id), (robot.heading or (robot.at,))[-1]
        if not old and here == run.goal:
            return True
        rank = old[-1].rank if old else self.editor.new_number()
        route = self._drive(members, Position(here, rank, self.editor.now), run.goal, run)
        if route is None or not self.may_stay(members, here, -inf, rank, run):
            return False
        self.editor.set_route(run.id, route)
        self.editor.version += 1
        return True

    def may_stay(self, members: Iterable[str], region: str, low: float, high: float, run: Run | None = None) -> bool:
        spans = self.spans.bans_in(self._names(members), region, run.line if run else None)
        return all(span.high < low or high < span.low for span in spans)

    def object_may_rest(self, item: str) -> bool:
        """Wherever the plan puts it down, and until it is taken up again."""
        run = next((run for run in self.state.runs.values() if run.team and run.act.object == item), None)
        region, low = self.state.objects[item].at, -inf
        if run and run.id in self.agenda.pending:
            region, low = run.goal, self.spans.of_run(run).high
        for booking in self.editor.bookings_about(item):
            if not self.may_stay([item], region, low, booking.start_rank):
                return False
            region = next((act.destination for act in booking.acts if act.object == item), region)
            low = booking.end_rank
        return self.may_stay([item], region, low, inf)

    def _trip(self, robot: str, start: Position, job: str | None) -> tuple[Hop, ...] | None:
        booking = self.agenda.bookings[job] if job else None
        rank = booking.start_rank - DRIVE if booking else inf
        aside = () if self.may_stay([robot], start.region, start.rank, rank) else self._step_aside(robot, start)
        if booking is None:
            return aside
        here = Position(aside[0].ahead[0] if aside else start.region, rank, start.time)
        onward = self._drive([robot], here, places_in(booking, robot)[0])
        return None if onward is None else (*aside, *onward)

    def _step_aside(self, robot: str, start: Position) -> tuple[Hop, ...]:
        """At once, by one lane, to a region that no ban speaks of and from which it can come back."""
        exits, names = self.editor.party([robot]).distances.exits, self._names([robot])
        ways = [end for end in exits[start.region] if not self.editor.bans.presences(names, end)]
        if not (ways := [end for end in ways if start.region in exits[end]]):
            raise NotLocal
        there = min(ways, key=lambda end: (len(exits[end]) < 2, exits[start.region][end]))  # a dead end would trap it
        return (self._departing(names, Hop(start.region, (there,), (), self.editor.new_number(), start.rank + DRIVE)),)

    def _drive(
        self, members: Sequence[str], start: Position, goal: str, run: Run | None = None
    ) -> tuple[Hop, ...] | None:
        if start.region == goal:
            return ()
        party, router = self.editor.party(members), Router(GatesAt(self.spans, start.rank))
        route = router.route(
            party._replace(allowance=Allowance(run_line=run.line if run else None)), start.region, goal, start.time
        )
        if route is None:
            return None
        number, names = self.editor.new_number, self._names(members)
        hops = (
            Hop(leg.origin, (*leg.via, leg.destination), leg.gate.milestones, number(), start.rank) for leg in route
        )
        return tuple([self._departing(names, hop) for hop in hops])

    def _departing(self, names: Sequence[str], hop: Hop) -> Hop:
        """Each ban that opens later waits for it, if that is on being in its origin or on entering its destination."""
        assert hop.departure is not None
        entering = self.editor.bans.entries(self.editor.bans.presences(names, hop.ahead[-1]))
        for span in (*self.spans.bans_in(names, hop.origin), *self.spans.bans_on(entering)):
            if span.opener and hop.rank < span.low:
                self.editor.wait(span.opener, [hop.departure])
        return hop

    def _names(self, members: Iterable[str]) -> list[str]:
        return list(dict.fromkeys(name for member in members for name in names_of(self.state.named(member))))


def places_in(booking: Booking, robot: str) -> tuple[str, str]:
    """Where a robot begins and ends a job."""
    for act, team in zip(booking.acts, booking.award.teams, strict=True):
        if robot in team:
            return act.origin or "", act.destination
    region = booking.job.posts[booking.award.posts.index(robot)].region
    return region, region
