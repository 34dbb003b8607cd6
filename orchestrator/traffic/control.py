"""Traffic control: it is told where parties are and where they are wanted, and says who may set off."""

from __future__ import annotations

import math
from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from .improvement import Improvement
from .network import NEVER, Network, Roads
from .party import ANY_PARKING, Access, Claim, Drive, Goal, Party
from .rerouting import Rerouting, Turn, halt
from .retiming import retime
from .search import Search
from .serving import Hindrance, hindrance, serve
from .table import Table

FEW = 8
"""With no more parties than this, the exact search is cheap enough to follow at once when rerouting fails."""
MOST_RETRIES = 10
"""Timed retries and reviews, each twice as late as the last. After that only a change brings one on."""
STEPS_A_GOAL, STEPS_A_SECOND = 1_000, 70_000
"""The search states that improvement gets for each goal, and for each second of the budget."""
DRIVES_A_LANE = 4_000
"""A table of so many drives is retimed at most once in the time of a usual lane, and a larger one less often."""


class Effort(NamedTuple):
    """How hard traffic works on routes."""

    budget: float = 0.0  # seconds of improvement for new goals of the whole fleet, counted in search states
    slice: float = math.inf  # the search states after which one call returns, and leaves the rest to the next


@dataclass
class Unserved:
    """A goal that has no route so far."""

    retry_at: int = 0
    tries: int = 0
    is_costly: bool = False  # the last try was a whole search, so it is not repeated at every change
    hindrance: Hindrance | None = None


