"""What rules a team out as a whole: too little room where it gathers, or no way that all of it can take."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator
from itertools import combinations, islice

from orchestrator.logic import labels
from orchestrator.logic.labels import Label
from orchestrator.logic.wording import counted
from orchestrator.model.atoms import ANY_ROBOT, Act, At
from orchestrator.model.capacity import Resource
from orchestrator.model.fleet import RobotType
from orchestrator.planning.world import World
from orchestrator.routing.ways import Ways
from orchestrator.state.obstructions import Obstruction
from orchestrator.state.release import together
from orchestrator.state.state import State

from .no_way import holds_only, lanes_lacking

MOST_MIXES = 500


class TeamProofs:
    """Proofs from the widths and types of lanes, and from the room that stopped robots leave."""

    def __init__(self, world: World, state: State, ways: Ways) -> None:
        self.world, self.state, self.ways = world, state, ways
        self.scenario, self.capacities = world.scenario, world.scenario.site.capacities

    def no_room(self, label: Label, posts: Collection[At] = ()) -> str | None:
        """Runs that start together, and the presences that they need then, overfill a region or a zone."""
        regions = [*(act.origin for act in label if act.origin), *(post.region for post in posts)]
        for resource in dict.fromkeys(one for region in regions for one in self.capacities.of_region(region)):
            acts = tuple(act for act in label if self._is_in(act.origin, resource))
            present = tuple(post for post in posts if self._is_in(post.region, resource) and self._is_robot(post.who))
            count = sum(map(self._size, acts)) + self._bystanders(acts, present)
            if count > 1 and (cause := self._too_full(resource, count, bool(present))):
                what = " together with ".join(filter(None, [labels.describe(acts) if acts else "", together(present)]))
                return f"{what} needs room for {counted(count, 'robot')} at once, but {cause}"
        return None

    def no_way(self, act: Act, origin: str, can_staff: Callable[[Collection[str]], bool]) -> str | None:
        """`can_staff` says whether robots of these types alone could make up the run's team."""
        size, needs = self._size(act), self.scenario.behaviors[act.behavior].needs
        if size == 1 or origin == act.destination or not (self.capacities or self.ways.tells_types_apart):
            return None
        kinds = [kind for kind in self.scenario.robot_types.values() if not kind.actions.isdisjoint(needs)]
        if self.ways.of(kinds, size).metres(origin, act.destination) < math.inf:
            return None
        mixes = list(islice(_mixes(kinds, size), MOST_MIXES + 1)) if self.ways.tells_types_apart else [kinds]
        able = [mix for mix in mixes if can_staff({kind.name for kind in mix})]
        if not able or len(mixes) > MOST_MIXES or any(self._leads(self.ways, mix, act, origin) for mix in able):
            return None
        # If a fault is in the way of some team, that is what to put right.
        mix = next((mix for mix in able if self._leads(self.world.open_ways, mix, act, origin)), able[0])
        cause = lanes_lacking(self.world, self.state, mix, size, origin, act.destination)
        assert cause is not None
        return f"{act} cannot get through: {cause.of(f'a team of {size}')}"

    def _leads(self, ways: Ways, kinds: Iterable[RobotType], act: Act, origin: str) -> bool:
        return ways.of(kinds, self._size(act)).metres(origin, act.destination) < math.inf

    def _too_full(self, resource: Resource, count: int, anyone: bool) -> str | None:
        """With `anyone`, a stopped robot may itself be one of those that are needed."""
        if count > self.capacities.limits[resource]:
            return holds_only(self.scenario.site, resource)
        holders = () if anyone else self.ways.obstructions.holders.get(resource, ())
        if count + len(holders) <= self.capacities.limits[resource]:
            return None
        inside = sum(one.able and self._is_in(one.extent[-1], resource) for one in self.state.robots.values())
        return str(Obstruction(resource, holders)) if inside < count else None

    def _bystanders(self, acts: Label, posts: Collection[At]) -> int:
        """The fewest robots that these presences need besides the teams."""
        robots, count = self.state.robots, 0
        for region in dict.fromkeys(post.region for post in posts):
            called = {post.who for post in posts if post.region == region}
            types = Counter(robots[who].type for who in called if who in robots)
            types |= Counter(who for who in called if who in self.scenario.robot_types)
            here = [act for act in acts if act.origin == region]
            actions = {action for act in here for action in self.scenario.behaviors[act.behavior].needs}
            unfit = sum(n for kind, n in types.items() if actions.isdisjoint(self.scenario.robot_types[kind].actions))
            count += max(unfit, max(1, types.total()) - sum(map(self._size, here)))
        return count

    def _is_robot(self, who: str) -> bool:
        return who == ANY_ROBOT or who in self.state.robots or who in self.scenario.robot_types

    def _is_in(self, region: str | None, resource: Resource) -> bool:
        return region is not None and resource in self.capacities.of_region(region)

    def _size(self, act: Act) -> int:
        return sum(self.scenario.behaviors[act.behavior].needs.values())


def _mixes(kinds: list[RobotType], size: int) -> Iterator[list[RobotType]]:
    return (list(mix) for count in range(1, size + 1) for mix in combinations(kinds, count))
