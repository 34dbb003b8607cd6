"""A small site for tests, and a way to run a scenario on it and look at what happened.

   room
    |
a - b - c        every lane is 10 m, every robot drives 1 m/s
|       |
d - e - f
"""

from collections import namedtuple
from functools import cache

from orchestrator.planning.planner import Planner
from orchestrator.registry import DEFAULT_ASSIGNER, DEFAULT_TRANSLATOR, Registry
from orchestrator.scenario import read_scenario
from orchestrator.simulation.simulation import Simulation
from orchestrator.simulation.summary import summarise
from orchestrator.verify import verify

PLACES = {"a": (0, 10), "b": (10, 10), "c": (20, 10), "d": (0, 0), "e": (10, 0), "f": (20, 0), "room": (10, 20)}
LANES = ["a b", "b c", "c f", "f e", "e d", "d a", "b room"]

Run = namedtuple("Run", "behavior object origin destination team start end")

registry = cache(Registry)


def robots(**kinds):
    """robots(s1="scout a") is a scout at a."""
    return {name: dict(zip(("type", "at"), text.split(), strict=True)) for name, text in kinds.items()}


def ring(**keys):
    return {
        "format": 1,
        "regions": {name: {"x": x, "y": y} for name, (x, y) in PLACES.items()},
        "lanes": [dict(zip(("from", "to"), lane.split(), strict=True)) for lane in LANES],
        "robot_types": {
            "carrier": {"actions": ["carry"]},
            "cleaner": {"actions": ["clean"]},
            "scout": {"actions": ["scan"]},
            "handy": {"actions": ["carry", "clean", "scan"]},
        },
        "object_types": ["box"],
        "behaviors": {
            "move": {"needs": {"carry": 2}, "object": ["box"], "seconds": 4},
            "inspect": {"needs": {"scan": 1}, "object": ["box"], "seconds": 5},
            "scan": {"needs": {"scan": 1}, "seconds": 10},
            "mop": {"needs": {"clean": 1}, "seconds": 20},
            "lift": {"needs": {"carry": 1, "clean": 1}, "seconds": 8},
        },
        "robots": robots(c1="carrier a", c2="carrier a", m1="cleaner a", s1="scout a"),
        "objects": {"box1": {"type": "box", "at": "a"}},
    } | keys


class Trace:
    def __init__(self, scenario, lines):
        self.scenario, self.lines = scenario, lines
        self.summary = summarise(lines, len(scenario.robots))
        self.makespan = self.summary.makespan

    def of(self, event, **fields):
        return [line for line in self.lines if line["event"] == event and fields.items() <= line.items()]

    def runs(self, behavior=None):
        ends = {line["run"]: line["t"] for line in self.of("finished")}
        started = self.of("started", behavior=behavior) if behavior else self.of("started")
        return [
            Run(s["behavior"], s["object"], s["from"], s["to"], s["team"], s["t"], ends.get(s["run"])) for s in started
        ]

    def run(self, behavior):
        (only,) = self.runs(behavior)
        return only

    def state(self, task):
        return self.summary.tasks[task].state.value

    def states(self):
        return {name: task.state.value for name, task in self.summary.tasks.items()}

    def reason(self, task, event):
        return self.of(event, task=task)[0]["reason"]

    def route(self, robot):
        return [line["at"] for line in self.of("arrived", robot=robot)]


def planner(scenario, translator=DEFAULT_TRANSLATOR, assigner=DEFAULT_ASSIGNER, budget=0.0):
    return Planner(scenario, registry().translator(translator), registry().assigner(assigner), budget)


def simulation(document, seed=0, jitter=0.0, **planning):
    scenario = read_scenario(document) if isinstance(document, dict) else document
    settings = {"seed": seed, "jitter": jitter}
    return Simulation(scenario, planner(scenario, **planning), registry().adapter("simulator"), settings)


def simulate(document, **options):
    """Run a scenario, or a document of one, to its end."""
    running = simulation(document, **options)
    lines = running.run()
    assert not running.faults
    return Trace(running.engine.scenario, lines)


def judged(trace, slack=1.0):
    assert [str(fault) for fault in verify(trace.scenario, trace.lines, slack=slack).faults] == []
    return trace


def play(*formulas, events=(), options=None, **keys):
    """Tasks t1, t2, ... on the ring, with a trace that has been verified."""
    tasks = {f"t{number}": formula for number, formula in enumerate(formulas, start=1)}
    return judged(simulate(ring(tasks=tasks, events=list(events), **keys), **(options or {})))


def at(t, event, **fields):
    """A scripted event. `origin` and `destination` stand for `from` and `to`."""
    keys = {"origin": "from", "destination": "to", "values": "with"}
    return {"t": t, "event": event} | {keys.get(key, key): value for key, value in fields.items()}


def submit(t, task, formula, **fields):
    return at(t, "submitted", task=task, formula=formula, **fields)
