"""Our simulated vehicles on a real broker, in a thread, where a test can watch them and make them go wrong."""

import json
import random
import socket
import threading
from collections import Counter
from concurrent.futures import Future
from queue import SimpleQueue

from orchestrator_plugins.adapters.vda5050.dialect import Point
from orchestrator_plugins.adapters.vda5050.robots.fleet import Fleet, radios_for
from orchestrator_plugins.adapters.vda5050.robots.vehicle import Vehicle

from tests.vda5050.schemas import validate


def passed_on(_topic, message):
    return [message]


def lost(_topic, _message):
    return []


def rebooted(vehicle):
    """It stands where it was with its load, and remembers nothing."""
    fresh = Vehicle(vehicle.chassis.build, Point(vehicle.chassis.x, vehicle.chassis.y, vehicle.map), random.Random(0))
    fresh.loads = vehicle.loads
    return fresh


class Specimen:
    """`hears` and `says` turn each message into those that get through: dicts, or bytes."""

    def __init__(self, radio):
        self.radio, self.hears, self.says = radio, passed_on, passed_on
        self.sent_to = []  # (topic, message), before any is lost
        self.said = []
        self.finished = Counter()  # by action id
        self.publish = radio._publish
        radio._publish, radio.client.on_message = self._say, self._hear

    @property
    def vehicle(self):
        return self.radio.vehicle

    @property
    def orders(self):
        return [message for topic, message in self.sent_to if topic == "order"]

    @property
    def actions(self):
        """Those of its orders, each once, as (type, parameters)."""
        actions = {a["actionId"]: a for order in self.orders for node in order["nodes"] for a in node["actions"]}
        return [
            (a["actionType"], {p["key"]: p["value"] for p in a.get("actionParameters", ())}) for a in actions.values()
        ]

    def instant(self, kind):
        actions = (action for _, message in self.sent_to for action in message.get("actions", ()))
        return [action for action in actions if action["actionType"] == kind]

    def reboot(self):
        self.radio.vehicle = rebooted(self.vehicle)
        self.radio.dialect._headers.clear()

    def put(self, x, y):
        self.vehicle.chassis.x, self.vehicle.chassis.y = x, y
        self.vehicle.due.add("state")

    def die(self):
        """Without a goodbye, so that the broker sends its last will."""
        self.radio.connect_at = float("inf")
        self.radio.client.socket().shutdown(socket.SHUT_RDWR)
        self.reboot()

    def revive(self):
        self.radio.connect_at = 0

    def _hear(self, _client, _data, received):
        topic, message = received.topic.rpartition("/")[2], json.loads(received.payload)
        self.sent_to.append((topic, message))
        for each in self.hears(topic, message):
            self.vehicle.receive(topic, _encoded(each))

    def _say(self, topic, payload, retain=False):
        message = json.loads(payload)
        before = next((_finished(said) for kind, said in reversed(self.said) if kind == "state"), set())
        self.finished.update(_finished(message) - before)
        self.said.append((topic, message))
        for each in self.says(topic, json.loads(payload)):
            self.publish(topic, _encoded(each), retain)


def _finished(state):
    instant = ("cancelOrder", "stateRequest", "factsheetRequest", "startPause", "stopPause")
    ended = (action for action in state.get("actionStates", ()) if action["actionStatus"] == "FINISHED")
    return {action["actionId"] for action in ended if action["actionType"] not in instant}


def _encoded(message):
    return message if isinstance(message, bytes) else json.dumps(message).encode()


class Yard:
    """On leaving it, every message that was sent to a vehicle is checked against the official schemas."""

    def __init__(self, scenario, speed):
        radios = radios_for(scenario, seed=0)
        names = [name for name, robot in scenario.robots.items() if robot.adapter == "vda5050"]
        self.specimens = dict(zip(names, map(Specimen, radios), strict=True))
        self._regions = scenario.site.regions
        self._calls, self._ready, self._open = SimpleQueue(), threading.Event(), True
        self._thread = threading.Thread(target=Fleet(radios, speed).run, args=(self._ready.set, self._between_frames))

    def __enter__(self):
        self._thread.start()
        assert self._ready.wait(60)
        return self

    def __exit__(self, *_):
        self._open = False
        self._thread.join()
        for specimen in self.specimens.values():
            for topic, message in specimen.sent_to:
                validate(topic, message)

    def __getitem__(self, name):
        return self.specimens[name]

    def do(self, call, *arguments):
        """On the vehicles' own thread."""
        done = Future()
        self._calls.put(lambda: done.set_result(call(*arguments)))
        return done.result(60)

    def where(self, name):
        chassis = self[name].vehicle.chassis
        near = (r.name for r in self._regions.values() if abs(complex(r.x - chassis.x, r.y - chassis.y)) < 0.5)
        return next(near, None)

    def finished(self, name):
        return self[name].finished.total()

    def _between_frames(self):
        while not self._calls.empty():
            self._calls.get()()
        return self._open
