"""Earliest-arrival routes under bans that come and go."""

from __future__ import annotations

import heapq
import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

from .atlas import Atlas
from .constraints import Change
from .ledger import OPEN, PLAIN, Allowance, Gate, Ledger


class Party(NamedTuple):
    """A robot on its own, or a team with its object."""

    members: Members
    speed: float
    several: bool = False  # robots set off one after another, so for an instant the party is at both ends of a lane
    allowance: Allowance = PLAIN

    @property
    def names(self) -> list[str]:
        return [name for member in self.members for name in member]


Members = tuple[tuple[str, str], ...]
"""(name, type) of each robot and object."""


class Leg(NamedTuple):
    origin: str
    destination: str
    gate: Gate
    departs: float
    arrives: float


Route = list[Leg]


class Router:
    def __init__(self, atlas: Atlas, ledger: Ledger) -> None:
        self.atlas, self.ledger = atlas, ledger

    def route(self, party: Party, origin: str, destination: str, ready: float) -> Route | None:
        """It may wait for a ban that lifts earlier in the sequence, or go round, whichever arrives first."""
        if origin == destination:
            return []
        path = self.atlas.path(origin, destination)
        entry = self.entry(party)
        if path is None or entry(None, destination) is None:
            return None
        route = self._along(path, party.speed, entry, origin, ready)
        if (
            route is not None
            and route[-1].arrives <= ready + self.atlas.metres(origin, destination) / party.speed + 1e-9
        ):
            return route
        metres, index = self.atlas.metres_to(destination), self.atlas.index
        found = self.explore(party, origin, ready, destination.__eq__, lambda r: metres.item(index[r]) / party.speed)
        return next(found, None)

    def explore(
        self,
        party: Party,
        origin: str,
        ready: float,
        is_goal: Callable[[str], bool],
        estimate: Callable[[str], float] = lambda _: 0.0,
    ) -> Iterator[Route]:
        """A* to each goal in order of arrival, passing through none of them."""
        entry = self.entry(party)
        best, came = {origin: ready}, dict[str, Leg]()
        frontier = [(0.0, -ready, origin)]
        while frontier:
            _, later_first, here = heapq.heappop(frontier)
            now = -later_first
            if now > best[here]:
                continue
            if here != origin and is_goal(here):
                yield _unwind(came, here)
                continue
            for there, length in self.atlas.exits[here].items():
                if (gate := entry(here, there)) is not None:
                    departs = max(now, gate.time)
                    arrives = departs + length / party.speed
                    if arrives < best.get(there, math.inf):
                        best[there], came[there] = arrives, Leg(here, there, gate, departs, arrives)
                        heapq.heappush(frontier, (arrives + estimate(there), -arrives, there))

    def entry(self, party: Party) -> Callable[[str | None, str], Gate | None]:
        """What the party must wait for before it sets off from one region for another; None if it may not."""
        constraints = self.ledger.constraints
        watched = [name for name in dict.fromkeys(party.names) if name in constraints.regions]
        regions = [constraints.regions[name] for name in watched]
        allowance = party.allowance._replace(leaving=frozenset(name for name, _ in party.members))

        def gate(origin: str | None, destination: str) -> Gate | None:
            for some in regions:
                if destination in some:
                    break
            else:
                return OPEN
            change = Change(constraints.presences(watched, destination))
            if party.several and origin and (behind := constraints.presences(watched, origin)):
                return self.ledger.gate(change, allowance._replace(context=allowance.context.including(behind)))
            return self.ledger.gate(change, allowance)

        return gate

    def _along(
        self, path: list[str], speed: float, entry: Callable[[str, str], Gate | None], here: str, now: float
    ) -> Route | None:
        route = []
        for there in path:
            if (gate := entry(here, there)) is None:
                return None
            departs = max(now, gate.time)
            now = departs + self.atlas.exits[here][there] / speed
            route.append(Leg(here, there, gate, departs, now))
            here = there
        return route


def _unwind(came: dict[str, Leg], region: str) -> Route:
    route = []
    while region in came:
        route.append(came[region])
        region = came[region].origin
    return route[::-1]
