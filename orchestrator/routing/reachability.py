"""Which regions can be reached from which, with some lanes closed and some regions out of bounds."""

from __future__ import annotations

from functools import cache

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, connected_components

from .distances import Distances


class Reachability:
    """Which regions lead to which, over the open lanes. A forbidden one can be left, but not entered from outside."""

    def __init__(self, distances: Distances, forbidden: frozenset[str] = frozenset()) -> None:
        self._index = index = distances.index
        lanes = [
            (index[end], index[origin])
            for origin, ends in distances.exits.items()
            for end in ends
            if end not in forbidden or origin in forbidden
        ]
        ends, origins = np.array(lanes, dtype=np.int32).reshape(-1, 2).T
        self._backwards = csr_array((np.ones(len(lanes)), (ends, origins)), shape=(len(index), len(index)))
        parts, self._part = connected_components(self._backwards, connection="strong")
        self.everywhere = bool(parts == 1)  # every region can be reached from every other
        self._sources = cache(self._find_sources)

    def part(self, region: str) -> int:
        """The same number for regions that can each be reached from the other."""
        return int(self._part.item(self._index[region]))

    def leads(self, origin: str, destination: str) -> bool:
        if self.everywhere:
            return True
        return bool(self._sources(self.part(destination))[self._index[origin]])

    def _find_sources(self, part: int) -> NDArray[np.bool_]:
        sources = np.zeros(len(self._index), dtype=bool)
        member = int((self._part == part).argmax())
        sources[breadth_first_order(self._backwards, member, return_predecessors=False)] = True
        return sources
