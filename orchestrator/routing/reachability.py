import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, connected_components

from .distances import Distances


class Reachability:
    """Which regions lead to which, over the open lanes. A forbidden one can be left, but not entered from outside."""

    def __init__(self, distances: Distances, forbidden: frozenset[str] = frozenset()) -> None:
        self._index = index = distances.index
        banned = np.zeros(len(index), dtype=bool)
        banned[[index[region] for region in forbidden if region in index]] = True
        lanes = distances.backwards.tocoo()
        kept = ~banned[lanes.row] | banned[lanes.col]
        self._backwards = csr_array((np.ones(kept.sum()), (lanes.row[kept], lanes.col[kept])), shape=lanes.shape)
        count, parts = connected_components(self._backwards, connection="strong")
        self.everywhere = bool(count == 1)  # every region can be reached from every other
        self._part: list[int] = parts.tolist()
        self._sources: dict[int, bytes] = {}  # by part: whether each region leads there

    def part(self, region: str) -> int:
        """The same number for regions that can each be reached from the other."""
        return self._part[self._index[region]]

    def leads(self, origin: str, destination: str) -> bool:
        start, goal = self._index[origin], self._index[destination]
        if self._part[start] == (part := self._part[goal]):
            return True
        if part not in self._sources:
            sources = np.zeros(len(self._index), dtype=bool)
            sources[breadth_first_order(self._backwards, goal, return_predecessors=False)] = True
            self._sources[part] = sources.tobytes()
        return bool(self._sources[part][start])
