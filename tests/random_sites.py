"""Seeded working sites: narrow aisles, dead ends, teams, and a stream of orders.

Every task can be done. Each robot starts in a parking bay of its own, so one task at a time always gets through, and
every fault clears.
"""

from __future__ import annotations

import math
from itertools import pairwise
from random import Random

from tests.random_scenarios import Document

STEP = 4  # metres between neighbours in an aisle
BLOCK = 3  # steps between junctions
FLOOR = "L1"


class Aisles:
    """A grid of single-file aisles inside a ring road that is wide enough for two."""

    def __init__(self, side: int, rng: Random) -> None:
        self.regions: Document = {}
        self.lanes: list[Document] = []
        last = side * BLOCK
        cells = [(x, y) for x in range(last + 1) for y in range(last + 1) if not (x % BLOCK and y % BLOCK)]
        ring = {(x, y) for x, y in cells if {x, y} & {0, last}}
        for x, y in cells:
            self._region(_cell(x, y), x * STEP, y * STEP, capacity=2 if (x, y) in ring else 1)
        for line in range(0, last + 1, BLOCK):
            wide = line in (0, last)
            for aisle in ([(line, i) for i in range(last + 1)], [(i, line) for i in range(last + 1)]):
                one_way = not wide and rng.random() < 0.3
                for a, b in pairwise(aisle[:: rng.choice((1, -1))]):
                    self.lanes.append({"from": _cell(*a), "to": _cell(*b), "capacity": 1 + wide, "one_way": one_way})
        plain = [(x, y) for x, y in cells if x % BLOCK or y % BLOCK]
        rng.shuffle(plain)
        self._free = {wide: [cell for cell in plain if (cell in ring) == wide] for wide in (True, False)}

    def spur(self, name: str, wide: bool = False, **more: object) -> str:
        """A dead end beside an aisle or, if it is wide, beside the ring road."""
        x, y = self._free[wide].pop()
        dx, dy = (0, 1.5) if x % BLOCK else (1.5, 0)
        self._region(name, x * STEP + dx, y * STEP + dy, capacity=1 + wide, **more)
        self.lanes.append({"from": _cell(x, y), "to": name, "capacity": 1 + wide})
        return name

    def _region(self, name: str, x: float, y: float, **more: object) -> None:
        self.regions[name] = {"x": x, "y": y, "map": FLOOR, **more}


def _cell(x: int, y: int) -> str:
    return f"{FLOOR}_{x}_{y}"


def random_site(robots: int = 12, tasks: int = 40, seed: int = 0, faults: int = 0, span: float = 0) -> Document:
    """For at least four robots. Tasks arrive over `span` seconds; by default at a rate that keeps the fleet busy."""
    rng = Random(seed)
    aisles = Aisles(max(3, math.ceil(math.sqrt(robots * 0.6)) + 1), rng)
    docks = [aisles.spur(f"dock1{letter}", wide=True) for letter in "abc"]
    stations = [aisles.spur(f"station{number}") for number in range(max(4, robots))]
    fleet = {
        f"r{number}": {
            "type": "cleaner" if number % 4 == 3 else "carrier",
            "at": aisles.spur(f"bay{number}", parking=True),
        }
        for number in range(robots)
    }
    span = span or tasks * 150 / robots
    times = sorted(round(rng.uniform(0, span), 1) for _ in range(tasks))
    orders = [
        {"t": t, "event": "submitted", "task": f"t{number}"} | _order(rng, stations, docks, list(fleet))
        for number, t in enumerate(times)
    ]
    events = orders + _faults(rng, fleet, aisles.lanes, faults, span) + _cancellations(rng, orders, faults // 3)
    return {
        "format": 1,
        "regions": aisles.regions,
        "lanes": aisles.lanes,
        "robot_types": {
            "carrier": {"actions": ["carry", "scan"]},
            "cleaner": {"actions": ["clean", "scan"], "speed": 0.8},
        },
        "behaviors": {
            "deliver": {"needs": {"carry": 1}, "seconds": 5, "unload": 5, "shared": False},
            "haul": {"needs": {"carry": 2}, "seconds": 10, "shared": False},
            "scan": {"needs": {"scan": 1}, "seconds": 8},
            "mop": {"needs": {"clean": 1}, "seconds": 20},
        },
        "robots": fleet,
        "events": sorted(events, key=lambda event: event["t"]),
    }


def _order(rng: Random, stations: list[str], docks: list[str], robots: list[str]) -> Document:
    (a, b), dice = rng.sample(stations, 2), rng.random()
    if dice < 0.6:
        return {"formula": f"F deliver({a}, {b})"}
    if dice < 0.7:
        return {"formula": f"seq(scan({a}), scan({b}))", "same_robot": True}
    if dice < 0.8:
        return {"formula": f"!at(carrier, {a}) U mop({a})"}
    if dice < 0.9:
        # The choice of a floor, though there is but one, uses up random bits: without it every seed's site changes.
        return {"formula": "F haul({}, {})".format(*rng.sample(rng.choice([docks]), 2))}
    return {"formula": f"F scan({a})", "robots": [rng.choice(robots)]}


def _faults(rng: Random, fleet: Document, lanes: list[Document], count: int, span: float) -> list[Document]:
    """Pairs of a fault and its end, no two on the same robot or lane."""
    pairs = []
    for name, robot in fleet.items():
        failure = {"event": "robot_failed"}, {"event": "robot_recovered", "at": robot["at"]}
        pause = {"event": "robot_paused"}, {"event": "robot_unpaused"}
        pairs.append([event | {"robot": name} for event in (failure if rng.random() < 0.7 else pause)])
    for lane in rng.sample(lanes, len(fleet)):
        pairs.append(
            [{"event": f"lane_{what}", "from": lane["from"], "to": lane["to"]} for what in ("closed", "opened")]
        )
    events = []
    for fault, end in rng.sample(pairs, min(count, len(pairs))):
        t = round(rng.uniform(0, span), 1)
        events += [{"t": t} | fault, {"t": round(t + rng.uniform(10, 120), 1)} | end]
    return events


def _cancellations(rng: Random, orders: list[Document], count: int) -> list[Document]:
    return [
        {"t": round(order["t"] + rng.uniform(1, 30), 1), "event": "cancelled", "task": order["task"]}
        for order in rng.sample(orders, min(count, len(orders)))
    ]
