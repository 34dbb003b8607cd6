"""Too little room: for robots to start in, to stand or park in, and for teams."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

import networkx as nx

from orchestrator.logic.formula import Formula
from orchestrator.logic.spelling import quote
from orchestrator.logic.warnings import asked_runs
from orchestrator.logic.wording import counted
from orchestrator.model.atoms import Act
from orchestrator.model.capacity import Resource
from orchestrator.model.scenario import Scenario
from orchestrator.model.site import Site

from ..agenda import Written
from ..errors import Doubt, Keys
from .reach import reached, starts_by_type


def room_doubts(scenario: Scenario, formulas: Sequence[tuple[Written, Formula]]) -> Iterator[Doubt]:
    yield from _parking(scenario)
    if scenario.site.capacities:
        yield from _overfull(scenario)
        yield from _standing(scenario)
        yield from _teams(scenario, [(one.keys, act) for one, formula in formulas for act in asked_runs(formula)])


def _overfull(scenario: Scenario) -> Iterator[Doubt]:
    capacities = scenario.site.capacities
    held = Counter(resource for robot in scenario.robots.values() for resource in capacities.of_region(robot.at))
    for resource, count in held.items():
        if count > (limit := capacities.limits[resource]):
            cause = f"it holds {limit}, but {count} robots start in it; no other enters until it has room"
            yield (f"{resource.kind}s", *resource.names), cause


def _standing(scenario: Scenario) -> Iterator[Doubt]:
    """For each part of the site that lanes join."""
    site, starting = scenario.site, Counter(robot.at for robot in scenario.robots.values())
    parts = list(nx.weakly_connected_components(site.graph))
    for part in (part for part in parts if len(part) > 1):
        fleet, where = sum(starting[name] for name in part), f" around {quote(min(part))}" if len(parts) > 1 else ""
        if all(0 < (site.regions[name].capacity or 0) <= starting[name] for name in part):
            yield ("robots",), f"every region{where} is full, so no robot can move; take a robot out, or add a region"
        elif fleet > (room := _room(site, {name: _aside(site, name) for name in part})):
            cause = f"the site{where} has room for {room:g} of its {fleet} robots off the through ways"
            yield ("robots",), f"{cause}, so idle ones will stand in the way; add dead ends or `parking` regions"


def _aside(site: Site, name: str) -> float:
    """How many robots can stand in a region and be in nobody's way."""
    is_dead_end = len(set(nx.all_neighbors(site.graph, name))) == 1
    return site.capacities.width(name) - (0 if is_dead_end or site.regions[name].parking else 1)


def _room(site: Site, places: dict[str, float]) -> float:
    """At most so many robots fit into these regions together. Each counts against the tightest of its limits."""
    limits, shares = site.capacities.limits, defaultdict[Resource, float](float)
    for name, room in places.items():
        if not (held := site.capacities.of_region(name)):
            return room
        shares[min(reversed(held), key=limits.__getitem__)] += room  # in a tie, a zone
    return sum(min(share, limits[resource]) for resource, share in shares.items())


def _parking(scenario: Scenario) -> Iterator[Doubt]:
    kinds = [name for name, kind in scenario.robot_types.items() if kind.park_after is not None]
    site, starts = scenario.site, starts_by_type(scenario) if kinds else {}
    places = {name: site.capacities.width(name) for name, region in site.regions.items() if region.parking}
    for kind in kinds:
        keys = ("robot_types", kind, "park_after")
        if not places:
            yield keys, "no region has `parking: true`, so its robots will stay where they are"
        elif kind in starts and reached(site, starts[kind], kind).isdisjoint(places):
            yield keys, "its robots can drive to no parking region, so they will stay where they are"
    fleet = sum(robot.type in kinds for robot in scenario.robots.values())
    if places and fleet > (room := _room(site, places)):
        cause = f"{counted(fleet, 'robot')} are to park, but the parking regions hold {room:g}"
        yield ("robot_types", kinds[0], "park_after"), f"{cause}, so the others will stay where they are"


def _teams(scenario: Scenario, asked: Sequence[tuple[Keys, Act]]) -> Iterator[Doubt]:
    site, width = scenario.site, scenario.site.capacities.width
    trips = {act.behavior for _, act in asked if not act.stationary}
    for name, behavior in scenario.behaviors.items():
        if (size := sum(behavior.needs.values())) == 1:
            continue
        keys = ("behaviors", name, "needs")
        if all(width(region) < size for region in site.regions):
            yield keys, f"no region holds its team of {size}, so it can never run; raise a `capacity`"
        elif name in trips and all(width(lane.origin, lane.destination) < size for lane in site.lanes):
            yield keys, f"no lane, with its ends and zones, holds its team of {size}, so it can go nowhere"
        else:
            yield from _narrow_places(site, name, size, asked)


def _narrow_places(site: Site, behavior: str, size: int, asked: Sequence[tuple[Keys, Act]]) -> Iterator[Doubt]:
    """Once for each region. The scenario's `tasks` are left out: they are planned, which says more."""
    first: dict[str, Keys] = {}
    for keys, act in asked:
        if act.behavior == behavior and keys[0] != "tasks":
            for end in filter(None, (act.origin, act.destination)):
                first.setdefault(end, keys)
    for region, keys in first.items():
        if (width := site.capacities.width(region)) < size:
            yield keys, f"{quote(behavior)} needs a team of {size}, but {quote(region)} holds {width:g}"
