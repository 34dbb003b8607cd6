"""Translators and assigners only propose."""

import pytest

from orchestrator.logic.poset import Order, RPoset
from orchestrator.model.atoms import Act
from orchestrator.planning.planner import Planner
from orchestrator.planning.schedule import Award
from orchestrator.scenario import read_scenario
from orchestrator.simulation.simulation import Simulation
from tests.ring import Trace, judged, registry, ring


class Plugin:
    def __init__(self, answer):
        self.answer = answer

    def translate(self, formula):
        return self.answer(formula)

    def assign(self, problem, budget):
        return self.answer(problem)


def run(translator=None, assigner=None):
    scenario = read_scenario(ring(tasks={"t1": "F mop(a) & !mop(a) U scan(c)"}))
    plugins = translator or registry().translator(), assigner or registry().assigner()
    planner = Planner(scenario, *plugins, fallback=registry().assigner("tbcn"))
    simulation = Simulation(scenario, planner, registry().adapter("simulator"), {})
    return judged(Trace(scenario, simulation.run())), simulation.faults


@pytest.mark.parametrize(
    ("answer", "fault"),
    [
        (lambda problem: 1 / 0, "ZeroDivisionError"),
        (lambda problem: "soon", "neither a schedule nor a draft"),
        (lambda problem: [Award(job, ({"m1": "clean"},)) for job in problem.jobs], "breaks an order or a ban"),
        (lambda problem: [Award(job, (None,)) for job in reversed(problem.jobs)], "raised"),
    ],
)
def test_a_faulty_assigner_costs_nothing_but_a_warning(answer, fault):
    trace, faults = run(assigner=Plugin(answer))
    assert (trace.state("t1"), faults[0][0]) == ("completed", "assigner")
    assert fault in faults[0][1]


def test_the_planner_finishes_what_an_assigner_leaves_out():
    trace, faults = run(assigner=Plugin(lambda problem: ()))
    assert (trace.makespan, faults) == (50, [])


@pytest.mark.parametrize(
    ("answer", "fault"),
    [
        (lambda formula: 1 / 0, "ZeroDivisionError"),
        (lambda formula: None, "not an RPoset"),
        (lambda formula: RPoset({1: (Act("lift", None, "a", "a"),)}), "does not ask for"),
        (lambda formula: RPoset({1: ()}, (Order(1, 2),)), "names no subtask"),
    ],
)
def test_a_faulty_translator_gets_the_task_rejected_with_the_cause(answer, fault):
    trace, faults = run(translator=Plugin(answer))
    assert fault in trace.reason("t1", "rejected")
    assert faults[0][0] == "translator"
