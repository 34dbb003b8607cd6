"""The order in which each object of a live poset is handled, so that every run finds it at its origin."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import chain, pairwise, product
from typing import NamedTuple

from orchestrator.model.atoms import At

from . import presences
from .live import End, LivePoset
from .walks import NoWalk, Use, Walk, WalkProblem, find_walk, other_orders
from .walks.proofs import out_of_reach
from .walks.waypoints import Metres, Tour

GIVE_UPS = 2
"""After this many, the tasks that are left are not tried one by one."""


class BestWalk(NamedTuple):
    """A walk that keeps to the poset, and the uses that it leaves out."""

    walk: Walk
    left_out: list[str]
    gave_up: bool = False  # so it is not proved that any must be left out


def best_walk(live: LivePoset, item: str, rank: Mapping[str, int]) -> BestWalk:
    """Uses of lower rank are tried first. If no walk serves everyone, older tasks are served first."""
    users = sorted(live.uses.get(item, ()), key=lambda user: rank.get(user, len(rank)))
    if item not in live.places:
        return BestWalk(Walk([], {}), users)
    if isinstance(found := _walk(live, item, users, rank), Walk):
        return BestWalk(found, [])
    walk = _oldest_first(live, item, users, rank)
    served = set(chain.from_iterable(walk.stages))
    return BestWalk(walk, [user for user in users if user not in served], found is NoWalk.GAVE_UP)


def _oldest_first(live: LivePoset, item: str, users: list[str], planned: Container[str]) -> Walk:
    """Few tasks are at fault, so many are tried at once, and halved if they do not fit."""
    walk, served, give_ups = Walk([], {}), set[str](), 0
    groups = _by_task(live, item, users)
    for _ in range(2):  # twice: a later task may bring the object to an earlier one
        batches = [[group for group in groups if not group <= served]]
        while batches and give_ups < GIVE_UPS:
            batch = batches.pop()
            wanted = served.union(*batch)
            found = _walk(live, item, [user for user in users if user in wanted], planned) if batch else walk
            if isinstance(found, Walk):
                walk, served = found, wanted
            elif len(batch) > 1:
                batches += batch[len(batch) // 2 :], batch[: len(batch) // 2]
            else:
                give_ups += found is NoWalk.GAVE_UP
    return walk


def _by_task(live: LivePoset, item: str, users: list[str]) -> list[set[str]]:
    """Each interrupted run, and then each task's uses, but for the tasks with a use that nothing brings it to."""
    by_task: dict[str, set[str]] = {name: set() for name in live.factors}
    for user in users:
        for task in live.subtasks[user].tasks if user in live.subtasks else ():
            by_task[task].add(user)
    lost = {user for user in out_of_reach(live.places[item], live.uses[item]) if not live.is_presence(item, user)}
    groups = (*({user} for user in users if user not in live.subtasks), *by_task.values())
    return [group for group in groups if group and lost.isdisjoint(group)]


class Itinerary(NamedTuple):
    """The outcome of all objects' walks: the uses that none reaches, and where the others leave their object."""

    unreached: dict[str, str]  # for each use that no walk reaches, its object
    undecided: set[str]  # the objects of which that is not proved
    places: dict[tuple[str, str], str]  # (use, object): where that leaves it
    waypoints: dict[tuple[str, str], dict[str, str]]  # (move, object): the uses on its way, in order, with regions


def choose_objects(live: LivePoset, posted: Mapping[str, Container[str]], metres: Metres) -> None:
    """Give each presence of an object type that needs a waypoint, or that only one object can meet, to one object.

    `posted` has those that the plan in force has chosen, by subtask.
    """
    for subtask, atom in presences.of_types(live):
        _choose_object(live, subtask, atom, posted.get(subtask, ()), metres)


def order_walks(live: LivePoset, rank: Mapping[str, int], metres: Metres) -> Itinerary:
    """Add every object's walk to the poset's orders."""
    itinerary = Itinerary({}, set(), {}, {})
    for item, uses in live.uses.items():
        walk, left_out, gave_up = best_walk(live, item, rank)
        if left_out:
            itinerary.unreached.update(dict.fromkeys(left_out, item))
            itinerary.undecided.update([item] * gave_up)
        place, walk = live.places.get(item, ""), _shortened(live, item, walk, rank, metres)
        for user in (user for stage in walk.stages for user in stage if user in uses):
            if user in walk.passed:
                itinerary.waypoints.setdefault((walk.passed[user], item), {})[user] = uses[user].destination
            else:
                place = itinerary.places[user, item] = uses[user].destination or place
        for earlier, later in pairwise(walk.stages):
            for before, after in product(earlier, later):
                live.add_order(before, after, False, None)
    return itinerary


