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
from orchestrator.routing.distances import Indices
from orchestrator.state.bans import LiveBan

from .model import Exclusion, Lockout, Model


def model_of(draft: Draft) -> Model:
    model = Model(draft)
    bans = _Bans(model)
    for ban in model.problem.bans.all:
        if len(ban.facts) == 1:
            bans.add(ban)
    return model


class _Bans:
    def __init__(self, model: Model) -> None:
        self.model, self.problem = model, model.problem
        self.makers: dict[Act, list[int]] = {}  # the activities that would make it true by starting
        for i, booking in enumerate(model.bookings):
            for pattern in () if booking.job.run else {p for act in booking.acts for p in act.patterns()}:
                self.makers.setdefault(pattern, []).append(i)
        self.cleared: dict[Act, float] = {}  # when the runs under way that make it true have ended
        for run in self.problem.state.runs.values():
            for pattern in run.act.patterns():
                self.cleared[pattern] = max(self.cleared.get(pattern, 0.0), model.run_ends.get(run.id, 0.0))
        self._sides: dict[str, list[int]] = {}

    def add(self, ban: LiveBan) -> None:
        (fact,), is_open = ban.facts, ban.is_open(self.problem.tasks)
        if isinstance(fact, Act) and not ban.is_rule:
            (self._wait_for if is_open else self._keep_out_of)(ban, fact)
        elif isinstance(fact, At) and is_open and not ban.is_rule:
            self._lock_out(ban, fact)

    def _subtask(self, ban: LiveBan, number: int) -> str:
        binding = self.problem.tasks[ban.owner].binding
        assert binding is not None
        return binding.subtasks[number]

    def _closing(self, ban: LiveBan) -> tuple[tuple[int, ...], float]:
        if ban.closes is None:
            return self.model.finish_of(self.model.of_task[ban.owner])
        return self.model.finish_of([self._subtask(ban, ban.closes)])

    def _wait_for(self, ban: LiveBan, fact: Act) -> None:
        closers, release = self._closing(ban)
        for i in self.makers.get(fact, ()):
            if i not in closers and all(closer < i for closer in closers):
                activity = self.model.activities[i]
                activity.after_end.update(closers)
                activity.release = max(activity.release, release)

    def _keep_out_of(self, ban: LiveBan, fact: Act) -> None:
        assert ban.opens is not None
        opener = self.model.number.get(self._subtask(ban, ban.opens))
        if opener is None:
            return
        activities, closers = self.model.activities, self._closing(ban)[0]
        activities[opener].release = max(activities[opener].release, self.cleared.get(fact, 0.0))
        for i in self.makers.get(fact, ()):
            if i == opener or i in closers:
                continue
            if not ban.lasting:
                self.model.oppose(i, opener)
            elif i < opener or all(closer < i for closer in closers):
                activities[i].exclusions.append(Exclusion(opener, closers))

    def _lock_out(self, ban: LiveBan, fact: At) -> None:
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
            index = self.problem.distances.index
            origins, ends = self._lanes[:, (self._lanes != index[region]).all(axis=0)]
            graph = coo_array((np.ones(len(ends)), (origins, ends)), shape=(len(index), len(index)))
            parts = connected_components(graph, directed=False)[1]
            self._sides[region] = parts[[index[name] for name in self.model.regions]].tolist()
        return self._sides[region]

    @cached_property
    def _lanes(self) -> Indices:
        distances = self.problem.distances
        lanes = [
            (distances.index[origin], distances.index[end]) for origin, ends in distances.exits.items() for end in ends
        ]
        return np.array(lanes, dtype=np.intp).reshape(-1, 2).T
