"""Whatever the engine calls completed, Spot's automaton for the formula as it was written accepts."""

from dataclasses import dataclass, field

import pytest

from orchestrator.logic.parser import parse
from orchestrator.logic.vocabulary import Vocabulary
from orchestrator.model.atoms import ANY_ROBOT, Act, At
from orchestrator.scenario import HOSPITAL, load_scenario
from tests.random_scenarios import random_scenario
from tests.ring import ring, simulate
from tests.translators.plain_ltl import PlainAutomaton, is_next_free

pytestmark = pytest.mark.usefixtures("spot_installed")


@dataclass
class Replay:
    """What is true after each line of a trace without faults, and since which line the orchestrator has willed it."""

    types: dict
    places: dict  # robot or object: (region or None, the line that sent it there)
    robots: set
    runs: dict = field(default_factory=dict)  # id: (its `started` line, that line's position)

    def step(self, position, line):
        match line["event"]:
            case "object_appeared":
                self.types[line["object"]], self.places[line["object"]] = line["type"], (line["at"], -1)
            case "started":
                self.runs[line["run"]] = line, position
            case "departed":  # the route of a run is as old as the run
                started = [at for run, at in self.runs.values() if line["robot"] in run["team"]]
                self.places[line["robot"]] = None, min(started, default=position)
            case "arrived":
                self.places[line["robot"]] = line["at"], self.places[line["robot"]][1]
            case "finished":
                run, started = self.runs.pop(line["run"])
                if run["object"] and run["from"] != run["to"]:
                    self.places[run["object"]] = run["to"], started

    def facts(self):
        places = list(self.places.items())
        for run, started in self.runs.values():
            act = Act(run["behavior"], run["object"], run["from"], run["to"])
            yield from ((pattern, started) for pattern in act.patterns())
            if item := run["object"]:
                origin, since = self.places[item]
                places = [place for place in places if place[0] != item]
                for region, sent in map(self.places.get, run["team"]):
                    places.append((item, (region, since if region == origin and sent <= started else started)))
        for who, (region, since) in places:
            yield from (
                (At(name, region), since) for name in (who, self.types[who], *[ANY_ROBOT] * (who in self.robots))
            )


def letter(facts, release):
    """Older runs earn no credit, and nothing older is held against the task."""
    counting = {atom for atom, since in facts if isinstance(atom, At) or since > release}
    return counting, {atom for atom, since in facts if since > release}


def verdicts(scenario, lines):
    """For each completed task without X: does its automaton accept its stretch of the trace?"""
    things = {**scenario.robots, **scenario.objects}
    places = {name: (one.at, -1) for name, one in things.items()}
    replay = Replay({name: one.type for name, one in things.items()}, places, set(scenario.robots))
    facts, formulas, releases, found = [], {}, {}, {}
    for position, line in enumerate(lines):
        replay.step(position, line)
        facts.append(list(replay.facts()))
        if line["event"] == "submitted":
            formulas[line["task"]] = line["formula"]
        elif line["event"] == "released":
            releases[line["task"]] = position
        elif line["event"] == "completed":
            task = parse(formulas[line["task"]], Vocabulary.of(scenario).including({}, replay.types))
            if is_next_free(task):
                release = releases[line["task"]]
                found[line["task"]] = PlainAutomaton(task).accepts([letter(each, release) for each in facts[release:]])
    return found


def test_every_task_of_the_hospital_is_accepted_by_its_automaton():
    trace = simulate(load_scenario(HOSPITAL), translator="spot")
    assert list(verdicts(trace.scenario, trace.lines).values()) == [True] * 11


def test_every_completed_task_of_a_random_scenario_is_accepted_by_its_automaton():
    judged = 0
    for seed in range(40):
        trace = simulate(random_scenario(seed), seed=seed, jitter=0.5 * (seed % 2))
        found = verdicts(trace.scenario, trace.lines)
        assert all(found.values()), (seed, found)
        judged += len(found)
    assert judged > 25


@pytest.mark.parametrize(
    "claimed", ["!at(carrier, b) U at(box1, c)", "F move(box1, a, c) & G !at(box, b)", "F move(box1, a, f)"]
)
def test_the_automaton_refuses_a_trace_that_was_made_for_a_laxer_formula(claimed):
    trace = simulate(ring(tasks={"t1": "F move(box1, a, c)"}))
    forged = [line | {"formula": claimed} if line["event"] == "submitted" else line for line in trace.lines]
    assert verdicts(trace.scenario, trace.lines) == {"t1": True}
    assert verdicts(trace.scenario, forged) == {"t1": False}


@pytest.mark.parametrize("name", ["direct", "spot"])
def test_a_long_sequence_of_choices_is_carried_out_in_order(name):
    steps = ", ".join(["scan(a) | scan(f)", "mop(f) | mop(a)"] * 12)
    trace = simulate(ring(tasks={"t1": f"seq({steps})"}), translator=name)
    assert [(run.behavior, run.origin) for run in trace.runs()] == [("scan", "a"), ("mop", "a")] * 12
    assert trace.makespan == 12 * (10 + 20)
