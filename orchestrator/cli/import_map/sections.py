"""A site as the keys `format`, `regions` and `lanes` of a scenario."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Iterator, Mapping
from typing import Any

from orchestrator.logic.wording import blanked
from orchestrator.model.site import Lane, Region, Site

_DECIMALS = 4
_ROUNDING = 2 * 10**-_DECIMALS  # the most that rounding both ends and the length can set them apart

# Quoted also where only YAML 1.1 would take it for something else, since other tools read scenarios too.
_PLAIN = re.compile(r"(?!(?:y|n|yes|no|on|off|true|false|null)$)[^\W\d_][\w.-]*", re.IGNORECASE)


def sections(site: Site) -> dict[str, Any]:
    regions = {name: _region(region) for name, region in site.regions.items()}
    return {"format": 1, "regions": regions, "lanes": [_lane(lane, regions) for lane in _merged(site)]}


def yaml_sections(site: Site, labels: Mapping[str, str]) -> dict[str, list[str]]:
    """The lines of each key, with one region or lane to a line."""
    keys = sections(site)
    regions = [f"  {scalar(name)}: {_flow(it)}{_comment(labels.get(name))}" for name, it in keys["regions"].items()]
    lanes = [f"  - {_flow(lane)}" for lane in keys["lanes"]]
    return {
        "format": ["format: 1"],
        "regions": ["regions:", *regions],
        "lanes": ["lanes:", *lanes] if lanes else ["lanes: []"],
    }


def scalar(value: str | float) -> str:
    if isinstance(value, str) and _PLAIN.fullmatch(value):
        return value
    return json.dumps(value, ensure_ascii=False)


def _flow(mapping: Mapping[str, Any]) -> str:
    return "{" + ", ".join(f"{key}: {scalar(value)}" for key, value in mapping.items()) + "}"


def _comment(label: str | None) -> str:
    return f"  # {blanked(label)}" if label else ""


def _rounded(metres: float) -> float:
    rounded = round(float(metres), _DECIMALS)
    return int(rounded) if rounded.is_integer() else rounded


def _region(region: Region) -> dict[str, Any]:
    point = {key: _rounded(value) for key, value in (("x", region.x), ("y", region.y)) if value is not None}
    return point | ({} if region.map == "map" else {"map": region.map})


def _merged(site: Site) -> Iterator[Lane]:
    """Of parallel lanes the shortest; and one two-way lane for two one-way lanes of the same length."""
    lengths: dict[tuple[str, str], float] = {}
    for lane in site.lanes:
        ends = lane.origin, lane.destination
        for way in [ends] if lane.one_way else [ends, (lane.destination, lane.origin)]:
            lengths[way] = min(lane.length, lengths.get(way, math.inf))
    mirrored: set[tuple[str, str]] = set()
    for (origin, destination), length in lengths.items():
        if (origin, destination) in mirrored:
            continue
        back = lengths.get((destination, origin))
        two_way = back is not None and _rounded(back) == _rounded(length)
        if two_way:
            mirrored.add((destination, origin))
        yield Lane(origin, destination, length, not two_way)


def _lane(lane: Lane, regions: Mapping[str, Mapping[str, Any]]) -> dict[str, Any]:
    entry: dict[str, Any] = {"from": lane.origin, "to": lane.destination}
    ends = [regions.get(name, {}) for name in (lane.origin, lane.destination)]
    start, end = ((point.get("x", math.nan), point.get("y", math.nan)) for point in ends)
    if not abs(math.dist(start, end) - lane.length) <= _ROUNDING:
        entry["length"] = _rounded(lane.length)
    return entry | ({"one_way": True} if lane.one_way else {})
