"""The load of an interrupted run, which stays aboard its robots wherever they go."""

from __future__ import annotations

from .progress import RunProgress
from .site_state import Entity, SiteState
from .timeline import TeamPeriod
from .verdict import Impossible


class Loads:
    """Who has the load of an interrupted run aboard. Its object is wherever the last of them to move is."""

    def __init__(self, site: SiteState) -> None:
        self.site, self.timeline = site, site.timeline
        self.aboard: dict[Entity, RunProgress] = {}  # by robot, and by the object that they carry
        self._periods: dict[RunProgress, TeamPeriod] = {}

    def keep(self, run: RunProgress) -> None:
        """The run is about to lose its team. Those that keep its load keep the run's excuses too."""
        self._periods[run] = period = TeamPeriod(run.observed, self.timeline.now)
        for entity in [*run.carriers, run.load] if run.load else run.carriers:
            self.aboard[entity] = run
            self.timeline.takeovers[entity.name].append(period)

    def require_free(self, entity: Entity, run: RunProgress) -> None:
        if other := self.aboard.get(entity):
            held = f"has the load of {other} aboard" if entity.is_robot else f"is aboard {other.carrier_names}"
            raise Impossible(f"{run} takes {entity.name}, which {held}")

    def resume(self, run: RunProgress, team: set[str]) -> None:
        if team != {robot.name for robot in run.carriers}:
            given = " and ".join(sorted(team))
            raise Impossible(f"{run} is resumed by {given}, but its load is aboard {run.carrier_names}")
        if not run.observed.act.stationary:
            run.at = run.carriers[0].region or run.at
        self._let_go(run, run.carriers[0].region or run.at)

    def follow(self, robot: Entity) -> None:
        """A robot has set off, has arrived, or has been put somewhere."""
        if (run := self.aboard.get(robot)) is None:
            return
        run.carried_to = robot.region or run.carried_to
        if (item := self._object(run)) is None:
            return
        # It is bound for the end of each lane that one of them is on.
        ends = {carrier.lane[1] for carrier in run.carriers if carrier.lane}
        ahead = {region for region, visit in item.visits.items() if visit.arrival > self.timeline.now} & ends
        if robot.lane:
            self.site.leave_regions(item, keeping=ahead)
            self.site.approach(item, robot.lane[1])
        elif region := robot.region:
            self.site.leave_regions(item, keeping=ahead | {region})
            if region not in item.visits:  # if it drove there, that was judged when it set off
                self.site.approach(item, region).chosen = False
            self.site.reach(item, region)

    def unload(self, robot: Entity, region: str) -> None:
        self.site.require_region(region)
        if robot not in self.aboard:
            raise Impossible(f"{robot.name} is unloaded, but has no load aboard")
        self.drop(robot, region)

    def drop(self, entity: Entity, region: str | None = None) -> None:
        """An outside event takes the load off, if this robot or object has to do with one. By default, on the spot."""
        if (run := self.aboard.get(entity)) is None:
            return
        self._let_go(run, region or run.carried_to or run.at)
        run.carriers = []
        if region and not run.observed.act.object:
            run.at, run.carried_to = region, None

    def _let_go(self, run: RunProgress, region: str) -> None:
        if item := self._object(run):
            self.site.place(item, region)
        self._periods.pop(run).end = self.timeline.now
        self.aboard = {entity: other for entity, other in self.aboard.items() if other is not run}

    def _object(self, run: RunProgress) -> Entity | None:
        return self.site.entities.get(run.observed.act.object or "")
