"""From a vehicle's state to the order that it enables, with 400 vehicles: `python -m benchmarks.vda5050`. Linux only.

The daemon has one core to itself. Mosquitto, the vehicles and the client that submits tasks share the others. Each
task has one robot carry a box across a grid. A carry is commanded lane by lane, so each of its orders is enabled by
exactly one state, and the vehicle times the way from publishing that state to receiving that order.
"""

import argparse
import gc
import os
import random
import tempfile
import threading
import time
from collections import deque
from itertools import product
from pathlib import Path

import numpy as np
from orchestrator_plugins.adapters.vda5050.robots.fleet import Fleet, radios_for

from benchmarks.shift import cpu_seconds
from orchestrator.scenario import read_scenario
from tests.daemon import Daemon
from tests.vda5050.brokers import mosquitto

SIDE, LANE, ROUTE = 20, 5, 6  # regions, metres, lanes
CELLS = list(product(range(SIDE), repeat=2))


def name(cell):
    return f"x{cell[0]}y{cell[1]}"


def warehouse(vehicles, broker):
    homes = [CELLS[i % len(CELLS)] for i in range(vehicles)]
    pairs = [((x, y), (x + dx, y + dy)) for x, y in CELLS for dx, dy in ((1, 0), (0, 1))]
    robot = {"type": "carrier", "adapter": "vda5050", "options": {"manufacturer": "acme"}}
    document = {
        "format": 1,
        "regions": {name(cell): {"x": LANE * cell[0], "y": LANE * cell[1]} for cell in CELLS},
        "lanes": [{"from": name(a), "to": name(b)} for a, b in pairs if max(b) < SIDE],
        "robot_types": {"carrier": {"actions": ["carry"]}},
        "object_types": ["box"],
        "behaviors": {"move": {"needs": {"carry": 1}, "object": ["box"], "seconds": 2}},
        "robots": {f"r{i}": robot | {"at": name(home)} for i, home in enumerate(homes)},
        "objects": {f"box{i}": {"type": "box", "at": name(home)} for i, home in enumerate(homes)},
        "adapters": {"vda5050": {"broker": broker}},
    }
    return document, deque((f"box{i}", home) for i, home in enumerate(homes))


class Stopwatch:
    """Times one vehicle's carries."""

    def __init__(self, radio, goals, samples):
        self.vehicle, self.goals, self.samples = radio.vehicle, goals, samples
        self.goal = self.since = None
        self.order = ""
        self.speak, radio.speak = radio.speak, self.note_state
        self.consider, self.vehicle._consider = self.vehicle._consider, self.note_order

    def note_state(self, now):
        if self.goal and not self.vehicle.busy and self.since is None:
            if self.vehicle.last[0] == self.goal:
                self.goal = None
            else:
                self.since = time.monotonic()
        self.speak(now)

    def note_order(self, order):
        if order.order_id != self.order:
            if self.since is not None:
                self.samples.append((self.since, time.monotonic() - self.since))
            self.order, self.since = order.order_id, None
            for action in order.nodes[-1].actions:
                self.goal = self.goals[{each.key: each.value for each in action.action_parameters}["loadId"]].popleft()
        self.consider(order)


def submit_tasks(daemon, boxes, goals, rate, seconds):
    rng, start = random.Random(0), time.monotonic()
    rng.shuffle(boxes)
    number = 0
    while (elapsed := time.monotonic() - start) < seconds:
        time.sleep(max(0, number / rate - elapsed))
        box, at = boxes.popleft()
        goal = rng.choice([cell for cell in CELLS if abs(cell[0] - at[0]) + abs(cell[1] - at[1]) == ROUTE])
        goals.setdefault(box, deque()).append(name(goal))
        daemon.submit(f"t{number}", f"F move({box}, {name(at)}, {name(goal)})")
        boxes.append((box, goal))
        number += 1
    return number


def measure(daemon, document, boxes, options):
    goals, samples, ready, over = {}, [], threading.Event(), threading.Event()
    radios = radios_for(read_scenario(document), seed=0)
    watches = [Stopwatch(radio, goals, samples) for radio in radios]
    threading.Thread(target=Fleet(radios, 1).run, args=(ready.set, lambda: not over.is_set()), daemon=True).start()
    ready.wait(60)
    gc.freeze()  # a pause in the vehicles' process would be laid at the daemon's door
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {options.core})  # for the daemon to inherit
    daemon.start()
    os.sched_setaffinity(0, cores)
    start, cpu = time.monotonic(), cpu_seconds(daemon)
    submitted = submit_tasks(daemon, boxes, goals, options.rate, options.seconds)
    end, cpu = time.monotonic(), cpu_seconds(daemon) - cpu
    waits = [end - since for watch in watches if (since := watch.since) and since < end]  # still unanswered
    milliseconds = 1000 * np.array([seconds for since, seconds in list(samples) if since < end] + waits)
    p50, p90, p99 = np.percentile(milliseconds, [50, 90, 99])
    count = "posetfleet_adapter_messages_total"
    print(f"vehicles online    {daemon.metric('posetfleet_adapter_robots_online'):.0f} of {options.vehicles}")
    print(f"carrying at end    {sum(watch.goal is not None for watch in watches)}")
    print(f"messages received  {daemon.metric(count, kind='received') / (end - start):.0f} a second")
    print(f"orders resent      {daemon.metric(count, kind='resent'):.0f}")
    print(f"tasks              {submitted} submitted, {len(daemon.trace('completed'))} completed")
    print(f"robots failed      {len(daemon.trace('robot_failed'))}")
    print(f"daemon's core      {cpu / (end - start):.0%} busy; load average {os.getloadavg()[0]:.1f}")
    print(f"state to order     p50 {p50:.1f}, p90 {p90:.1f}, p99 {p99:.1f}, max {milliseconds.max():.1f} ms")
    print(f"samples            {len(milliseconds)}")
    over.set()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--vehicles", type=int, default=400)
    parser.add_argument("--rate", type=float, default=4, help="tasks a second")
    parser.add_argument("--seconds", type=float, default=120)
    options, flags = parser.parse_known_args()  # the others go to `posetfleet serve`
    options.core, *others = sorted(os.sched_getaffinity(0))
    os.sched_setaffinity(0, others or {options.core})
    with tempfile.TemporaryDirectory() as folder, mosquitto(Path(folder)) as port:
        document, boxes = warehouse(options.vehicles, f"mqtt://127.0.0.1:{port}")
        with Daemon(document, f"sqlite:///{folder}/fleet.db", *flags) as daemon:
            measure(daemon, document, boxes, options)


if __name__ == "__main__":
    main()
