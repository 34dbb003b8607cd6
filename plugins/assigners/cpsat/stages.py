"""The solver's runs: lateness before duration, and a relaxation before the whole model."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from enum import Enum, auto
from time import monotonic

import numpy as np
from ortools.sat.python import cp_model

from ..scheduling.bound import earliest_starts
from ..scheduling.incumbent import TOLERANCE, Incumbent
from ..scheduling.model import Model
from .pooling import Pooling
from .timing import Scale, Timing
from .touring import Touring
from .watch import watched

LATENESS_SHARE, RELAXED_SHARE, STAFFING_SHARE = 0.6, 0.5, 0.3
"""Each of the time that is then left."""
WORKERS = 2
PARAMS = {}
SPARAMS = {}
LOG = lambda *a: None


class Aim(Enum):
    LATENESS = auto()
    DURATION = auto()
    TEAMS = auto()


class Stages:
    def __init__(
        self, model: Model, incumbent: Incumbent, travel: bool, staff: Callable[[Sequence[int]], None]
    ) -> None:
        self.model, self.incumbent, self.travel, self.staff = model, incumbent, travel, staff
        seconds = [model.seconds(activity, run) for activity in model.activities for run in range(len(activity.runs))]
        drives = np.outer(np.unique(model.metres[model.metres < np.inf]), np.unique(model.slowness)).ravel()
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
        if incumbent.draft.progress.cost().lateness > incumbent.least_lateness + TOLERANCE:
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
        timing = Timing(self.model, self.scale, self.earliest, self.horizon)
        for start, found in zip(timing.starts, relaxed.starts, strict=True):
            timing.cp.add(start == solver.value(found))
        teams = Pooling(timing, None, self.incumbent.out_of_time)
        if not self._solve_whole(timing, teams, Aim.TEAMS, _part(STAFFING_SHARE, until)):
            self.staff(relaxed.order(solver))

    def _solve_whole(self, timing: Timing, teams: Pooling | Touring, aim: Aim, until: float) -> bool:
        if solver := self._solve(timing, aim, until):
            order = timing.order(solver)
            self.incumbent.offer(self.model, order, teams.crews(solver, order))
        return solver is not None

    def _timing(self, aim: Aim) -> Timing:
        timing, draft = Timing(self.model, self.scale, self.earliest, self.horizon), self.incumbent.draft
        timing.cp.add(timing.lateness <= self._to_beat(timing, Aim.LATENESS))
        if aim is Aim.DURATION:
            least = self.scale.down((self.incumbent.bound - self.aged) * timing.weights.units)
            timing.cp.add_linear_constraint(timing.duration, least, self._to_beat(timing, aim))
        timing.cp.minimize(timing.duration if aim is Aim.DURATION else timing.lateness)
        for start, activity in zip(timing.starts, self.model.activities, strict=True):
            timing.cp.add_hint(start, self.scale.down(draft.bookings[activity.job.id].start - draft.problem.now))
        return timing

    def _to_beat(self, timing: Timing, aim: Aim) -> int:
        lateness, duration = self.incumbent.draft.progress.cost()
        return self.scale.up(
            lateness - self.overdue if aim is Aim.LATENESS else (duration - self.aged) * timing.weights.units
        )

    def _solve(self, timing: Timing, aim: Aim, until: float) -> cp_model.CpSolver | None:
        solver, incumbent = cp_model.CpSolver(), self.incumbent
        solver.parameters.max_time_in_seconds = max(0.0, until - monotonic())
        solver.parameters.num_workers = WORKERS
        solver.parameters.catch_sigint_signal = False
        for k, v in (SPARAMS if aim is Aim.TEAMS else PARAMS).items():
            if isinstance(v, list):
                getattr(solver.parameters, k).extend(v)
            else:
                setattr(solver.parameters, k, v)
        status = watched(lambda: solver.solve(timing.cp), incumbent.out_of_time, solver.stop_search)
        found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
        LOG(
            status,
            found and (solver.objective_value, solver.best_objective_bound),
            status is not None and round(solver.wall_time, 2),
        )
        if not found:
            return None
        bound = solver.best_objective_bound / self.scale.units
        if aim is Aim.LATENESS:
            incumbent.least_lateness = max(incumbent.least_lateness, bound + self.overdue)
        elif aim is Aim.DURATION:
            incumbent.bound = max(incumbent.bound, bound / timing.weights.units + self.aged)
        return solver


def _part(share: float, until: float) -> float:
    now = monotonic()
    return now + share * (until - now)
