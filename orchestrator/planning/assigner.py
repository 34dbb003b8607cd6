"""What the planner asks of an assigner."""

from __future__ import annotations

from typing import TYPE_CHECKING, Protocol

from .schedule import Schedule

if TYPE_CHECKING:
    from .draft import Draft
    from .problem import Problem


class Assigner(Protocol):
    """A plugin that gives jobs to teams.

    If it has a true attribute `refolds`, part of the budget goes to trying it on other products and walks.
    """

    def assign(self, problem: Problem, budget: float) -> Schedule | Draft:
        """Award as many of the problem's jobs as it can, spending up to `budget` seconds on improving a first answer.

        A schedule is checked before use; a draft has been checked as it grew. If the answer is incomplete, the planner
        searches on by itself.
        """
