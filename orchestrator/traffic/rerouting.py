"""Changing several routes together. The table is valid afterwards, or all is taken back."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Container, Sequence
from typing import NamedTuple

from .network import NEVER
from .party import Drive, Party
from .search import Search

MOST_DISPLACED = 24


class Turn(NamedTuple):
    """One party's part in a rerouting."""

    party: Party
    to_goal: bool  # from the last lane that it has been handed. Otherwise it only makes way, after any goal that it has
    avoid: Container[int] = ()  # regions in which its route may not end
    soonest: int = 0  # at which it could reach its goal
    weight: float = 0.0  # of each millisecond that it takes beyond that


class _Before(NamedTuple):
    """A route as it was."""

    position: int
    drives: list[Drive]
    stop: int | None
    ready: int
    end: int  # the region


class Rerouting:
    """One attempt, in which parties are routed in turn, and then all whom they displace."""

    def __init__(self, search: Search, now: int, allowance: float = math.inf) -> None:
        """`allowance` is how much weighted delay the turns may have together."""
        self.search, self.table, self.now, self.allowance = search, search.table, now, allowance
        self.before: dict[Party, _Before] = {}
        self.routed: list[Party] = []

    def run(self, turns: Sequence[Turn]) -> Party | None:
        """None if all have routes; then call `keep` or `undo`. Otherwise the one that has none; then call `undo`."""
        queue, waiting = list(turns), {turn.party for turn in turns}
        for turn in turns:
            self._cut(turn)
        for turn in queue:
            position = len(turn.party.route) - 1
            if len(queue) > len(turns) + MOST_DISPLACED or not self._route(turn):
                return turn.party
            waiting.remove(turn.party)
            for other in self.table.displaced(turn.party, position, waiting):
                queue.append(Turn(other, False))
                waiting.add(other)
                self._cut(queue[-1])
        return None

    def regions(self) -> set[int]:
        """Those that the new routes pass."""
        return {visit.region for party in self.routed for visit in party.route[self.before[party].position :]}

    def keep(self) -> None:
        for party in self.routed:
            self.table.settle(party, party.ready, stays=party.stays)

    def undo(self) -> None:
        for party, (position, drives, stop, ready, _) in self.before.items():
            self.table.cut(party, position)
            self.table.extend(party, drives)
            party.stop = None if stop is None else party.route[stop]
            self.table.settle(party, ready, stays=party.stays)

    def _cut(self, turn: Turn) -> None:
        party = turn.party
        stop = party.route.index(party.stop) if party.stop else None
        position = party.sent if turn.to_goal else party.anchor
        party.stop = None if turn.to_goal else party.stop
        # One that only stands by must be gone by the time that others have been promised.
        standing = position == len(party.route) - 1 and not turn.to_goal
        ready = party.ready if standing else party.free_at(position, self.now)
        end = party.route[-1].region
        self.before[party] = _Before(position, self.table.cut(party, position), stop, party.ready, end)
        self.table.settle(party, ready, stays=False)

    def _route(self, turn: Turn) -> bool:
        party, goal = turn.party, turn.party.goal if turn.to_goal else None
        by = turn.soonest + math.floor(self.allowance / turn.weight) if turn.weight else NEVER
        if (found := self.search.onward(party, goal, turn.avoid, by)) is None:
            return False
        position = len(party.route) - 1
        self.table.extend(party, found.drives)
        if goal:
            party.stop = party.route[position + found.to_goal]
            self.allowance -= turn.weight * max(0, party.stop.arrives - turn.soonest)
        last = party.route[-1]
        waited = party.ready + (party.dwell(last) if goal else 0)
        # For the rest of this attempt it is not displaced again, or two could displace each other for ever.
        self.table.settle(party, last.arrives + party.dwell(last) if found.drives else waited, stays=True)
        self.routed.append(party)
        return True


def reroute(
    search: Search, parties: Collection[Party], now: int, attempts: int, is_good: Callable[[Rerouting], bool] = bool
) -> bool:
    """Route parties to their goals. Whoever could not get out of the way goes first in the next attempt."""
    turns = [Turn(party, True) for party in parties]
    for _ in range(attempts):
        attempt = Rerouting(search, now)
        if (stuck := attempt.run(turns)) is None and is_good(attempt):
            attempt.keep()
            return True
        passed = attempt.regions()
        attempt.undo()
        if stuck is None or stuck is turns[0].party:
            break
        turns = [Turn(stuck, stuck in parties, passed), *(turn for turn in turns if turn.party is not stuck)]
    return False


def send_elsewhere(search: Search, party: Party, now: int, attempts: int) -> bool:
    """For a goal that is only to leave a region: another will do than the one that it names."""
    assert party.goal is not None
    avoid = {party.route[party.sent].region, party.goal.region}
    for _ in range(attempts):
        attempt = Rerouting(search, now)
        stuck = attempt.run([Turn(party, False, avoid)])
        if stuck is None:
            party.stop = party.route[-1]
            attempt.keep()
            return True
        avoid.add(party.route[-1].region)
        attempt.undo()
    return False


def park(search: Search, party: Party, now: int, attempts: int) -> bool:
    """Send a party to a parking region. Those that are parked may be moved for it, but only to another."""
    goal, is_parking = party.goal, search.network.is_parking
    assert goal is not None

    def keeps_all_parked(attempt: Rerouting) -> bool:
        parked = (other for other, before in attempt.before.items() if is_parking[before.end])
        return all(is_parking[other.route[-1].region] for other in parked)

    done = reroute(search, [party], now, attempts, keeps_all_parked)
    party.goal = goal._replace(pushes=True)
    done = done or reroute(search, [party], now, attempts, keeps_all_parked)
    party.goal = goal
    return done


def halt(search: Search, party: Party, now: int) -> list[Party]:
    """Take a party off its route, and with it those that this leaves no room. Returns all that have lost their goals.

    Each is sent aside if it can be, and otherwise stands still. At worst the whole fleet does, which is always valid.
    """
    table, stopped, standing = search.table, [], list[Party]()
    hindered: Party | None = party
    while hindered:
        stopped.append(hindered)
        hindered.stop = None
        attempt = Rerouting(search, now)
        if hindered.fixed or stopped.count(hindered) > 1 or attempt.run([Turn(hindered, False)]):
            attempt.undo()
            table.cut(hindered, hindered.sent)
            table.settle(hindered, hindered.free_at(hindered.sent, now), stays=hindered.fixed)
        else:
            attempt.keep()
        standing.append(hindered)
        while standing and not (hindered := table.overrun(standing[-1])):
            standing.pop()
    return stopped
