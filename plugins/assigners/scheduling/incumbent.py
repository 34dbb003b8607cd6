"""The best draft so far, the bound on what could be, and the time that is left to close the gap."""

from __future__ import annotations

from collections.abc import Sequence
from time import monotonic

from orchestrator.planning.draft import Draft
from orchestrator.planning.problem import Problem

from .model import Crew, Model
from .realisation import realise
from .rules import first_plan, merit

TOLERANCE = 1e-6
CLEARLY_BETTER = 0.002
"""The planner adopts no plan that saves a smaller share of the cost, so none is worth searching for."""

MARGIN = 0.03
"""The share of the budget that is kept for a solver that is slow to stop."""


class Incumbent:
    """The best draft so far. It starts as the plan in force, or as a first plan if that leaves jobs out."""

    def __init__(self, problem: Problem, budget: float) -> None:
        began = monotonic()
        self.problem, self._deadline = problem, began + budget * (1 - MARGIN)
        self.draft = Draft.following(problem, problem.previous)
        if not self.draft.complete:
            self.draft = min(first_plan(problem), self.draft, key=merit)
        self.routing_seconds = monotonic() - began  # what it takes to turn an answer into a draft
        self._warm_start = self.draft
        self.bound = 0.0  # on the weighted duration of any plan that is no later than this one
        self.least_lateness = 0.0

    def seconds_left(self) -> float:
        """For searching: enough is kept back to route one more answer."""
        return 0.0 if self.problem.hurried() else self._deadline - monotonic() - 2 * self.routing_seconds

    def out_of_time(self) -> bool:
        return self.seconds_left() <= 0

    @property
    def is_optimal(self) -> bool:
        lateness, duration = self.draft.cost()
        return lateness <= self.least_lateness + TOLERANCE and duration <= self.bound * (1 + TOLERANCE) + TOLERANCE

    @property
    def is_good_enough(self) -> bool:
        """No plan could save enough more to be adopted for it."""
        lateness, duration = self.draft.cost()
        return lateness <= self.least_lateness + TOLERANCE and duration * (1 - CLEARLY_BETTER) <= self.bound

    @property
    def has_gained(self) -> bool:
        """It is clearly better than it was at the start."""
        new, old = self.draft, self._warm_start
        if new.stuck() != old.stuck():
            return True
        if new.cost() == old.cost():
            return new.makespan() < old.makespan() * (1 - CLEARLY_BETTER) - TOLERANCE
        return new.cost() < (old.cost().lateness, old.cost().duration * (1 - CLEARLY_BETTER))

    def offer(self, model: Model, order: Sequence[int], crews: Sequence[Crew]) -> None:
        self.consider(realise(model, order, crews, self.problem.hurried))

    def consider(self, draft: Draft | None) -> None:
        if draft and draft.stuck() <= self.draft.stuck() and merit(draft) < merit(self.draft):
            self.draft = draft

    def answer(self) -> Draft:
        duration = self.draft.cost().duration
        self.problem.notes["status"] = "optimal" if self.is_optimal else "feasible"
        self.problem.notes["cost"] = duration
        self.problem.notes["lower_bound"] = round(min(self.bound, duration), 6)
        return self.draft
