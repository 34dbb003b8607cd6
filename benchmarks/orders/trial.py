"""One random scenario of everyday orders, with all that plays and watches it."""

from __future__ import annotations

from random import Random

from benchmarks.orders.audit import LoadAudit
from benchmarks.orders.features import Features
from benchmarks.orders.person import Person
from benchmarks.orders.robots import ClumsyRobots
from orchestrator.execution.changes import Changes
from orchestrator.model.adapter import AdapterContext
from tests.core.rough import Rough
from tests.random_scenarios import Document, mainland

MAX_LINES = 20_000


class OrdersTrial(Rough):
    """A simulation with a person, clumsy robots and an audit. `rough` adds slow planning and lanes handed ahead."""

    def __init__(self, document: Document, seed: int, jitter: float, budget: float, rough: bool) -> None:
        trouble = {"delay": seed % 2 * 0.3, "lookahead": seed // 2 % 3} if rough else {}
        super().__init__(document, seed, jitter=jitter, budget=budget, **trouble)
        scenario, rng = self.engine.scenario, Random(f"trial/{seed}")
        self.audit = LoadAudit(scenario.behaviors)
        self.features = Features(scenario, self.audit)
        context = AdapterContext(scenario, {"seed": seed, "jitter": jitter}, self.clock, self.handle)
        self.adapter = ClumsyRobots(context, self.audit, rng, chance=rng.choice([0, 0, 0.1, 0.3]))
        self.person = Person(self, self.audit, rng, mainland(document))
        self.notes: list[str] = []

    def play(self) -> None:
        """To the end. A rule or a stuck task may rightly hold a load up, so those go before one counts as left."""
        self.run()
        if held := self.audit.aboard:
            obstacles = [f"rule {name}" for name in self.engine.rules]
            obstacles += [
                f"task {name} ({task.reason or task.state})" for name, task in self.engine.state.tasks.items()
            ]
            self.notes += [f"the load of run {one.run} waited for the end of {', '.join(obstacles)}" for one in held]
            self.person.clear_the_way()
            self.run()
        self.audit.close(self.clock.now())

    def act(self, changes: Changes) -> None:
        """The audit must know a batch's lines before the robots get its commands."""
        for line in changes.lines:
            for reader in (self.features, self.audit, self.person):
                reader.read(line)
        super().act(changes)
        if len(self.lines) > MAX_LINES:
            raise RuntimeError(f"the scenario has not ended after {MAX_LINES} lines")
