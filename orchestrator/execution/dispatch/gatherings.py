"""Which teams may gather for a carry now.

A team cannot use the sidings that single robots can, so teams that meet head-on are hard to untangle. They are worked
as trains are on a single track: none gathers where another is to arrive, or while one that has started has no route.
"""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator
from typing import NamedTuple

from orchestrator.planning.plan import Booking
from orchestrator.planning.schedule import Team

from .parties import Parties

AT_ONE_ORIGIN = 2
"""So many gather at a narrow region at once: one in it, and the next close by."""
LONG_WAIT = 150
"""Usual lanes. Once a team has waited so long, no younger one is let in that would keep it waiting."""


class Request(NamedTuple):
    """A job whose teams have only to come together."""

    robots: tuple[str, ...]
    origins: frozenset[str]  # those of its regions that have no room for a second such team
    destinations: frozenset[str]
    since: int

    def crosses(self, other: Request) -> bool:
        return not (self.origins.isdisjoint(other.destinations) and self.destinations.isdisjoint(other.origins))


class Gatherings:
    """The jobs whose teams are gathering, and those that wait their turn."""

    def __init__(self, parties: Parties) -> None:
        self.parties, self.traffic = parties, parties.traffic
        self.waiting: dict[str, Request] = {}  # by job, the longest waiting first
        self._admitted: dict[str, Request] = {}
        self._last: tuple[object, ...] = ()  # what the waiting were last judged by

    def admits(self, booking: Booking) -> bool:
        """For a job that is ready. If not, its robots are among those of `admit_more` when its turn has come."""
        job, carries = booking.job.id, [pair for pair in _carries(booking) if len(pair[1]) > 1]
        if not self._concerns(booking):
            return True
        if job in self._admitted:
            self._admitted[job] = self._admitted[job]._replace(robots=tuple(booking.robots))
        else:
            since = self.waiting[job].since if job in self.waiting else self.traffic.now
            origins, ends = (self._narrow((ends[i], len(team)) for ends, team in carries) for i in (0, 1))
            self.waiting[job], self._last = Request(tuple(booking.robots), origins, ends, since), ()
        return job in self._admitted

    def holds_back(self, booking: Booking) -> bool:
        """Its teams may not start, even if they happen to stand together."""
        return booking.job.id not in self._admitted and self._concerns(booking)

    def _concerns(self, booking: Booking) -> bool:
        return not self.traffic.is_sparse and any(len(team) > 1 for _, team in _carries(booking))

    def withdraw(self, job: str) -> None:
        """It is not ready after all."""
        self._admitted.pop(job, None)
        self.waiting.pop(job, None)

    def admit_more(self, bookings: Container[str]) -> list[str]:
        """Returns the robots that may now gather. `bookings` has the jobs that have yet to start."""
        if not self.waiting:
            return []
        self._admitted = {
            job: one for job, one in self._admitted.items() if job in bookings and self._gathers(job, one)
        }
        teams = [party for party in self.parties.teams if party.goal]
        names, has_no_route = self.parties.network.names, any(party.stop is None for party in teams)
        bound_for = self._narrow((names[party.goal.region], party.size) for party in teams if party.goal)
        if has_no_route or self._last == (facts := (bound_for, *self._admitted)):
            return []
        self._last, overdue, robots = facts, list[Request](), list[str]()
        for job, request in list(self.waiting.items()):
            if job not in bookings:
                del self.waiting[job]
            elif request.origins.isdisjoint(bound_for) and self._fits(request, overdue):
                self._admitted[job] = self.waiting.pop(job)
                robots += request.robots
            elif self.traffic.now - request.since > LONG_WAIT * self.parties.network.usual_lane and not overdue:
                overdue.append(request)
        return robots

    def _gathers(self, job: str, request: Request) -> bool:
        """A new plan may have given its robots other work."""
        goals = (party.goal for robot in request.robots if (party := self.parties.of.get(robot)))
        return any(goal and (goal.meeting == job or goal.short_of is not None) for goal in goals)

    def _fits(self, request: Request, overdue: list[Request]) -> bool:
        admitted = self._admitted.values()
        crowded = sum(not request.origins.isdisjoint(other.origins) for other in admitted) >= AT_ONE_ORIGIN
        return not crowded and not any(map(request.crosses, (*admitted, *overdue)))

    def _narrow(self, places: Iterable[tuple[str, int]]) -> frozenset[str]:
        width = self.parties.network.scenario.site.capacities.width
        return frozenset(region for region, size in places if width(region) < 2 * size)


def _carries(booking: Booking) -> Iterator[tuple[tuple[str, str], Team]]:
    teams = zip(booking.acts, booking.award.teams, strict=True)
    return (((act.origin or "", act.destination), team) for act, team in teams if not act.stationary)
