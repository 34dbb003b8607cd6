"""One random scenario of everyday orders, with all that plays and watches it."""

from __future__ import annotations

from functools import partial
from random import Random

from benchmarks.orders.audit import LoadAudit
from benchmarks.orders.features import Features
from benchmarks.orders.person import Person
from benchmarks.orders.robots import ClumsyRobots
from orchestrator.execution.changes import Changes
from orchestrator.scenario import read_scenario
from orchestrator.simulation.simulation import Simulation
from tests.random_scenarios import Document, mainland
from tests.ring import planner

MAX_LINES = 20_000


class OrdersTrial:
    """A simulation with a person and clumsy robots."""

    def __init__(self, document: Document, seed: int, jitter: float, budget: float) -> None:
        scenario, rng = read_scenario(document), Random(f"trial/{seed}")
        self.audit = LoadAudit(scenario.behaviors)
        self.features = Features(scenario, self.audit)
        robots = partial(ClumsyRobots, audit=self.audit, rng=rng, chance=rng.choice([0, 0, 0.1, 0.3]))
        self.running = Simulation(scenario, planner(scenario, budget=budget), robots, {"seed": seed, "jitter": jitter})
        self.person = Person(self.running, self.audit, rng, mainland(document))
        self.notes: list[str] = []
        # The audit must know a batch's lines before the robots get its commands.
        self._act, self.running.act = self.running.act, self._read_and_act

    def play(self) -> None:
        """To the end. A rule or a stuck task may rightly hold a load up, so those go before one counts as left."""
        self.running.run()
        if held := self.audit.aboard:
            engine = self.running.engine
            obstacles = [f"rule {name}" for name in engine.rules]
            obstacles += [
                f"task {name} ({task.state.value}: {task.reason})" for name, task in engine.state.tasks.items()
            ]
            self.notes += [f"the load of run {one.run} waited for the end of {', '.join(obstacles)}" for one in held]
            self.person.clear_the_way()
            self.running.run()
        self.audit.close(self.running.clock.now())

    def _read_and_act(self, changes: Changes) -> None:
        for line in changes.lines:
            for reader in (self.features, self.audit, self.person):
                reader.read(line)
        self._act(changes)
        if len(self.running.lines) > MAX_LINES:
            raise RuntimeError(f"the scenario has not ended after {MAX_LINES} lines")
