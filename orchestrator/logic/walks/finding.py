"""Finding a walk: cheap proofs first, then the preferred order, and then a search of each independent part."""

from __future__ import annotations

import heapq
from collections.abc import Iterator

import networkx as nx

from .problem import NoWalk, Walk, WalkProblem
from .proofs import is_carried_off, is_unbalanced
from .search import Search

FIRST_EFFORT = 200
EFFORT = 20_000
EFFORT_PER_USE = 100


def find_walk(problem: WalkProblem) -> Walk | NoWalk:
    """Moves are tried in the order of `problem.uses`."""
    if is_unbalanced(problem.start, problem.uses, problem.waypoints):
        return NoWalk.IMPOSSIBLE
    if (found := Search(problem).run(FIRST_EFFORT)) is not NoWalk.GAVE_UP:
        return found
    if is_carried_off(problem):
        return NoWalk.IMPOSSIBLE
    if problem.waypoints:  # any move may have to meet one, so no part is independent
        return _search(problem)
    walks = []
    for part in sorted(_parts(problem), key=len):
        if isinstance(found := _search(problem.part(part)), NoWalk):
            return found
        walks.append(found)
    return _merged(problem, walks)


def _search(problem: WalkProblem) -> Walk | NoWalk:
    return Search(problem).run(EFFORT + EFFORT_PER_USE * len(problem.uses))


def _parts(problem: WalkProblem) -> list[list[str]]:
    """Groups of uses with no order between them, of which none brings the object to where another sets out.

    The whole has a walk just if each group has, because a move from `_` can follow anything.
    """
    origins = {use.origin for use in problem.uses.values()} - {None}
    groups: nx.utils.UnionFind[object] = nx.utils.UnionFind()
    for name, use in problem.uses.items():
        groups.union(name, *problem.before[name], *(("region", region) for region in use if region in origins))
    parts: dict[object, list[str]] = {}
    for name in problem.uses:
        parts.setdefault(groups[name], []).append(name)
    return list(parts.values())


def _merged(problem: WalkProblem, walks: list[Walk]) -> Walk:
    """The parts' walks as one, as near to the preferred order as can be. They interleave at the moves from `_`."""
    rank = {name: i for i, name in enumerate(problem.uses)}
    trips = [list(_trips(problem, walk)) for walk in walks]
    # What is done before any move from `_` counts on the object being at the start. Only one part moves it from there.
    heads = [some.pop(0) for some in trips if not _sets_out_anywhere(problem, some[0][0])]
    heads.sort(key=lambda trip: any(problem.uses[stage[0]].moves for stage in trip))
    rest = heapq.merge(*trips, key=lambda trip: rank[trip[0][0]])
    return Walk([stage for trip in (*heads, *rest) for stage in trip], {})


def _trips(problem: WalkProblem, walk: Walk) -> Iterator[list[list[str]]]:
    trip: list[list[str]] = []
    for stage in walk.stages:
        if trip and _sets_out_anywhere(problem, stage):
            yield trip
            trip = []
        trip.append(stage)
    yield trip


def _sets_out_anywhere(problem: WalkProblem, stage: list[str]) -> bool:
    use = problem.uses[stage[0]]
    return use.moves and use.origin is None
