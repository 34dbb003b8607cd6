"""What the planner asks of an assigner."""

from __future__ import annotations

from typing import TYPE_CHECKING, Protocol

from .schedule import Schedule

if TYPE_CHECKING:
    from .problem import Problem


class Assigner(Protocol):
    def assign(self, problem: Problem, budget: float) -> Schedule:
        """Award as many of the problem's jobs as it can, spending up to `budget` seconds on improving a first answer.

        The answer is checked before use, and the planner searches on by itself if it is incomplete.
        """
