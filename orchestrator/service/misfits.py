"""What an edited scenario would orphan: live work, rules and schedules that name or need something that is gone."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping
from itertools import pairwise

from orchestrator.logic.formula import Formula, Literal, walk
from orchestrator.logic.parser import parse, parse_rule
from orchestrator.logic.spelling import FormulaError
from orchestrator.logic.vocabulary import Vocabulary
from orchestrator.model.atoms import At
from orchestrator.model.capacity import Capacities, Resource
from orchestrator.model.fleet import Robot, Run
from orchestrator.model.scenario import Scenario
from orchestrator.scenario import InputError, parse_schedule
from orchestrator.scenario.references import OpenVocabulary
from orchestrator.state.rules import RuleChanges
from orchestrator.state.state import State

from .live_schedules import Edit, standing_edits
from .scenario_record import Record

_Holders = defaultdict[Resource, dict[str, str | None]]  # each robot with the end of the lane that it drives to


class Misfits:
    """Finds them, each as a line for the operator. `gone` has the robots that the edit removes."""

    def __init__(self, scenario: Scenario, state: State, before: Record, gone: Collection[str]) -> None:
        self._scenario, self._state, self._unloading = scenario, state, before["unload"]
        self._staying = {name: robot for name, robot in state.robots.items() if name not in gone}
        # A robot that has left by an event may come back, so only what the edit itself removes counts.
        self._removed = {*gone, *before["types"]} - {*scenario.robot_types, *scenario.object_types}

    def in_work(self) -> Iterator[str]:
        scenario, state = self._scenario, self._state
        robots, objects = state.types()
        vocabulary = Vocabulary.of(scenario).including({name: robots[name] for name in self._staying}, objects)
        for task in state.tasks.values():
            if fault := self._formula(task.formula, parse, vocabulary) or self._listed(task.robots):
                yield f"task {task.name}: {fault}"
        for run in state.runs.values():
            if fault := self._run(run):
                yield f"{_served_by(state, run)}: {run.act} is under way, and {fault}"
        for robot in self._staying.values():
            if fault := self._robot(robot):
                yield f"robot {robot.name}: {fault}"
        for item in state.objects.values():
            if item.type not in scenario.object_types:
                yield f"object {item.name}: its type {item.type} is gone"
            elif item.at not in scenario.site.regions:
                yield f"object {item.name}: it is in region {item.at}, which is gone"

    def in_traffic(self) -> Iterator[str]:
        """For new capacities. Robots may stand in an overfull place, but none may be on its way into one."""
        capacities, holders = self._scenario.site.capacities, _Holders(dict)
        for robot in self._staying.values():
            for resource, end in capacities.along(robot.extent).items():
                holders[resource][robot.name] = end
        for robot in self._staying.values():
            if fault := _crowding(robot, capacities, holders):
                yield f"robot {robot.name}: {fault}"

    def in_rules(self, rules: RuleChanges) -> Iterator[str]:
        """One that names what is gone would forbid nothing, and after a renaming nobody would notice."""
        for name, rule in rules.items():
            if rule and (fault := self._formula(rule.formula, parse_rule, OpenVocabulary.of(self._scenario))):
                yield f"rule {name}: {fault}"

    def in_schedules(self, edits: Mapping[str, Edit]) -> Iterator[str]:
        for name, edit in standing_edits(self._scenario, edits).items():
            if edit["body"] is not None and (fault := self._schedule(name, edit["body"])):
                yield f"schedule {name}: {fault}"

    def _schedule(self, name: str, body: object) -> str | None:
        try:
            one = parse_schedule(name, body, self._scenario)
        except InputError as error:
            return str(error)
        return self._formula(one.formula, parse, OpenVocabulary.of(self._scenario)) or self._listed(one.robots)

    def _formula(self, text: str, read: Callable[[str, Vocabulary], Formula], vocabulary: Vocabulary) -> str | None:
        try:
            atoms = [node.atom for node in walk(read(text, vocabulary)) if isinstance(node, Literal)]
        except FormulaError as error:
            return str(error)
        names = (atom.who for atom in atoms if isinstance(atom, At))
        return next((f"it names {name}, which is gone" for name in names if name in self._removed), None)

    def _listed(self, robots: Collection[str]) -> str | None:
        return next((f'its "robots" lists {name}, which is gone' for name in robots if name in self._removed), None)

    def _run(self, run: Run) -> str | None:
        scenario, team = self._scenario, run.team or run.carriers
        behavior = scenario.behaviors.get(run.act.behavior)
        if behavior is None or not {run.at, run.act.destination} <= scenario.site.regions.keys():
            return "its behaviour or one of its regions is gone"
        if team and sorted(team.values()) != sorted(a for a, n in behavior.needs.items() for _ in range(n)):
            return "its behaviour now needs another team"
        if team and (behavior.unload is not None) != (behavior.name in self._unloading):
            return f'its behaviour has {"lost" if behavior.unload is None else "gained"} "unload" since it began'
        for name, action in team.items():
            if name not in self._staying:
                return f"its robot {name} is gone"
            if (kind := scenario.robot_types.get(self._staying[name].type)) and action not in kind.actions:
                return f"its robot {name} can no longer {action}"
        return None

    def _robot(self, robot: Robot) -> str | None:
        site = self._scenario.site
        if robot.type not in self._scenario.robot_types:
            return f"its type {robot.type} is gone"
        if robot.at not in site.regions:
            return f"it is in region {robot.at}, which is gone"
        for origin, end in pairwise(robot.extent):
            doing = f"it {'has failed on its way' if robot.stranded else 'is driving'} from {origin} to {end}"
            if not (lanes := site.parallel.get((origin, end))):
                return f"{doing}, and that lane is gone"
            if not robot.stranded and not any(lane.admits(robot.type) for lane in lanes):
                return f"{doing}, and its type {robot.type} may no longer take that lane"
        return None


def _crowding(robot: Robot, capacities: Capacities, holders: _Holders) -> str | None:
    if robot.stranded:
        known = robot.stranded_on or not capacities
        return None if known else f"it has failed on a lane from {robot.at}, and the database does not say which"
    for resource, end in capacities.along(robot.extent).items():
        if resource in capacities.of_region(robot.at):
            continue
        others = {name: heading for name, heading in holders[resource].items() if name != robot.name}
        if len(others) >= (limit := capacities.limits[resource]):
            return f"it is driving into {resource}, which now holds {limit} and is taken by {', '.join(others)}"
        if oncoming := [name for name, heading in others.items() if heading != end]:
            return f"it would meet {', '.join(oncoming)} on {resource}, which is now driven in one direction at a time"
    return None


def _served_by(state: State, run: Run) -> str:
    names = [t.name for t in state.tasks.values() if t.binding and run.subtask in t.binding.subtasks.values()]
    return f"task {', '.join(names)}" if names else f"run {run.id}"
