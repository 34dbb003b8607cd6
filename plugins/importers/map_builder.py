"""The site as an importer gathers it, with notes on what did not carry over."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection

from orchestrator.logic.wording import listed
from orchestrator.model.importer import ImportedMap, MapError
from orchestrator.model.site import Lane, Region, Site

STOREY = 4.0
"""Metres for a ride between floors whose heights the map does not give."""


class MapBuilder:
    """Collects an import's regions, lanes, labels and notes, and makes the `ImportedMap` of them."""

    def __init__(self) -> None:
        self.regions: dict[str, Region] = {}
        self._points: dict[str, tuple[float, float]] = {}
        self._lanes: list[Lane] = []
        self._labels: dict[str, list[str]] = defaultdict(list)
        self._notes: dict[str, dict[str, None]] = {}

    def region(self, name: str, x: float, y: float, floor: str) -> None:
        self.regions[name] = Region(name, x, y, floor)
        self._points[name] = x, y

    def point(self, region: str) -> tuple[float, float]:
        return self._points[region]

    def distance(self, origin: str, destination: str) -> float:
        return math.dist(self.point(origin), self.point(destination))

    def lane(self, origin: str, destination: str, length: float | None = None, *, one_way: bool) -> None:
        if origin == destination:
            self.note("left out lanes that end where they begin", origin)
            return
        metres = self.distance(origin, destination) if length is None else length
        self._lanes.append(Lane(origin, destination, metres, one_way))

    def label(self, region: str, label: str) -> None:
        self._labels[region].append(label)

    def note(self, remark: str, *cases: str) -> None:
        """One remark is made once, followed by all the cases that it was made of."""
        self._notes.setdefault(remark, {}).update(dict.fromkeys(cases))

    def choose(self, graph: str | None, graphs: Collection[str], kind: str) -> None:
        """Check `--graph` against the fleets that the map tells apart, or warn that their lanes are merged."""
        if graph is None and len(graphs) > 1:
            remark = f"merged the lanes of every {kind}, so any robot may drive any of them; --graph takes one of"
            self.note(remark, *sorted(graphs))
        elif graph is not None and graph not in graphs:
            raise MapError(f'no {kind} "{graph}"; the map has {listed(sorted(graphs), 20) or "none"}')
        elif len(graphs) > 1:
            self.note(f"left out the lanes of every other {kind}", *sorted(set(graphs) - {graph}))

    def finish(self, found: str) -> ImportedMap:
        notes = tuple(f"{remark}: {listed(cases)}" if cases else remark for remark, cases in self._notes.items())
        labels = {region: ", ".join(labels) for region, labels in self._labels.items()}
        return ImportedMap(Site(self.regions, tuple(self._lanes)), found, notes, labels)
