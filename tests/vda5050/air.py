"""The engine, the controllers and our vehicles in virtual time, with all that can go wrong between them."""

import json
import random
from collections import Counter, deque

from orchestrator_plugins.adapters.vda5050.controller import VehicleController
from orchestrator_plugins.adapters.vda5050.dialect import Dialect
from orchestrator_plugins.adapters.vda5050.layout import Layout
from orchestrator_plugins.adapters.vda5050.link import Link
from orchestrator_plugins.adapters.vda5050.messages import Connection, State
from orchestrator_plugins.adapters.vda5050.robots.chassis import Build
from orchestrator_plugins.adapters.vda5050.robots.vehicle import Vehicle
from orchestrator_plugins.adapters.vda5050.settings import Options, Settings

from orchestrator.execution.engine import Engine
from orchestrator.model.adapter import AdapterContext
from orchestrator.model.commands import Done, Drive
from orchestrator.simulation.simulation import Simulation
from tests.ring import planner
from tests.vda5050.yard import rebooted

FRAME = 0.5
SETTINGS = Settings(broker="mqtt://127.0.0.1", state_timeout=20)


class Air:
    """`loss` is the share of messages that are lost, and `mishaps` how many befall the fleet in a second."""

    def __init__(self, scenario, seed=0, loss=0.0, mishaps=0.0, calm_after=150):
        self.scenario, self.rng, self.loss, self.mishaps = scenario, random.Random(seed), loss, mishaps
        self.calm_after, self.now = calm_after, 0.0
        self.layout = Layout(scenario.site, SETTINGS)
        self.controllers, self.vehicles, self.voices, self.cut_until = {}, {}, {}, {}
        self.downlink, self.uplink, self.inbox = deque(), [], deque()
        # Finishes count by boot: an action of which a reboot erases every trace cannot be told from one never begun.
        self.commands, self.finished, self.stops = {}, Counter(), Counter()
        self.orders = []
        self.simulation = Simulation(scenario, planner(scenario), lambda _: self, {})
        self.simulation.engine = Engine(scenario, history=self.simulation.ended, lookahead={"simulator": 2})

    def run(self, limit=3000, until=lambda: False):
        """It can be called again, to go on."""
        simulation = self.simulation
        simulation.clock.advance(0.0)
        simulation.step()
        while simulation.engine.state.tasks and self.now < limit and not until():
            self.now += FRAME
            while simulation.clock.now() < self.now:
                simulation.clock.advance(self.now)
            self._frame()
            simulation.step()
        return simulation.lines

    def attach(self, robot):
        name = robot.name
        if name not in self.vehicles:
            self.vehicles[name] = Vehicle(Build(), self.layout.point(robot.at), random.Random(name))
            self.voices[name] = self._dialect(name)

        def publish(topic, payload, _kind):
            self.downlink += [(name, topic.rpartition("/")[2], payload)] * self._copies(name)

        link = Link(self._dialect(name), SETTINGS, publish, self.now)
        self.controllers[name] = VehicleController(
            robot, link, self.layout, AdapterContext(self.scenario, {}, None, self._report)
        )

    def send(self, command):
        self.commands[command.id] = command
        self.controllers[command.robot].command(command, self.now)

    def _dialect(self, name):
        return Dialect("uagv/v2", Options(manufacturer="acme", serial=name))

    def _report(self, report):
        if isinstance(report, Done) and not isinstance(command := self.commands[report.command], Drive):
            alike = (
                c.id for c in self.commands.values() if (c.robot, getattr(c, "run", "")) == (command.robot, command.run)
            )
            assert {key for key, _ in self.finished} & set(map(str, alike)), f"{command} is reported done, and is not"
        self.inbox.append(report)

    def _copies(self, name):
        if self.cut_until.get(name, 0) > self.now or self.rng.random() < self.loss:
            return 0
        return 2 if self.rng.random() < self.loss / 2 else 1

    def _frame(self):
        if self.now < self.calm_after and self.rng.random() < self.mishaps * FRAME:
            self.rng.choice([self._reboot, self._cut_off, self._restart, self._carry_off])(
                self.rng.choice([*self.controllers])
            )
        # The engine may be slow to read, so commands cross with reports, and a crash loses some.
        while self.inbox and self.rng.random() >= self.loss:
            self.simulation.handle(self.inbox.popleft())
        while self.downlink:
            self._deliver(*self.downlink.popleft())
        for name in self.vehicles:
            self._drive(name)
        late, due = [], []
        for message in self.uplink:
            (late if self.rng.random() < self.loss else due).append(message)
        self.uplink = late
        for name, state in self.rng.sample(due, len(due)) if self.loss else due:
            self.controllers[name].hear(state, self.now)
        for controller in self.controllers.values():
            controller.advance(self.now)

    def _deliver(self, name, topic, payload):
        message = json.loads(payload)
        self.orders += [message] * (topic == "order")
        for edge in message.get("edges", ()):
            if edge["edgeId"].startswith("pull-in"):
                assert edge["endNodeId"] in self.simulation.engine.state.robots[name].extent
                continue
            command = self.commands[int(edge["edgeId"].partition(".")[0])]
            lane = (command.origin, command.destination) if isinstance(command, Drive) else (command.region,)
            assert edge["endNodeId"] == lane[0 if edge["edgeId"].endswith("approach") else -1]
            assert edge["startNodeId"] == lane[0] or edge["startNodeId"].endswith("start")
        self.vehicles[name].receive(topic, payload)

    def _drive(self, name):
        vehicle = self.vehicles[name]
        acting, moving = (
            [key for key, a in vehicle.actions.items() if a["actionStatus"] != "FINISHED"],
            vehicle.chassis.moving,
        )
        vehicle.advance(FRAME)
        self.finished.update((key, vehicle) for key in acting if vehicle.actions[key]["actionStatus"] == "FINISHED")
        self.stops[name] += moving and not vehicle.chassis.moving
        if "state" in vehicle.due or self.now % 5 == 0:
            state = State.model_validate_json(self.voices[name].encode("state", vehicle.state()))
            self.uplink += [(name, state.model_copy(update={"timestamp": f"{self.now:09.1f}"}))] * self._copies(name)
        vehicle.due.clear()

    def _reboot(self, name):
        self.vehicles[name], self.voices[name] = rebooted(self.vehicles[name]), self._dialect(name)

    def _cut_off(self, name):
        self.cut_until[name] = self.now + self.rng.uniform(1, 40)
        if self.rng.random() < 0.5:
            self.controllers[name].hear(Connection(connectionState="CONNECTIONBROKEN"), self.now)

    def _carry_off(self, name):
        self._reboot(name)
        point, chassis = self.layout.point(self.rng.choice([*self.scenario.site.regions])), self.vehicles[name].chassis
        chassis.x, chassis.y = point.x + self.rng.uniform(-1, 1), point.y + self.rng.uniform(-1, 1)

    def _restart(self, _name):
        self.inbox.clear()
        self.uplink.clear()
        for robot in self.simulation.engine.state.robots.values():
            self.attach(robot)
        for command in self.simulation.engine.unanswered():
            self.send(command)
