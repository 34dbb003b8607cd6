"""Walks for the objects of a live poset."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator, Mapping
from itertools import chain, pairwise, product
from typing import NamedTuple

from .live import End, LivePoset
from .walks import Walk, find_walk, other_orders


def best_walk(live: LivePoset, item: str, rank: Mapping[str, int]) -> tuple[Walk, list[str]]:
    """A walk that keeps to the poset, and the uses that it leaves out. Uses of lower rank are tried first.

    If an outside event has put the object where no walk serves everyone, older tasks are served first.
    """
    users = sorted(live.uses.get(item, ()), key=lambda user: rank.get(user, len(rank)))
    if item not in live.places:
        return [], users
    if (walk := _walk(live, item, users, rank)) is not None:
        return walk, []
    by_task: dict[str, set[str]] = {user: {user} for user in users if user not in live.subtasks}
    for name in live.factors:
        by_task[f"task {name}"] = {u for u in users if u in live.subtasks and name in live.subtasks[u].tasks}
    walk, served = [], set[str]()
    for wanted in [*filter(None, by_task.values())] * 2:  # twice: a later task may bring the object to an earlier one
        if not wanted <= served and (found := _walk(live, item, [u for u in users if u in wanted | served])):
            walk, served = found, wanted | served
    return walk, [user for user in users if user not in served]


class Itinerary(NamedTuple):
    unreached: dict[str, str]  # for each use that no walk reaches, its object
    places: dict[tuple[str, str], str]  # (use, object): where that leaves it


def order_walks(live: LivePoset, rank: Mapping[str, int]) -> Itinerary:
    """Add every object's walk to the poset's orders."""
    itinerary = Itinerary({}, {})
    for item, uses in live.uses.items():
        walk, left_out = best_walk(live, item, rank)
        itinerary.unreached.update(dict.fromkeys(left_out, item))
        place = live.places.get(item, "")
        for user in chain.from_iterable(walk):
            place = itinerary.places[user, item] = uses[user].destination or place
        for earlier, later in pairwise(walk):
            for before, after in product(earlier, later):
                live.add_order(before, after, False, None)
    return itinerary


def alternative_walks(live: LivePoset, item: str) -> Iterator[list[str]]:
    """Orders in which the object's uses could come."""
    if item in live.places:
        yield from other_orders(live.places[item], live.uses[item], _befores(live, list(live.uses[item])))


def _walk(live: LivePoset, item: str, users: list[str], planned: Container[str] = ()) -> Walk | None:
    return find_walk(live.places[item], {user: live.uses[item][user] for user in users}, _befores(live, users), planned)


def _befores(live: LivePoset, users: list[str]) -> dict[str, list[str]]:
    before: dict[str, list[str]] = {user: [] for user in users}
    if len(users) > 1:
        for user in users:
            before[user] = list(_nearest_before(live, user, before))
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
