"""The exact search for a small site, with the answers that it has given."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from functools import cached_property, lru_cache

from orchestrator.model.scenario import Scenario
from orchestrator.traffic.joint import JointSearch, Mover, Outcome, Places, Stage, is_small
from orchestrator.traffic.network import Network

FEW_ROBOTS = 5
MOST_TRIED = 5_000, 60_000
"""The arrangements after which one search gives up: with more robots than few, and with few.

The award is then accepted, and left to traffic.
"""
BRIEFLY = 1_000
"""The same on a site that is not small, and for a search that only looks for a quicker way."""
AT_FIRST = 100
"""Most ways are found within so many. Only then is a proof with fewer robots looked for."""
MODEST_REGIONS, MODEST_ROBOTS, MODEST_JOBS = 40, 8, 12
BLOCKERS = 2

Obstacles = tuple[tuple[int, int], ...]
"""(resource, how much of it is taken by robots that the search does not know)"""


def is_searched_exactly(scenario: Scenario, robots: int) -> bool:
    """It has capacities, and so few regions or robots that every way to arrange them can be tried."""
    return robots > 1 and bool(scenario.site.capacities) and is_small(len(scenario.site.regions), robots)


def is_searched_briefly(scenario: Scenario, robots: int, jobs: int) -> bool:
    """A short search still settles most awards: it goes straight to a way, or finds that a few robots block all."""
    modest = len(scenario.site.regions) <= MODEST_REGIONS and robots <= MODEST_ROBOTS and jobs <= MODEST_JOBS
    return robots > 1 and bool(scenario.site.capacities) and modest


class Passing:
    """Searches for drives that take all robots through some stages. Drafts ask the same many times over."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self._known = lru_cache(maxsize=4096)(self._search)
        self.effort = 0  # the arrangements looked at so far, as if no answer had been kept

    @cached_property
    def network(self) -> Network:
        return Network(self._scenario)

    def search(self, start: Places, stages: tuple[Stage, ...], obstacles: Obstacles, *, briefly: bool) -> Outcome:
        outcome = self._known(start, stages, obstacles, briefly)
        self.effort += outcome.steps
        return outcome

    def _search(self, start: Places, stages: tuple[Stage, ...], obstacles: Obstacles, briefly: bool) -> Outcome:
        """If a search without some of the robots that only make way fails, so would the whole."""
        units, few = range(len(start)), len(start) <= FEW_ROBOTS

        def among(some: Collection[int], most: int) -> Outcome:
            sizes, fewer = [int(unit in some) for unit in units], [_only(some, stage) for stage in stages]
            return JointSearch(self.network, sizes, dict(obstacles), fewer).run(start, most, 1.0 if few else 2.0)

        if (outcome := among(units, AT_FIRST)).certain:
            return outcome
        own = _without_bystanders(stages, len(start))
        blockers = [unit for unit in dict.fromkeys(_on_the_ways(start, stages[-1])) if unit not in own][:BLOCKERS]
        for some in ({*own, *blockers[:count]} for count in range(len(blockers) + 1)):
            if len(some) < len(start) and (relaxed := among(some, MOST_TRIED[0])).is_impossible:
                return relaxed._replace(steps=relaxed.steps + AT_FIRST)
        return among(units, BRIEFLY if briefly else MOST_TRIED[few])


def loosened(stages: Iterable[Stage]) -> Stage:
    """One stage that allows every drive that any of these does, with teams split up, and asks for nothing."""
    movers: dict[Mover, None] = {}
    for mover in (mover for stage in stages for mover in stage.movers):
        can_return = len(set(mover.roads.parts(mover.forbidden))) == 1
        bound_for = None if can_return else mover.bound_for
        movers |= dict.fromkeys(mover._replace(units=(unit,), bound_for=bound_for) for unit in mover.units)
    needed = (mover for mover in movers if not any(other != mover and _covers(other, mover) for other in movers))
    return Stage(tuple(sorted(needed, key=lambda mover: (mover.units, mover.bound_for or 0))), ())


def _covers(mover: Mover, other: Mover) -> bool:
    same = (mover.units, mover.roads, mover.forbidden) == (other.units, other.roads, other.forbidden)
    return same and mover.barred <= other.barred and other.bound_for in (None, mover.bound_for)


def _only(units: Collection[int], stage: Stage) -> Stage:
    movers = tuple(mover for mover in stage.movers if mover.units[0] in units)
    return stage._replace(movers=movers, vacated=tuple(pair for pair in stage.vacated if pair[0] in units))


def _on_the_ways(places: Places, stage: Stage) -> Iterator[int]:
    """The units that stand on the quickest ways to a stage's targets."""
    for mover in stage.movers:
        way = () if mover.bound_for is None else mover.roads.path(places[mover.units[0]], mover.bound_for)
        yield from (unit for region in way for unit, place in enumerate(places) if place == region)


def _without_bystanders(stages: tuple[Stage, ...], units: int) -> set[int]:
    """The units that some stage needs or has in a team, and those that the last keeps in place."""
    free = {unit for mover in stages[-1].movers if mover.bound_for is None for unit in mover.units}
    targeted = {unit for stage in stages for unit, _ in stage.targets}
    teams = {unit for stage in stages for mover in stage.movers if mover.units[1:] for unit in mover.units}
    return (set(range(units)) - free) | targeted | teams
