"""The automaton as it comes back from the worker process."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple


class Pruned(NamedTuple):
    """Only the edges of accepting runs that award each job once. A state is the set of jobs awarded, as bits."""

    enabled: dict[int, int]  # state: the jobs that may come next. Empty if no run accepts
    size: int  # the states that Spot built

    def letters(self, state: int) -> list[int]:
        jobs = self.enabled[state]
        return [job for job in range(jobs.bit_length()) if jobs >> job & 1]

    def accepts(self, word: Iterable[int]) -> bool:
        state = 0
        for job in word:
            if not self.enabled.get(state, 0) >> job & 1:
                return False
            state |= 1 << job
        return self.enabled.get(state) == 0
