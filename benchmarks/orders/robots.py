"""Simulated robots whose actions sometimes fail, and that tell the audit what they were told and did."""

from __future__ import annotations

from dataclasses import replace
from random import Random

from benchmarks.orders.audit import LoadAudit
from orchestrator.model.adapter import AdapterContext, Report
from orchestrator.model.commands import Command, Done, Failed, Perform
from plugins.adapters.simulator import Simulator

FAILURES = (1, 1, 2, 3, 3, 4, 7, 12)
"""How many times in a row an action may fail: enough to wear out one team, or several."""


class ClumsyRobots(Simulator):
    """The simulator, but each action of each run has a `chance` of failing a few times before it works."""

    def __init__(self, context: AdapterContext, audit: LoadAudit, rng: Random, chance: float) -> None:
        super().__init__(replace(context, report=self._report))
        self.context, self.audit, self.rng, self.chance = context, audit, rng, chance
        self.actions: dict[int, Perform] = {}
        self.failures_left: dict[tuple[str, str | None], int] = {}

    def send(self, command: Command) -> None:
        if isinstance(command, Perform):
            self.actions[command.id] = command
            self.audit.sent(self.context.clock.now(), command)
        super().send(command)

    def _report(self, report: Report) -> None:
        if isinstance(report, Done) and (action := self.actions.pop(report.command, None)):
            if self._fails(action):
                report = Failed(report.robot, report.command, "gripper jammed")
            else:
                self.audit.done(self.context.clock.now(), action)
        self.context.report(report)

    def _fails(self, action: Perform) -> bool:
        key = action.run, action.stage
        drawn = self.rng.choice(FAILURES) if self.rng.random() < self.chance else 0
        self.failures_left[key] = self.failures_left.get(key, drawn) - 1
        return self.failures_left[key] >= 0
