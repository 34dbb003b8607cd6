"""Shortest ways across the site's open lanes, taking no notice of bans."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property, lru_cache

import networkx as nx
import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from orchestrator.model.site import Site, travel_time

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]

PATHS_KEPT = 20_000


class Distances:
    """Shortest distances and paths over the lanes that are open."""

    def __init__(self, site: Site, closed: frozenset[tuple[str, str]] = frozenset()) -> None:
        self.site, self.closed = site, closed
        self.regions = list(site.regions)
        self.index = {region: i for i, region in enumerate(self.regions)}
        self.exits: dict[str, dict[str, float]] = {region: {} for region in self.regions}
        self.entries: dict[str, dict[str, float]] = {region: {} for region in self.regions}
        for origin, destination in site.graph.edges:
            if (origin, destination) not in closed:
                length = site.length(origin, destination)
                self.exits[origin][destination] = self.entries[destination][origin] = length
        self.path = lru_cache(maxsize=PATHS_KEPT)(self._path)
        self._trees: dict[str, tuple[Floats, Indices]] = {}

    def prepare(self, targets: Iterable[str]) -> None:
        """Many targets at once cost far less than one at a time."""
        if missing := [target for target in dict.fromkeys(targets) if target not in self._trees]:
            indices = [self.index[target] for target in missing]
            metres, onward = dijkstra(self._reversed, indices=indices, return_predecessors=True)
            self._trees.update(zip(missing, zip(metres, onward, strict=True), strict=True))

    def metres_to(self, target: str) -> Floats:
        """From each region, by its index. Infinite where no lanes lead there."""
        return self._tree(target)[0]

    def metres(self, origin: str, target: str) -> float:
        return float(self._tree(target)[0][self.index[origin]])

    def seconds(self, origin: str, target: str, speed: float) -> float:
        return travel_time(self.metres(origin, target), speed)

    def seconds_to(self, target: str, origins: Indices, speeds: Floats) -> Floats:
        """For many robots at once: each from the region with its index in `origins`, at its own speed."""
        return travel_time(self.metres_to(target)[origins], speeds)

    def _path(self, origin: str, target: str) -> tuple[str, ...] | None:
        """The regions after `origin`, up to `target`."""
        onward, goal, here = self._tree(target)[1], self.index[target], self.index[origin]
        path = []
        while here != goal:
            here = onward.item(here)
            if here < 0:
                return None
            path.append(self.regions[here])
        return tuple(path)

    def returnable(self, origin: str, destination: str) -> bool:
        """A robot that drives from one to the other could come back."""
        return self._component[origin] == self._component[destination]

    @cached_property
    def two_way(self) -> bool:
        return all(origin in self.exits[end] for origin, ends in self.exits.items() for end in ends)

    def _tree(self, target: str) -> tuple[Floats, Indices]:
        if target not in self._trees:
            self.prepare([target])
        return self._trees[target]

    @cached_property
    def _reversed(self) -> csr_array:
        lanes = [(self.index[b], self.index[a], length) for a, ends in self.exits.items() for b, length in ends.items()]
        rows, columns, lengths = np.array(lanes, dtype=float).reshape(-1, 3).T
        size = len(self.regions)
        return csr_array((lengths, (rows.astype(np.int32), columns.astype(np.int32))), shape=(size, size))

    @cached_property
    def _component(self) -> dict[str, int]:
        graph = self.site.graph.copy()
        graph.remove_edges_from(self.closed)
        return {region: i for i, part in enumerate(nx.strongly_connected_components(graph)) for region in part}
