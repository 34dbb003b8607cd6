"""When each activity starts and ends: orders, opposed sets, bans on runs, the fleet's capacity, and the objective."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from ortools.sat.python import cp_model

from ..scheduling.model import Activity, Model

POOLS = 300


class Scale(NamedTuple):
    """Whole units for the solver. Rounding is always on the hopeful side, so that its bound stays true."""

    units: int
    is_exact: bool

    @classmethod
    def fitting(cls, values: Iterable[float]) -> Scale:
        """The coarsest that loses nothing, or else the finest."""
        finite = np.array([value for value in values if value < math.inf])
        exact = (u for u in (1, 10, 100) if np.allclose(finite * u, (finite * u).round(), rtol=0, atol=1e-7))
        return next((cls(units, True) for units in exact), cls(1000, False))

    def down(self, value: float) -> int:
        return math.floor(value * self.units + 1e-7)

    def up(self, value: float) -> int:
        return math.ceil(value * self.units - 1e-7)


class Timing:
    """The variables for each activity's times, and the constraints on them.

    On its own it is a relaxation, in which robots are interchangeable even in the middle of a run.
    """

    def __init__(self, model: Model, scale: Scale, earliest: Sequence[float], horizon: int) -> None:
        self.model, self.scale, self.horizon = model, scale, horizon
        self.cp = cp = cp_model.CpModel()
        self.starts = [cp.new_int_var(min(scale.down(time), horizon), horizon, "") for time in earliest]
        self.least = [
            [scale.down(model.seconds(activity, run)) for run in range(len(activity.runs))]
            for activity in model.activities
        ]
        self.run_ends = [[self._run_end(i, run) for run in range(len(runs))] for i, runs in enumerate(self.least)]
        self.ends = [self._latest(ends or [start]) for start, ends in zip(self.starts, self.run_ends, strict=True)]
        for i, activity in enumerate(model.activities):
            self._order(i, activity)
        self._limit_pools()
        self.weights = Scale.fitting(goal.weight for goal in model.goals)
        self.duration, self.lateness = self._objectives()

    def order(self, solver: cp_model.CpSolver) -> list[int]:
        """By start. Of those that start together, any that take no time go first."""
        starts, ends = list(map(solver.value, self.starts)), list(map(solver.value, self.ends))
        return sorted(range(len(starts)), key=lambda i: (starts[i], ends[i] > starts[i]))

    def pace_varies(self, i: int, run: int) -> bool:
        activity = self.model.activities[i]
        paces = (self.model.pace[r] for role in activity.roles if role.run == run for r in role.robots)
        return len({activity.runs[run].drives[pace] for pace in paces}) > 1

    def _run_end(self, i: int, run: int) -> cp_model.LinearExpr:
        soonest = self.starts[i] + self.least[i][run]
        if not self.pace_varies(i, run):
            return soonest
        end = self.cp.new_int_var(0, self.horizon, "")
        self.cp.add(end >= soonest)
        return end

    def _latest(self, times: Sequence[cp_model.LinearExprT]) -> cp_model.LinearExprT:
        if len(times) == 1:
            return times[0]
        latest = self.cp.new_int_var(0, 2 * self.horizon, "")
        self.cp.add_max_equality(latest, times)
        return latest

    def _order(self, i: int, activity: Activity) -> None:
        cp, start = self.cp, self.starts[i]
        for j in activity.after_end:
            cp.add(start >= self.ends[j])
        for j in activity.after_start:
            cp.add(start >= self.starts[j])
        apart = [(j, (j,)) for j in activity.opposed if j < i]
        for opener, closers in (*apart, *activity.exclusions):
            first = cp.new_bool_var("")
            cp.add(self.ends[i] <= self.starts[opener]).only_enforce_if(first)
            for j in closers:
                cp.add(start >= self.ends[j]).only_enforce_if(~first)

    def _limit_pools(self) -> None:
        """Hall's condition at every instant: the roles that only a pool of robots can fill need no more than it has."""
        cp, model = self.cp, self.model
        roles: dict[tuple[int, ...], list[tuple[int, int, int]]] = {}
        for i, activity in enumerate(model.activities):
            for role in activity.roles:
                roles.setdefault(role.robots, []).append((i, role.run, role.size))
        spans = [
            [cp.new_fixed_size_interval_var(start, length, "") for length in lengths]
            for start, lengths in zip(self.starts, self.least, strict=True)
        ]
        for pool in _pools([frozenset(robots) for robots in roles]):
            demands: dict[tuple[int, int], int] = {}
            for i, run, size in (use for robots, uses in roles.items() if pool.issuperset(robots) for use in uses):
                if self.least[i][run]:
                    demands[i, run] = demands.get((i, run), 0) + size
            busy = self.busy(pool)
            intervals = [*(spans[i][run] for i, run in demands), *busy]
            if len(pool) == 1:
                cp.add_no_overlap(intervals)
            else:
                cp.add_cumulative(intervals, [*demands.values(), *[1] * len(busy)], len(pool))

    def busy(self, robots: Iterable[int]) -> list[cp_model.IntervalVar]:
        """The rest of what they are doing now."""
        lengths = (self.scale.down(self.model.free[robot]) for robot in robots)
        return [self.cp.new_fixed_size_interval_var(0, length, "") for length in lengths if length]

    def _objectives(self) -> tuple[cp_model.LinearExpr, cp_model.LinearExpr]:
        scale, ends, late = self.scale, [], []
        for goal in self.model.goals:
            followed = {j for i in goal.activities for j in self.model.activities[i].after_end}
            end = self._latest(
                [scale.down(goal.release), *(self.ends[i] for i in goal.activities if i not in followed)]
            )
            ends.append(self.weights.down(goal.weight) * end)
            if goal.due * scale.units < 2 * self.horizon:
                overdue = min(0, scale.up(goal.due))  # the part that no plan can change is left out
                late.append(self._latest([0, end - (scale.up(goal.due) - overdue)]))
        return cp_model.LinearExpr.sum(ends), cp_model.LinearExpr.sum(late)


def _pools(groups: list[frozenset[int]]) -> list[frozenset[int]]:
    """These groups, and the unions of those that overlap."""
    pools, seen = list(groups), set(groups)
    for pool in pools:
        for group in groups:
            if len(pools) < POOLS and pool & group and (union := pool | group) not in seen:
                seen.add(union)
                pools.append(union)
    return pools
