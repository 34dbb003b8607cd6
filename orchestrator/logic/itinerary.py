"""Walks for the objects of a live poset."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator, Mapping
from itertools import chain, pairwise, product
from typing import NamedTuple

from .live import End, LivePoset
from .walks import NoWalk, Walk, WalkProblem, find_walk, other_orders
from .walks.proofs import out_of_reach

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
    lost = out_of_reach(live.places[item], live.uses[item])
    groups = (*({user} for user in users if user not in live.subtasks), *by_task.values())
    return [group for group in groups if group and lost.isdisjoint(group)]


class Itinerary(NamedTuple):
    """What the objects' walks say of their uses."""

    unreached: dict[str, str]  # for each use that no walk reaches, its object
    places: dict[tuple[str, str], str]  # (use, object): where that leaves it


def order_walks(live: LivePoset, rank: Mapping[str, int]) -> Itinerary:
    """Add every object's walk to the poset's orders."""
    itinerary = Itinerary({}, {})
    for item, uses in live.uses.items():
        walk, left_out, _ = best_walk(live, item, rank)
        itinerary.unreached.update(dict.fromkeys(left_out, item))
        place = live.places.get(item, "")
        for user in chain.from_iterable(walk.stages):
            place = itinerary.places[user, item] = uses[user].destination or place
        for earlier, later in pairwise(walk.stages):
            for before, after in product(earlier, later):
                live.add_order(before, after, False, None)
    return itinerary


def alternative_walks(live: LivePoset, item: str) -> Iterator[list[str]]:
    """Orders in which the object's uses could come."""
    if item in live.places:
        yield from other_orders(
            WalkProblem(live.places[item], live.uses[item], _befores(live, item, list(live.uses[item])))
        )


def _walk(live: LivePoset, item: str, users: list[str], planned: Container[str]) -> Walk | NoWalk:
    start, uses = live.places[item], {user: live.uses[item][user] for user in users}
    if len(users) < 2:  # most objects, so it is worth a short cut
        fits = all(use.origin in (start, None) for use in uses.values())
        return Walk([users] if users else [], {}) if fits else NoWalk.IMPOSSIBLE
    return find_walk(WalkProblem(start, uses, _befores(live, item, users), planned))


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
