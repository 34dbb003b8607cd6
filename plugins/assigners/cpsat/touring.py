"""Teams of named robots, each of which must drive from one of its runs to the next.

Shortest drives obey the triangle inequality, so it is exact to order every two runs that share a robot.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

from ortools.sat.python import cp_model

from ..scheduling.model import Crew
from .timing import Timing


class Touring:
    """The variables that say which robot fills each role, and the drives that follow from them."""

    def __init__(self, timing: Timing, crews: Sequence[Crew] | None, stop: Callable[[], bool]) -> None:
        """`crews` are hints."""
        self.timing, self.model, self.cp = timing, timing.model, timing.cp
        self.fills: list[list[dict[int, cp_model.IntVar]]] = []  # [activity][role][robot]
        self.joins: list[list[dict[int, cp_model.IntVar]]] = []  # [activity][run][robot]
        for i in range(len(self.model.activities)):
            self._staff(i, crews[i] if crews else None)
            for j in range(i):
                if stop():
                    return
                self._separate(j, i)

    def crews(self, solver: cp_model.CpSolver, order: Sequence[int]) -> list[Crew]:
        return [
            tuple(tuple(robot for robot, fills in role.items() if solver.value(fills)) for role in roles)
            for roles in self.fills
        ]

    def _staff(self, i: int, crew: Crew | None) -> None:
        cp, activity = self.cp, self.model.activities[i]
        fills = [{robot: cp.new_bool_var("") for robot in role.robots} for role in activity.roles]
        options: list[dict[int, list[cp_model.IntVar]]] = [{} for _ in activity.runs]
        for number, (role, robots) in enumerate(zip(activity.roles, fills, strict=True)):
            cp.add(sum(robots.values()) == role.size)
            for robot, chosen in robots.items():
                options[role.run].setdefault(robot, []).append(chosen)
                if crew:
                    cp.add_hint(chosen, robot in crew[number])
        joins = [{robot: self._one_of(roles) for robot, roles in run.items()} for run in options]
        for robot in {robot for run in joins for robot in run} if len(joins) > 1 else ():
            cp.add_at_most_one(run[robot] for run in joins if robot in run)
        for run, robots in enumerate(joins):
            for robot, joined in robots.items():
                self._bring(i, run, robot, joined)
        self.fills.append(fills)
        self.joins.append(joins)

    def _one_of(self, roles: list[cp_model.IntVar]) -> cp_model.IntVar:
        if len(roles) == 1:
            return roles[0]
        joined = self.cp.new_bool_var("")
        self.cp.add_exactly_one([*roles, ~joined])
        return joined

    def _bring(self, i: int, run: int, robot: int, joined: cp_model.IntVar) -> None:
        timing, model, activity = self.timing, self.model, self.model.activities[i]
        work, start, pace = activity.runs[run], timing.starts[i], model.pace[robot]
        arrival = model.free[robot] + model.drives[pace, work.origin, model.place[robot]]
        self._after(start, 0, arrival, [joined])
        if timing.pace_varies(i, run):
            self._after(timing.run_ends[i][run], start, work.seconds + work.drives[pace], [joined])
        for robots, until, certain in activity.lockouts:
            for j in until if certain and robot in robots else ():
                self._after(start, timing.ends[j], 0.0, [joined])

    def _separate(self, i: int, j: int) -> None:
        """i comes first in the draft."""
        cp, timing, model = self.cp, self.timing, self.model
        first = cp.new_constant(1) if i in model.activities[j].after_end else cp.new_bool_var("")
        for a, (one, ours) in enumerate(zip(model.activities[i].runs, self.joins[i], strict=True)):
            for b, (other, theirs) in enumerate(zip(model.activities[j].runs, self.joins[j], strict=True)):
                shared: dict[int, cp_model.IntVar] = {}  # by pace: some such robot is in both
                for robot in ours.keys() & theirs.keys():
                    if (pace := model.pace[robot]) not in shared:
                        shared[pace] = cp.new_bool_var("")
                    cp.add_bool_or([~ours[robot], ~theirs[robot], shared[pace]])
                for pace, both in shared.items():
                    drives = model.drives[pace]
                    onward, back = drives[other.origin, one.destination], drives[one.origin, other.destination]
                    self._after(timing.starts[j], timing.run_ends[i][a], onward, [both, first])
                    self._after(timing.starts[i], timing.run_ends[j][b], back, [both, ~first])

    def _after(
        self, time: cp_model.LinearExprT, other: cp_model.LinearExprT, seconds: float, when: list[cp_model.LiteralT]
    ) -> None:
        if seconds == math.inf:
            self.cp.add_bool_or([]).only_enforce_if(when)
        else:
            self.cp.add(time >= other + self.timing.scale.down(seconds)).only_enforce_if(when)
