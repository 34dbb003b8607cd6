"""What the three methods share: translate the whole conjunction under caps, search, and own up to giving up."""

from __future__ import annotations

import logging
import time
from abc import ABC, abstractmethod

from orchestrator.logic.poset import Untranslatable
from orchestrator.planning.draft import Draft
from orchestrator.planning.problem import Problem
from orchestrator.planning.schedule import Award

from ...translators.spot.process import Worker, require_spot
from .conjunction import Conjunction, conjoin
from .product import GaveUp, Product
from .pruned import Pruned

SECONDS = 10.0
MEGABYTES = 1024
SKIPS = 200
"""How often a conjunction as broad as one that Spot failed on is passed over. The failure may have been bad luck."""

ADVICE = "this assigner is for a few small tasks"

log = logging.getLogger("posetfleet.automata")


class Baseline(ABC):
    """An assigner that plans from the automaton of all tasks.

    `seconds` caps one call, apart from its budget, and `megabytes` Spot's process.
    """

    def __init__(self, seconds: float = SECONDS, megabytes: int = MEGABYTES) -> None:
        require_spot("use the default assigner, which builds no automaton")
        self._seconds, self._megabytes = seconds, megabytes
        self._worker: Worker | None = None
        self._last: tuple[str, Pruned] | None = None  # one round often asks about the same tasks several times
        self._too_broad, self._skips = (0, ""), 0

    @abstractmethod
    def search(self, product: Product, budget: float) -> bool:
        """Lead the product to acceptance, or find that it cannot be."""

    def assign(self, problem: Problem, budget: float) -> Draft:
        """A whole plan or none: what the planner makes of an empty draft is the planner's, and the notes say so."""
        draft = Draft(problem)
        checkpoint = draft.checkpoint()
        try:
            self._plan(draft, budget)
        except GaveUp as reason:
            draft.undo(checkpoint)
            problem.notes |= {"status": "gave up", "reason": str(reason)}
        else:
            problem.notes["status"] = "planned"
        return draft

    def _plan(self, draft: Draft, budget: float) -> None:
        problem = draft.problem
        problem.notes["states_explored"] = 0
        if problem.blocked:
            raise GaveUp("a task is blocked, so no run satisfies the conjunction")
        for job in problem.jobs.values():
            if job.run and job.run.team and draft.is_due(job):  # on its way: there is nothing to decide
                draft.award(Award(job.id, (job.run.team,)))
        if not (jobs := draft.pending()):
            return
        automaton, began = self._translate(conjoin(problem, jobs))
        problem.notes["automaton_states"] = automaton.size
        if not automaton.enabled:
            raise GaveUp("the automaton accepts no order of the subtasks")
        product = Product(draft, jobs, automaton, self._seconds, began)
        try:
            if not self.search(product, budget):
                raise GaveUp("it found no accepting run that the robots can follow")
        finally:
            problem.notes["states_explored"] = product.explored

    def _translate(self, conjunction: Conjunction) -> tuple[Pruned, float]:
        """The automaton, and when the work on it began."""
        if self._last and self._last[0] == conjunction.ltl:
            return self._last[1], time.monotonic()
        if self._skips and conjunction.breadth >= self._too_broad[0]:  # or every round would sit out the cap
            self._skips -= 1
            raise GaveUp(f"on a conjunction no larger, {self._too_broad[1]}")
        try:
            if self._worker is None or not self._worker.alive:
                self._worker = Worker(self._megabytes, f"{__package__}.translation:translate", ADVICE)
        except Untranslatable as error:
            raise GaveUp(str(error)) from error
        began = time.monotonic()
        try:
            (automaton,) = self._worker.ask([conjunction.ltl], self._seconds)
        except Untranslatable as error:
            log.warning("the assigner gave up, and the planner goes on by itself: %s", error)
            self._too_broad, self._skips = (conjunction.breadth, str(error)), SKIPS
            raise GaveUp(str(error)) from error
        self._last = conjunction.ltl, automaton
        return automaton, began
