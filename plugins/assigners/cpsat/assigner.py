"""The assigner. Nothing here imports OR-Tools before there is a budget to spend on it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from importlib import import_module

from orchestrator.planning.draft import Draft
from orchestrator.planning.problem import Problem

from ..scheduling.bans import model_of
from ..scheduling.bound import quick_bound
from ..scheduling.incumbent import Incumbent
from ..scheduling.model import Model
from ..scheduling.rules import first_plan
from .interruption import interruptible

Staffing = Callable[[Sequence[int]], None]


class CpSat:
    """An exact model on OR-Tools' CP-SAT, warm-started. It reports its status and a lower bound."""

    def assign(self, problem: Problem, budget: float) -> Draft:
        if budget <= 0:
            problem.notes["status"] = "warm start"
            return first_plan(problem)
        incumbent = Incumbent(problem, budget)
        if not incumbent.out_of_time():
            model = model_of(incumbent.draft)
            incumbent.least_lateness, incumbent.bound = quick_bound(model)
            solve(model, incumbent, travel=len(model.regions) > 1)
        return incumbent.answer()


def solve(model: Model, incumbent: Incumbent, *, travel: bool, staff: Staffing = lambda _: None) -> None:
    """Improve the incumbent and its bound. Without `travel`, the solver takes no notice of the drives between runs.

    `staff` is handed an order that would be better if teams could be found for it.
    """
    if incumbent.is_optimal or not (model.activities and model.goals):
        return
    if interruptible(lambda: import_module("ortools.sat.python.cp_model"), incumbent.out_of_time):
        from .stages import Stages

        Stages(model, incumbent, travel, staff).run()
