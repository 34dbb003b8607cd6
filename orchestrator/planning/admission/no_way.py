"""Why the lanes leave a party no way: there is none, or it is for others, too narrow, closed or obstructed."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from orchestrator.logic.wording import counted
from orchestrator.model.atoms import spell
from orchestrator.model.capacity import Ends, Resource
from orchestrator.model.fleet import RobotType
from orchestrator.model.site import Site
from orchestrator.planning.world import World
from orchestrator.routing.distances import Distances
from orchestrator.state.state import State

from .reasons import some


class NoWay(NamedTuple):
    """Why robots cannot get somewhere."""

    cause: str | None  # None: no lanes lead there
    origin: str | None  # None: it goes unsaid, so that the reason stays the same as they go about
    destination: str
    obstructed: bool = False  # stopped robots are the cause

    def of(self, who: str) -> str:
        ends = f"from {spell(self.origin)} " if self.origin else ""
        ends += f"to {spell(self.destination)}"
        return f"{self.cause}, which leaves {who} no way {ends}" if self.cause else f"no lanes lead {who} {ends}"


def lanes_lacking(
    world: World, state: State, kinds: Sequence[RobotType], size: int, origin: str, destination: str
) -> NoWay | None:
    """For a party of `size` robots of these types. None if nothing keeps it from its usual way."""
    ways, usual = world.ways(state), world.open_ways.of(kinds, size)
    if (path := usual.path(origin, destination)) is None:
        return NoWay(_never(world, kinds, size, origin, destination), origin, destination)
    lanes, obstructed = list(pairwise([origin, *path])), ways.obstructed(size)
    if obstructed and not (now := world.reachability(ways.of(kinds, size))).leads(origin, destination):
        unobstructed = world.unobstructed_ways(state).of(kinds, size)
        if world.reachability(unobstructed).leads(origin, destination):
            border = ((a, b) for a, b in obstructed if b in unobstructed.exits[a] and now.leads(b, destination))
            bridges = [(a, b) for a, b in border if now.leads(origin, a)]  # each would be enough to make a way
            cuts = bridges or [_cut(unobstructed, ways.of(kinds, size), origin, destination)]
            return NoWay(some((str(obstructed[lane]) for lane in cuts), between=", and "), origin, destination, True)
    if closed := [f"{spell(one)} to {spell(other)}" for one, other in lanes if (one, other) in state.closed]:
        return NoWay(f"the lane from {some(closed)} is closed", origin, destination)
    cause = some((str(obstructed[lane]) for lane in lanes if lane in obstructed), between=", and ")
    return NoWay(cause, origin, destination, True) if cause else None


def holds_only(site: Site, resource: Resource) -> str:
    return f"{resource} holds only {counted(site.capacities.limits[resource], 'robot')}"


def _never(world: World, kinds: Sequence[RobotType], size: int, origin: str, destination: str) -> str | None:
    site, ways = world.scenario.site, world.open_ways
    if ways.plain.metres(origin, destination) == math.inf:
        return None
    if (alone := ways.of(kinds)).metres(origin, destination) == math.inf:
        lane = _cut(ways.plain, alone, origin, destination)
        types = sorted({kind for one in site.parallel[lane] for kind in one.only})
        return f"{Resource.lane(*lane)} is only for {' or '.join(map(spell, types))}"
    lane = _cut(alone, ways.of(kinds, size), origin, destination)
    narrow = (one for one in site.capacities.along(lane) if site.capacities.limits[one] < size)
    return some((holds_only(site, one) for one in narrow), between=" and ")


def _cut(wider: Distances, narrower: Distances, origin: str, destination: str) -> Ends:
    """The last lane on the wider's way that the narrower can neither take nor go round."""
    lanes = list(pairwise([origin, *(wider.path(origin, destination) or ())]))
    return next(lane for lane in reversed(lanes) if narrower.metres(lane[0], destination) == math.inf)
