"""The last resort for a goal: an exact search from where all routes end, whose drives are added to those routes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence
from typing import NamedTuple

from .joint import JointSearch, Mover, Shift, Stage
from .network import NEVER
from .party import Access, Party
from .retiming import retime
from .search import Search

SCOPES = ((6, 1_500), (16, 4_000), (48, 4_000))
"""How many of the nearest parties may be moved, and how many arrangements are looked at, in each try."""
ALL_ARRANGEMENTS = 200_000
"""Those looked at for a fleet that the first try covers whole."""


class Shuffled(NamedTuple):
    """How a search has ended."""

    done: bool
    certain: bool = False  # nothing would help, but for those that stay where they are


def shuffle(search: Search, parties: Collection[Party], wanted: Sequence[Party], now: int) -> Shuffled:
    """Give the `wanted` parties routes to their goals, with the others moved as far as it takes."""
    others = _nearest_first([party for party in parties if party not in wanted and not party.stays], wanted)
    for scope, most in SCOPES:
        whole = len(others) <= scope
        movers = [*wanted, *others[:scope]]
        stage = Stage(
            tuple(_mover(search, unit, party, party in wanted) for unit, party in enumerate(movers) if not party.fixed),
            tuple((unit, party.goal.region) for unit, party in enumerate(wanted) if party.goal),
        )
        obstacles = _obstacles(search, [party for party in parties if party not in movers])
        joint = JointSearch(search.network, [party.size for party in movers], obstacles, [stage])
        most = ALL_ARRANGEMENTS if len(others) <= SCOPES[0][0] else most
        outcome = joint.run(tuple(party.route[-1].region for party in movers), most, 1.0 if len(movers) < 5 else 3.0)
        search.steps += outcome.steps * len(movers)
        if outcome.shifts is not None:
            _append(search, parties, movers, outcome.shifts)
            for party in wanted:
                party.stop = party.route[-1]
            retime(search.table, parties, now)
            return Shuffled(True)
        if whole:
            return Shuffled(False, outcome.certain)
    return Shuffled(False)


def _nearest_first(others: list[Party], wanted: Sequence[Party]) -> list[Party]:
    """By the number of lanes between each and the ways of those that are wanted."""
    ways = (party.roads.path(party.route[-1].region, party.goal.region) for party in wanted if party.goal)
    lanes = {region: 0 for way in ways for region in way}
    queue, network = list(lanes), wanted[0].roads.network
    graph = network.scenario.site.graph
    for here in queue:
        name = network.names[here]
        for there in map(network.index.__getitem__, (*graph.succ[name], *graph.pred[name])):
            if there not in lanes:
                lanes[there] = lanes[here] + 1
                queue.append(there)
    return sorted(others, key=lambda party: lanes.get(party.route[-1].region, NEVER))


def _mover(search: Search, unit: int, party: Party, wanted: bool) -> Mover:
    goal = party.goal if wanted else None
    watched = (region for region in range(len(search.network.names)) if region in search.watched)
    barred = {region for region in watched if party.access(region) is Access.BARRED}
    exempt = {goal.region} if goal and goal.exempt else set()
    return Mover((unit,), party.roads, frozenset(barred - exempt), goal.region if goal else None)


def _obstacles(search: Search, parties: list[Party]) -> Counter[int]:
    load = Counter[int]()
    for party in parties:
        taken = (claim for visit in party.route[1:] for claim in visit.taken)
        for claim in (claim for claim in (*party.route[0].held, *taken) if claim.end == NEVER):
            is_lane = search.network.is_lane[claim.resource]
            load[claim.resource] += search.network.limits[claim.resource] if is_lane else party.size
    return load


def _append(search: Search, parties: Collection[Party], movers: list[Party], shifts: list[Shift]) -> None:
    """One after another, once all else is over. Retiming then brings them forward."""
    time = max(max(party.ready, party.route[-1].arrives) for party in parties)
    for shift in shifts:
        party = movers[shift.units[0]]
        arrives = time + (party.roads.time(shift.origin, shift.end) or 0)
        search.table.extend(party, [(shift.end, time, arrives)])
        time = arrives
