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
    }


def completed(stored: Record, scenario: Scenario) -> Record:
    """A record of 0.1.0, with the keys that it lacks. Any other stays as it is."""
    if "rules" in stored:
        return stored
    absent = {"unload": {}, "confirm": [], "parking": [], "patience": Scenario.patience}
    return record(scenario) | absent | {"rules": _earlier_rules(stored, scenario)} | stored


def digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True, default=str).encode()).hexdigest()[:32]


def _world(scenario: Scenario, rules: Mapping[str, str]) -> str:
    world = [
        [list(scenario.site.regions), [vars(lane) for lane in scenario.site.lanes]],
        {name: [sorted(kind.actions), kind.speed] for name, kind in scenario.robot_types.items()},
        {name: [dict(one.needs), sorted(one.object_types), one.seconds] for name, one in scenario.behaviors.items()},
        [sorted(scenario.object_types), dict(rules)],
    ]
    return digest(world)


def _earlier_rules(stored: Record, scenario: Scenario) -> dict[str, str] | None:
    """Those of today's rules that fit the digest. None if it has changed for another reason."""
    guesses = islice(_subsets(scenario.rules), _MOST_GUESSES)
    return next((rules for rules in guesses if _world(scenario, rules) == stored["world"]), None)


def _subsets(rules: Mapping[str, str]) -> Iterator[dict[str, str]]:
    """The largest first."""
    for size in range(len(rules), -1, -1):
        yield from map(dict, combinations(rules.items(), size))
