"""Checks of a new rule or schedule against the fleet as it is, so that a slip is refused before it is stored."""

from __future__ import annotations

from dataclasses import replace

from orchestrator.execution.engine import Engine
from orchestrator.logic.formula import Formula, Literal, walk
from orchestrator.logic.parser import FormulaError, parse, parse_rule
from orchestrator.logic.poset import Untranslatable
from orchestrator.logic.vocabulary import Vocabulary
from orchestrator.logic.warnings import asked_runs, warnings
from orchestrator.model.atoms import At
from orchestrator.model.events import RobotJoined, RuleAdded, Submitted
from orchestrator.model.fleet import Object, Robot
from orchestrator.model.scenario import Recurrence, Scenario
from orchestrator.planning.planner import Planner
from orchestrator.registry import DEFAULT_TRANSLATOR, Registry
from orchestrator.scenario import InputError
from orchestrator.scenario.agenda import new_objects, scripted_vocabulary
from orchestrator.scenario.references import require
from orchestrator.scenario.time_doubts import deadline_doubts
from orchestrator.state.state import State

from .wiring import Wiring


def screen_rule(event: RuleAdded, scenario: Scenario, state: State) -> None:
    try:
        parse_rule(event.formula, Vocabulary.of(scenario).including(*state.types()))
    except FormulaError as error:
        raise InputError.in_formula(error, ("formula",), f"rule {event.rule}: ") from None


def screen_schedule(schedule: Recurrence, state: State, parts: Wiring) -> list[str]:
    """Refuses one whose occurrences would be rejected wherever the objects are. Otherwise returns its warnings."""
    vocabulary = scripted_vocabulary(parts.scenario).including(*state.types())
    try:
        formula = parse(schedule.formula, vocabulary)
    except FormulaError as error:
        raise InputError.in_formula(error, ("formula",)) from None
    for name in schedule.robots:
        require("robot or robot type", name, {*vocabulary.robots, *vocabulary.robot_types}, ("robots",))
    found = [*warnings(formula, vocabulary), *deadline_doubts(schedule.not_before, schedule.deadline)]
    idle, for_any = _idle(parts.scenario, state), Submitted(schedule.name, schedule.formula)
    task = replace(for_any, robots=schedule.robots, same_robot=schedule.same_robot)
    if not (cause := _rejection(task, idle, parts.registry)):
        return found
    if task != for_any and not _rejection(for_any, idle, parts.registry):
        raise InputError(cause, ("robots" if schedule.robots else "same_robot",))
    # Another translator may take a formula that the bundled one does not.
    if parts.settings.translator == DEFAULT_TRANSLATOR and not _may_depend_on_objects(formula, vocabulary, parts):
        raise InputError(f"every occurrence would be rejected: {cause}", ("formula",))
    return [*found, f"as things stand, an occurrence would be rejected: {cause}"]


def _idle(scenario: Scenario, state: State) -> Scenario:
    """The site with nothing to do and no fault, and with the robots and objects that the script may yet bring."""
    joining = (entry.event for entry in scenario.events if isinstance(entry.event, RobotJoined))
    robots = {event.robot: Robot(event.robot, event.type, event.at) for event in joining}
    robots |= {name: Robot(name, robot.type, robot.at) for name, robot in state.robots.items()}
    objects = {item.object: Object(item.object, item.type, item.at) for _, item in new_objects(scenario)}
    rules = {name: formula for name, formula in scenario.rules.items() if name not in state.rules}
    return replace(scenario, robots=robots, objects=objects | state.objects, rules=rules)


def _may_depend_on_objects(formula: Formula, vocabulary: Vocabulary, parts: Wiring) -> bool:
    """Whether moving an object could make it possible."""
    try:
        parts.registry.translator().translate(formula)
    except Untranslatable:
        return False
    atoms = [node.atom for node in walk(formula) if isinstance(node, Literal)]
    runs = [(act.behavior, vocabulary.objects[act.object]) for act in asked_runs(formula) if act.object]
    present = any(isinstance(one, At) and one.who in (*vocabulary.objects, *vocabulary.object_types) for one in atoms)
    return present or any(kind in vocabulary.behaviors[behavior].object_types for behavior, kind in runs)


def _rejection(task: Submitted, scenario: Scenario, registry: Registry) -> str | None:
    """By one quick round, with the bundled plugins: the daemon's own belong to the planner's thread."""
    engine, planner = Engine(scenario), Planner(scenario, registry.translator(), registry.assigner())
    engine.offer(0.0, task)
    if request := engine.plan_request(0.0):
        engine.adopt(0.0, planner.decide(request))
    return engine.drain().refused.get(task.task)
