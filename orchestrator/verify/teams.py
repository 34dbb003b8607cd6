"""The physical rules for runs and the teams that carry them out."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

from orchestrator.model.atoms import Act
from orchestrator.model.events import Line
from orchestrator.model.fleet import Behavior

from .floor import ROUNDING, Body, Floor
from .stretches import NEVER
from .timeline import Execution, Stint
from .verdict import Impossible


@dataclass
class Leg:
    """One lane of a team's drive, from the first member's departure to the last one's arrival."""

    destination: str
    behind: set[str]  # members that have not set off
    awaited: set[str]  # members that have not arrived
    seconds: float = 0.0


@dataclass(eq=False)
class Job:
    """A run, as far as it has got."""

    id: str | int
    behavior: Behavior
    run: Execution
    at: str  # where its team last regrouped, or where it stopped
    owed: float  # seconds of action and of lanes driven that its teams have yet to spend
    spent: float = 0.0
    stint: Stint | None = None  # None while it has no team
    team: list[Body] = field(default_factory=list)
    load: Body | None = None
    leg: Leg | None = None
    teams: int = 0

    def __str__(self) -> str:
        return f"run {self.id} of {self.run.act}"


class Teams:
    def __init__(self, floor: Floor) -> None:
        self.floor, self.timeline = floor, floor.timeline
        self.jobs: dict[str | int, Job] = {}
        self.engaged: dict[Body, Job] = {}

    def start(self, line: Line) -> None:
        if line["run"] in self.jobs:
            raise Impossible(f"the id of {self.jobs[line['run']]} is used again")
        behavior = self.floor.scenario.behaviors.get(line["behavior"])
        if behavior is None:
            raise Impossible(f"there is no behaviour {line['behavior']}")
        act = Act(behavior.name, line.get("object"), line["from"], line["to"])
        self.floor.require_region(line["from"])
        self.floor.require_region(line["to"])
        job = Job(line["run"], behavior, Execution(act, self.timeline.now), line["from"], behavior.seconds)
        self._take_up(job, line["team"])
        self.jobs[job.id] = job
        self.timeline.record(job.run)

    def resume(self, line: Line) -> None:
        job = self._under_way(line)
        if job.stint:
            raise Impossible(f"{job} is resumed, but it is not interrupted")
        if not job.run.act.stationary:  # the drive goes on from wherever the object has been taken meanwhile
            job.at = self._object_region(job) or job.at
        self._take_up(job, line["team"])

    def finish(self, line: Line) -> None:
        job = self._under_way(line)
        if not job.stint:
            raise Impossible(f"{job} finishes while it is interrupted")
        for robot in job.team:
            if robot.failed:
                raise Impossible(f"{job} finishes although {robot.name} has failed")
            if robot.region != job.run.act.destination:
                raise Impossible(f"{job} finishes while {robot.name} is {robot.whereabouts}")
        self._dismiss(job, job.run.act.destination)
        if self.floor.timing and job.spent < job.owed - ROUNDING * job.teams:
            raise Impossible(f"{job} finishes after {job.spent:g} s of work, but needs {job.owed:g} s")
        job.run.end, job.run.finished = self.timeline.now, True

    def interrupt(self, line: Line) -> None:
        job = self._under_way(line)
        ahead = job.leg.destination if job.leg else None
        if line["at"] not in (job.at, ahead if job.stint else self._object_region(job)):
            place = f"between {job.at} and {ahead}" if ahead else f"in {job.at}"
            raise Impossible(f"{job} is {line['event']} in {line['at']}, but it is {place}")
        self._dismiss(job, line["at"])

    def abandon(self, line: Line) -> None:
        job = self._under_way(line)
        if job.stint and not job.behavior.interruptible:
            raise Impossible(f"{job} is abandoned, but {job.behavior.name} is not interruptible")
        self.interrupt(line)
        job.run.end = self.timeline.now

    def depart(self, line: Line) -> None:
        robot, destination = self.floor.find(line["robot"], True), line["to"]
        job = self.engaged.get(robot)
        self.floor.depart(robot, line["from"], destination, following=bool(job and job.leg))
        if job is None:
            return
        if job.run.act.stationary:
            raise Impossible(f"{robot.name} drives off in the middle of {job}")
        names = [member.name for member in job.team]
        leg = job.leg = job.leg or Leg(destination, set(names), set(names))
        if robot.name not in leg.behind:
            raise Impossible(f"{robot.name} drives on before {min(leg.awaited)} has caught up, in {job}")
        if destination != leg.destination:
            raise Impossible(f"{robot.name} drives to {destination}, but the team of {job} went to {leg.destination}")
        leg.behind.remove(robot.name)
        if job.load:
            self.floor.approach(job.load, destination)
            if not leg.behind:
                self.floor.vacate(job.load, keeping={destination})

    def arrive(self, line: Line) -> None:
        robot = self.floor.find(line["robot"], True)
        seconds = self.floor.arrive(robot, line["at"])
        job = self.engaged.get(robot)
        if job is None or job.leg is None:
            return
        if job.load:
            self.floor.reach(job.load, line["at"])
        job.leg.seconds = max(job.leg.seconds, seconds)
        job.leg.awaited.remove(robot.name)
        if not job.leg.awaited:
            job.at, job.owed, job.leg = line["at"], job.owed + job.leg.seconds, None

    def released(self, name: str, is_robot: bool) -> Body:
        """A robot or object that an outside event is about to move, remove or recover."""
        body = self.floor.find(name, is_robot)
        if body in self.engaged:
            raise Impossible(f"{name} is still in {self.engaged[body]}, which must be interrupted first")
        return body

    def _under_way(self, line: Line) -> Job:
        job = self.jobs.get(line["run"])
        if job is None:
            raise Impossible(f"run {line['run']} is {line['event']}, but it never started")
        if job.run.end != NEVER:
            raise Impossible(f"{job} is {line['event']}, but it has already ended")
        return job

    def _object_region(self, job: Job) -> str | None:
        body = self.floor.bodies.get(job.run.act.object or "")
        return body.region if body else None

    def _take_up(self, job: Job, team: Mapping[str, str]) -> None:
        job.team, job.load = self._robots(job, team), self._load(job)
        job.stint = Stint(job.run, self.timeline.now)
        for body in _members(job):
            body.require_able(f"takes up {job}")
            if body in self.engaged:
                raise Impossible(f"{job} takes {body.name}, which is still in {self.engaged[body]}")
            if body.region != job.at:
                raise Impossible(f"{job} is taken up in {job.at}, but {body.name} is {body.whereabouts}")
            self.engaged[body] = job
            self.timeline.stints[body.name].append(job.stint)
            if job.teams:
                self.timeline.takeovers[body.name].append(job.stint)
        job.teams += 1

    def _robots(self, job: Job, team: Mapping[str, str]) -> list[Body]:
        given, needed = Counter(team.values()), Counter(job.behavior.needs)
        if given != needed:
            raise Impossible(f"{job} needs a team of {_listed(needed)}, but has {_listed(given)}")
        robots = [self.floor.find(name, True) for name in team]
        for robot in robots:
            if team[robot.name] not in self.floor.scenario.robot_types[robot.type].actions:
                raise Impossible(f'{robot.name} is to "{team[robot.name]}" in {job}, which a {robot.type} cannot do')
        return robots

    def _load(self, job: Job) -> Body | None:
        name, types = job.run.act.object, job.behavior.object_types
        load = None if name is None else self.floor.find(name, False)
        if (load.type not in types) if load else types:
            wanted = f"an object of type {' or '.join(sorted(types))}" if types else "no object"
            given = f"{load.name}, of type {load.type}" if load else "none"
            raise Impossible(f"{job} handles {wanted}, but has {given}")
        return load

    def _dismiss(self, job: Job, region: str) -> None:
        if job.stint:
            job.stint.end = self.timeline.now
            job.spent += self.timeline.seconds_since(job.stint.start)
        for body in _members(job):
            del self.engaged[body]
        if job.load:
            self.floor.place(job.load, region)
        job.at, job.stint, job.team, job.load, job.leg = region, None, [], None, None


def _members(job: Job) -> list[Body]:
    return [*job.team, job.load] if job.load else job.team


def _listed(actions: Counter[str]) -> str:
    return ", ".join(f'{count} to "{action}"' for action, count in sorted(actions.items())) or "nobody"
