"""Which search gets the budget."""

from __future__ import annotations

from orchestrator.planning.draft import Draft
from orchestrator.planning.problem import Problem

from ..scheduling.bans import model_of
from ..scheduling.bound import path_bound
from ..scheduling.incumbent import Incumbent
from ..scheduling.rules import first_plan
from .local import LocalSearch


class Search:
    """Priority rules for a first plan; then dispatching, annealing and CP-SAT, within the budget."""

    def assign(self, problem: Problem, budget: float) -> Draft:
        if budget <= 0:
            return first_plan(problem)
        incumbent = Incumbent(problem, budget)
        if incumbent.seconds_left() > incumbent.routing_seconds:
            _improve(incumbent)
        return incumbent.answer()


def _improve(incumbent: Incumbent) -> None:
    model = model_of(incumbent.draft)
    incumbent.least_lateness, incumbent.bound = path_bound(model)
    if incumbent.is_optimal or not (model.activities and model.goals):
        return
    search = LocalSearch(model, incumbent)
    search.dispatch()
    search.anneal()
