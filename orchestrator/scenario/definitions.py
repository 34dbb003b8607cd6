"""The site and the fleet of a scenario, with every reference between them checked."""

from __future__ import annotations

from collections.abc import Collection

from orchestrator.logic.spelling import quote
from orchestrator.logic.syntax import RESERVED
from orchestrator.model.fleet import Behavior, Object, Robot, RobotType
from orchestrator.model.scenario import Scenario, Template

from .errors import InputError
from .forms import BehaviorForm, ScenarioForm
from .references import require, require_unused
from .site import define_site


def define(form: ScenarioForm) -> Scenario:
    """All but what is to happen."""
    _check_names(form)
    _check_references(form)
    return Scenario(
        define_site(form),
        {name: RobotType(name, frozenset(t.actions), t.speed, t.park_after) for name, t in form.robot_types.items()},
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


def _behavior(name: str, form: BehaviorForm, object_types: Collection[str]) -> Behavior:
    keys = ("behaviors", name)
    if name in RESERVED:
        raise InputError(f"{quote(name)} is a word of the task language; rename the behaviour", keys)
    if not form.needs:
        raise InputError("a behaviour needs at least one robot, as in {clean: 1}", (*keys, "needs"))
    kinds = frozenset(require("object type", kind, object_types, (*keys, "object")) for kind in form.object)
    return Behavior(name, form.needs, kinds, form.seconds, form.shared, form.interruptible, form.unload, form.confirm)
