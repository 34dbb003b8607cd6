"""Which background round is due, when no other is wanted."""

from __future__ import annotations

from orchestrator.planning.request import Need, PlanRequest, PlanResult

TURNOVER = 0.1
"""The share of an amended plan that is carried out before it is planned anew. So that costs a fixed amount a job."""

MOST_DROPS = 3
"""A search that has been overtaken this often in a row gets one slice to itself. So does a refresh for an old task."""


class Background:
    """The work on the plan that can wait: searches that were cut short, a refresh, and improvement."""

    def __init__(self) -> None:
        self.share = 0.0  # of the budget, that the plan in force deserves
        self.cut_short = False  # the search for a way to go on with the blocked tasks
        self.finished = 0  # subtasks, since the first job was queued
        self._queued = 0  # jobs put behind others since the plan was last made anew
        self._urgent = False
        self._drops = 0
        self._overdue = False  # a task has grown too old to wait behind younger ones
        self._overdue_drops = 0

    def hasten(self) -> None:
        self._overdue = True

    def reconsider(self) -> None:
        """Traffic holds up a robot on its way to a job."""
        self._queued, self._urgent = max(1, self._queued), True

    def due(self, undecided: bool, jobs: int) -> Need:
        if self._overdue:
            return Need.REFRESH
        if undecided or self.cut_short:
            return Need.SEARCH
        if self._queued and (self._urgent or self.finished >= TURNOVER * jobs):
            return Need.REFRESH
        return Need.IMPROVE if self.share else Need.NOTHING

    def yields(self, request: PlanRequest) -> bool:
        """Whether new work may overtake this round."""
        if request.need is Need.REFRESH:
            return self._overdue_drops < MOST_DROPS
        return request.need is not Need.SEARCH or request.thorough or self._drops < MOST_DROPS

    def dropped(self, request: PlanRequest) -> None:
        if request.need is Need.SEARCH:
            self._drops += 1
        elif request.need is Need.REFRESH:  # or a steady stream of work would have it begun again and again
            self.finished, self._urgent = 0, False
            self._overdue_drops += self._overdue
        elif request.need is Need.IMPROVE:
            self.share = 0.0

    def adopted(self, request: PlanRequest, result: PlanResult) -> None:
        if request.need is Need.SEARCH:
            self._drops = 0
        elif request.need is Need.REFRESH:
            self._overdue, self._overdue_drops = False, 0
        self._overdue |= result.overdue
        if request.need >= Need.REPLAN or request.thorough:
            self.cut_short = result.cut_short
        if request.need is Need.REFRESH or not self._queued:
            self._queued, self.finished, self._urgent = 0, 0, False
        self._queued += result.queued
        self._urgent |= result.urgent
        if result.plan or request.need is Need.IMPROVE:
            self.share = result.improvable
