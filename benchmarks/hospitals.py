"""Random hospitals of any formula length and fleet size, made of the paper's task shapes. Every task is feasible.

python -m benchmarks.hospitals --length 400 --robots 400 > hospital.json
"""

from __future__ import annotations

import argparse
import json
import math
import re
from random import Random
from string import Template
from typing import Any

from ruamel.yaml import YAML

from orchestrator.scenario import HOSPITAL

Document = dict[str, Any]

# The patient's type, the kind of region where they start, and the formula.
# $w is a ward, $o a theatre, $h a hall, and $b a hall that may be banned.
SHAPES = [
    (
        "senior_patient",
        "w",
        "F(transfer($p, $w, $o) & !primary_operation($p, $o) & F(primary_operation($p, $o)"
        " & !radiate($o) & F transfer($p, $o, $w) & F radiate($o)))",
    ),
    (
        "junior_patient",
        "w",
        "F(record($w) & F(transfer($p, $w, $o) & F advanced_operation($p, $o) & !radiate($o)"
        " & F(transfer($p, $o, $w) & !advanced_operation($p, $o) & F record($w)) & F(radiate($o) & F disinfect($o))))",
    ),
    ("junior_patient", "w", "F(record($w) & !transfer($p, $w, $h) & F disinfect($w) & F transfer($p, $w, $h))"),
    (None, "w", "F disinfect($w) & F(record($w) & !medicate($w) & F medicate($w))"),
    ("senior_patient", "w", "F(record($w) & !guide($p, $w, $h) & F guide($p, $w, $h)) & !disinfect($w) U record($w)"),
    ("junior_patient", "h", "F(transfer($p, $h, $w) & F record($w) & F medicate($w)) & !medicate($w) U record($w)"),
    ("senior_patient", "h", "F(transfer($p, $h, $w) & !at($p, $b) & F medicate($w) & F record($w))"),
    (
        "vomiting_patient",
        "b",
        "F(transfer($p, $b, $w) & F radiate($b) & F disinfect($b)) & !at(nurse, $b) U radiate($b)",
    ),
]
MIX = ["junior_doctor", "nurse", "junior_doctor", "nurse", "senior_doctor"]


def formula_length(formula: str) -> int:
    """The number of atom occurrences, as the paper counts it."""
    return len(re.findall(r"[a-z_]+\(", formula))


def make(length: int, robots: int, seed: int = 0, span: float = 0, side: int = 0) -> Document:
    """With a `span`, the tasks are submitted over that many seconds rather than at once."""
    rng = Random(seed)
    site, pools = _grid(side or max(5, round(math.sqrt(length / 5))))
    base = YAML(typ="safe").load(HOSPITAL)
    fleet = {f"r{i}": {"type": MIX[i % len(MIX)], "at": rng.choice(pools["h"])} for i in range(robots)}
    document = {key: base[key] for key in ("format", "robot_types", "object_types", "behaviors")} | site
    document |= {"robots": fleet, "objects": {}, "tasks": {}, "events": []}
    number = 0
    while length > 0:
        number += 1
        formula, patient = _task(rng, pools, f"p{number}")
        length -= formula_length(formula)
        document["objects"] |= patient
        if span:
            when = round(rng.uniform(0, span), 1)
            document["events"].append({"t": when, "event": "submitted", "task": f"t{number}", "formula": formula})
        else:
            document["tasks"][f"t{number}"] = formula
    document["events"].sort(key=lambda event: event["t"])
    return document


def _grid(side: int) -> tuple[Document, dict[str, list[str]]]:
    """Halls in a square, each with one room. Those that may be banned are never neighbours, nor on the edge."""
    regions, lanes = {}, []
    pools: dict[str, list[str]] = {"h": [], "b": [], "w": [], "o": []}
    for x in range(side):
        for y in range(side):
            hall, room = f"h{x}_{y}", f"{'o' if (x + y) % 4 == 0 else 'w'}{x}_{y}"
            regions[hall], regions[room] = {"x": 15 * x, "y": 15 * y}, {"x": 15 * x + 4, "y": 15 * y + 3}
            lanes.append({"from": hall, "to": room})
            lanes += [{"from": hall, "to": f"h{i}_{j}"} for i, j in ((x - 1, y), (x, y - 1)) if min(i, j) >= 0]
            pools["b" if x % 2 and y % 2 and max(x, y) < side - 1 else "h"].append(hall)
            pools[room[0]].append(room)
    return {"regions": regions, "lanes": lanes}, pools


def _task(rng: Random, pools: dict[str, list[str]], patient: str) -> tuple[str, Document]:
    kind, home, shape = rng.choice(SHAPES)
    places = {key: rng.choice(pool) for key, pool in pools.items()}
    while "!at($p" in shape and places["w"][1:] == places["b"][1:]:  # the ward's only door would be banned
        places["w"] = rng.choice(pools["w"])
    return Template(shape).substitute(places, p=patient), {patient: {"type": kind, "at": places[home]}} if kind else {}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--length", type=int, default=400)
    parser.add_argument("--robots", type=int, default=400, help="at least 5")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--span", type=float, default=0, help="submit the tasks over this many seconds")
    parser.add_argument("--side", type=int, default=0, help="halls on each side; by default it grows with the length")
    print(json.dumps(make(**vars(parser.parse_args()))))