class TrafficControl:
    """Keeps a route for every party, so that each can be driven in order under any delay."""

    def __init__(self, network: Network, watched: Container[int], effort: Effort) -> None:
        self.network, self.effort, self.now = network, effort, 0
        self.table = Table(network)
        self.parties: dict[Party, None] = {}
        self.unserved: dict[Party, Unserved] = {}
        self.rerouted: dict[Party, None] = {}  # their delays may have grown since someone last cleared this
        self._search = Search(self.table, watched)
        self._improvement = Improvement(self._search, tries=40 if effort.budget else 6)
        self._meetings: dict[str, dict[Party, None]] = {}
        self._unsettled: dict[Party, None] = {}  # their routes may no longer be valid, or no longer needed
        self._credit = 0.0  # search states that improvement has yet to spend
        self._drift = self._retimed_at = self._refreshed_at = self._pause = 0
        self._limit = math.inf  # the count of search states at which the slice ends
        self._reviews = 0  # since anything last moved

    def add(self, party: Party, regions: Sequence[int], *, halted: bool) -> None:
        """A party is in the first of these regions, and has been sent through the rest."""
        self.parties[party] = self._unsettled[party] = None
        if halted:
            self.table.add_halted(party, regions, self.now)
        else:
            self.table.add(party, regions[0], self._handed(party, regions), self.now)
        self.table.settle(party, party.free_at(party.sent, self.now), stays=party.fixed)

    def remove(self, party: Party) -> None:
        self.want(party, None)
        self.table.remove(party)
        del self.parties[party]
        self._unsettled.pop(party, None)
        self.retry(costly_too=party.fixed or party.size > 1)

    def fix(self, party: Party, fixed: bool) -> None:
        """Say whether a task keeps it where it is."""
        if fixed != party.fixed:
            party.fixed, self._unsettled[party] = fixed, None
            self.table.settle(party, party.ready, stays=party.stays)
            self.retry(costly_too=not fixed)

    def work(self, party: Party, until: int) -> None:
        """It is at an action that is expected to end then; or, with 0, at none."""
        if until != party.busy_until:
            party.busy_until = until
            planned = party.route[1].departs if party.route[1:] else NEVER
            self._drift = max(self._drift, until - planned)
            if planned == NEVER:
                self.table.settle(party, max(until, self.now), stays=party.stays)
            self.table.woken[party] = None

    def want(self, party: Party, goal: Goal | None) -> None:
        old = party.goal
        if goal and goal.is_same(old):
            party.goal = goal
        elif goal or old:
            self._lose(party)
            if old and old.meeting:
                del self._meetings[old.meeting][party]
                if not self._meetings[old.meeting]:
                    del self._meetings[old.meeting]
                self.retry(costly_too=True)
            party.goal, party.wanted_since = goal, self.now
            self.unserved.pop(party, None)
            self._take_up(party)

    def divert(self, party: Party, roads: Roads | None = None) -> None:
        """Its next drive is forbidden; or, with other `roads`, any of its drives may be."""
        party.roads = roads or party.roads
        lanes = pairwise(visit.region for visit in party.route[party.sent :])
        if roads is None or any(roads.time(*lane) is None for lane in lanes):
            self._halt(party)

    def retry(self, *, costly_too: bool = False) -> None:
        """Something has changed that may give unserved goals a way."""
        for unserved in self.unserved.values():
            if costly_too or not unserved.is_costly:
                unserved.retry_at = 0

    def obstacle(self, party: Party) -> tuple[int, list[Claim]] | None:
        """For a party that has a drive ahead. If something is in its way, it is woken when that changes."""
        if found := self.table.obstacle(party):
            self.table.wait(party, found[0])
        return found

    @property
    def is_sparse(self) -> bool:
        return len(self.parties) <= FEW

    def tries(self, party: Party) -> int:
        """How often its goal has got no route."""
        return self.unserved[party].tries if party in self.unserved else 0

    def delay(self, party: Party) -> int:
        """How much later than on an empty site it is expected at its goal. With no route: as long as it has waited."""
        if not party.goal or party.goal.region == ANY_PARKING:
            return 0
        if party.stop is None:
            return self.now - party.wanted_since
        head = party.route[party.sent]
        ready = max(head.arrives if party.sent else self.now, party.busy_until)
        return max(0, party.stop.arrives - ready - party.roads.times_to(party.stop.region)[head.region])

    def hindrance(self, party: Party) -> Hindrance | None:
        """What was in the way when its goal last got no route."""
        return self.unserved[party].hindrance if party in self.unserved else None

    def next_region(self, party: Party) -> int | None:
        """Where its next drive leads. It stops at its goal, and makes way only for as long as that is needed."""
        route, head = party.route, party.route[party.sent]
        if head is route[-1] or party in self._unsettled or (head is party.stop and party.sent):
            return None
        aside = party.stop is None or head is party.stop
        if aside and self.table.could_stay(party) and party.access(head.region) is Access.FREE:
            self.table.cut(party, party.sent)
            self.table.settle(party, party.free_at(party.sent, self.now), stays=party.stays)
            return None
        return route[party.sent + 1].region

    def depart(self, party: Party) -> None:
        if party.route[party.sent] is party.stop:
            self._lose(party)
        self.table.enter(party)
        if party.sent == 1:
            party.since = self.now
            self._moved(party.route[1].departs)

    def arrive(self, party: Party) -> None:
        self.table.arrive(party)
        self._moved(party.route[0].arrives)
        party.route[0].arrives = party.since = self.now
        if party.stop is party.route[0] and party.goal and party.goal.region == ANY_PARKING:
            self.retry()  # it can now be moved on, for one that found no place

    @property
    def has_due_goals(self) -> bool:
        return any(unserved.retry_at <= self.now for unserved in self.unserved.values())

    def begin_slice(self) -> None:
        self._limit = self._search.steps + self.effort.slice

    def plan_if_changed(self) -> None:
        if self._unsettled or self.has_due_goals:
            self.plan()

    def plan(self) -> None:
        """Make the table valid again, give goals their routes, and improve those, as far as the slice goes."""
        limit = self._limit
        while self._unsettled:
            self._settle(self._unsettled.popitem()[0])
        if self.now >= self._review_at():
            self._retime()
        due = [party for party, unserved in self.unserved.items() if unserved.retry_at <= self.now]
        for party in sorted(due, key=self._urgency):
            if self._search.steps < limit and party in self.unserved and self.unserved[party].retry_at <= self.now:
                self._serve(party)
        while self._improvement and self._credit > 0 and self._search.steps < limit:
            self._refresh()
            before = self._search.steps
            self._improvement.step(self.now)
            self._credit -= self._search.steps - before
        if not self._improvement:
            self._credit = min(self._credit, 0.0)

    @property
    def wake_at(self) -> int:
        """When `plan` should be called even if nothing has happened."""
        if self._improvement and self._credit > 0:
            return self.now
        return min([self._review_at(), *(unserved.retry_at for unserved in self.unserved.values())])

    def _handed(self, party: Party, regions: Sequence[int]) -> Iterable[Drive]:
        time = party.since
        for origin, end in pairwise(regions):
            arrives = max(self.now, time + (party.roads.time(origin, end) or self.network.usual_lane))
            yield end, time, arrives
            time = arrives

    def _take_up(self, party: Party) -> None:
        if party.goal is None:
            self._unsettled[party] = None
            return
        self.unserved[party] = Unserved()
        self.table.settle(party, party.ready, stays=party.stays)
        if party.goal.meeting:
            self._meetings.setdefault(party.goal.meeting, {})[party] = None

    def together(self, party: Party) -> list[Party]:
        """It, and any that it is to meet."""
        return list(self._meetings[party.goal.meeting]) if party.goal and party.goal.meeting else [party]

    def _lose(self, party: Party) -> None:
        """Its route serves its goal no longer. Those that were to meet it must not wait for it in others' way."""
        for member in self.together(party) if party.goal else ():
            member.stop = None
            self.unserved.setdefault(member, Unserved())
            self.table.settle(member, member.ready, stays=member.stays)

    def _settle(self, party: Party) -> None:
        if (party.fixed and party.route[party.sent + 1 :]) or self.table.overrun(party):
            self._halt(party)
        elif party.goal is None:
            self._shorten(party)

    def _shorten(self, party: Party) -> None:
        """What is left of a route to a former goal is driven only as far as it takes to be out of the way."""
        if party.route[party.sent + 2 :]:
            attempt = Rerouting(self._search, self.now)
            attempt.undo() if attempt.run([Turn(party, False)]) else attempt.keep()

    def _halt(self, party: Party) -> None:
        for stopped in halt(self._search, party, self.now):
            self._lose(stopped)

    def _urgency(self, party: Party) -> tuple[float, int, float]:
        assert party.goal is not None
        if party.goal.region == ANY_PARKING:
            return 0.0, 0, party.roads.times_to_parking[party.route[party.sent].region]
        return -party.goal.weight, party.wanted_since, party.soonest(self.now)

    def _serve(self, party: Party) -> None:
        group, before = self.together(party), self._search.steps
        self._refresh()
        # In a large fleet that is on the move, a little later is often time enough, and gives a better route.
        shuffles = self.is_sparse or self.tries(party) > 1 or not any(other.sent for other in self.parties)
        if serve(self._search, self.parties, group, self.now, shuffles=shuffles):
            for member in group:
                self.unserved.pop(member, None)
            self._improvement.consider(group)
            self.rerouted |= dict.fromkeys(group)
            self._credit += len(group) * (STEPS_A_GOAL + self.effort.budget * STEPS_A_SECOND / len(self.parties))
            return
        self._lose(party)
        for member in group:
            unserved = self.unserved[member]
            is_first, unserved.is_costly = not unserved.tries, self._search.steps - before > STEPS_A_GOAL
            unserved.tries = max(1, min(unserved.tries + 1, self._doublings(member)))
            unserved.retry_at = self._after(unserved.tries - 1)
            if is_first and not member.fixed:
                self._shorten(member)
            unserved.hindrance, self.table.woken[member] = hindrance(self.table, member), None

    def _refresh(self) -> None:
        """Those that stand by cannot set off in the past."""
        if self._refreshed_at < self.now:
            self._refreshed_at = self.now
            for party in self.parties:
                if party.ready < self.now and len(party.route) == 1:
                    self.table.settle(party, party.free_at(0, self.now), stays=party.stays)

    def _moved(self, planned: int) -> None:
        self._drift, self._reviews = max(self._drift, abs(self.now - planned)), 0

    def _doublings(self, party: Party) -> int:
        """So that tries which changes have brought on early do not count as long ones."""
        return ((self.now - party.wanted_since) // self.network.usual_lane).bit_length() + 1

    def _after(self, tries: int) -> int:
        return self.now + (self.network.usual_lane << tries) if tries < MOST_RETRIES else NEVER

    def _review_at(self) -> int:
        """When the table is next retimed: soon if times have drifted, and else in case someone waited for is late."""
        if 4 * self._drift > self.network.usual_lane:
            return self._retimed_at + self._pause
        if self.table.has_waiters and self._reviews < MOST_RETRIES:
            return self._retimed_at + max(self._pause, 3 * self.network.usual_lane << self._reviews)
        return NEVER

    def _retime(self) -> None:
        """Those that it shows to be held up get another look."""
        arrivals = [(party, party.stop, party.stop.arrives) for party in self.parties if party.stop]
        retime(self.table, self.parties, self.now)
        usual, drives = self.network.usual_lane, sum(len(party.route) for party in self.parties)
        held_up = [party for party, stop, arrives in arrivals if stop.arrives > arrives + usual]
        self._improvement.consider(held_up)
        self.rerouted |= dict.fromkeys(held_up)
        self._credit += len(held_up) * STEPS_A_GOAL / 4
        self._drift, self._retimed_at, self._reviews = 0, self.now, self._reviews + 1
        self._pause = max(1, usual * drives // DRIVES_A_LANE)
