"""Earliest-arrival routes under bans that come and go."""

from __future__ import annotations

import heapq
import math
from collections.abc import Callable, Iterator
from typing import NamedTuple, Protocol

from orchestrator.model.site import travel_time
from orchestrator.state.bans import BanIndex, Change

from .ban_state import OPEN, PLAIN, Allowance, Gate
from .distances import Distances

EPSILON = 1e-6
APPROACHES = 8


class Party(NamedTuple):
    """A robot on its own, or a team with its object."""

    members: Members
    speed: float
    distances: Distances  # over the lanes that all of it may take and fits through
    several: bool = False  # robots set off one after another, so for an instant the party is at both ends of a lane
    allowance: Allowance = PLAIN

    @property
    def names(self) -> list[str]:
        return [name for member in self.members for name in member]

    def seconds(self, metres: float) -> float:
        return travel_time(metres, self.speed)

    def seconds_between(self, origin: str, destination: str) -> float:
        """With no ban in its way."""
        return self.distances.seconds(origin, destination, self.speed)


Members = tuple[tuple[str, ...], ...]
"""For each robot and object, the words by which a ban may speak of it. Its own name is the first."""


class Leg(NamedTuple):
    """One lane, or several in a row into regions that no ban speaks of."""

    origin: str
    destination: str
    gate: Gate
    departs: float
    arrives: float
    via: tuple[str, ...] = ()


Route = list[Leg]

_PlainLeg = tuple[str, str, Gate, float, float]
"""A leg's fields. A search makes many that it never uses, and a plain tuple is several times quicker to make."""


class Gates(Protocol):
    """What a router asks of the bans: those of a draft as it stands, or those at one rank of a plan."""

    @property
    def bans(self) -> BanIndex: ...

    def gate(self, change: Change, allowance: Allowance = PLAIN) -> Gate | None: ...


class Router:
    """Finds the earliest route for a party that keeps the bans."""

    def __init__(self, ban_state: Gates) -> None:
        self.ban_state = ban_state

    def route(self, party: Party, origin: str, destination: str, ready: float) -> Route | None:
        """It may wait for a ban that lifts earlier in the sequence, or go round, whichever arrives first."""
        if origin == destination:
            return []
        path = party.distances.path(origin, destination)
        if path is None:
            return None
        metres, index = party.distances.metres_to(destination), party.distances.index
        route = self._along(path, party, origin, ready)
        soonest = ready + party.seconds(metres.item(index[origin]))
        if route is None or route[-1].arrives > soonest + EPSILON:
            near, from_afar = self.approach(party, destination)
            soonest = max(soonest, near.get(origin, from_afar))
        if soonest == math.inf:
            return None
        if route is not None and route[-1].arrives <= soonest + EPSILON:
            return route

        def estimate(region: str) -> float:
            return travel_time(metres.item(index[region]), party.speed)

        found = self.explore(party, origin, ready, destination.__eq__, estimate)
        return next(found, None)

    def approach(self, party: Party, destination: str) -> tuple[dict[str, float], float]:
        """How soon the bans around a region let a party in, however early it sets off: from near by, and from afar.

        A room behind a banned hall is the common case. This spares a search of the whole site for each robot.
        """
        entry, metres, index = self.entry(party), party.distances.metres_to(destination), party.distances.index
        near: dict[str, float] = {}
        frontier = [(-math.inf, 0.0, destination)]
        while frontier and len(near) < APPROACHES:
            soonest, _, here = heapq.heappop(frontier)
            if here not in near:
                near[here] = soonest
                gate, rest = entry(None, here), metres.item(index[here])
                for there, length in party.distances.entries[here].items() if gate else ():
                    if there in near:
                        continue
                    arrives = gate.time + party.seconds(length + rest) if gate and gate.time else -math.inf
                    heapq.heappush(frontier, (max(soonest, arrives), length + rest, there))
        return near, frontier[0][0] if frontier else math.inf

    def explore(
        self,
        party: Party,
        origin: str,
        ready: float,
        is_goal: Callable[[str], bool],
        estimate: Callable[[str], float] = lambda _: 0.0,
    ) -> Iterator[Route]:
        """A* to each goal in order of arrival, passing through none of them."""
        entry, speed, named = self.entry(party), party.speed, self.ban_state.bans.named
        best = {origin: ready}
        came: dict[str, _PlainLeg] = {}
        frontier = [(0.0, -ready, origin)]
        while frontier:
            _, later_first, here = heapq.heappop(frontier)
            now = -later_first
            if now > best[here]:
                continue
            if here != origin and is_goal(here):
                yield _unwind(came, here)
                continue
            for there, length in party.distances.exits[here].items():
                if (gate := entry(here, there) if there in named else OPEN) is not None:
                    departs = now if gate is OPEN else max(now, gate.time)
                    arrives = departs + travel_time(length, speed)
                    if arrives < best.get(there, math.inf):
                        best[there], came[there] = arrives, (here, there, gate, departs, arrives)
                        heapq.heappush(frontier, (arrives + estimate(there), -arrives, there))

    def entry(self, party: Party) -> Callable[[str | None, str], Gate | None]:
        """What the party must wait for before it sets off from one region for another; None if it may not."""
        bans = self.ban_state.bans
        restricted = [name for name in dict.fromkeys(party.names) if name in bans.regions]
        if not restricted:
            return _always_open
        regions = [bans.regions[name] for name in restricted]
        allowance = party.allowance._replace(leaving=frozenset([member[0] for member in party.members]))

        def gate(origin: str | None, destination: str) -> Gate | None:
            for some in regions:
                if destination in some:
                    break
            else:
                return OPEN
            there = bans.presences(restricted, destination)
            change = Change(there + bans.entries(there))
            if party.several and origin and (behind := bans.presences(restricted, origin)):
                return self.ban_state.gate(change, allowance._replace(context=allowance.context.including(behind)))
            return self.ban_state.gate(change, allowance)

        return gate

    def _along(self, path: tuple[str, ...], party: Party, here: str, now: float) -> Route | None:
        """The shortest path, cut before and after each region that a ban speaks of."""
        regions = self.ban_state.bans.regions
        stops: set[str] = set()
        for name in party.names if not self.ban_state.bans.named.isdisjoint(path) else ():
            if name in regions:
                stops |= regions[name].intersection(path)
        metres, index = party.distances.metres_to(path[-1]), party.distances.index
        if not stops:
            return [Leg(here, path[-1], OPEN, now, now + party.seconds(metres.item(index[here])), path[:-1])]
        entry, route, first = self.entry(party), [], 0
        for last in sorted(
            {len(path) - 1, *(i - back for i in map(path.index, stops) for back in (0, 1) if i >= back)}
        ):
            there = path[last]
            if (gate := entry(here, there) if there in stops else OPEN) is None:
                return None
            departs = max(now, gate.time)
            now = departs + party.seconds(metres.item(index[here]) - metres.item(index[there]))
            route.append(Leg(here, there, gate, departs, now, path[first:last]))
            here, first = there, last + 1
        return route


def _always_open(origin: str | None, destination: str) -> Gate:
    return OPEN


def _unwind(came: dict[str, _PlainLeg], region: str) -> Route:
    route = []
    while region in came:
        route.append(leg := Leg(*came[region]))
        region = leg.origin
    return route[::-1]
