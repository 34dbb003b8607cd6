"""What rules a run or a presence out: nobody is able, no lane leads there, or no object will come."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping
from copy import copy
from functools import cached_property, partial
from itertools import islice, pairwise

from orchestrator.logic import labels
from orchestrator.logic.labels import Label
from orchestrator.logic.poset import RPoset
from orchestrator.logic.task import Task
from orchestrator.logic.wording import counted
from orchestrator.model.atoms import Act, At, Atom, spell
from orchestrator.model.fleet import Robot, RobotType, Run
from orchestrator.planning.matching import first_matching
from orchestrator.planning.world import World
from orchestrator.routing.reachability import Reachability
from orchestrator.state.eligibility import listed
from orchestrator.state.phases import has_action_left
from orchestrator.state.state import State, names_of

from .choices import open_branches
from .lead_proofs import why_no_lead
from .no_way import NoWay, lanes_lacking
from .reasons import some, stuck_load, taken_away, unfit
from .team_proofs import TeamProofs

FIRST_TRIED = 4


class Obstacles:
    """What rules a run or a presence out, whatever else is done. `forbidden` has the bans that cannot lift, and why."""

    def __init__(self, world: World, state: State, forbidden: Mapping[Atom, str]) -> None:
        self.world, self.state, self.forbidden = world, state, forbidden
        self._only: tuple[str, ...] = ()  # the robots and robot types that count, if not all do
        self._capable_of: dict[str, list[Robot]] = {}  # by action
        self.ways = world.ways(state)
        self._teams = TeamProofs(world, state, self.ways)
        self._held: dict[str, bool] = {}  # by run
        self._narrower: dict[tuple[str, ...], Obstacles] = {}
        self._labels: dict[Label, str | None] = {}
        self._matched: dict[tuple[str, ...], bool] = {}  # by the behaviours that start together
        self._brought: dict[str, set[str]] = {}  # object: regions, of the carries read so far
        self._unread = _carries(state)
        self._bounds: dict[str, frozenset[str]] = {}  # by robot
        self._reaches: dict[tuple[str, frozenset[str]], Reachability] = {}  # by type and bounds
        self._groups: dict[str, list[list[Robot]]] = {}  # by action
        self._out_of_bounds: dict[str, set[str]] = {}
        for atom in forbidden:
            if isinstance(atom, At):
                self._out_of_bounds.setdefault(atom.who, set()).add(atom.region)

    def of_task(self, task: Task) -> str | None:
        assert task.poset is not None
        return self._among(task.robots)._of_part(task, task.poset) or why_no_lead(self.world.scenario, self.state, task)

    def of_subtasks(self, task: Task, part: RPoset) -> Iterator[tuple[int, str]]:
        """The subtasks of one part of a task's R-poset that are ruled out, and why."""
        yield from self._among(task.robots)._of_subtasks(task, part)

    def _among(self, robots: tuple[str, ...]) -> Obstacles:
        if robots != self._only and robots not in self._narrower:
            self._narrower[robots] = other = copy(self)  # it shares all that holds whichever robots count
            other._only, other._narrower, other._labels, other._matched = robots, {}, {}, {}
            other._capable_of, other._groups = {}, {}
        return self._narrower.get(robots, self)

    def _has(self, count: int | str) -> str:
        return f"its robots ({some(map(spell, self._only))}) have {count}" if self._only else f"the fleet has {count}"

    def _of_subtasks(self, task: Task, part: RPoset) -> Iterator[tuple[int, str]]:
        for number, label in part.subtasks.items():
            if number not in task.started and (reason := self._of_label(label)):
                yield number, reason
            elif number in task.started - task.finished and task.binding:
                runs = self._runs.get(task.binding.subtasks[number], ())
                yield from ((number, reason) for run in runs if (reason := self._of_served(run, label)))
        for hold in part.holds:
            if hold.opens not in task.started and (reason := self._of_presence(hold.atom)):
                yield hold.opens, reason
        for number in dict.fromkeys(hold.opens for hold in part.holds if hold.opens not in task.started):
            posts = [hold.atom for hold in part.holds if hold.opens == number]
            if reason := self._teams.no_room(part.subtasks.get(number, ()), posts):
                yield number, reason

    def _of_part(self, task: Task, part: RPoset) -> str | None:
        for _, reason in self.of_subtasks(task, part):
            return reason
        for choice in part.choices:
            reasons = [self._of_part(task, choice.branches[index]) for index in open_branches(task, choice)]
            if reasons and all(reasons):
                return reasons[0]
        return None

    def _of_label(self, label: Label) -> str | None:
        if label not in self._labels:
            reasons = (self._of_object(act) or self._of_ban(act) or self._of_team(act) for act in label)
            self._labels[label] = (
                next(filter(None, reasons), None) or self._of_fleet(label) or self._teams.no_room(label)
            )
        return self._labels[label]

    def _of_ban(self, act: Act) -> str | None:
        return next((self.forbidden[pattern] for pattern in act.patterns() if pattern in self.forbidden), None)

    def _of_object(self, act: Act) -> str | None:
        if not act.object:
            return None
        item, takes = self.state.objects.get(act.object), self.world.scenario.behaviors[act.behavior].object_types
        if item is None:
            return f"{act} needs {spell(act.object)}, and there is no such object"
        if item.type not in takes:
            return (
                f"{spell(act.behavior)} takes {' or '.join(sorted(takes))}; {spell(item.name)} is of type {item.type}"
            )
        if act.origin and act.origin != item.at and not self._is_brought(item.name, act.origin):
            name = spell(item.name)
            advice = f"; only a run with two regions moves it, as in behavior({name}, _, destination)"
            reason = f"{name} is at {spell(item.at)}, and no task takes it to where it must be for {act}"
            return reason + (advice if act.stationary and item.name not in self._brought else "")
        return None

    def _of_team(self, act: Act, run: Run | None = None) -> str | None:
        stops = [place for place in (run.at if run and not act.object else act.origin, act.destination) if place]
        needs, fit = self.world.scenario.behaviors[act.behavior].needs, []
        for action, count in needs.items():
            capable = self._capable(action)
            fit.append(self._enough(action, sum(needs.values()), stops, run))
            if len(fit[-1]) < count:
                cause = some(self._causes(capable, stops, run))
                cause = cause if len(capable) >= count else self._has(len(capable) or "none")
                return f'{spell(act.behavior)} needs {counted(count, "robot")} that can "{action}"; {cause}'
        if _can_fill(fit, list(needs.values())):
            return self._teams.no_way(act, stops[0], partial(self._can_staff, needs, stops, run)) if stops else None
        capable = list({robot.name: robot for action in needs for robot in self._capable(action)}.values())
        causes = self._causes(capable, stops, run)  # if there are none, `_of_fleet` says why
        team = counted(sum(needs.values()), "robot")
        return f"{spell(act.behavior)} needs {team} at once; {some(causes)}" if causes else None

    def _enough(self, action: str, size: int, stops: list[str], run: Run | None) -> list[Robot]:
        """So many that fit, or all. Mostly the first few do, which spares a look at the whole fleet."""
        few = ([robot] for robot in self._capable(action)[: size + FIRST_TRIED] if self._can_be_had(robot))
        if len(fit := list(islice(self._fit(few, stops, run), size))) == size:
            return fit
        return list(islice(self._fit(self._grouped(action), stops, run), size))

    def _can_staff(self, needs: Mapping[str, int], stops: list[str], run: Run | None, types: Collection[str]) -> bool:
        fit = ((one for one in self._fit(self._grouped(action), stops, run) if one.type in types) for action in needs)
        return _can_fill([list(islice(robots, sum(needs.values()))) for robots in fit], list(needs.values()))

    def _of_fleet(self, label: Label) -> str | None:
        """Each action has robots enough, but only by counting some twice."""
        roles = [role for act in label for role in self.world.scenario.behaviors[act.behavior].needs.items()]
        behaviors, counts = tuple(act.behavior for act in label), [count for _, count in roles]
        if behaviors not in self._matched:
            self._matched[behaviors] = _can_fill([self._capable(action)[: sum(counts)] for action, _ in roles], counts)
        if self._matched[behaviors]:
            return None
        wanted = ", ".join(f'{count} to "{action}"' for action, count in roles)
        return f"{labels.describe(label)} needs different robots at once ({wanted}); {self._has('too few')}"

    def _of_served(self, run: Run, own: Label) -> str | None:
        """A run that starts together with a task's own may have any robots."""
        judge = self if labels.common((run.act,), own) else self._among(())
        reason = stuck_load(self.state, run) if run.carriers and not run.team else judge._of_run(run)
        return f"{reason}; put that right, and retry the task" if reason and run.barred else reason

    def _of_run(self, run: Run) -> str | None:
        if not (run.team or run.act.object) and run.act.stationary and run.at != run.goal:
            where = f"can be resumed only at {spell(run.goal)}, but its load was put down at {spell(run.at)}"
            return f"{run.act} {where}; cancel the tasks that need the run"
        if not run.team:
            wherever = run.act._replace(origin=None) if run.act.object and not run.act.stationary else run.act
            return self._of_moved_object(wherever) or self._of_object(wherever) or self._of_team(wherever, run)
        robots = [self.state.robots[name] for name in run.team]
        here = _place(robots[0])
        if here == run.goal and not has_action_left(run, self.world.scenario.behaviors[run.act.behavior]):
            return None
        if paused := [spell(robot.name) for robot in robots if not robot.able]:
            return f"{paused[0]} is paused in the middle of {run.act}"
        if not self._held_up(robots[0]):
            return None
        return f"{run.act} cannot get through: {self._no_way(robots, here, run.goal).of(spell(robots[0].name))}"

    def _of_moved_object(self, act: Act) -> str | None:
        item = self.state.objects.get(act.object or "")
        if item and act.origin and act.origin != item.at and not self._is_brought(item.name, act.origin):
            return taken_away(act, item)
        return None

    def _of_presence(self, atom: At) -> str | None:
        called = list(self.state.called(atom.who))
        if not called:
            return f"{atom} needs {spell(atom.who) if atom.who else 'a robot'}, and there is none"
        robots = [one for one in called if isinstance(one, Robot)]
        if robots and atom.who not in self.state.robots and not (robots := listed(self._only, robots)):
            return f"{atom} cannot come true: {self._has('no such robot')}"
        if not robots or any(atom.region in robot.places for robot in robots):
            return None
        if any(self._fit(([robot] for robot in robots if robot.able), [atom.region], None)):
            return None
        return f"{atom} cannot come true: {some(self._causes(robots, [atom.region], None))}"

    def _fit(self, groups: Iterable[list[Robot]], stops: list[str], run: Run | None) -> Iterator[Robot]:
        reaching = (robot for group in groups if not self._impassable(group[0], stops) for robot in group)
        return (robot for robot in reaching if not (run and robot.name in run.barred))

    def _grouped(self, action: str) -> list[list[Robot]]:
        """Those that can do it and can be had, in groups that can get to the same regions."""
        if action not in self._groups:
            groups: dict[Hashable, list[Robot]] = {}
            for robot in filter(self._can_be_had, self._capable(action)):
                reach, here = self._reach(robot.type, self._bounds_of(robot)), _place(robot)
                goal = run.goal if (run := self._run_of.get(robot.name)) else here
                groups.setdefault((reach, reach.part(here), reach.part(goal)), []).append(robot)
            self._groups[action] = list(groups.values())
        return self._groups[action]

    def _can_be_had(self, robot: Robot) -> bool:
        return robot.able and not self._held_up(robot)

    def _reach(self, kind: str, bounds: frozenset[str]) -> Reachability:
        if (kind, bounds) not in self._reaches:
            distances = self.ways.of([self.world.scenario.robot_types[kind]])
            self._reaches[kind, bounds] = self.world.reachability(distances, bounds)
        return self._reaches[kind, bounds]

    def _bounds_of(self, robot: Robot) -> frozenset[str]:
        """The regions that it may never enter."""
        if not self._out_of_bounds:
            return frozenset()
        if robot.name not in self._bounds:
            regions = (region for name in names_of(robot) for region in self._out_of_bounds.get(name, ()))
            self._bounds[robot.name] = frozenset(regions)
        return self._bounds[robot.name]

    def _causes(self, robots: list[Robot], stops: list[str], run: Run | None) -> list[str]:
        """A robot that is in the way comes first, since a long list is cut short."""
        explained = set()  # robots of one type that are cut off mostly are so for one cause
        out: list[str] = []
        kept_out: dict[NoWay, list[str]] = {}
        for robot in robots:
            if cause := unfit(robot, run):
                out.append(cause)
            elif held := self._held_up(robot):
                load = None if held.team else stuck_load(self.state, held)
                out.append(load or f"{spell(robot.name)} is held up in {held.act}")
            elif robot.type not in explained and (leg := self._impassable(robot, stops)):
                explained.add(robot.type)
                kept_out.setdefault(self._no_way([robot], *leg), []).append(spell(robot.name))
        first = [way.of(some(names)) for way, names in kept_out.items() if way.obstructed]
        others = [cause for cause in out if not any(text.startswith(cause) for text in first)]
        return [*first, *others, *(way.of(some(names)) for way, names in kept_out.items() if not way.obstructed)]

    def _impassable(self, robot: Robot, stops: list[str]) -> tuple[str, str] | None:
        """A stretch that the robot would have to drive to visit these regions in turn, and cannot."""
        if not stops:
            return None
        bounds = self._bounds_of(robot)
        reach, here = self._reach(robot.type, bounds), _place(robot)
        if not reach.leads(here, stops[0]) and robot.name in self._run_of:  # an excused run may take it there
            here = self._run_of[robot.name].goal
        return next((leg for leg in pairwise([here, *stops]) if leg[1] in bounds or not reach.leads(*leg)), None)

    def _no_way(self, team: list[Robot], origin: str, destination: str) -> NoWay:
        """It says nothing of where they are, so that the reason stays the same as they go about."""
        if found := lanes_lacking(self.world, self.state, self._kinds(team), len(team), origin, destination):
            return found._replace(origin=None) if found.cause else found
        path = self.world.open_ways.of(self._kinds(team), len(team)).path(origin, destination) or ()
        facts = (At(name, region) for region in (*path, origin) for name in names_of(team[0]))
        return NoWay(next(self.forbidden[fact] for fact in facts if fact in self.forbidden), None, destination)

    def _kinds(self, team: list[Robot]) -> list[RobotType]:
        return [self.world.scenario.robot_types[robot.type] for robot in team]

    def _capable(self, action: str) -> list[Robot]:
        if action not in self._capable_of:
            kinds = {name for name, kind in self.world.scenario.robot_types.items() if action in kind.actions}
            self._capable_of[action] = listed(self._only, [r for r in self.state.robots.values() if r.type in kinds])
        return self._capable_of[action]

    @cached_property
    def _runs(self) -> dict[str, list[Run]]:
        runs: dict[str, list[Run]] = {}
        for run in self.state.runs.values():
            runs.setdefault(run.subtask, []).append(run)
        return runs

    @cached_property
    def _run_of(self) -> dict[str, Run]:
        return {robot: run for run in self.state.runs.values() for robot in run.team}

    @cached_property
    def _stuck_loads(self) -> dict[str, Run]:
        return {robot: run for robot, run in self.state.loads().items() if stuck_load(self.state, run)}

    def _held_up(self, robot: Robot) -> Run | None:
        """Its run, if that cannot get through. A run may be excused from bans, so only lanes count."""
        if (run := self._run_of.get(robot.name)) is None:
            return self._stuck_loads.get(robot.name)
        if run.id not in self._held:
            team = [self.state.robots[name] for name in run.team]
            if team[1:]:
                reach = self.world.reachability(self.ways.of(self._kinds(team), len(team)))
            else:
                reach = self._reach(robot.type, frozenset())
            self._held[run.id] = not reach.leads(_place(team[0]), run.goal)
        return run if self._held[run.id] else None

    def _is_brought(self, item: str, region: str) -> bool:
        """Some run, of any branch of any task, could yet take the object there."""
        while region not in self._brought.get(item, ()):
            if (act := next(self._unread, None)) is None:
                return False
            self._brought.setdefault(act.object or "", set()).add(act.destination)
        return True


def _place(robot: Robot) -> str:
    """Where its commands take it."""
    return (robot.heading or (robot.at,))[-1] if robot.commands else robot.at


def _can_fill(candidates: list[list[Robot]], counts: list[int]) -> bool:
    """Each role gets its count of its candidates, and no robot has two roles."""
    numbers: dict[str, int] = {}
    edges = ((i, numbers.setdefault(one.name, len(numbers))) for i, robots in enumerate(candidates) for one in robots)
    return not counts or first_matching(edges, counts) is not None


def _carries(state: State) -> Iterator[Act]:
    """The newest task's first: it mostly brings its own objects, and then the others need not be read."""
    yield from (
        run.act._replace(destination=run.goal) for run in state.runs.values() if run.carriers or not run.act.stationary
    )
    for task in reversed(list(state.tasks.values())):
        for part in task.poset.parts() if task.poset and not task.state.ended else ():
            unstarted = (act for number, label in part.subtasks.items() if number not in task.started for act in label)
            yield from (act for act in unstarted if act.object and not act.stationary)
