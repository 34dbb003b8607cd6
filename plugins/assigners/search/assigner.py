"""The assigner, which chooses the searches that get the budget."""

from __future__ import annotations

from orchestrator.planning.draft import Draft
from orchestrator.planning.problem import Problem

from ..cpsat.assigner import solve
from ..scheduling.bans import model_of
from ..scheduling.bound import quick_bound
from ..scheduling.incumbent import Incumbent
from ..scheduling.model import Model
from ..scheduling.rules import first_plan
from .local import LocalSearch
from .reordering import EVERY_ORDER, has_other_itineraries, has_unmodelled_bans, reorder
from .sequencing import can_be_sequenced, sequence

LARGEST = 10_000_000
"""Jobs times robots. Beyond it, the tables would take gigabytes."""

SOLVER_SIZES = range(12, 1_000)
SOLVER_SECONDS = 2.0
"""With less than this, importing OR-Tools would take most of the budget."""

SHORT_DRIVE = 0.1
"""A share of the mean run."""


class Search:
    """Priority rules for a first plan; then dispatching, local search and CP-SAT, within the budget."""

    refolds = True

    def assign(self, problem: Problem, budget: float) -> Draft:
        if budget <= 0:
            return first_plan(problem)
        incumbent = Incumbent(problem, budget)
        if incumbent.seconds_left() > incumbent.routing_seconds and len(problem.jobs) * len(problem.robots) <= LARGEST:
            if has_other_itineraries(problem):
                reorder(incumbent)
            _improve(incumbent)
            if (len(problem.jobs) <= EVERY_ORDER or has_unmodelled_bans(problem)) and not incumbent.is_good_enough:
                reorder(incumbent)
        return incumbent.answer()


def _improve(incumbent: Incumbent) -> None:
    model = model_of(incumbent.draft)
    incumbent.least_lateness, incumbent.bound = quick_bound(model)
    if incumbent.is_good_enough or not (model.activities and model.goals) or incumbent.out_of_time():
        return
    search, is_shop = LocalSearch(model, incumbent), _is_shop(model)
    solves = is_shop and incumbent.seconds_left() > SOLVER_SECONDS
    if is_shop and can_be_sequenced(model):
        search.dispatch(share=0.03)
        sequence(model, incumbent, share=0.55 if solves else 0.8)
    elif solves:
        search.dispatch(share=0.03)
        search.anneal(share=0.06)
    else:
        search.dispatch(share=0.4)
        search.anneal(share=0.2, effort=0.2)
    if solves:
        solve(model, incumbent, travel=False, staff=search.staff)
    if incumbent.has_gained:
        search.anneal()


def _is_shop(model: Model) -> bool:
    """The drives between runs hardly matter. Then CP-SAT beats annealing; otherwise it loses to it."""
    work = sum(map(model.shortest, model.activities)) / len(model.activities)
    return len(model.activities) in SOLVER_SIZES and model.drives.max(initial=0.0) <= SHORT_DRIVE * work
