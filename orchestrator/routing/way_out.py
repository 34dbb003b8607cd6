"""The way out for a robot that is hemmed in: it stands in a forbidden region, with no lane to a permitted one."""

from __future__ import annotations

import heapq
import math
from collections.abc import Callable, Mapping

from .router import EPSILON


def ways_out(
    origin: str, exits: Callable[[str], Mapping[str, float]], is_permitted: Callable[[str], bool]
) -> list[tuple[str, ...]]:
    """The shortest ways to a permitted region, as the regions after `origin`. Each lane that begins one has one.

    `exits` gives the length of each open lane from a region.
    """
    frontier: list[tuple[float, tuple[str, ...]]] = sorted((metres, (end,)) for end, metres in exits(origin).items())
    ways, shortest, seen = [], math.inf, set[tuple[str, str]]()
    while frontier and frontier[0][0] <= shortest + EPSILON:
        metres, way = heapq.heappop(frontier)
        if way[-1] != origin and (way[0], way[-1]) not in seen:
            seen.add((way[0], way[-1]))
            if is_permitted(way[-1]):
                ways.append(way)
                shortest = min(shortest, metres)
            else:
                for end, length in exits(way[-1]).items():
                    heapq.heappush(frontier, (metres + length, (*way, end)))
    return ways
