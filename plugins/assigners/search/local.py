"""The schedule of the local search: rounds of dispatching rules, then annealing from the best of them."""

from __future__ import annotations

from collections.abc import Sequence
from time import monotonic

import numpy as np

from ..scheduling.incumbent import Incumbent
from ..scheduling.model import Model
from .annealing import Annealing
from .dispatching import SHORTLIST, USUAL, Rules, dispatch, preference_of
from .tables import Tables
from .timetables import CELLS, Candidate

FEW = 8
"""So few activities are routed at every improvement, since a draft may disagree with the model and costs little."""

TIGHT = 10
"""With time for fewer routings than this, a round of many rules might not end."""


class LocalSearch:
    """Searches a model by dispatching and annealing, and offers the incumbent its best candidate."""

    def __init__(self, model: Model, incumbent: Incumbent) -> None:
        self.model, self.incumbent, self.tables = model, incumbent, Tables(model)
        self.random = np.random.default_rng(0)
        preference = preference_of(self.tables, Rules(*USUAL[:, None]))
        self.best = self._offered = Candidate.of(
            self.tables, np.arange(self.tables.count), preference, incumbent.out_of_time
        )

    def dispatch(self, share: float) -> None:
        """Each round draws its rules around the best so far."""
        incumbent, centre, lowest = self.incumbent, USUAL, np.inf
        rules = int(np.clip(CELLS // (SHORTLIST * self.tables.fleet), 2, 16))
        if incumbent.seconds_left() < TIGHT * incumbent.routing_seconds:
            rules = 2
        until, took = monotonic() + share * incumbent.seconds_left(), 0.0
        for number in range(1 + self.tables.count // 4):
            began = monotonic()
            if incumbent.out_of_time() or (number and began + took > until):
                break
            weights = centre[:, None] * np.exp(self.random.normal(0.0, 0.7, (len(centre), rules)))
            weights[:, :1] = weights[:, :1] if number else centre[:, None]
            for row, candidate in enumerate(dispatch(self.tables, Rules(*weights), incumbent.out_of_time)):
                if candidate.cost < lowest:
                    centre, lowest = weights[:, row], candidate.cost
                self._note(candidate)
            took = monotonic() - began
        self._offer()

    def anneal(self, share: float = 1.0, effort: float = 1.0, start: Candidate | None = None) -> None:
        """It cools within its share of the time left, or within as many steps as a problem of this size can use."""
        incumbent, steps = self.incumbent, 3 + int(effort * self.tables.count**3 / 100)
        began, seconds = monotonic(), share * incumbent.seconds_left()
        if seconds <= 0 or incumbent.is_good_enough:
            return
        annealing = Annealing(self.tables, start or self.best, self.random)
        for step in range(steps):
            progress = max(step / steps, (monotonic() - began) / seconds)
            if progress >= 1 or incumbent.out_of_time():
                break
            annealing.step(progress, incumbent.out_of_time)
            self._note(annealing.best)
        self._offer()

    def staff(self, order: Sequence[int]) -> None:
        """Find teams for a promising order."""
        start = Candidate.of(self.tables, np.array(order), self.best.preference, self.incumbent.out_of_time)
        self._note(start)
        self.anneal(share=0.2, start=start)

    def _note(self, candidate: Candidate) -> None:
        if candidate.cost < self.best.cost - 1e-6:
            self.best = candidate
            if self.tables.count <= FEW:
                self._offer()

    def _offer(self) -> None:
        best, incumbent = self.best, self.incumbent
        if best is not self._offered and best.cost < np.inf and not incumbent.problem.hurried():
            self._offered = best
            if crews := best.crews(self.tables, incumbent.problem.hurried):
                incumbent.offer(self.model, best.order.tolist(), crews)
