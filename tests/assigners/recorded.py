"""An assigner whose own answers are kept, since the planner finishes whatever it leaves undone."""

from collections import namedtuple
from functools import cache

from orchestrator.planning.draft import Draft
from orchestrator.planning.planner import Planner
from orchestrator.scenario import read_scenario
from orchestrator.simulation.simulation import Simulation
from tests.machine import require_spot
from tests.ring import Trace, judged, registry, ring

AUTOMATA = ["automaton", "decomposition", "sampling"]

Answer = namedtuple("Answer", "schedule complete cost notes")


@cache
def installed(name):
    """One of each, so that Spot's process starts once."""
    if name in AUTOMATA:
        require_spot()
    return registry().assigner(name)


class Recorded:
    def __init__(self, assigner):
        self.assigner, self.answers = assigner, []

    def assign(self, problem, budget):
        answer = self.assigner.assign(problem, budget)
        draft = answer if isinstance(answer, Draft) else Draft.following(problem, answer)
        self.answers.append(Answer(draft.schedule, draft.complete, draft.cost(), dict(problem.notes)))
        return answer


def tasks(*formulas, **keys):
    return ring(tasks={f"t{number}": formula for number, formula in enumerate(formulas, start=1)}, **keys)


def run(assigner, document, budget=0.0, jitter=0.0):
    """The verified trace, and the assigner's answers."""
    scenario, recorded = read_scenario(document), Recorded(assigner)
    planner = Planner(scenario, registry().translator(), recorded, budget)
    simulation = Simulation(scenario, planner, registry().adapter("simulator"), {"jitter": jitter})
    trace = Trace(scenario, simulation.run())
    assert not simulation.faults
    return judged(trace, slack=1 + jitter), recorded.answers
