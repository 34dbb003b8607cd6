"""The last resort for a goal: drives made one at a time from where all routes end, and added to those routes.

Where they end is an arrangement that the fleet will come to whatever happens, so no goal has to wait for a lull.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import chain, islice, permutations

from .joint import JointSearch, Mover, Shift, Stage, is_small
from .network import NEVER
from .party import Access, Party
from .pushing import Pushing
from .retiming import retime
from .search import Search

ORDERS_TRIED = 4
NEAREST = 7
"""On a large site the exact search moves only so many others."""
MOST_TRIED = 4_000, 60_000
"""The arrangements that it looks at on a large site, and on a small one."""


def shuffle(search: Search, parties: Collection[Party], wanted: Sequence[Party], now: int) -> bool:
    """Give the `wanted` parties routes to their goals, with the others moved as far as it takes."""
    free = [*wanted, *(party for party in parties if party not in wanted and not party.stays)]
    ways = _solutions(search, parties, free, len(wanted), bold=False)
    if not any(party.sent for party in parties) and any(party.restricted() for party in free[len(wanted) :]):
        ways = chain(ways, _solutions(search, parties, free, len(wanted), bold=True))
    found = next(ways, None)
    if found is None:
        return False
    _append(search, parties, *found)
    for party in wanted:
        party.stop = party.route[-1]
    retime(search.table, parties, now)
    return True


def _solutions(
    search: Search, parties: Collection[Party], free: list[Party], wanted: int, *, bold: bool
) -> Iterator[tuple[list[Party], list[Shift]]]:
    """The first so many of the `free` parties are the wanted ones. The exact search finds shorter ways than pushing.

    If it is `bold`, the others may be left where a ban will want them gone, at the cost of a new plan.
    """
    movers = {party: _mover(unit, party, unit < wanted, bold) for unit, party in enumerate(free)}
    small = is_small(len(search.network.names), len(parties))
    if small and (shifts := _exactly(search, parties, movers, MOST_TRIED[1])) is not None:
        yield free, shifts
    goals = {unit: party.goal.region for unit, party in enumerate(free[:wanted]) if party.goal}
    sizes, obstacles = [party.size for party in free], _obstacles(search, set(parties).difference(free))
    places = [party.route[-1].region for party in free]
    for order in islice(permutations(goals), ORDERS_TRIED):
        pushing = Pushing(
            search.network, list(movers.values()), sizes, places, obstacles, lambda unit: free[unit].parts()
        )
        hopeless = not all(pushing.could_reach(unit, goal) for unit, goal in goals.items())
        done = not hopeless and all(pushing.bring(unit, goals[unit], goals.values()) for unit in order)
        search.steps += pushing.steps + len(free)
        if done:
            yield free, pushing.shifts
        if hopeless:
            return
    if small or any(party.sent for party in parties):  # it is too slow to hold up robots that are driving
        return
    nearest = [*free[:wanted], *_nearest_first(free[wanted:], free[:wanted])[:NEAREST]]
    if (shifts := _exactly(search, parties, {one: movers[one] for one in nearest}, MOST_TRIED[0])) is not None:
        yield nearest, shifts


def _exactly(search: Search, parties: Collection[Party], movers: dict[Party, Mover], most: int) -> list[Shift] | None:
    free, numbered = list(movers), [mover._replace(units=(unit,)) for unit, mover in enumerate(movers.values())]
    targets = ((mover.units[0], mover.bound_for) for mover in numbered if mover.bound_for is not None)
    stage = Stage(tuple(numbered), tuple(targets))
    obstacles = _obstacles(search, set(parties).difference(free))
    joint = JointSearch(search.network, [party.size for party in free], obstacles, [stage])
    outcome = joint.run(tuple(party.route[-1].region for party in free), most, 1.0 if len(free) <= 5 else 3.0)
    search.steps += outcome.steps * len(free)
    return outcome.shifts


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


def _mover(unit: int, party: Party, wanted: bool, bold: bool) -> Mover:
    goal = party.goal if wanted else None
    most = Access.CLOSING if wanted or bold else Access.PASSABLE
    exempt = goal.region if goal and goal.exempt else None
    barred = (region for region in party.restricted() if region != exempt and party.access(region) > most)
    return Mover((unit,), party.roads, frozenset(barred), goal.region if goal else None, party.forbidden())


def _obstacles(search: Search, parties: Collection[Party]) -> Counter[int]:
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
