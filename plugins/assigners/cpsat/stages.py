"""The solver's runs: lateness before duration, and a relaxation before the whole model."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from enum import Enum, auto
from time import monotonic

import numpy as np
from ortools.sat.python import cp_model

from ..scheduling.bound import earliest_starts
from ..scheduling.incumbent import TOLERANCE, Incumbent
from ..scheduling.model import Model
from .interruption import interruptible
from .pooling import Pooling
from .timing import Scale, Timing
from .touring import Touring

LATENESS_SHARE, RELAXED_SHARE, STAFFING_SHARE, REPAIR_SHARE = 0.6, 0.55, 0.25, 0.6
"""Each of the time that is then left."""

SUBSOLVERS = ["no_lp", "quick_restart_no_lp", "default_lp"]
"""A worker for each, as far as there are cores; one more searches neighbourhoods. Linear relaxations seldom pay."""

WELL_APART = 0.5
"""A gap, as a share of the mean activity."""


class Aim(Enum):
    """What one run of the solver minimises."""

    LATENESS = auto()
    DURATION = auto()


class Stages:
    """Runs the solver several times on one model, and hands the incumbent each plan and bound."""

    def __init__(
        self, model: Model, incumbent: Incumbent, travel: bool, staff: Callable[[Sequence[int]], None]
    ) -> None:
        self.model, self.incumbent, self.travel, self.staff = model, incumbent, travel, staff
        seconds = [model.seconds(activity, run) for activity in model.activities for run in range(len(activity.runs))]
        # A team may have to go further than any robot on its own.
        carries = [drive for activity in model.activities for work in activity.runs for drive in work.drives]
        drives = np.unique(np.append(model.drives, [0.0, *carries]))
        drives = drives[drives < np.inf]
        releases = [activity.release for activity in model.activities] + [goal.release for goal in model.goals]
        self.scale = Scale.fitting([*model.free, *releases, *seconds, *drives, *(goal.due for goal in model.goals)])
        self.earliest = earliest_starts(model)
        # One after another, each with the longest drive before it and within it.
        settled = max(time for time in (*model.free, *releases) if time < np.inf)
        self.horizon = self.scale.up(settled + sum(seconds) + 2 * len(seconds) * drives.max())
        # The parts of the cost that no plan can change.
        self.aged = sum(goal.weight * goal.age for goal in model.goals)
        self.overdue = sum(max(0.0, -goal.due) for goal in model.goals)

    def run(self) -> None:
        incumbent = self.incumbent
        if incumbent.draft.cost().lateness > incumbent.least_lateness + TOLERANCE:
            self._minimise(Aim.LATENESS, LATENESS_SHARE)
        self._minimise(Aim.DURATION, 1.0)

    def _minimise(self, aim: Aim, share: float) -> None:
        incumbent, until = self.incumbent, monotonic() + share * self.incumbent.seconds_left()
        roles = {role.robots for activity in self.model.activities for role in activity.roles}
        if not self.travel and sum(map(len, roles)) > len(set().union(*roles)):
            self._relax(aim, until)
        if not (incumbent.is_optimal or incumbent.out_of_time()):
            timing, crews = self._timing(aim), self.model.crews(incumbent.draft)
            teams = (Touring if self.travel else Pooling)(timing, crews, incumbent.out_of_time)
            self._solve_whole(timing, teams, aim, until)

    def _relax(self, aim: Aim, until: float) -> None:
        """Where robots can fill several roles, times are far easier to find first, and teams for them afterwards."""
        relaxed = self._timing(aim)
        solver = self._solve(relaxed, aim, _part(RELAXED_SHARE, until))
        if solver is None or solver.objective_value >= self._to_beat(relaxed, aim):
            return
        starts, ends = list(map(solver.value, relaxed.starts)), list(map(solver.value, relaxed.ends))
        if self._staff_at(starts, _part(STAFFING_SHARE, until)):
            return
        self.staff(relaxed.order(solver))
        if solver.objective_value < self._to_beat(relaxed, aim):
            self._staff_near(starts, ends, aim, _part(REPAIR_SHARE, until))

    def _staff_at(self, starts: list[int], until: float) -> bool:
        timing = Timing(self.model, self.scale, self.earliest, self.horizon)
        for start, found in zip(timing.starts, starts, strict=True):
            timing.cp.add(start == found)
        return self._solve_whole(timing, Pooling(timing, None, self.incumbent.out_of_time), None, until)

    def _staff_near(self, starts: list[int], ends: list[int], aim: Aim, until: float) -> None:
        """The neighbourhood in which all that was well apart keeps its order."""
        timing, gap = self._timing(aim, starts), WELL_APART * (sum(ends) - sum(starts)) / len(starts)
        for i, end in enumerate(ends):
            later = [j for j, start in enumerate(starts) if start >= end + gap and j != i]
            implied = min((ends[j] + gap for j in later), default=0.0)
            for j in (j for j in later if starts[j] <= implied):
                timing.cp.add(timing.starts[j] >= timing.ends[i])
        self._solve_whole(timing, Pooling(timing, None, self.incumbent.out_of_time), None, until)

    def _solve_whole(self, timing: Timing, teams: Pooling | Touring, aim: Aim | None, until: float) -> bool:
        if solver := self._solve(timing, aim, until):
            order = timing.order(solver)
            self.incumbent.offer(self.model, order, teams.crews(solver, order))
        return solver is not None

    def _timing(self, aim: Aim, hints: list[int] | None = None) -> Timing:
        timing, draft = Timing(self.model, self.scale, self.earliest, self.horizon), self.incumbent.draft
        timing.cp.add(timing.lateness <= self._to_beat(timing, Aim.LATENESS))
        if aim is Aim.DURATION:
            least = self.scale.down((self.incumbent.bound - self.aged) * timing.weights.units)
            # Rounded times may sum to less than a true bound, and pushing them up to it would overshoot.
            exact = self.scale.is_exact and timing.weights.is_exact
            timing.cp.add_linear_constraint(timing.duration, least if exact else 0, self._to_beat(timing, aim))
        timing.cp.minimize(timing.duration if aim is Aim.DURATION else timing.lateness)
        booked = (draft.bookings[activity.job.id].start - draft.problem.now for activity in self.model.activities)
        for start, hint in zip(timing.starts, hints or map(self.scale.down, booked), strict=True):
            timing.cp.add_hint(start, hint)
        return timing

    def _to_beat(self, timing: Timing, aim: Aim) -> int:
        lateness, duration = self.incumbent.draft.cost()
        return self.scale.up(
            lateness - self.overdue if aim is Aim.LATENESS else (duration - self.aged) * timing.weights.units
        )

    def _solve(self, timing: Timing, aim: Aim | None, until: float) -> cp_model.CpSolver | None:
        """With an `aim`, the model leaves no plan out, so its bound holds for all."""
        solver, incumbent = _solver(), self.incumbent
        status = interruptible(
            lambda: solver.solve(timing.cp), lambda: monotonic() >= until or incumbent.out_of_time(), solver.stop_search
        )
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return None
        bound = solver.best_objective_bound / self.scale.units
        if aim is Aim.LATENESS:
            incumbent.least_lateness = max(incumbent.least_lateness, bound + self.overdue)
        elif aim is Aim.DURATION:
            incumbent.bound = max(incumbent.bound, bound / timing.weights.units + self.aged)
        return solver


def _solver() -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    parameters, full = solver.parameters, SUBSOLVERS[: max(1, (os.cpu_count() or 1) - 1)]
    parameters.num_workers, parameters.num_full_subsolvers = len(full) + 1, len(full)
    parameters.subsolvers.extend(full)
    parameters.linearization_level = parameters.cp_model_probing_level = parameters.symmetry_level = 0
    parameters.catch_sigint_signal = False
    return solver


def _part(share: float, until: float) -> float:
    now = monotonic()
    return now + share * (until - now)
