"""Checks of a new rule or schedule against the fleet as it is, so that a slip is refused before it is stored."""

from __future__ import annotations

from dataclasses import replace

from orchestrator.execution.engine import Engine
from orchestrator.logic.parser import FormulaError, parse, parse_rule
from orchestrator.logic.vocabulary import Vocabulary
from orchestrator.model.events import RuleAdded, Submitted
from orchestrator.model.fleet import Robot
from orchestrator.model.scenario import Recurrence, Scenario
from orchestrator.planning.planner import Planner
from orchestrator.registry import Registry
from orchestrator.scenario import InputError
from orchestrator.scenario.agenda import scripted_vocabulary
from orchestrator.scenario.references import require
from orchestrator.state.state import State


def screen_rule(event: RuleAdded, scenario: Scenario, state: State) -> None:
    try:
        parse_rule(event.formula, Vocabulary.of(scenario).including(*state.types()))
    except FormulaError as error:
        raise InputError.in_formula(error, ("formula",), f"rule {event.rule}: ") from None


def screen_schedule(schedule: Recurrence, scenario: Scenario, state: State, registry: Registry) -> None:
    """Whether an occurrence can be done depends on where things then are, so only names and staffing are checked."""
    vocabulary = scripted_vocabulary(scenario).including(*state.types())
    try:
        parse(schedule.formula, vocabulary)
    except FormulaError as error:
        raise InputError.in_formula(error, ("formula",)) from None
    for name in schedule.robots:
        require("robot or robot type", name, {*vocabulary.robots, *vocabulary.robot_types}, ("robots",))
    if not (schedule.robots or schedule.same_robot):
        return
    robots = {name: Robot(name, robot.type, robot.at) for name, robot in state.robots.items()}
    idle = replace(scenario, robots=robots, objects=state.objects, rules={})
    for_any = Submitted(schedule.name, schedule.formula)
    cause = _rejection(replace(for_any, robots=schedule.robots, same_robot=schedule.same_robot), idle, registry)
    if cause and not _rejection(for_any, idle, registry):
        raise InputError(cause, ("robots" if schedule.robots else "same_robot",))


def _rejection(task: Submitted, scenario: Scenario, registry: Registry) -> str | None:
    """By one quick round, with the bundled plugins: the daemon's own belong to the planner's thread."""
    engine, planner = Engine(scenario), Planner(scenario, registry.translator(), registry.assigner())
    engine.offer(0.0, task)
    if request := engine.plan_request(0.0):
        engine.adopt(0.0, planner.decide(request))
    return engine.drain().refused.get(task.task)
