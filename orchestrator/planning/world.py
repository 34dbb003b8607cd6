"""What stays the same from one planning round to the next."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property, lru_cache, partial

from orchestrator.logic.vocabulary import Vocabulary
from orchestrator.model.scenario import Scenario
from orchestrator.routing.distances import Distances
from orchestrator.routing.reachability import Reachability
from orchestrator.routing.ways import DistanceCache, Ways
from orchestrator.state.bans import BanIndex
from orchestrator.state.obstructions import stopped
from orchestrator.state.rules import Rule, in_force, scenario_rules
from orchestrator.state.state import State

from .room.passing import Passing
from .roster import Roster


class World:
    """The scenario, with what planning derives from it once: its vocabulary, rules and distances."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.vocabulary = Vocabulary.of(scenario)
        self.passing = Passing(scenario)
        self._rules = scenario_rules(scenario)
        known = DistanceCache(scenario.site)
        self.open_ways = Ways(known, frozenset())  # with no lane closed and nobody in the way
        self._ways = lru_cache(maxsize=3)(partial(Ways, known))
        self._rosters = lru_cache(maxsize=2)(partial(Roster, scenario.robot_types))
        self._reachability = lru_cache(maxsize=32)(Reachability)

    def rules_in(self, state: State) -> Mapping[str, Rule]:
        return in_force(self._rules, state.rules)

    def roster(self, state: State) -> Roster:
        return self._rosters(tuple(state.robots), tuple([robot.type for robot in state.robots.values()]))

    def ways(self, state: State) -> Ways:
        robots = stopped(self.scenario.site, state)
        return self._ways(state.closed, robots) if robots or state.closed else self.open_ways

    def unobstructed_ways(self, state: State) -> Ways:
        """With its closed lanes, but nobody in the way."""
        return self._ways(state.closed, ()) if state.closed else self.open_ways

    def reachability(self, distances: Distances, forbidden: frozenset[str] = frozenset()) -> Reachability:
        return self._reachability(distances, forbidden)

    @cached_property
    def two_way(self) -> bool:
        """With every lane open, each robot may drive back along any that it takes."""
        return all(distances.two_way for distances in self._of_each_type)

    def is_reversible(self, bans: BanIndex) -> bool:
        """With every lane open, a robot could undo any drive that these bans allow. A team comes back one by one."""
        if self.two_way:
            return True
        # No way back leads through a dead end, so a ban there cuts none.
        banned = frozenset(region for regions in bans.regions.values() for region in regions) - self._dead_ends
        return not banned and self._all_come_back

    @cached_property
    def _all_come_back(self) -> bool:
        lanes = ((one, origin, end) for one in self._of_each_type for origin, ends in one.exits.items() for end in ends)
        connected = self.reachability(self.open_ways.plain).everywhere
        return connected and all(distances.returnable(origin, end) for distances, origin, end in lanes)

    @cached_property
    def _dead_ends(self) -> frozenset[str]:
        plain = self.open_ways.plain
        return frozenset(name for name in plain.regions if len(plain.exits[name].keys() | plain.entries[name]) == 1)

    @cached_property
    def _of_each_type(self) -> set[Distances]:
        return {self.open_ways.of([kind]) for kind in self.scenario.robot_types.values()}
