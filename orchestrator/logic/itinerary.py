"""Walks for the objects of a live poset."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import pairwise

from .live import End, LivePoset
from .walks import Walk, find_walk


def best_walk(live: LivePoset, item: str, rank: Mapping[str, int]) -> tuple[Walk, list[str]]:
    """A walk that keeps to the poset, and the uses that it leaves out. Uses of lower rank are tried first.

    If an outside event has put the object where no walk serves everyone, older tasks are served first.
    """
    users = sorted(live.uses.get(item, ()), key=lambda user: rank.get(user, len(rank)))
    if item not in live.places:
        return [], users
    if (walk := _walk(live, item, users)) is not None:
        return walk, []
    by_task: dict[str, set[str]] = {user: {user} for user in users if user not in live.subtasks}
    for name in live.factors:
        by_task[f"task {name}"] = {u for u in users if u in live.subtasks and name in live.subtasks[u].tasks}
    walk, served = [], set[str]()
    for wanted in [*filter(None, by_task.values())] * 2:  # twice: a later task may bring the object to an earlier one
        if not wanted <= served and (found := _walk(live, item, [u for u in users if u in wanted | served])):
            walk, served = found, wanted | served
    return walk, [user for user in users if user not in served]


def order_walks(live: LivePoset, rank: Mapping[str, int]) -> dict[str, str]:
    """Add every object's walk to the poset's orders. Returns, for each use that no walk reaches, its object."""
    stranded: dict[str, str] = {}
    for item in live.uses:
        walk, left_out = best_walk(live, item, rank)
        stranded |= dict.fromkeys(left_out, item)
        for earlier, later in pairwise(walk):
            for before in earlier:
                for after in later:
                    live.add_order(before, after, False, None)
    return stranded


def _walk(live: LivePoset, item: str, users: list[str]) -> Walk | None:
    before: dict[str, list[str]] = {user: [] for user in users}
    if len(users) > 1:
        for user in users:
            before[user] = list(_nearest_before(live, user, before))
    return find_walk(live.places[item], {user: live.uses[item][user] for user in users}, before)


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
