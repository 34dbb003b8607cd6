"""A simulation with all that the daemon adds: slow planning, restarts, lanes handed ahead, and actions that fail."""

from functools import partial
from random import Random

from orchestrator.execution.engine import Engine
from orchestrator.model.commands import Done, Failed, Perform
from orchestrator.planning.request import LARGE_PLAN
from orchestrator.scenario import read_scenario
from orchestrator.simulation.simulation import Simulation
from tests.ring import Trace, planner, registry


class Rough(Simulation):
    def __init__(
        self,
        document,
        seed=0,
        delay=0.0,
        restarts=0.0,
        lookahead=0,
        fumbles=0.0,
        jitter=0.0,
        amend_above=LARGE_PLAN,
        **planning,
    ):
        """A round takes up to `delay` seconds. `restarts` is a chance for each step, `fumbles` one for each action."""
        scenario, settings = read_scenario(document), {"seed": seed, "jitter": jitter}
        super().__init__(scenario, planner(scenario, **planning), registry().adapter("simulator"), settings)
        self.rng, self.delay, self.restarts, self.fumbles = Random(seed), delay, restarts, fumbles
        self.engine.lookahead = {"simulator": lookahead}
        self.amend_above, self.fumbled = amend_above, set()
        self.engine.amend_above(amend_above)

    def trace(self):
        return Trace(self.engine.scenario, self.run())

    def handle(self, item):
        robot = self.engine.state.robots.get(item.robot) if isinstance(item, Done) else None
        command = robot.commands[0] if robot and robot.commands else None
        if isinstance(command, Perform) and command.run not in self.fumbled and self.rng.random() < self.fumbles:
            self.fumbled.add(command.run)
            item = Failed(item.robot, item.command, "it slipped")
        super().handle(item)

    def step(self):
        super().step()
        if self.rng.random() < self.restarts and any(robot.commands for robot in self.engine.state.robots.values()):
            old = self.engine
            self.engine = Engine(old.scenario, old.state.copy(), self.ended, old.lookahead)
            self.engine.amend_above(self.amend_above)
            super().step()

    def _plan(self, now):
        if not self.delay:
            return super()._plan(now)
        if request := self.engine.plan_request(now):
            adopt = partial(self._adopt, self.engine, self.planner.decide(request))
            self.clock.call_later(self.rng.uniform(0, self.delay), adopt)
        return False

    def _adopt(self, engine, outcome):
        if engine is self.engine:  # a restart loses the round
            engine.adopt(self.clock.now(), outcome)
