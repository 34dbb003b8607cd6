"""The exact search for a small site, with the answers that it has given."""

from __future__ import annotations

from functools import cached_property, lru_cache

from orchestrator.model.scenario import Scenario
from orchestrator.traffic.joint import JointSearch, Outcome, Places, Stage, is_small
from orchestrator.traffic.network import Network

FEW_ROBOTS = 5
MOST_TRIED = 5_000, 60_000
"""The arrangements after which one search gives up: with more robots than few, and with few.

The award is then accepted, and left to traffic.
"""
BRIEFLY = 1_000
"""The same for a search that only looks for a quicker way."""

Obstacles = tuple[tuple[int, int], ...]
"""(resource, how much of it is taken by robots that the search does not know)"""


def is_searched_exactly(scenario: Scenario, robots: int) -> bool:
    """It has capacities, and so few regions or robots that every way to arrange them can be tried."""
    return robots > 1 and bool(scenario.site.capacities) and is_small(len(scenario.site.regions), robots)


class Passing:
    """Searches for drives that take all robots through some stages. Drafts ask the same many times over."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self._known = lru_cache(maxsize=4096)(self._search)
        self.effort = 0  # the arrangements looked at so far, as if no answer had been kept

    def search(self, start: Places, stages: tuple[Stage, ...], obstacles: Obstacles, *, briefly: bool) -> Outcome:
        outcome = self._known(start, stages, obstacles, briefly)
        self.effort += outcome.steps
        return outcome

    @cached_property
    def network(self) -> Network:
        return Network(self._scenario)

    def _search(self, start: Places, stages: tuple[Stage, ...], obstacles: Obstacles, briefly: bool) -> Outcome:
        """A relaxed search comes first, without the robots that only make way. If that fails, so would the whole."""
        own = _without_bystanders(stages, len(start))
        sizes = [int(unit in own) for unit in range(len(start))]
        if 0 in sizes and len(stages) > 1:
            fewer = [one._replace(movers=tuple(m for m in one.movers if m.units[0] in own)) for one in stages]
            fewer = [one._replace(vacated=tuple(pair for pair in one.vacated if pair[0] in own)) for one in fewer]
            relaxed = JointSearch(self.network, sizes, dict(obstacles), fewer).run(start, MOST_TRIED[0])
            if relaxed.shifts is None and relaxed.certain:
                return relaxed
        joint, few = JointSearch(self.network, [1] * len(start), dict(obstacles), stages), len(start) <= FEW_ROBOTS
        return joint.run(start, BRIEFLY if briefly else MOST_TRIED[few], 1.0 if few else 2.0)


def _without_bystanders(stages: tuple[Stage, ...], units: int) -> set[int]:
    """The units that some stage needs or has in a team, and those that the last keeps in place."""
    free = {unit for mover in stages[-1].movers if mover.bound_for is None for unit in mover.units}
    targeted = {unit for stage in stages for unit, _ in stage.targets}
    teams = {unit for stage in stages for mover in stage.movers if mover.units[1:] for unit in mover.units}
    return (set(range(units)) - free) | targeted | teams
