"""List scheduling of many timetables at once: each row places its own next activity, as early as a team allows."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..scheduling.arrays import Floats, Indices, Mask
from ..scheduling.model import Crew
from .tables import NEVER, Tables

CELLS = 4000
"""Rows times robots: about where a numpy call's work outweighs its overhead."""

LATENESS_WEIGHT = 1e4
"""A second of lateness counts as this many seconds more for every task."""

MAKESPAN_WEIGHT = 1e-5
"""Only to break ties."""


class Preference(NamedTuple):
    """How each row picks a team, beyond who can be there first."""

    idleness: Floats  # [row, 1]: the share of a robot's idle time that counts against it
    scarcity: Floats  # [row, robot]: seconds that count against it, so that it is kept for what others cannot do

    def rows(self, rows: Indices) -> Preference:
        return Preference(self.idleness[rows], self.scarcity[rows])


class Bids(NamedTuple):
    """For each row, an activity with its start and its teams."""

    activities: Indices
    start: Floats
    teams: list[Mask]  # for each slot: [row, robot]

    def rows(self, rows: Indices) -> Bids:
        return Bids(self.activities[rows], self.start[rows], [team[rows] for team in self.teams])


class Timetables(NamedTuple):
    """Partial schedules of one model, one in each row."""

    tables: Tables
    preference: Preference
    free: Floats  # [row, robot]
    place: Indices
    events: Floats  # [row, event]: negative until placed

    @classmethod
    def empty(cls, tables: Tables, preference: Preference) -> Timetables:
        shape = len(preference.idleness), 1
        events = np.tile([-1.0] * (2 * tables.count) + [0.0], shape)
        free, place = np.minimum(tables.model.free, NEVER), np.array(tables.model.place, dtype=np.intp)
        return cls(tables, preference, np.tile(free, shape), np.tile(place, shape), events)

    def rows(self, rows: Indices) -> Timetables:
        return Timetables(self.tables, self.preference.rows(rows), self.free[rows], self.place[rows], self.events[rows])

    def bids(self, activities: Indices, rows: Indices | None = None, avoided: Indices | None = None) -> Bids:
        """The teams for these activities, one in each of `rows`. A robot that is `avoided` is the last choice."""
        tables, every = self.tables, np.arange(len(activities))
        free, place = (self.free, self.place) if rows is None else (self.free[rows], self.place[rows])
        idleness, scarcity = self.preference if rows is None else self.preference.rows(rows)
        offsets = (every if rows is None else rows)[:, None] * self.events.shape[1]
        start = tables.release[activities]
        if waits := tables.waits[activities].max():
            start = np.maximum(start, self.events.take(offsets + tables.awaited[activities, :waits]).max(axis=1))
        penalty = scarcity - idleness * free
        if avoided is not None:
            penalty[every, avoided] += (avoided >= 0) * (NEVER / 1000)
        lifted, teams = self._lifted(activities, offsets), list[Mask]()
        if tables.paces_differ:
            place = place + tables.plane
        for slot in tables.slots[: tables.roles[activities].max()]:
            arrival = tables.drives.take(place + (slot.origin[activities] * tables.row)[:, None])
            arrival += free
            arrival += slot.unfit.take(activities, axis=0)
            np.maximum(arrival, start[:, None], out=arrival)
            if lifted is not None:
                np.maximum(arrival, lifted, out=arrival)
            for team in teams:
                np.putmask(arrival, team, NEVER)
            key, size = arrival + penalty, slot.size[activities]
            team = key <= np.where(size, np.sort(key, axis=1)[every, size - 1], -np.inf)[:, None]
            arrival *= team
            start = np.maximum(start, arrival.max(axis=1))
            teams.append(team)
        return Bids(activities, start, teams)

    def book(self, bids: Bids) -> None:
        tables, (activities, start, teams) = self.tables, bids
        end, members = start, np.logical_or.reduce(teams) if tables.paces_differ and teams else None
        for slot, team in zip(tables.slots, teams, strict=False):
            if members is None:
                drive = slot.drives[activities, 0]
            else:
                drive = (slot.drives[activities].take(tables.pace, axis=1) * members).max(axis=1)
            finish = start + slot.seconds[activities] + drive
            np.copyto(self.free, finish[:, None], where=team)
            np.copyto(self.place, slot.destination[activities][:, None], where=team)
            end = np.maximum(end, finish)
        every = np.arange(len(activities))
        self.events[every, activities], self.events[every, activities + tables.count] = end, start

    def costs(self) -> Floats:
        """Lateness and weighted duration in one number."""
        tables = self.tables
        ends = np.maximum(self.events[:, tables.members].max(axis=2), tables.goal_release)
        late = np.maximum(ends - tables.due, 0.0).sum(axis=1)
        costs: Floats = ((ends + tables.age) * tables.weight).sum(axis=1)
        costs += LATENESS_WEIGHT * tables.weight.sum() * late + MAKESPAN_WEIGHT * ends.max(axis=1)
        return np.where(self.events.max(axis=1) < NEVER / 2, costs, np.inf)

    def _lifted(self, activities: Indices, offsets: Indices) -> Floats | None:
        """When each robot may first be there, as bans go."""
        tables, lifted = self.tables, None
        for lock in range(tables.locks[activities].max()):
            ends = self.events.take(offsets + tables.locked_until[activities, lock, None])
            times = tables.groups[tables.locked[activities, lock]] * np.where(ends < 0, NEVER, ends)
            lifted = times if lifted is None else np.maximum(lifted, times)
        return lifted


class Candidate(NamedTuple):
    """All that it takes to make one timetable again."""

    cost: float
    order: Indices
    avoided: Indices  # by activity; -1: nobody
    preference: Preference  # of one row

    @classmethod
    def of(cls, tables: Tables, order: Indices, preference: Preference, stop: Callable[[], bool]) -> Candidate:
        candidate, timetable = (
            cls(np.inf, order, np.full(tables.count, -1), preference),
            Timetables.empty(tables, preference),
        )
        complete = candidate._replay(timetable, stop) is not None
        return candidate._replace(cost=timetable.costs().item()) if complete else candidate

    def crews(self, tables: Tables, stop: Callable[[], bool]) -> list[Crew] | None:
        return self._replay(Timetables.empty(tables, self.preference), stop)

    def _replay(self, timetable: Timetables, stop: Callable[[], bool]) -> list[Crew] | None:
        crews: list[Crew] = [()] * len(self.order)
        for activity in self.order[:, None]:
            if stop():
                return None
            bids = timetable.bids(activity, avoided=self.avoided[activity])
            timetable.book(bids)
            crews[activity[0]] = tuple(tuple(team[0].nonzero()[0].tolist()) for team in bids.teams)
        return crews
