"""Our vehicles on a narrow site, through Mosquitto, with the daemon killed among them and a witness on the broker."""

import json
import math
import threading
from collections import defaultdict
from contextlib import ExitStack, contextmanager
from urllib.parse import quote

from paho.mqtt.client import CallbackAPIVersion, Client

from orchestrator.model.events import Submitted
from orchestrator.scenario import read_scenario
from tests.daemon import PATIENCE, serving, until
from tests.vda5050.brokers import mosquitto
from tests.vda5050.fleets import our_robots, over_mqtt

ON_NODE = 0.5  # metres


class Witness:
    """Judges capacities from the positions in the vehicles' states. It knows nothing of the daemon or the adapter.

    A vehicle stays where it last said it was. The broker passes states on in order, and a place is freed only by a
    state, so a late one cannot make two vehicles seem to meet.
    """

    def __init__(self, site):
        self.site, self.states, self.driving, self.faults = site, 0, set(), []
        self._holds, self._holders = {}, defaultdict(set)

    def hear(self, state):
        name, position = state["serialNumber"], state["agvPosition"]
        self.states += 1
        (self.driving.add if state["driving"] else self.driving.discard)(name)
        for resource in self._holds.get(name, ()):
            self._holders[resource].remove(name)
        self._holds[name] = self._resources((position["x"], position["y"]), position["mapId"], state["lastNodeId"])
        for resource in self._holds[name]:
            self._holders[resource].add(name)
            if len(self._holders[resource]) > self.site.capacities.limits[resource]:
                self.faults.append(f"{state['timestamp']}: {', '.join(sorted(self._holders[resource]))} in {resource}")

    def _resources(self, here, floor, last_node):
        points = {name: (one.x, one.y) for name, one in self.site.regions.items() if one.map == floor}
        nearest = min(points, key=lambda name: math.dist(here, points[name]))
        if math.dist(here, points[nearest]) <= ON_NODE:
            return self.site.capacities.of_region(nearest)

        def detour(lane):
            one, other = (points[end] for end in lane)
            return math.dist(one, here) + math.dist(here, other) - math.dist(one, other)

        # Where lanes cross, only the node that it has come from tells which it is on.
        lanes = self.site.graph.edges(last_node if last_node in points else None)
        lane = min((lane for lane in lanes if points.keys() >= set(lane)), key=detour, default=None)
        return self.site.capacities.of_lane(*lane) if lane else ()


@contextmanager
def witnessed(site, port):
    witness, client, listening = Witness(site), Client(CallbackAPIVersion.VERSION2), threading.Event()
    client.on_subscribe = lambda *_: listening.set()
    client.on_message = lambda _client, _data, message: witness.hear(json.loads(message.payload))
    client.connect("127.0.0.1", port)
    client.subscribe("uagv/v2/+/+/state")
    client.loop_start()
    try:
        assert listening.wait(PATIENCE)
        yield witness
    finally:
        client.disconnect()
        client.loop_stop()


@contextmanager
def crashed_in_traffic(document, folder, speed, *flags, shift=0, patience=PATIENCE):
    """Gives the daemon and the witness once the scenario's tasks have ended, and how many drove at the `kill -9`.

    Schedules are played for `shift` seconds on the trace's clock, and in any case until the kill.
    """
    with ExitStack() as stack:
        port = stack.enter_context(mosquitto(folder))
        document = over_mqtt(document, {"broker": f"mqtt://127.0.0.1:{port}"})
        scenario = read_scenario(document)
        tasks = sum(isinstance(entry.event, Submitted) for entry in scenario.script)
        witness = stack.enter_context(witnessed(scenario.site, port))
        stack.enter_context(our_robots(document, folder, "--speed", speed))
        daemon = stack.enter_context(serving(document, f"sqlite:///{folder}/fleet.db", "--speed", speed, *flags))

        def in_mid_traffic():
            well_begun = daemon.metric("posetfleet_runs_finished_total") >= tasks / 4
            return well_begun and daemon.metric("posetfleet_robots_waiting") and len(witness.driving)

        driving = until(in_mid_traffic, "robots to drive while others wait", patience)
        daemon.kill()
        daemon.start()
        end = max([shift * bool(scenario.schedules), *(entry.t for entry in scenario.script)])
        until(lambda: daemon.get("fleet")["t"] > end, "the last order", patience)
        for name in scenario.schedules:
            daemon.http.delete(f"/api/v1/schedules/{quote(name, safe='')}").raise_for_status()
        until(lambda: daemon.metric("posetfleet_tasks") >= tasks, "the last task", patience)
        daemon.wait_until_idle(patience)
        heard = witness.states
        until(lambda: witness.states > heard, "the witness, which must have listened to the end")
        yield daemon, witness, driving
