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
from orchestrator.planning.atlas import Indices
from orchestrator.planning.constraints import Window
from orchestrator.planning.draft import Draft

from .model import Exclusion, Lockout, Model


def model_of(draft: Draft) -> Model:
    model = Model(draft)
    bans = _Bans(model)
    for window in model.problem.constraints.windows:
        if len(window.facts) == 1:
            bans.add(window)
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

    def add(self, window: Window) -> None:
        (fact,), is_open = window.facts, window.is_open(self.problem.tasks)
        if isinstance(fact, Act) and not window.is_rule:
            (self._wait_for if is_open else self._keep_out_of)(window, fact)
        elif isinstance(fact, At) and is_open and not window.is_rule:
            self._lock_out(window, fact)

    def _subtask(self, window: Window, number: int) -> str:
        binding = self.problem.tasks[window.owner].binding
        assert binding is not None
        return binding.subtasks[number]

    def _closing(self, window: Window) -> tuple[tuple[int, ...], float]:
        if window.closes is None:
            return self.model.finish_of(self.model.of_task[window.owner])
        return self.model.finish_of([self._subtask(window, window.closes)])

    def _wait_for(self, window: Window, fact: Act) -> None:
        closers, release = self._closing(window)
        for i in self.makers.get(fact, ()):
            if i not in closers and all(closer < i for closer in closers):
                activity = self.model.activities[i]
                activity.after_end.update(closers)
                activity.release = max(activity.release, release)

    def _keep_out_of(self, window: Window, fact: Act) -> None:
        assert window.opens is not None
        opener = self.model.number.get(self._subtask(window, window.opens))
        if opener is None:
            return
        activities, closers = self.model.activities, self._closing(window)[0]
        activities[opener].release = max(activities[opener].release, self.cleared.get(fact, 0.0))
        for i in self.makers.get(fact, ()):
            if i == opener or i in closers:
                continue
            if not window.lasting:
                self.model.oppose(i, opener)
            elif i < opener or all(closer < i for closer in closers):
                activities[i].exclusions.append(Exclusion(opener, closers))

    def _lock_out(self, window: Window, fact: At) -> None:
        """A robot cannot get from one side of a banned region to another."""
        model, closers = self.model, self._closing(window)[0]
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
            index = self.problem.atlas.index
            origins, ends = self._lanes[:, (self._lanes != index[region]).all(axis=0)]
            graph = coo_array((np.ones(len(ends)), (origins, ends)), shape=(len(index), len(index)))
            parts = connected_components(graph, directed=False)[1]
            self._sides[region] = parts[[index[name] for name in self.model.regions]].tolist()
        return self._sides[region]

    @cached_property
    def _lanes(self) -> Indices:
        atlas = self.problem.atlas
        lanes = [(atlas.index[origin], atlas.index[end]) for origin, ends in atlas.exits.items() for end in ends]
        return np.array(lanes, dtype=np.intp).reshape(-1, 2).T
