"""The site and the fleet of a scenario, with every reference between them checked."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping

from orchestrator.logic.spelling import quote
from orchestrator.logic.syntax import RESERVED
from orchestrator.model.fleet import Behavior, Object, Robot, RobotType
from orchestrator.model.scenario import Scenario, Template
from orchestrator.model.site import Lane, Region, Site

from .errors import InputError, Keys
from .forms import BehaviorForm, LaneForm, RegionForm, ScenarioForm
from .references import require, require_unused


def define(form: ScenarioForm) -> Scenario:
    """All but what is to happen."""
    _check_names(form)
    _check_references(form)
    regions = {name: _region(name, region) for name, region in form.regions.items()}
    return Scenario(
        Site(regions, tuple(_lane(lane, regions, ("lanes", index)) for index, lane in enumerate(form.lanes))),
        {name: RobotType(name, frozenset(kind.actions), kind.speed) for name, kind in form.robot_types.items()},
        {name: _behavior(name, behavior, form.object_types) for name, behavior in form.behaviors.items()},
        {name: Robot(name, r.type, r.at, r.adapter, r.options) for name, r in form.robots.items()},
        frozenset(form.object_types),
        {name: Object(name, item.type, item.at) for name, item in form.objects.items()},
        form.adapters,
        rules=form.rules,
        templates={name: Template(name, entry.formula, entry.trigger) for name, entry in form.templates.items()},
        patience=form.patience,
        timezone=form.timezone,
    )


def _check_names(form: ScenarioForm) -> None:
    if not form.regions:
        raise InputError("a site needs at least one region", ("regions",))
    taken: dict[str, Collection[str]] = {"a robot type": form.robot_types}
    for index, name in enumerate(form.object_types):
        require_unused(name, taken, ("object_types", index))
    taken["an object type"] = set(form.object_types)
    for name in form.robots:
        require_unused(name, taken, ("robots", name))
    taken["a robot"] = form.robots
    for name in form.objects:
        require_unused(name, taken, ("objects", name))


def _check_references(form: ScenarioForm) -> None:
    for name, robot in form.robots.items():
        require("robot type", robot.type, form.robot_types, ("robots", name, "type"))
        require("region", robot.at, form.regions, ("robots", name, "at"))
    for name, item in form.objects.items():
        require("object type", item.type, form.object_types, ("objects", name, "type"))
        require("region", item.at, form.regions, ("objects", name, "at"))
    for name, template in form.templates.items():
        if template.trigger is not None:
            require("object type", template.trigger, form.object_types, ("templates", name, "trigger"))


def _region(name: str, form: RegionForm) -> Region:
    if name == "_":
        raise InputError("in a formula _ means wherever the object is; rename the region", ("regions", name))
    if (form.x is None) != (form.y is None):
        raise InputError("give both x and y, or neither", ("regions", name))
    return Region(name, form.x, form.y, form.map, form.parking)


def _lane(form: LaneForm, regions: Mapping[str, Region], keys: Keys) -> Lane:
    origin = regions[require("region", form.origin, regions, (*keys, "from"))]
    destination = regions[require("region", form.destination, regions, (*keys, "to"))]
    if origin is destination:
        raise InputError(f"it leads from {quote(origin.name)} to itself; a lane joins two regions", keys)
    length = math.dist(_point(origin, keys), _point(destination, keys)) if form.length is None else form.length
    return Lane(origin.name, destination.name, length, form.one_way)


def _point(region: Region, keys: Keys) -> tuple[float, float]:
    if region.x is None or region.y is None:
        raise InputError(f"{quote(region.name)} has no x and y; give it those, or give the lane a length", keys)
    return region.x, region.y


def _behavior(name: str, form: BehaviorForm, object_types: Collection[str]) -> Behavior:
    keys = ("behaviors", name)
    if name in RESERVED:
        raise InputError(f"{quote(name)} is a word of the task language; rename the behaviour", keys)
    if not form.needs:
        raise InputError("a behaviour needs at least one robot, as in {clean: 1}", (*keys, "needs"))
    kinds = frozenset(require("object type", kind, object_types, (*keys, "object")) for kind in form.object)
    return Behavior(name, form.needs, kinds, form.seconds, form.shared, form.interruptible, form.unload, form.confirm)
