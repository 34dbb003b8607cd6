"""Lanes that cross on the floor, where no capacity keeps their robots apart."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from orchestrator.logic.spelling import quote
from orchestrator.model.capacity import Resource
from orchestrator.model.site import Lane, Site

from ..errors import Doubt

MOST = 20
"""How many crossings are named. A site whose coordinates are only a sketch may have thousands."""

_TOUCHING = 1e-6  # metres


class _Segment(NamedTuple):
    """A lane's straight line, with its points as complex numbers, and the lane's place in the scenario."""

    place: int
    lane: Lane
    start: complex
    end: complex


def crossing_doubts(site: Site) -> Iterator[Doubt]:
    if not site.capacities:
        return
    pairs = (pair for segments in _by_map(site) for pair in _near(segments) if _meet(*pair))
    unguarded = (sorted(pair) for pair in pairs if not _zones(site, pair[0].lane) & _zones(site, pair[1].lane))
    found = sorted(islice(unguarded, MOST + 1))
    for first, second in found[:MOST]:
        one, other = (f"[{quote(lane.origin)}, {quote(lane.destination)}]" for lane in (first.lane, second.lane))
        cause = f"it crosses lane {first.place + 1}, and no zone holds both, so robots could collide there"
        yield ("lanes", second.place), f"{cause}; add a zone with lanes: [{one}, {other}]"
    if len(found) > MOST:
        yield ("lanes",), f"more lanes cross with no zone than the {MOST} that are named"


def _zones(site: Site, lane: Lane) -> set[Resource]:
    """A robot on a lane holds the zones of its ends too."""
    return {held for held in site.capacities.along((lane.origin, lane.destination)) if held.kind == "zone"}


def _by_map(site: Site) -> list[list[_Segment]]:
    """Of parallel lanes, the first. A lane between two maps is on neither."""
    maps: defaultdict[str, dict[frozenset[str], _Segment]] = defaultdict(dict)
    for place, lane in enumerate(site.lanes):
        one, other = ends = site.regions[lane.origin], site.regions[lane.destination]
        points = [complex(end.x, end.y) for end in ends if end.x is not None and end.y is not None]
        if one.map == other.map and len(points) == 2:
            maps[one.map].setdefault(frozenset((one.name, other.name)), _Segment(place, lane, *points))
    return [list(segments.values()) for segments in maps.values()]


def _near(segments: list[_Segment]) -> Iterator[tuple[_Segment, _Segment]]:
    """The pairs that share no end and whose bounding boxes overlap, by a sweep from left to right."""
    segments = sorted(segments, key=lambda one: min(one.start.real, one.end.real))
    points, numbers = np.array([(one.start, one.end) for one in segments]), dict[str, int]()
    (left, right), (low, high) = np.sort(points.real).T, np.sort(points.imag).T
    ends = [
        [numbers.setdefault(end, len(numbers)) for end in (one.lane.origin, one.lane.destination)] for one in segments
    ]
    origins, destinations = np.array(ends).T
    for index, stop in enumerate(np.searchsorted(left, right + _TOUCHING, side="right")):
        later = slice(index + 1, stop)
        near = (low[later] <= high[index] + _TOUCHING) & (high[later] >= low[index] - _TOUCHING)
        for end in ends[index]:
            near &= (origins[later] != end) & (destinations[later] != end)
        yield from ((segments[index], segments[index + 1 + offset]) for offset in near.nonzero()[0])


def _meet(one: _Segment, other: _Segment) -> bool:
    """Whether two segments with overlapping bounding boxes cross or touch."""
    return all(_side(a, b.start) * _side(a, b.end) <= 0 for a, b in ((one, other), (other, one)))


def _side(segment: _Segment, point: complex) -> int:
    """1 to the left of its line, -1 to the right, and 0 on it."""
    direction = segment.end - segment.start
    cross, margin = (direction.conjugate() * (point - segment.start)).imag, _TOUCHING * abs(direction)
    return (cross > margin) - (cross < -margin)
