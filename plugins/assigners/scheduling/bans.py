"""The bans that a model can state: those on one behaviour atom, and those in force that shut robots out of a region.

A ban on several facts at once, on a presence from some later start on, or on any other run starting first (`X`) is
left to the draft.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from orchestrator.model.atoms import Act, At
from orchestrator.planning.draft import Draft
from orchestrator.planning.problem import JobBan

from .arrays import Indices
from .model import Exclusion, Lockout, Model


def model_of(draft: Draft) -> Model:
    """The model of a draft's jobs, with those bans."""
    model = Model(draft)
    bans = _Bans(model)
    for ban in model.problem.job_bans():
        if ban.task is not None and len(ban.atoms) == 1 and not ban.on_starts:
            bans.add(ban)
    return model


class _Bans:
    """Writes bans into a model, as orders, exclusions and lockouts."""

    def __init__(self, model: Model) -> None:
        self.model, self.problem = model, model.problem
        self.makers: dict[Act, list[int]] = {}  # the activities that would make it true by starting
        for i, booking in enumerate(model.bookings):
            for pattern in () if booking.job.run else {p for act in booking.acts for p in act.patterns()}:
                self.makers.setdefault(pattern, []).append(i)
        self.cleared: dict[Act, float] = {}  # when the runs under way that make it true have ended
        for run in self.problem.runs:
            for pattern in run.act.patterns():
                self.cleared[pattern] = max(self.cleared.get(pattern, 0.0), model.run_ends.get(run.id, 0.0))
        self._sides: dict[str, list[int]] = {}

    def add(self, ban: JobBan) -> None:
        (atom,) = ban.atoms
        if isinstance(atom, Act):
            (self._keep_out_of if ban.opens else self._wait_for)(ban, atom)
        elif not ban.opens:
            self._lock_out(ban, atom)

    def _closing(self, ban: JobBan) -> tuple[tuple[int, ...], float]:
        if ban.closes is None:
            return self.model.finish_of(self.model.of_task[ban.task or ""])
        return self.model.finish_of([ban.closes])

    def _wait_for(self, ban: JobBan, fact: Act) -> None:
        closers, release = self._closing(ban)
        for i in self.makers.get(fact, ()):
            if i not in closers and all(closer < i for closer in closers):
                activity = self.model.activities[i]
                activity.after_end.update(closers)
                activity.release = max(activity.release, release)

    def _keep_out_of(self, ban: JobBan, fact: Act) -> None:
        opener = self.model.number.get(ban.opens or "")
        if opener is None:
            return
        activities, closers = self.model.activities, self._closing(ban)[0]
        activities[opener].release = max(activities[opener].release, self.cleared.get(fact, 0.0))
        for i in self.makers.get(fact, ()):
            if i == opener or i in closers:
                continue
            if ban.opens == ban.closes:
                self.model.oppose(i, opener)
            elif i < opener or all(closer < i for closer in closers):
                activities[i].exclusions.append(Exclusion(opener, closers))

    def _lock_out(self, ban: JobBan, fact: At) -> None:
        """A robot cannot get from one side of a banned region to another."""
        model, closers = self.model, self._closing(ban)[0]
        banned = [r for r in self.problem.called(fact.who).tolist() if model.regions[model.place[r]] != fact.region]
        if not closers or not banned:
            return
        sides = self._sides_of(fact.region)
        strangers = {s: frozenset(r for r in banned if sides[model.place[r]] != s) for s in set(sides)}
        for activity in model.activities:
            for work in activity.runs if len(activity.runs) == 1 else ():
                if shut_out := strangers[sides[work.origin]]:
                    activity.lockouts.append(Lockout(shut_out, closers, certain=True))
                if sides[work.origin] != sides[work.destination]:
                    activity.lockouts.append(Lockout(frozenset(banned), closers, certain=False))

    def _sides_of(self, region: str) -> list[int]:
        """For each of the model's regions, the part of the site that it is in once this one is taken away."""
        if region not in self._sides:
            index, lanes = self._lanes
            origins, ends = lanes[:, (lanes != index.get(region, -1)).all(axis=0)]
            graph = coo_array((np.ones(len(ends)), (origins, ends)), shape=(len(index), len(index)))
            parts = connected_components(graph, directed=False)[1]
            self._sides[region] = parts[[index[name] for name in self.model.regions]].tolist()
        return self._sides[region]

    @cached_property
    def _lanes(self) -> tuple[dict[str, int], Indices]:
        """A number for each region, and the open lanes' origins and ends by those numbers."""
        lanes = self.problem.open_lanes()
        regions = dict.fromkeys([*self.model.regions, *(region for lane in lanes for region in lane)])
        index = {region: number for number, region in enumerate(regions)}
        return index, np.array([(index[origin], index[end]) for origin, end in lanes], dtype=np.intp).reshape(-1, 2).T
