"""Robots that a release, an outside event or an older run leaves in a forbidden region go out of it at once."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from itertools import takewhile

from orchestrator.planning.schedule import Decision, Move, Schedule
from orchestrator.routing.router import Route
from orchestrator.state.bans import Entering, LiveBan

from .eviction import Evictor


class Departures:
    """Sends intruders out of forbidden regions, and notes those that are trapped there."""

    def __init__(self, evictor: Evictor, opening: Schedule, booked: Collection[str], decisions: list[Decision]) -> None:
        """Moves at the head of `opening` choose their exits. Each that is followed is added to `decisions`."""
        self.evictor, self.forecast, self._booked, self._decisions = evictor, evictor.forecast, booked, decisions
        self.intruders: dict[str, list[str]] = {}  # robot: the exits that it had, best first
        self.trapped: dict[str, LiveBan] = {}
        self._lingering: dict[str, str] = {}  # robot: the guarded region that it has no way out of
        head = takewhile(lambda decision: isinstance(decision, Move), opening)
        self._chosen = {move.robot: move.region for move in head if isinstance(move, Move)}

    def send_out(self, robots: Iterable[str]) -> None:
        """Those with a lane to a permitted region go first, since that may clear the others too."""
        forecast, evictor, hemmed_in = self.forecast, self.evictor, []
        watched = [robot for robot in robots if forecast.presences(robot, forecast.place[robot])]
        for robot in sorted(filter(evictor.breaches, watched), key=forecast.ready.__getitem__):
            if forecast.available(robot) and evictor.breaches(robot) and not self._leave(robot, evictor.exits(robot)):
                hemmed_in.append(robot)
        for robot in hemmed_in:
            if (bans := evictor.breaches(robot)) and not self._leave(robot, self._ways_out(robot, bans)):
                forecast.trail.put(self.trapped, robot, next(filter(self.evictor.is_new, bans), bans[0]))
        for robot in watched:
            self._leave_guarded(robot)

    def entries_owed(self, robot: str, region: str) -> tuple[Entering, ...]:
        """For one that should have left a guarded region and could not: it starts nothing there, as if it were new."""
        lingers = self._lingering.get(robot) == region
        return self.forecast.problem.bans.entries(self.forecast.presences(robot, region)) if lingers else ()

    def _leave_guarded(self, robot: str) -> None:
        """Out of a region that a ban under `X` is about to close. Until it does, the robot is not trapped there."""
        forecast, evictor, here = self.forecast, self.evictor, self.forecast.place[robot]
        if not forecast.problem.bans.guards(forecast.names[robot], here) or evictor.breaches(robot):
            return
        enclosed = any(map(forecast.ban_state.is_open, evictor.enclosures(robot)))
        routes = evictor.ways_out if enclosed else evictor.exits
        if (enclosed or evictor.overstays(robot)) and not self._leave(robot, routes(robot)):
            forecast.trail.put(self._lingering, robot, here)

    def _ways_out(self, robot: str, bans: list[LiveBan]) -> list[Route]:
        # A release is the orchestrator's own choice, so it waits rather than have a robot cross forbidden regions.
        if any(map(self.evictor.is_new, bans)) or all(len(ban.facts) > 1 for ban in bans):
            return self.evictor.exits(robot)
        return self.evictor.exits(robot) or self.evictor.ways_out(robot)

    def _leave(self, robot: str, routes: list[Route]) -> bool:
        exits = {route[-1].destination: route for route in routes}
        chosen = self._chosen.get(robot, "")
        if chosen in exits and not self._booked:
            self.forecast.trail.append(self._decisions, Move(robot, chosen))
        if routes:
            self.intruders.setdefault(robot, list(exits))
            self.forecast.send(robot, exits.get(chosen) or routes[0])
        return bool(routes)
