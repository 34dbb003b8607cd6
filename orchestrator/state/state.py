"""Everything that is live. It is all that the store must keep for a restart to carry on."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from itertools import chain

from orchestrator.logic.task import Task
from orchestrator.model.atoms import ANY_ROBOT, Act, At, Atom
from orchestrator.model.fleet import Object, Robot, Run

from .rules import RuleChanges
from .schedule import Schedule


def names_of(one: Robot | Object) -> tuple[str, ...]:
    """The words by which an `At` may speak of a robot or object."""
    return (one.name, one.type, ANY_ROBOT) if isinstance(one, Robot) else (one.name, one.type)


@dataclass(frozen=True)
class Counters:
    """How many of each there have ever been."""

    lines: int = 0
    commands: int = 0
    subtasks: int = 0
    tasks: int = 0


@dataclass
class State:
    """The robots, objects, tasks and runs that are live, the closed lanes, added rules, and the schedule."""

    robots: dict[str, Robot]
    objects: dict[str, Object] = field(default_factory=dict)
    tasks: dict[str, Task] = field(default_factory=dict)  # those that have not ended, oldest first
    runs: dict[str, Run] = field(default_factory=dict)  # those under way, interrupted or not
    closed: frozenset[tuple[str, str]] = frozenset()  # closed lanes, each in both directions
    schedule: Schedule = ()
    counters: Counters = field(default_factory=Counters)
    rules: RuleChanges = field(default_factory=dict)  # it is replaced and never changed, so copies can share it
    alarm: bool = False
    # (robot, region): why traffic has found no way there. None stands for every robot. Only the planner's copy has any.
    impasses: Mapping[tuple[str | None, str], str] = field(default_factory=dict)
    delays: Mapping[str, float] = field(default_factory=dict)  # likewise: the seconds that traffic holds up a robot
    posted: frozenset[str] = frozenset()  # robots that an amendment marks as paused, only so as to leave them alone

    def named(self, who: str) -> Robot | Object:
        return self.robots.get(who) or self.objects[who]

    def run_with(self, who: str) -> Run | None:
        """The run whose team has this robot or object now."""
        return next((r for r in self.runs.values() if r.team and (who in r.team or who == r.act.object)), None)

    def loads(self) -> dict[str, Run]:
        """Each robot that has the load of an interrupted run aboard, with that run."""
        return {robot: run for run in self.runs.values() if not run.team for robot in run.carriers}

    def carriers_of(self, item: str) -> list[Robot]:
        """The robots that have an object aboard while its run is interrupted."""
        return [self.robots[name] for name, run in self.loads().items() if run.act.object == item]

    def kept_objects(self) -> dict[str, str]:
        """Each object that only its interrupted run may take, with that run."""
        # A run that was stored before there was `keeps_object` has it true, whatever has become of its object.
        waiting = (run for run in self.runs.values() if not run.team and run.keeps_object)
        lying = ((self.objects.get(run.act.object or ""), run) for run in waiting)
        return {item.name: run.id for item, run in lying if item and item.at == run.at and not self.run_with(item.name)}

    def stands_at(self, who: str) -> str | None:
        """The region that a robot or object is in, if it is not on its way anywhere.

        A carry's robots and object stand wherever its whole team has stopped.
        """
        if (run := self.run_with(who)) and not run.act.stationary:
            return None if any(self.robots[name].driving for name in run.team) else run.at
        if robot := self.robots.get(who):
            return None if robot.driving or robot.stranded else robot.at
        return None if any(one.driving or one.stranded for one in self.carriers_of(who)) else self.objects[who].at

    def is_present(self, atom: At, without: Collection[str] = ()) -> bool:
        """Someone stands there, so that a task may count on it."""
        there = (one.name for one in self.called(atom.who) if one.at == atom.region and one.name not in without)
        return any(self.stands_at(name) == atom.region for name in there)

    def is_true(self, atom: Atom, without: Collection[str] = ()) -> bool:
        """As a ban sees it: setting off for a region is as good as being in it."""
        if isinstance(atom, Act):
            return any(atom in run.act.patterns() for run in self.runs.values())
        return any(one.name not in without and atom.region in self.places(one) for one in self.called(atom.who))

    def places(self, one: Robot | Object) -> tuple[str, ...]:
        if isinstance(one, Robot):
            return one.places
        run = self.run_with(one.name)
        if run is None:
            return tuple(end for robot in self.carriers_of(one.name) for end in robot.heading) or (one.at,)
        # A member that has arrived first waits for the rest, and the object counts as being with each of them.
        return tuple(place for robot in run.team for place in self.robots[robot].places)

    def called(self, who: str) -> Iterable[Robot | Object]:
        """The robots and objects with this name or of this type. `ANY_ROBOT` is every robot."""
        if who == ANY_ROBOT:
            return self.robots.values()
        if one := self.robots.get(who) or self.objects.get(who):
            return [one]
        everyone: Iterable[Robot | Object] = chain(self.robots.values(), self.objects.values())
        return (one for one in everyone if one.type == who)

    def types(self) -> tuple[dict[str, str], dict[str, str]]:
        """Of each robot, and of each object."""
        robots = {name: robot.type for name, robot in self.robots.items()}
        return robots, {name: item.type for name, item in self.objects.items()}

    def copy(self) -> State:
        robots, objects = dict(self.robots), dict(self.objects)
        return replace(self, robots=robots, objects=objects, tasks=dict(self.tasks), runs=dict(self.runs))
