"""What is stored of the scenario last served: enough to tell an edit from what events have changed."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterator, Mapping
from itertools import combinations, islice
from typing import Any

from orchestrator.model.scenario import Scenario

Record = dict[str, Any]

_MOST_GUESSES = 256
_LANE_FIELDS = ("origin", "destination", "length", "one_way")  # with one more, every stored digest would look edited


def record(scenario: Scenario) -> Record:
    """`world`, `robots` and `objects` are made as 0.1.0 made them. Whatever is added needs a default in `completed`."""
    return {
        "world": _world(scenario, scenario.rules),
        "robots": {name: digest([one.type, one.adapter, dict(one.options)]) for name, one in scenario.robots.items()},
        "objects": sorted(scenario.objects),
        "rules": dict(scenario.rules),
        "types": sorted({*scenario.robot_types, *scenario.object_types}),
        "templates": digest({name: one.formula for name, one in scenario.templates.items()}),
        "unload": {name: one.unload for name, one in scenario.behaviors.items() if one.unload is not None},
        "confirm": sorted(name for name, one in scenario.behaviors.items() if one.confirm),
        "parking": sorted(name for name, one in scenario.site.regions.items() if one.parking),
        "patience": scenario.patience,
        "traffic": _traffic(scenario),
    }


def completed(stored: Record, scenario: Scenario) -> Record:
    """A record of an earlier release, with the keys that it lacks. Any other stays as it is."""
    absent: Record = {"unload": {}, "confirm": [], "parking": [], "patience": Scenario.patience, "traffic": {}}
    if "rules" in stored:
        return absent | stored
    return record(scenario) | absent | {"rules": _earlier_rules(stored, scenario)} | stored


def digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True, default=str).encode()).hexdigest()[:32]


def _world(scenario: Scenario, rules: Mapping[str, str]) -> str:
    lanes = [{name: getattr(lane, name) for name in _LANE_FIELDS} for lane in scenario.site.lanes]
    world = [
        [list(scenario.site.regions), lanes],
        {name: [sorted(kind.actions), kind.speed] for name, kind in scenario.robot_types.items()},
        {name: [dict(one.needs), sorted(one.object_types), one.seconds] for name, one in scenario.behaviors.items()},
        [sorted(scenario.object_types), dict(rules)],
    ]
    return digest(world)


def _traffic(scenario: Scenario) -> dict[str, str]:
    """A digest for each kind of limit that the scenario has."""
    lanes, kinds = list(enumerate(scenario.site.lanes)), scenario.robot_types.values()
    zones = scenario.site.zones.values()
    parts = {
        "capacities": sorted(scenario.site.capacities.limits.items()),
        "zones": {zone.name: [sorted(zone.regions), sorted(map(sorted, zone.lanes))] for zone in zones},
        "only": {index: sorted(lane.only) for index, lane in lanes if lane.only},
        "speed_limits": {index: lane.speed_limit for index, lane in lanes if lane.speed_limit},
        "park_after": {kind.name: kind.park_after for kind in kinds if kind.park_after is not None},
    }
    return {name: digest(part) for name, part in parts.items() if part}


def changes_room(before: Record, current: Record) -> bool:
    """Whether capacities or zones differ."""
    return any(before["traffic"].get(part) != current["traffic"].get(part) for part in ("capacities", "zones"))


def _earlier_rules(stored: Record, scenario: Scenario) -> dict[str, str] | None:
    """Those of today's rules that fit the digest. None if it has changed for another reason."""
    guesses = islice(_subsets(scenario.rules), _MOST_GUESSES)
    return next((rules for rules in guesses if _world(scenario, rules) == stored["world"]), None)


def _subsets(rules: Mapping[str, str]) -> Iterator[dict[str, str]]:
    """The largest first."""
    for size in range(len(rules), -1, -1):
        yield from map(dict, combinations(rules.items(), size))
