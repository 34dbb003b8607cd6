"""Telling a run's team to act. Only dispatching sends the commands, so a paused fleet neither unloads nor retries."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from orchestrator.model.commands import Perform
from orchestrator.model.fleet import Behavior, Run, RunPhase

from .journal import Journal


class Actions:
    """The actions that are due, and the commands for them."""

    def __init__(self, journal: Journal, behaviors: Mapping[str, Behavior]) -> None:
        self.journal, self.state, self.behaviors = journal, journal.state, behaviors
        self._due = dict.fromkeys(run.id for run in self.state.runs.values() if run.due)

    def begin(self, run: Run) -> None:
        """The one at its origin or, if its load is aboard, unloading."""
        behavior = self.behaviors[run.act.behavior]
        phase, seconds = (RunPhase.UNLOADING, behavior.unload) if run.carriers else (RunPhase.ACTING, behavior.seconds)
        self._ask(replace(run, phase=phase, seconds_left=seconds or 0.0, failures=0), frozenset(run.team))

    def repeat(self, run: Run, robot: str) -> None:
        self._ask(replace(run, failures=run.failures + 1, staffed_at=self.journal.now), run.due | {robot})

    def dispatch(self) -> None:
        for name in list(self._due):
            run = self.state.runs.get(name)
            if run and (able := [robot for robot in run.team if robot in run.due and self.state.robots[robot].able]):
                self.journal.put_run(run := replace(run, due=run.due.difference(able)))
                for robot in able:
                    self._perform(run, robot)
            if not (run and run.due):
                del self._due[name]

    def _ask(self, run: Run, robots: frozenset[str]) -> None:
        """A confirmation does not carry over to an action that is done again."""
        self.journal.put_run(replace(run, due=robots, unconfirmed=self.behaviors[run.act.behavior].confirm))
        self._due[run.id] = None

    def _perform(self, run: Run, robot: str) -> None:
        act, loads = run.act, self.behaviors[run.act.behavior].unload is not None
        stage = "unload" if run.carriers else "load" if loads else None
        self.journal.command(
            Perform, robot, run.id, act.behavior, run.team[robot], act.object, run.at, run.seconds_left, stage
        )
