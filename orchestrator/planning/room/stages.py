"""An award as the exact search sees it: who may drive before its start and before each finish, and where to."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

from orchestrator.model.atoms import At
from orchestrator.model.capacity import Ends, Resource
from orchestrator.state.bans import LiveBan
from orchestrator.traffic.joint import Mover, Stage

from ..booking.forecast import Forecast
from ..plan import Booking, run_id


class Setting(NamedTuple):
    """What keeps robots from driving as they like, at one point of a draft."""

    carries: Mapping[str, tuple[str, ...]]  # by run: its team, and its object if it has one
    held: frozenset[str]  # robots and objects
    bans: frozenset[LiveBan]  # the open ones that forbid one presence outright
    loads: Mapping[str, str]  # robot: the object that it has aboard outside a run


class Step(NamedTuple):
    """A stage, with what happens once its targets are reached."""

    stage: Stage
    setting: Setting
    milestone: str  # the job that then starts, or the run that finishes
    starts: bool


def forbids_outright(ban: LiveBan) -> bool:
    return len(ban.facts) == 1 and isinstance(ban.facts[0], At)


class Stages:
    """Turns a draft's awards into steps. The search's units are the robots that are not stranded on a lane."""

    def __init__(self, forecast: Forecast, intruders: Mapping[str, list[str]], trapped: Collection[str]) -> None:
        """`intruders` has the exits of each robot that must leave a forbidden region."""
        self.forecast, self.problem, self._intruders = forecast, forecast.problem, intruders
        robots, lanes = self.problem.state.robots, self.problem.world.scenario.site.parallel
        hemmed_in = (name for name, exits in intruders.items() if (robots[name].extent[-1], exits[0]) not in lanes)
        self.unbound = {*trapped, *hemmed_in}  # they may have to cross forbidden regions, so the search lets them
        self.network = self.problem.world.passing.network
        self.robots = [name for name, robot in robots.items() if not robot.stranded]
        self.unit = {name: i for i, name in enumerate(self.robots)}
        self.outset = tuple(self.network.index[robots[name].extent[-1]] for name in self.robots)
        load, self.oncoming = self._stranded()
        self.obstacles, self._closed = tuple(load.items()), self.problem.state.closed | self.oncoming
        self._bans = list(filter(forbids_outright, self.problem.bans.all))

    def setting(self) -> Setting:
        """As the draft now stands."""
        forecast, carries = self.forecast, dict[str, tuple[str, ...]]()
        for who, run in forecast.engaged.items():
            if run:
                carries[run] = (*carries.get(run, ()), who)
        held = frozenset(filter(forecast.is_held, forecast.place)) if self.problem.bans.holds else frozenset[str]()
        loads = {robot: item for robot in forecast.laden if (item := forecast.load(robot))}
        return Setting(carries, held, frozenset(filter(forecast.ban_state.is_open, self._bans)), loads)

    def of(self, booking: Booking, before: Setting) -> Iterator[Step]:
        """Once the draft has booked it."""
        job, after, during = booking.job, self.setting(), before
        if not (job.run and job.run.team):
            opening = list(filter(forbids_outright, () if job.run else self.problem.bans.opening.get(job.id, ())))
            yield Step(self._stage(before, dict(self._places(booking, before)), opening), before, job.id, True)
            carries, bans = {**before.carries, **dict(_carries(booking))}, before.bans.union(opening)
            during = Setting(carries, after.held, bans, after.loads)
        own = set(booking.runs)
        for run in sorted(during.carries.keys() - after.carries.keys(), key=lambda run: (run not in own, run)):
            during = during if run in own else during._replace(bans=during.bans & after.bans)
            robots = (who for who in during.carries[run] if who in self.unit)
            yield Step(
                self._stage(during, {name: self.forecast.place[name] for name in robots}, ()), during, run, False
            )
            during = during._replace(carries={name: some for name, some in during.carries.items() if name != run})

    def among(self, step: Step, carries: Mapping[str, tuple[str, ...]]) -> Step:
        """A step that opens no ban, with other carries under way."""
        setting = step.setting._replace(carries=carries)
        targets = {self.robots[unit]: self.network.names[region] for unit, region in step.stage.targets}
        return step._replace(stage=self._stage(setting, targets, ()), setting=setting)

    def _places(self, booking: Booking, setting: Setting) -> Iterator[tuple[str, str]]:
        for who, region in booking.places():
            company = next((some for some in setting.carries.values() if who in some), (who,))
            yield from ((robot, region) for robot in company if robot in self.unit)

    def _stage(self, setting: Setting, targets: Mapping[str, str], opening: Collection[LiveBan]) -> Stage:
        index, state, movers, vacated = self.network.index, self.problem.state, [], []
        for run, company in self._companies(setting):
            robots = [who for who in company if who in self.unit]
            if not robots or not setting.held.isdisjoint(company) or not all(state.robots[r].able for r in robots):
                continue
            line = state.runs[run].line if run in state.runs else None
            bans = () if any(name in self.unbound for name in robots) else setting.bans
            binding = [ban for ban in bans if line is None or not ban.excuses(line, state.tasks)]
            barred = self._regions(company, binding)
            for_good = self._regions(robots, (ban for ban in binding if ban.is_rule and ban.added is None))
            roads = self.network.roads(tuple(sorted(state.robots[name].type for name in robots)), self._closed)
            target = index[targets[robots[0]]] if robots[0] in targets else None
            movers.append(Mover(tuple(self.unit[name] for name in robots), roads, barred, target, for_good))
            must_leave = barred if run is None and robots[0] in self._intruders else frozenset()
            if target is None and (regions := must_leave | self._regions(company, opening)):
                vacated.append((self.unit[robots[0]], regions))
        return Stage(tuple(movers), tuple((self.unit[name], index[at]) for name, at in targets.items()), tuple(vacated))

    def _companies(self, setting: Setting) -> Iterator[tuple[str | None, tuple[str, ...]]]:
        """Those that drive together, with their run."""
        yield from setting.carries.items()
        engaged = {who for company in setting.carries.values() for who in company}
        for name in (name for name in self.robots if name not in engaged):
            yield None, (name, setting.loads[name]) if name in setting.loads else (name,)

    def _regions(self, company: Iterable[str], bans: Iterable[LiveBan]) -> frozenset[int]:
        names = {name for who in company for name in self.problem.names[who]}
        atoms = (fact for ban in bans if isinstance(fact := ban.facts[0], At))
        return frozenset(self.network.index[atom.region] for atom in atoms if atom.who in names)

    def _stranded(self) -> tuple[Counter[int], frozenset[Ends]]:
        """What robots that have failed on a lane take up; and the oncoming direction of such a lane with room left."""
        network, load, oncoming = self.network, Counter[int](), dict[Ends, int]()
        for robot in (robot for robot in self.problem.state.robots.values() if robot.stranded):
            load.update(map(network.number.__getitem__, network.scenario.site.capacities.along(robot.extent)))
            lanes = (((end, origin), Resource.lane(origin, end)) for origin, end in pairwise(robot.extent))
            oncoming |= {ends: network.number[lane] for ends, lane in lanes if lane in network.number}
        return load, frozenset(ends for ends, lane in oncoming.items() if load[lane] < network.limits[lane])


def _carries(booking: Booking) -> Iterator[tuple[str, tuple[str, ...]]]:
    job = booking.job
    for index, (act, team) in enumerate(zip(booking.acts, booking.award.teams, strict=True)):
        if not act.stationary:
            yield job.id if job.run else run_id(job.id, index), (*team, act.object) if act.object else tuple(team)
