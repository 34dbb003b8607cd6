"""Safe-interval search: one party's quickest way through the gaps that the other routes leave."""

from __future__ import annotations

from collections.abc import Container, Iterator, Sequence
from heapq import heappop, heappush
from itertools import count
from typing import Any, NamedTuple

from .network import NEVER, NO_LANE
from .party import ANY_PARKING, Access, Drive, Goal, Party
from .table import Table

GOAL_STEPS, ASIDE_STEPS = 40_000, 400
"""How many states a search looks at before it gives up: for a goal, and for somewhere to stand."""
EAGERNESS = 1.0
EAGER_AFTER = 1500
"""The way that is left counts once more for each so many states, so a search through dense traffic ends soon."""

Node = tuple[int, int, int, int, int, Any]
"""A region; the departure for it and the arrival; when its gap ends; the penalties so far; and the node before."""


class Found(NamedTuple):
    """A continuation of a route."""

    drives: list[Drive]
    to_goal: int  # how many of them lead to the goal. The rest take the party out of the way afterwards


class Search:
    """Finds continuations of routes. It counts the states that it looks at, as the measure of effort."""

    def __init__(self, table: Table, watched: Container[int]) -> None:
        """`watched` has every region in which any party's access may be other than free."""
        self.table, self.network, self.watched = table, table.network, watched
        self.steps = 0

    def onward(self, party: Party, goal: Goal | None, avoid: Container[int] = (), by: int = NEVER) -> Found | None:
        """From the end of its route, by way of the goal, to a region outside `avoid` where it can stand for ever.

        It is to reach the goal `by` that time.
        """
        until = self.table.lift(party)
        start: Node = (party.route[-1].region, party.ready, party.ready, until, 0, None)
        try:
            if goal is None or goal.region == ANY_PARKING:
                end = self._aside(party, start, avoid, parks=goal is not None, pushes=bool(goal and goal.pushes))
                return end and Found(drives := _drives(end), len(drives))
            return self._by_way_of(party, start, goal, by)
        finally:
            self.table.put_back(party)

    def _by_way_of(self, party: Party, start: Node, goal: Goal, by: int) -> Found | None:
        times = party.roads.times_to(goal.region)
        soonest = start[2] + times[start[0]]
        wanted = NEVER if goal.meeting else soonest + goal.dwell
        gaps = self.table.gaps(goal.region, party.size)
        opens, by = next((low for low, high, _ in gaps if high >= wanted), None), min(by, gaps[-1][1] if gaps else by)
        if soonest >= NEVER or (opens is None and start[0] != goal.region) or (opens or 0) > by:
            return None
        for node in self._explore(party, start, times, (opens or 0, by), goal):
            region, _, arrives, until, _, _ = node
            if until == NEVER:
                return Found(drives := _drives(node), len(drives))
            fits = not goal.meeting and arrives + goal.dwell < until
            if fits and (end := self._aside(party, (region, arrives, arrives + goal.dwell, until, 0, None), ())):
                return Found((drives := _drives(node)) + _drives(end), len(drives))
        return None

    def _aside(
        self, party: Party, start: Node, avoid: Container[int], *, parks: bool = False, pushes: bool = False
    ) -> Node | None:
        """It stays where it is if it can. Otherwise a nearer region may lose to one that is less in the way.

        One that `parks` takes the nearest parking region with room or, if it `pushes`, one that it can make room in.
        """
        network, best, least = self.network, None, NEVER
        for node in self._explore(party, start, None, (0, NEVER), Goal(ANY_PARKING) if parks else None):
            region, _, arrives, until, penalty, before = node
            if arrives + penalty >= least:
                break
            if until < NEVER or region in avoid:
                continue
            if before and region in self.watched and party.access(region) is not Access.FREE:
                continue
            if parks:
                if network.is_parking[region] and (pushes or not (before and penalty > before[4])):
                    return node
            elif before is None:
                return node
            elif (cost := arrives + penalty + network.in_the_way[region]) < least:
                best, least = node, cost
        return best

    def _explore(  # noqa: C901 - the innermost loop of traffic, where a call for each lane would double the cost
        self, party: Party, start: Node, times: Sequence[int] | None, window: tuple[int, int], goal: Goal | None
    ) -> Iterator[Node]:
        """With `times`, A* to each gap at the goal, within a window before which it has none.

        Without, every node in order of arrival, of those from which the party could come back.
        """
        table, size, exits, watched = self.table, party.size, party.roads.exits, self.watched
        known, regions, part = table.known_gaps(size), len(exits), party.roads.part if times else party.parts()
        target, home = goal.region if goal else ANY_PARKING, part[start[0]]
        most = Access.CLOSING if times else Access.SHARED if goal else Access.PASSABLE
        exempt = target if goal and goal.exempt else ANY_PARKING
        (opens, by), order, best = window, count(), dict[int, int]()
        frontier: list[tuple[float, int, int, int, Node]] = [(0, 0, 0, -regions - 1, start)]
        for step in range(GOAL_STEPS if goal else ASIDE_STEPS):
            while frontier:
                _, _, _, key, node = heappop(frontier)
                here, _, now, until, penalties, _ = node
                if now + penalties <= best.get(key, NEVER):
                    break
            else:
                return
            self.steps += 1
            if times is None or here == target:
                yield node
            eagerness = EAGERNESS + step // EAGER_AFTER / 4
            for there, time, lane in exits[here]:
                latest, left = until - time, times[there] if times else 0
                if latest < now or left == NEVER or (times is None and part[there] != home):
                    continue
                if there in watched and there != exempt and party.access(there) > most:
                    continue
                for low, high, penalty in known[there] or table.gaps(there, size):
                    if low > latest:
                        break
                    departs = low if low > now else now
                    if departs + time >= high:
                        continue
                    if lane != NO_LANE:
                        departs = self._slot(lane, size, departs, time)
                        if departs > latest or departs + time >= high:
                            continue
                    arrives, penalty, key = departs + time, penalty + penalties, low * regions + there
                    if arrives + penalty < best.get(key, NEVER) and arrives + left <= by:
                        best[key] = arrives + penalty
                        estimate = arrives + left * eagerness
                        entry = (there, departs, arrives, high, penalty, node)
                        heappush(frontier, (max(estimate, opens) + penalty, left, next(order), key, entry))

    def _slot(self, lane: int, size: int, ready: int, time: int) -> int:
        """The first departure that has the lane for the whole drive."""
        for low, high, _ in self.table.gaps(lane, size):
            if (departs := max(low, ready)) + time <= high:
                return departs
        return NEVER


def _drives(node: Node) -> list[Drive]:
    drives = []
    while node[5]:
        drives.append(node[:3])
        node = node[5]
    return drives[::-1]
