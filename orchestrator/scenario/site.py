"""The regions, lanes and zones of a scenario, with default capacities filled in and every reference checked."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping

from orchestrator.logic.spelling import quote
from orchestrator.model.site import Lane, Region, Site, Zone

from .errors import InputError, Keys
from .forms import CapacityForm, LaneForm, RegionForm, ScenarioForm, ZoneForm
from .references import require


def define_site(form: ScenarioForm) -> Site:
    default = form.capacity or CapacityForm.read({})
    regions = {name: _region(name, region, default.regions) for name, region in form.regions.items()}
    lanes = tuple(_lane(lane, default.lanes, regions, form, ("lanes", index)) for index, lane in enumerate(form.lanes))
    joined = {frozenset((lane.origin, lane.destination)) for lane in lanes} if form.zones else set()
    return Site(regions, lanes, {name: _zone(name, zone, regions, joined) for name, zone in form.zones.items()})


def _region(name: str, form: RegionForm, capacity: int | None) -> Region:
    if name == "_":
        raise InputError("in a formula _ means wherever the object is; rename the region", ("regions", name))
    if (form.x is None) != (form.y is None):
        raise InputError("give both x and y, or neither", ("regions", name))
    return Region(name, form.x, form.y, form.map, form.parking, form.capacity or capacity)


def _lane(form: LaneForm, capacity: int | None, regions: Mapping[str, Region], whole: ScenarioForm, keys: Keys) -> Lane:
    origin = regions[require("region", form.origin, regions, (*keys, "from"))]
    destination = regions[require("region", form.destination, regions, (*keys, "to"))]
    if origin is destination:
        raise InputError(f"it leads from {quote(origin.name)} to itself; a lane joins two regions", keys)
    length = math.dist(_point(origin, keys), _point(destination, keys)) if form.length is None else form.length
    only = frozenset() if form.only is None else _only(form.only, whole, (*keys, "only"))
    return Lane(origin.name, destination.name, length, form.one_way, form.capacity or capacity, only, form.speed_limit)


def _only(names: Collection[str], whole: ScenarioForm, keys: Keys) -> frozenset[str]:
    if not names:
        raise InputError("no robot could take this lane; name a robot type, or leave the key out", keys)
    for name in names:
        if name in whole.robots:
            raise InputError(f"{quote(name)} is a robot; name its type, {quote(whole.robots[name].type)}", keys)
    return frozenset(require("robot type", name, whole.robot_types, keys) for name in names)


def _point(region: Region, keys: Keys) -> tuple[float, float]:
    if region.x is None or region.y is None:
        raise InputError(f"{quote(region.name)} has no x and y; give it those, or give the lane a length", keys)
    return region.x, region.y


def _zone(name: str, form: ZoneForm, regions: Collection[str], joined: Collection[frozenset[str]]) -> Zone:
    keys = ("zones", name)
    if not form.regions and not form.lanes:
        raise InputError("it is empty; give it regions, or lanes as in lanes: [[a, b], [c, d]]", keys)
    for region in form.regions:
        require("region", region, regions, (*keys, "regions"))
    for index, ends in enumerate(form.lanes):
        for region in ends:
            require("region", region, regions, (*keys, "lanes", index))
        if frozenset(ends) not in joined:
            cause = f"no lane joins {quote(ends[0])} and {quote(ends[1])}; name each lane by its own two ends"
            raise InputError(cause, (*keys, "lanes", index))
    return Zone(name, tuple(form.regions), tuple(form.lanes), form.capacity)
