"""Scenarios in which something ordinary makes planning hard. Each comes with tasks that have nothing to do with it.

python -m benchmarks.mishaps ward_is_cut_off --seed 3 > scenario.json
"""

from __future__ import annotations

import argparse
import json
import re
from collections import Counter
from collections.abc import Callable
from random import Random
from typing import NamedTuple

from benchmarks import hospitals
from benchmarks.hospitals import Document

MOMENT = 5.0
WING_CLOSES = {"event": "lane_closed", "from": "g0_0", "to": "wing0"}


class Mishap(NamedTuple):
    """A site with its tasks, the events that befall it all at once, and two formulas that they do not bear on."""

    site: Document
    events: list[Document]
    unrelated: tuple[str, str]

    def scenario(self, moment: float = MOMENT) -> Document:
        return self.site | {"events": [{"t": moment, **event} for event in self.events]}


def ward_is_cut_off(rng: Random) -> Mishap:
    """Some 380 tasks on 200 robots, and the only lane to the ward that most of them name closes."""
    site = hospitals.make(2_000, 200, rng.randrange(10**6))
    named = Counter(ward for formula in site["tasks"].values() for ward in set(re.findall(r"\bw\d+_\d+", formula)))
    ward = max(sorted(named), key=named.__getitem__)
    first, second, *_ = sorted((name for name in site["regions"] if name[0] == "w"), key=named.__getitem__)
    closing = {"event": "lane_closed", "from": f"h{ward[1:]}", "to": ward}
    return Mishap(site, [closing], (f"F record({first})", f"F record({second})"))


def choices_end_in_a_closed_wing(rng: Random) -> Mishap:
    """Ten tasks with open choices, none of which can help, since the last step is cut off."""
    site, p = _grid_with_a_wing(rng)
    tasks = {
        f"t{i}": f"seq(mop({p[i]}) | mop({p[i + 30]}), record({p[i]}) | record({p[i + 1]}), record(wing{i}))"
        for i in range(10)
    }
    return Mishap(site | {"tasks": tasks}, [WING_CLOSES], _unrelated(p))


def a_hundred_wait(rng: Random) -> Mishap:
    """A hundred tasks arrive for a wing that has just been closed."""
    site, p = _grid_with_a_wing(rng)
    waiting = [{"event": "submitted", "task": f"w{i}", "formula": f"F mop(wing{i % 10})"} for i in range(100)]
    tasks = {f"t{i}": f"F mop({p[i]})" for i in range(50)}
    return Mishap(site | {"tasks": tasks}, [WING_CLOSES, *waiting], _unrelated(p))


def much_wanted_object_is_moved(rng: Random) -> Mishap:
    """Fifteen tasks carry one box, and somebody takes it from the place where one of them needs it."""
    site, p = _grid_with_a_wing(rng)
    site["robots"] = {name: robot | {"at": "wing9"} for name, robot in site["robots"].items()}
    tasks = {"first": f"F move(box1, {p[-1]}, {p[-2]})"} | {f"t{i}": f"F move(box1, _, {p[i]})" for i in range(14)}
    return Mishap(site | {"tasks": tasks}, [{"event": "object_moved", "object": "box1", "at": "wing2"}], _unrelated(p))


def wrong_origin_among_many_moves(rng: Random) -> Mishap:
    """Ten tasks carry one box twice each, and a new one wants it from a place where it will never be."""
    site, p = _grid_with_a_wing(rng)
    tasks = {f"t{i}": f"seq(move(box1, _, {p[i]}), move(box1, {p[i]}, {p[i + 20]}))" for i in range(10)}
    wrong = {"event": "submitted", "task": "x", "formula": f"F move(box1, wing3, {p[50]})"}
    return Mishap(site | {"tasks": tasks}, [wrong], _unrelated(p))


MISHAPS: dict[str, Callable[[Random], Mishap]] = {
    generate.__name__: generate
    for generate in (
        ward_is_cut_off,
        choices_end_in_a_closed_wing,
        a_hundred_wait,
        much_wanted_object_is_moved,
        wrong_origin_among_many_moves,
    )
}


def make(name: str, seed: int = 0) -> Mishap:
    return MISHAPS[name](Random(seed))


def _grid_with_a_wing(rng: Random) -> tuple[Document, list[str]]:
    """Twenty robots on a grid of 10 by 10 with a dead-end wing, and the grid's regions in a random order."""
    cells = {f"g{x}_{y}": {"x": 10 * x, "y": 10 * y} for x in range(10) for y in range(10)}
    wing = {f"wing{i}": {"x": -10 * (i + 1), "y": 0} for i in range(10)}
    steps = [(f"g{x}_{y}", end) for x in range(10) for y in range(10) for end in (f"g{x + 1}_{y}", f"g{x}_{y + 1}")]
    lanes = [*((a, b) for a, b in steps if b in cells), *zip(["g0_0", *wing], wing, strict=False)]
    places = rng.sample(sorted(cells), len(cells))
    site = {
        "format": 1,
        "regions": cells | wing,
        "lanes": [{"from": a, "to": b} for a, b in lanes],
        "robot_types": {"bot": {"actions": ["clean", "carry", "look"]}},
        "object_types": ["box"],
        "behaviors": {
            "mop": {"needs": {"clean": 1}, "seconds": 20, "shared": False},
            "record": {"needs": {"look": 1}, "seconds": 10},
            "move": {"needs": {"carry": 1}, "object": ["box"], "seconds": 5},
        },
        "robots": {f"r{i}": {"type": "bot", "at": rng.choice(places)} for i in range(20)},
        "objects": {"box1": {"type": "box", "at": places[-1]}},
    }
    return site, places


def _unrelated(places: list[str]) -> tuple[str, str]:
    """No mishap's tasks name these two places."""
    return f"F record({places[70]})", f"F record({places[71]})"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("name", choices=MISHAPS)
    parser.add_argument("--seed", type=int, default=0)
    print(json.dumps(make(**vars(parser.parse_args())).scenario()))
