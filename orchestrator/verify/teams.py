"""The physical rules for runs and the teams that carry them out."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping

from orchestrator.model.atoms import Act
from orchestrator.model.events import Line

from .actions import Actions
from .intervals import NEVER
from .loads import Loads
from .progress import Leg, RunProgress
from .resumption import Resumptions, repeats_action
from .site_state import ROUNDING, Entity, SiteState
from .timeline import Member, ObservedRun, TeamPeriod
from .verdict import Impossible


class Teams:
    """The runs so far, and who is in each. It raises `Impossible` for a line that breaks their rules."""

    def __init__(self, site: SiteState, resumptions: Resumptions) -> None:
        self.site, self.timeline, self.resumptions = site, site.timeline, resumptions
        self.runs: dict[str | int, RunProgress] = {}
        self.engaged: dict[Entity, RunProgress] = {}
        self.kept: dict[Entity, RunProgress] = {}  # the objects of interrupted runs
        self.actions, self.loads = Actions(site), Loads(site)

    def start(self, line: Line) -> None:
        if line["run"] in self.runs:
            raise Impossible(f"the id of {self.runs[line['run']]} is used again")
        behavior = self.site.scenario.behaviors.get(line["behavior"])
        if behavior is None:
            raise Impossible(f"there is no behaviour {line['behavior']}")
        act = Act(behavior.name, line.get("object"), line["from"], line["to"])
        self.site.require_region(line["from"])
        self.site.require_region(line["to"])
        run = RunProgress(line["run"], behavior, ObservedRun(act, self.timeline.now), line["from"], behavior.seconds)
        self._take_up(run, line["team"])
        self.runs[run.id] = run
        self.timeline.record(run.observed)

    def resume(self, line: Line) -> None:
        run = self._under_way(line)
        if run.period:
            raise Impossible(f"{run} is resumed, but it is not interrupted")
        if run.carriers:
            self.loads.resume(run, set(line["team"]))
            run.owed, run.spent = 0.0, 0.0
        else:
            self._begin_again(run, line)
        self._take_up(run, line["team"])

    def loaded(self, line: Line) -> None:
        self.actions.loaded(self._staffed(line, "is loaded"))

    def confirm(self, line: Line) -> None:
        robot = self.site.find(line["robot"], True)
        if robot not in self.engaged:
            raise Impossible(f"an action of {robot.name} is confirmed, but it is in no run")
        self.actions.confirm(self.engaged[robot])

    def finish(self, line: Line) -> None:
        run = self._staffed(line, "finishes")
        for robot in run.team:
            if robot.region != run.observed.act.destination:
                raise Impossible(f"{run} finishes while {robot.name} is {robot.whereabouts}")
        self.actions.finish(run)
        self._disband(run, run.observed.act.destination)
        if self.site.timing and run.spent < run.owed - ROUNDING * run.teams:
            raise Impossible(f"{run} finishes after {run.spent:g} s of work, but needs {run.owed:g} s")
        run.observed.end, run.observed.finished = self.timeline.now, True

    def interrupt(self, line: Line) -> None:
        run = self._under_way(line)
        ahead = run.leg.destination if run.leg else None
        if line["at"] not in (run.at, run.carried_to, ahead if run.period else self._object_region(run)):
            place = f"between {run.at} and {ahead}" if ahead else f"in {run.at}"
            raise Impossible(f"{run} is {line['event']} in {line['at']}, but it is {place}")
        if run.load:
            self.kept[run.load] = run
        if run.carriers and run.period:
            self.loads.keep(run)
        self._disband(run, line["at"])

    def abandon(self, line: Line) -> None:
        run = self._under_way(line)
        if run.period and not run.behavior.interruptible:
            raise Impossible(f"{run} is abandoned, but {run.behavior.name} is not interruptible")
        if run.carriers:
            raise Impossible(f"{run} is abandoned, but its load is aboard {run.carrier_names}")
        self.interrupt(line)
        run.observed.end = self.timeline.now
        self.kept = {load: keeper for load, keeper in self.kept.items() if keeper is not run}

    def depart(self, line: Line) -> None:
        robot, destination = self.site.find(line["robot"], True), line["to"]
        run = self.engaged.get(robot)
        self.site.depart(robot, line["from"], destination, following=bool(run and run.leg))
        if run is None:
            self.loads.follow(robot)
            return
        if run.observed.act.stationary:
            raise Impossible(f"{robot.name} drives off in the middle of {run}")
        if not run.leg:
            self.actions.set_off(run)
        names = [member.name for member in run.team]
        leg = run.leg = run.leg or Leg(destination, set(names), set(names))
        if robot.name not in leg.behind:
            raise Impossible(f"{robot.name} drives on before {min(leg.awaited)} has caught up, in {run}")
        if destination != leg.destination:
            raise Impossible(f"{robot.name} drives to {destination}, but the team of {run} went to {leg.destination}")
        leg.behind.remove(robot.name)
        if run.load:
            self.site.approach(run.load, destination)
            if not leg.behind:
                self.site.leave_regions(run.load, keeping={destination})

    def arrive(self, line: Line) -> None:
        robot = self.site.find(line["robot"], True)
        seconds = self.site.arrive(robot, line["at"])
        run = self.engaged.get(robot)
        if run is None or run.leg is None:
            self.loads.follow(robot)
            return
        if run.load:
            self.site.reach(run.load, line["at"])
        run.leg.seconds = max(run.leg.seconds, seconds)
        run.leg.awaited.remove(robot.name)
        if not run.leg.awaited:
            run.at, run.owed, run.leg = line["at"], run.owed + run.leg.seconds, None
            if run.carriers:
                self.actions.stand(run)

    def released(self, name: str, is_robot: bool) -> Entity:
        """A robot or object that an outside event is about to move, remove or recover. No run keeps it then."""
        entity = self.site.find(name, is_robot)
        if entity in self.engaged:
            raise Impossible(f"{name} is still in {self.engaged[entity]}, which must be interrupted first")
        self.kept.pop(entity, None)
        return entity

    def _under_way(self, line: Line) -> RunProgress:
        run = self.runs.get(line["run"])
        if run is None:
            raise Impossible(f"run {line['run']} is {line['event']}, but it never started")
        if run.observed.end != NEVER:
            raise Impossible(f"{run} is {line['event']}, but it has already ended")
        return run

    def _staffed(self, line: Line, doing: str) -> RunProgress:
        run = self._under_way(line)
        if not run.period:
            raise Impossible(f"{run} {doing} while it is interrupted")
        if failed := next((robot for robot in run.team if robot.failed), None):
            raise Impossible(f"{run} {doing} although {failed.name} has failed")
        return run

    def _begin_again(self, run: RunProgress, line: Line) -> None:
        if not run.observed.act.stationary:  # the drive goes on from wherever the load has been taken meanwhile
            there = {robot.region for name in line["team"] if (robot := self.site.entities.get(name))}
            left_at = run.carried_to if there == {run.carried_to} else None
            run.at = self._object_region(run) or left_at or run.at
        if repeats_action(line):
            if line["seconds"] < run.behavior.seconds - ROUNDING:
                given, full = line["seconds"], run.behavior.seconds
                raise Impossible(f"{run} is resumed with {given:g} s of action, but must do all {full:g} s again")
            run.owed, run.spent = run.behavior.seconds, 0.0

    def _object_region(self, run: RunProgress) -> str | None:
        entity = self.site.entities.get(run.observed.act.object or "")
        return entity.region if entity else None

    def _take_up(self, run: RunProgress, team: Mapping[str, str]) -> None:
        run.team, run.load = self._robots(run, team), self._load(run)
        for entity in _members(run):
            self.loads.require_free(entity, run)
        if run.load:
            self._claim(run, run.load)
        run.period = TeamPeriod(run.observed, self.timeline.now)
        for entity in _members(run):
            entity.require_able(f"takes up {run}")
            if entity in self.engaged:
                raise Impossible(f"{run} takes {entity.name}, which is still in {self.engaged[entity]}")
            if entity.region != run.at:
                raise Impossible(f"{run} is taken up in {run.at}, but {entity.name} is {entity.whereabouts}")
            self.engaged[entity] = run
            self.timeline.periods[entity.name].append(run.period)
            if run.teams:
                self.timeline.takeovers[entity.name].append(run.period)
        run.teams, run.carried_to = run.teams + 1, None
        run.observed.members += (Member(robot.name, robot.type, self.timeline.now) for robot in run.team)
        self.actions.stand(run)

    def _claim(self, run: RunProgress, load: Entity) -> None:
        keeper = self.kept.pop(load, run)
        if keeper is not run and self.resumptions.objects_are_kept(self.timeline.now):
            raise Impossible(f"{run} takes {load.name}, which the interrupted {keeper} keeps")

    def _robots(self, run: RunProgress, team: Mapping[str, str]) -> list[Entity]:
        given, needed = Counter(team.values()), Counter(run.behavior.needs)
        if given != needed:
            raise Impossible(f"{run} needs a team of {_listed(needed)}, but has {_listed(given)}")
        robots = [self.site.find(name, True) for name in team]
        for robot in robots:
            if team[robot.name] not in self.site.scenario.robot_types[robot.type].actions:
                raise Impossible(f'{robot.name} is to "{team[robot.name]}" in {run}, which a {robot.type} cannot do')
        return robots

    def _load(self, run: RunProgress) -> Entity | None:
        name, types = run.observed.act.object, run.behavior.object_types
        load = None if name is None else self.site.find(name, False)
        if (load.type not in types) if load else types:
            wanted = f"an object of type {' or '.join(sorted(types))}" if types else "no object"
            given = f"{load.name}, of type {load.type}" if load else "none"
            raise Impossible(f"{run} handles {wanted}, but has {given}")
        return load

    def _disband(self, run: RunProgress, region: str) -> None:
        if run.period:
            run.period.end = self.timeline.now
            run.spent += self.timeline.seconds_since(run.period.start)
        for entity in _members(run):
            del self.engaged[entity]
        if run.load:
            self.site.place(run.load, region)
        run.at, run.period, run.team, run.load, run.leg = region, None, [], None, None


def _members(run: RunProgress) -> list[Entity]:
    return [*run.team, run.load] if run.load else run.team


def _listed(actions: Counter[str]) -> str:
    return ", ".join(f'{count} to "{action}"' for action, count in sorted(actions.items())) or "nobody"
