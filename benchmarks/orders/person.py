"""A simulated person on the site, who reads the trace and answers it with outside events."""

from __future__ import annotations

from functools import partial
from random import Random

from benchmarks.orders.audit import LoadAudit
from orchestrator.logic.task import TaskState
from orchestrator.model import events as e
from orchestrator.model.atoms import At, spell
from orchestrator.model.events import Event, Line
from orchestrator.simulation.simulation import Simulation

MAX_RETRIES = 30
"""A task that is broken anew at each retry must not keep a scenario going for ever."""


class Person:
    """Confirms actions and retries tasks. Also upsets runs under way, which scripted times seldom hit."""

    def __init__(self, running: Simulation, audit: LoadAudit, rng: Random, regions: list[str]) -> None:
        self.running, self.audit, self.rng, self.regions = running, audit, rng, regions
        self.events: list[Line] = []  # all that this person did, in the form of a scenario's `events`
        self.upsets_left = rng.choice([0, 2, 4, 6])
        self.pushes_left = rng.choice([0, 1, 1, 2])
        self.retries_left = MAX_RETRIES

    def read(self, line: Line) -> None:
        rng, event = self.rng, line["event"]
        if event == "confirmation_due":  # the longest wait is past the timeout for a robot that does not answer
            self._later(rng.choice([0, 1, 4, 20, 20, 900]), e.Confirmed(rng.choice(line["robots"])))
        elif event in ("started", "resumed") and rng.random() < 0.1:
            self._later(rng.choice([0, 1, 3]), e.Confirmed(rng.choice(list(line["team"]))))
        elif event == "blocked":
            self.running.clock.call_later(rng.choice([1, 30, 200]), partial(self._retry, line["task"]))
        elif event == "action_failed":
            self.running.clock.call_later(rng.choice([2, 400, 400]), partial(self._free_load, line["run"]))
        if event == "started" and self.pushes_left:
            self._push_aside()
        chance = {"started": 0.15, "loaded": 0.5, "resumed": 0.2, "confirmation_due": 0.2}.get(event, 0)
        if self.upsets_left and rng.random() < chance and (run := self.running.engine.state.runs.get(line["run"])):
            self.upsets_left -= 1
            t, lasts = rng.choice([0, 0.5, 1, 3, 6, 11]), rng.choice([0, 0.5, 3, 10, 25, 80])
            for step, upset in enumerate(
                self._upset(list(run.team or self.running.engine.state.robots), run.act.object)
            ):
                self._later(t + step * lasts, upset)

    def clear_the_way(self) -> None:
        """Lifts every rule and cancels every task, so that nothing is left to hold a load up."""
        engine = self.running.engine
        for event in [*map(e.RuleRemoved, engine.rules), *map(e.Cancelled, engine.state.tasks)]:
            self._later(1, event)

    def _upset(self, team: list[str], item: str | None) -> list[Event]:
        """Events, one after the other, of which the last undoes whatever would hold the site up for ever."""
        rng, state = self.rng, self.running.engine.state
        robot = state.robots[rng.choice(team)]
        name, far = robot.name, rng.choice(self.regions)
        near = robot.at if robot.at in self.regions else far
        failed, recovered = e.RobotFailed(name), e.RobotRecovered(name, rng.choice([near, near, far]))
        ban = f"G !at({rng.choice(['_', name, item or robot.type])}, {spell(rng.choice([near, far]))})"
        urgent = e.Submitted(f"urgent{self.upsets_left}", f"F ferry({spell(far)})", 1000, robots=(name,), preempt=True)
        stories: list[tuple[float, list[Event]]] = [
            (5, [failed, recovered]),
            (3, [failed, e.RobotUnloaded(name, near), recovered]),
            (2, [e.RobotUnloaded(name, rng.choice([near, far]))]),
            (2, [e.RobotMoved(name, far)]),
            (2, [e.RobotPaused(name), e.RobotUnpaused(name)]),
            (1.5, [e.RobotLeft(name), e.RobotJoined(name, robot.type, far)]),
            (2, [e.ObjectMoved(item, far)] if item else []),
            (0.7, [e.ObjectRemoved(item)] if item else []),
            (3, [e.AlarmRaised(), e.AlarmCleared()]),
            (2, [e.RuleAdded("cordon", ban), e.RuleRemoved("cordon")]),
            (3, [e.Cancelled(task) for task in state.tasks if rng.random() < 0.8]),
            (3, [urgent]),
        ]
        return rng.choices([story for _, story in stories], [weight for weight, _ in stories])[0]

    def _push_aside(self) -> None:
        """Moves a robot that a task holds in place. That breaks the task, and a retry then submits it anew."""
        state = self.running.engine.state
        bound = ((task.poset.resolve(task.binding.picks), task) for task in state.tasks.values() if task.binding)
        holds = ((hold, task.started) for poset, task in bound for hold in poset.holds)
        posts = {hold.atom for hold, started in holds if hold.opens in started and hold.closes not in started}
        held = [one.name for one in state.robots.values() if {At(one.name, one.at), At(one.type, one.at)} & posts]
        if held:
            self.pushes_left -= 1
            self._later(0.5, e.RobotMoved(self.rng.choice(held), self.rng.choice(self.regions)))

    def _retry(self, name: str) -> None:
        task = self.running.engine.state.tasks.get(name)
        if task and task.state is TaskState.BLOCKED and self.retries_left:
            self.retries_left -= 1
            self._do(e.Retried(name))

    def _free_load(self, name: str) -> None:
        """Takes off a load that its robots have given up on. If its task was cancelled, there is nothing to retry."""
        run, delivery = self.running.engine.state.runs.get(name), self.audit.deliveries.get(name)
        if run and delivery and delivery.carriers & run.barred:
            self._do(e.RobotUnloaded(min(delivery.carriers), delivery.destination))

    def _later(self, seconds: float, event: Event) -> None:
        self.running.clock.call_later(seconds, partial(self._do, event))

    def _do(self, event: Event) -> None:
        self.events.append({"t": self.running.clock.now(), **event.line()})
        self.running.handle(event)
