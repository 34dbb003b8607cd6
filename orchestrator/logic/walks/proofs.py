"""Cheap proofs that an object has no walk. Each finds only what is certain."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Container, Iterator, Mapping
from graphlib import TopologicalSorter

from .problem import Use, WalkProblem


def is_unbalanced(start: str, uses: Mapping[str, Use], waypoints: Container[str] = ()) -> bool:
    """The object would have to leave some region more often than it gets there, or be where it never gets."""
    supply = Counter([start, *(use.destination for use in uses.values() if use.moves)])
    if any(use.origin and use.origin not in supply and name not in waypoints for name, use in uses.items()):
        return True
    departures = Counter([use.origin for use in uses.values() if use.origin and use.moves])
    return any(count > supply[region] for region, count in departures.items())


def out_of_reach(start: str, uses: Mapping[str, Use]) -> set[str]:
    """The uses to whose origin no chain of moves leads, in whatever order."""
    by_origin: dict[str | None, list[str]] = defaultdict(list)
    for name, use in uses.items():
        by_origin[use.origin].append(name)
    reached = [None, start]
    while reached:
        reached += [uses[name].destination for name in by_origin.pop(reached.pop(), ())]
    return {name for names in by_origin.values() for name in names}


def is_carried_off(problem: WalkProblem) -> bool:
    """For some use, each arrival at its origin comes too late, or is followed by a use that is somewhere else."""
    uses, earlier = problem.uses, _ancestors(problem)
    arrivals: dict[str, list[str]] = defaultdict(list)
    for name, use in uses.items():
        if use.moves:
            arrivals[use.destination].append(name)

    def suppliers(name: str, origin: str) -> Iterator[bool]:
        away = [
            other
            for other in earlier[name]
            if uses[other].destination not in ("", origin) and other not in problem.waypoints
        ]
        yield origin == problem.start and not away
        for move in arrivals[origin]:
            yield name not in earlier[move] and not any(move in earlier[other] for other in away)

    firm = ((name, use.origin) for name, use in uses.items() if use.origin and name not in problem.waypoints)
    return not all(any(suppliers(name, origin)) for name, origin in firm)


def _ancestors(problem: WalkProblem) -> dict[str, set[str]]:
    earlier: dict[str, set[str]] = {}
    for name in TopologicalSorter({name: problem.before[name] for name in problem.uses}).static_order():
        earlier[name] = set(problem.before[name]).union(*(earlier[other] for other in problem.before[name]))
    return earlier