def alternative_walks(live: LivePoset, item: str) -> Iterator[list[str]]:
    """Orders in which the object's uses could come."""
    if item in live.places:
        yield from other_orders(_problem(live, item, list(live.uses[item])))


def _shortened(live: LivePoset, item: str, walk: Walk, rank: Mapping[str, int], metres: Metres) -> Walk:
    """The search puts each waypoint on the first move that can take it, and knows nothing of bans."""
    users = [user for stage in walk.stages for user in stage]
    barred = {user: presences.barred(live, item, user) for user in users if live.is_presence(item, user)}
    if not (walk.passed or any(map(any, barred.values()))):
        return walk
    return _tour(live, item, walk, metres).shorten(barred, rank)


def _tour(live: LivePoset, item: str, walk: Walk, metres: Metres) -> Tour:
    problem = _with_waypoints(live, item, _problem(live, item, list(chain.from_iterable(walk.stages))))
    if problem.under_way:
        live.add_node(problem.under_way)
    return Tour(problem, walk, metres, live.carries[item].at if item in live.carries else problem.start)


def _choose_object(live: LivePoset, subtask: str, atom: At, posted: Container[str], metres: Metres) -> None:
    """The planned object; or else none, if several will lie there anyway; or else the one with the least detour."""
    detours = {}
    items = [item for item, kind in live.types.items() if kind == atom.who]
    if any(live.places[item] == atom.region and not (live.uses.get(item) or item in live.carries) for item in items):
        return
    for item in (item for item in items if live.uses.get(item) or item in live.carries):
        if (use := live.uses.get(item, {}).get(subtask)) is not None:
            if use.origin in (atom.region, None):
                return
            continue
        checkpoint, without = live.trail.checkpoint(), best_walk(live, item, {})
        length = _length(live, item, without.walk, metres)
        live.use(item, subtask, Use(atom.region, atom.region))
        if (best := best_walk(live, item, {})).left_out == without.left_out:
            detour = _length(live, item, best.walk, metres) - length
            detours[item] = item not in posted, subtask in best.walk.passed, detour
        live.trail.back_to(checkpoint)
    chosen = min(detours, key=detours.__getitem__, default=None)
    if chosen and (detours[chosen][1] or len(detours) == 1):  # with no other to choose, its orders may as well count
        live.use(chosen, subtask, Use(atom.region, atom.region))


def _length(live: LivePoset, item: str, walk: Walk, metres: Metres) -> float:
    tour = _tour(live, item, walk, metres)
    tour.shorten({}, {})
    return tour.length


def _walk(live: LivePoset, item: str, users: list[str], planned: Container[str]) -> Walk | NoWalk:
    """Presences become waypoints only if there is no walk that leaves the object where each of them needs it."""
    uses, anywhere = live.uses.get(item, {}), (live.places[item], None)
    if not users or (len(users) == 1 and uses[users[0]].origin in anywhere):  # most objects
        return Walk([users] if users else [], {})
    found = find_walk(problem := _problem(live, item, users, planned))
    if isinstance(found, Walk) or not any(live.is_presence(item, user) for user in users):
        return found
    return find_walk(_with_waypoints(live, item, problem))


def _problem(live: LivePoset, item: str, users: list[str], planned: Container[str] = ()) -> WalkProblem:
    uses = {user: live.uses[item][user] for user in users}
    return WalkProblem(live.places[item], uses, _befores(live, item, users), planned)


def _with_waypoints(live: LivePoset, item: str, problem: WalkProblem) -> WalkProblem:
    waypoints = {user: presences.finished_before(live, user) for user in problem.uses if live.is_presence(item, user)}
    if (run := live.carries.get(item)) and run.team:
        return replace(problem, waypoints=waypoints, under_way=run.id)
    return replace(problem, waypoints=waypoints, resumed=run.id if run else None)


def _befores(live: LivePoset, item: str, users: list[str]) -> dict[str, list[str]]:
    before: dict[str, list[str]] = {user: [] for user in users}
    keeper = live.kept_for.get(item)
    for user in users:
        before[user] = list(_nearest_before(live, user, before))
        if keeper in before and user != keeper and not live.is_presence(item, user):
            before[user].append(keeper)
    return before


def _nearest_before(live: LivePoset, user: str, users: Mapping[str, object]) -> Iterable[str]:
    stack: list[str | End] = [user]
    seen: set[str | End] = set()
    while stack:
        for node in live.graph.predecessors(stack.pop()):
            if node not in seen:
                seen.add(node)
                if isinstance(node, str) and node in users:
                    yield node
                else:
                    stack.append(node)
