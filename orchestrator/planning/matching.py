"""Bottleneck bipartite matching of robots to the places in a team."""

from __future__ import annotations

from collections.abc import Iterable, Sequence


def first_matching(edges: Iterable[tuple[int, int]], counts: Sequence[int]) -> tuple[dict[int, int], int] | None:
    """Fill each role with `counts[role]` robots, using the shortest prefix of (role, robot) edges that allows it.

    Returns each chosen robot's role, and the length of that prefix.
    """
    offers: list[list[int]] = [[] for _ in counts]
    roles: dict[int, int] = {}
    missing = list(counts)

    for length, (role, robot) in enumerate(edges, start=1):
        offers[role].append(robot)
        if missing[role] and robot not in roles:
            roles[robot] = role
            missing[role] -= 1
        # One more edge lengthens the matching by one at most.
        elif (
            filled := next((r for r, n in enumerate(missing) if n and _recruit(r, offers, roles, set())), None)
        ) is not None:
            missing[filled] -= 1
        if not any(missing):
            return roles, length
    return None


def _recruit(role: int, offers: list[list[int]], roles: dict[int, int], tried: set[int]) -> bool:
    """One more robot for a role, if need be from another role that can replace it."""
    tried.add(role)
    for robot in offers[role]:
        if robot not in roles:
            roles[robot] = role
            return True
    for robot in offers[role]:
        if roles[robot] not in tried and _recruit(roles[robot], offers, roles, tried):
            roles[robot] = role
            return True
    return False
