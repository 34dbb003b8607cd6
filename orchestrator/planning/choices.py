"""The branches that a task may still take, the likeliest to be quick first."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cache
from itertools import chain, islice

from orchestrator.logic.poset import RELEASE, Choice, Picks, RPoset
from orchestrator.logic.task import Task
from orchestrator.model.atoms import Act, At
from orchestrator.model.fleet import Object, Robot

from .release import unready
from .state import State
from .world import World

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
    def __init__(self, world: World, state: State, task: Task) -> None:
        assert task.poset is not None
        self.world, self.state, self.task, self.poset = world, state, task, task.poset
        self._ranked: dict[int, list[tuple[float, int]]] = {}
        self._run_seconds = cache(self._run)

    def picks(self) -> Iterator[Picks]:
        """The best guess, then those that differ from it in one choice, then the rest."""
        if not self.poset.choices:
            yield {}
            return
        best = self._completed({})
        seen: list[Picks] = []
        rest = filter(self._permitted, islice(self.poset.resolutions(), RESOLUTIONS))
        for picks in chain([best], self.neighbours(best), rest):
            if picks not in seen and self._permitted(picks):
                seen.append(picks)
                yield picks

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
        held_up = RELEASE not in self.task.started and unready(self.state, branch)
        return seconds + (LONG if held_up else 0.0)

    def _run(self, act: Act) -> float:
        scenario = self.world.scenario
        behavior, item = scenario.behaviors[act.behavior], self.state.objects.get(act.object or "")
        ruled_out = any((act,) in clauses for clauses in self.world.rules.values())
        if ruled_out or (act.object and (item is None or item.type not in behavior.object_types)):
            return math.inf
        origin = act.origin or (item.at if item else act.destination)
        seconds = behavior.seconds + self._metres(origin, act.destination or origin)
        gathered = 0.0
        for action, count in behavior.needs.items():
            robots = (
                robot for robot in self.state.robots.values() if action in scenario.robot_types[robot.type].actions
            )
            arrivals = sorted(self._arrival(robot, origin) for robot in robots)
            gathered = max(gathered, arrivals[count - 1] if count <= len(arrivals) else math.inf)
        return seconds + gathered + (self._metres(item.at, origin) * 2 if item else 0.0)

    def _presence(self, atom: At) -> float:
        return min((self._arrival(one, atom.region) for one in self.state.called(atom.who)), default=math.inf)

    def _arrival(self, one: Robot | Object, region: str) -> float:
        if isinstance(one, Object):
            return 0.0 if one.at == region else LONG
        speed = self.world.scenario.robot_types[one.type].speed
        return self._metres(one.at, region) / speed + (0.0 if one.able else LONG)

    def _metres(self, origin: str, destination: str) -> float:
        return min(LONG, self.world.atlas(self.state.closed).metres(origin, destination))
