"""Shortest ways across the site's open lanes, taking no notice of bans."""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from orchestrator.model.site import Site, travel_time

from .mobility import UNHINDERED, Mobility

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]

PATHS_KEPT = 20_000


class Distances:
    """Shortest distances and paths over the lanes that are open to one kind of party.

    A lane that slows the party down counts as longer by as much, so a drive takes its metres over the top speed.
    """

    def __init__(
        self, site: Site, closed: frozenset[tuple[str, str]] = frozenset(), mobility: Mobility = UNHINDERED
    ) -> None:
        self.site, self.closed = site, closed
        self.regions = list(site.regions)
        self.index = {region: i for i, region in enumerate(self.regions)}
        self.exits: dict[str, dict[str, float]] = {region: {} for region in self.regions}
        self.entries: dict[str, dict[str, float]] = {region: {} for region in self.regions}
        for origin, destination in site.graph.edges:
            if (origin, destination) not in closed and (
                length := mobility.metres(site, origin, destination)
            ) < math.inf:
                self.exits[origin][destination] = self.entries[destination][origin] = length
        self._paths: dict[tuple[str, str], tuple[str, ...] | None] = {}
        self._trees: dict[str, tuple[Floats, Indices]] = {}

    def without(self, closed: frozenset[tuple[str, str]]) -> Distances:
        """With these directions closed too. It shares the lanes of all other regions, so it costs little to make."""
        other = Distances.__new__(Distances)
        other.site, other.closed, other.regions, other.index = self.site, self.closed | closed, self.regions, self.index
        other.exits, other.entries, other._paths, other._trees = dict(self.exits), dict(self.entries), {}, {}
        for origin, end in closed:
            if end in self.exits.get(origin, ()):
                other.exits[origin] = {name: length for name, length in other.exits[origin].items() if name != end}
                other.entries[end] = {name: length for name, length in other.entries[end].items() if name != origin}
        return other

    def prepare(self, targets: Iterable[str]) -> None:
        """Many targets at once cost far less than one at a time."""
        if missing := [target for target in dict.fromkeys(targets) if target not in self._trees]:
            indices = [self.index[target] for target in missing]
            metres, onward = dijkstra(self.backwards, indices=indices, return_predecessors=True)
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

    def path(self, origin: str, target: str) -> tuple[str, ...] | None:
        """The regions after `origin`, up to `target`."""
        if (origin, target) not in self._paths:
            if len(self._paths) == PATHS_KEPT:
                self._paths.clear()
            self._paths[origin, target] = self._path(origin, target)
        return self._paths[origin, target]

    def _path(self, origin: str, target: str) -> tuple[str, ...] | None:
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
        return self._component[self.index[origin]] == self._component[self.index[destination]]

    @cached_property
    def two_way(self) -> bool:
        return all(origin in self.exits[end] for origin, ends in self.exits.items() for end in ends)

    def _tree(self, target: str) -> tuple[Floats, Indices]:
        if target not in self._trees:
            self.prepare([target])
        return self._trees[target]

    @cached_property
    def backwards(self) -> csr_array:
        """Each lane's length, as [its end, its origin]."""
        lanes = [(self.index[b], self.index[a], length) for a, ends in self.exits.items() for b, length in ends.items()]
        rows, columns, lengths = np.array(lanes, dtype=float).reshape(-1, 3).T
        size = len(self.regions)
        return csr_array((lengths, (rows.astype(np.int32), columns.astype(np.int32))), shape=(size, size))

    @cached_property
    def _component(self) -> list[int]:
        return list(connected_components(self.backwards, connection="strong")[1].tolist())
