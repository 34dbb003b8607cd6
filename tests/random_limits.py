"""Capacities, zones and lanes for some types, added to a random scenario that was drawn without them."""

from __future__ import annotations

from collections import Counter
from copy import deepcopy
from random import Random

from tests.random_scenarios import Document


def with_limits(document: Document, seed: int) -> Document:
    """The robots start where they did, so a region or zone holds at least as many as start in it."""
    document, rng = deepcopy(document), Random(f"limits/{seed}")
    starting = Counter(robot["at"] for robot in document["robots"].values())
    widths = rng.choice([[1, 1, 2], [1, 2, 2, 2], [2, 2, 3], [1, 2, None, None]])
    for name, region in document["regions"].items():
        if width := rng.choice(widths):
            region["capacity"] = max(width, starting[name])
    for lane in document["lanes"]:
        if width := rng.choice(widths):
            lane["capacity"] = width
        if rng.random() < 0.08:
            lane["only"] = rng.sample(list(document["robot_types"]), 3)
        if rng.random() < 0.08:
            lane["speed_limit"] = rng.choice([0.4, 1])
    document["zones"] = {f"zone{n}": _zone(rng, document, starting) for n in range(rng.choice([0, 0, 1, 2]))}
    if rng.random() < 0.2:
        document["regions"][rng.choice(list(document["regions"]))]["parking"] = True
        rng.choice(list(document["robot_types"].values()))["park_after"] = rng.choice([0, 5, 30])
    return document


def _zone(rng: Random, document: Document, starting: Counter[str]) -> Document:
    regions = rng.sample(list(document["regions"]), rng.randint(0, 2))
    lanes = rng.sample(document["lanes"], 2 - len(regions))
    capacity = max(rng.choice([1, 2, 2]), sum(starting[region] for region in regions))
    return {"regions": regions, "lanes": [[lane["from"], lane["to"]] for lane in lanes], "capacity": capacity}
