"""Actions that last until a person confirms them. Nobody knows when that will be, so the wait never times out."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from orchestrator.model.events import Confirmed
from orchestrator.model.fleet import Robot, Run

from .runs import Runs
from .timers import Timers

OVERDUE = 30.0
"""Seconds of waiting, after which the team's queued work goes to other robots."""


def awaits_confirmation(run: Run, robots: Mapping[str, Robot]) -> bool:
    """Its whole team has done the present action, and nobody has confirmed that."""
    return bool(run.team) and run.unconfirmed and not (run.due or any(robots[name].commands for name in run.team))


class Confirmations:
    """Takes confirmations in, and notices teams that wait long for one."""

    def __init__(self, runs: Runs, timers: Timers, replan: Callable[[], None]) -> None:
        self.runs, self.journal, self.state = runs, runs.journal, runs.state
        self._timers, self._replan = timers, replan
        runs.on_unconfirmed = self._watch
        for run in self.state.runs.values():
            if awaits_confirmation(run, self.state.robots):
                self._watch(run)

    def take(self, event: Confirmed) -> None:
        run = self.state.runs[self.journal.run_of[event.robot]]
        self.journal.log_line(event.line())
        if awaits_confirmation(run, self.state.robots) and any(self.state.robots[name].lagging for name in run.team):
            self._mark(run, lagging=False)
        self.runs.confirm(run)

    def _watch(self, run: Run) -> None:
        since = max(self.state.robots[name].since for name in run.team)

        def still_waits() -> bool:
            now = self.state.runs.get(run.id)
            same = now is not None and (now.phase, now.staffed_at) == (run.phase, run.staffed_at)
            return same and awaits_confirmation(self.state.runs[run.id], self.state.robots)

        self._timers.set(since + OVERDUE, still_waits, lambda: self._mark(run, lagging=True))

    def _mark(self, run: Run, *, lagging: bool) -> None:
        for name in run.team:
            self.journal.update_robot(name, lagging=lagging)
        self._replan()
