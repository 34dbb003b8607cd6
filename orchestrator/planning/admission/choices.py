"""The branches that a task may still take, the likeliest to be quick first."""

from __future__ import annotations

import math
from collections.abc import Iterator, Set
from functools import cached_property
from itertools import islice

from orchestrator.logic.poset import RELEASE, Choice, Picks, RPoset
from orchestrator.logic.task import Task
from orchestrator.model.atoms import Act, At, Atom
from orchestrator.model.fleet import Object, Robot
from orchestrator.model.site import travel_time
from orchestrator.planning.world import World
from orchestrator.routing.ways import Ways
from orchestrator.state.eligibility import is_listed, outsiders
from orchestrator.state.release import unready
from orchestrator.state.state import State

LONG = 1e6
"""Seconds that stand for "not as things are": longer than any real branch, shorter than an impossible one."""

RESOLUTIONS = 256


def open_branches(task: Task, choice: Choice) -> list[int]:
    """A choice is closed once a subtask of one of its branches has started."""
    for index, branch in enumerate(choice.branches):
        if any(not task.started.isdisjoint(part.subtasks) for part in branch.parts()):
            return [index]
    return [index for index in range(len(choice.branches)) if (choice.id, index) not in task.forfeited]


def has_open_choice(task: Task) -> bool:
    if task.poset is None or task.binding is None:
        return False
    choices = (choice for part in task.poset.parts(task.binding.picks) for choice in part.choices)
    return any(len(open_branches(task, choice)) > 1 for choice in choices)


class Chooser:
    """Ranks the branches of one task's choices by their estimated time."""

    def __init__(self, world: World, state: State, task: Task, trouble: Set[Atom] = frozenset()) -> None:
        """`trouble` has the atoms that plans have got stuck on. It may grow while `picks` is being read."""
        assert task.poset is not None
        self.trouble = trouble
        self.world, self.state, self.task, self.poset = world, state, task, task.poset
        self._ranked: dict[int, list[tuple[float, int]]] = {}
        self._runs: dict[Act, float] = {}

    def picks(self) -> Iterator[Picks]:
        """The best guess, revised for as long as it meets new trouble; then its neighbours; then the rest."""
        seen: list[Picks] = []
        for picks in self._candidates() if self.poset.choices else [{}]:
            if picks not in seen and self._permitted(picks):
                seen.append(picks)
                yield picks

    def _candidates(self) -> Iterator[Picks]:
        known = -1
        while known < len(self.trouble):
            known = len(self.trouble)
            self._ranked.clear()
            yield self._completed({})
        yield from self.neighbours(self._completed({}))
        yield from islice(self.poset.resolutions(), RESOLUTIONS)

    def neighbours(self, picks: Picks) -> Iterator[Picks]:
        """Those that take another branch of one choice, the least loss first."""
        others = [
            (seconds - self._rank(choice)[0][0] if seconds < math.inf else seconds, choice.id, index)
            for part in self.poset.parts(picks)
            for choice in part.choices
            for seconds, index in self._rank(choice)
            if index != picks[choice.id]
        ]
        return filter(self._permitted, (self._completed({**picks, id_: index}) for _, id_, index in sorted(others)))

    def _permitted(self, picks: Picks) -> bool:
        choices = (choice for part in self.poset.parts(picks) for choice in part.choices)
        return all(any(index == picks[choice.id] for _, index in self._rank(choice)) for choice in choices)

    def _completed(self, given: Picks) -> Picks:
        picks, pending = {}, list(self.poset.choices)
        while pending:
            choice = pending.pop()
            picks[choice.id] = given.get(choice.id, next((index for _, index in self._rank(choice)), 0))
            pending += choice.branches[picks[choice.id]].choices
        return picks

    def _rank(self, choice: Choice) -> list[tuple[float, int]]:
        if choice.id not in self._ranked:
            indices = open_branches(self.task, choice)
            self._ranked[choice.id] = sorted((self._seconds(choice.branches[index]), index) for index in indices)
        return self._ranked[choice.id]

    def _seconds(self, branch: RPoset) -> float:
        seconds = sum(max(map(self._run_seconds, acts), default=0.0) for acts in branch.subtasks.values())
        seconds += sum(self._presence(hold.atom) for hold in branch.holds)
        seconds += sum(next((s for s, _ in self._rank(choice)), math.inf) for choice in branch.choices)
        asked = [*(act for acts in branch.subtasks.values() for act in acts), *(hold.atom for hold in branch.holds)]
        seconds += LONG * sum(atom in self.trouble for atom in asked)
        held_up = RELEASE not in self.task.started and unready(self.state, self.task, branch)
        return seconds + (LONG if held_up else 0.0)

    def _run_seconds(self, act: Act) -> float:
        if act not in self._runs:
            self._runs[act] = self._run(act)
        return self._runs[act]

    def _run(self, act: Act) -> float:
        scenario = self.world.scenario
        behavior, item = scenario.behaviors[act.behavior], self.state.objects.get(act.object or "")
        ruled_out = any((act,) in rule.clauses for rule in self.world.rules_in(self.state).values())
        if ruled_out or (act.object and (item is None or item.type not in behavior.object_types)):
            return math.inf
        origin = act.origin or (item.at if item else act.destination)
        drive = self._ways.of((), sum(behavior.needs.values())).metres(origin, act.destination or origin)
        seconds = behavior.seconds + (behavior.unload or 0.0) + min(LONG, drive)
        gathered = 0.0
        for action, count in behavior.needs.items():
            robots = (
                robot for robot in self.state.robots.values() if action in scenario.robot_types[robot.type].actions
            )
            arrivals = sorted(self._arrival(robot, origin) for robot in robots if is_listed(self.task, robot))
            gathered = max(gathered, arrivals[count - 1] if count <= len(arrivals) else math.inf)
        return seconds + gathered + (self._brought(item, origin) if item else 0.0)

    def _brought(self, item: Object, region: str) -> float:
        """How long it may take for some task to bring an object there."""
        if item.at == region:
            return 0.0
        return 2 * self._metres(item.at, region) if (item.name, region) in self._deliveries else LONG

    @cached_property
    def _deliveries(self) -> set[tuple[str | None, str]]:
        parts = (part for task in (self.task, *self.state.tasks.values()) if task.poset for part in task.poset.parts())
        acts = [act for part in parts for label in part.subtasks.values() for act in label]
        acts += [run.act for run in self.state.runs.values()]
        return {(act.object, act.destination) for act in acts if not act.stationary}

    def _presence(self, atom: At) -> float:
        others = outsiders(self.state, self.task, atom)
        called = (one for one in self.state.called(atom.who) if one.name not in others)
        return min((self._arrival(one, atom.region) for one in called), default=math.inf)

    def _arrival(self, one: Robot | Object, region: str) -> float:
        if isinstance(one, Object):
            return self._brought(one, region)
        kind = self.world.scenario.robot_types[one.type]
        metres = min(LONG, self._ways.of([kind]).metres(one.at, region))
        return travel_time(metres, kind.speed) + (0.0 if one.able else LONG)

    @cached_property
    def _ways(self) -> Ways:
        return self.world.ways(self.state)

    def _metres(self, origin: str, destination: str) -> float:
        return min(LONG, self._ways.plain.metres(origin, destination))
