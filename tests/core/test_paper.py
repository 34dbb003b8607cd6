"""The paper's two scenarios, and hospitals of its shapes."""

import pytest

from benchmarks.hospitals import make
from orchestrator.model.events import Submitted
from orchestrator.scenario import HOSPITAL, load_scenario
from tests.ring import judged, simulate, simulation


@pytest.mark.parametrize("jitter", [0, 0.5])
def test_the_hospital_completes_its_11_tasks_in_at_most_32_runs(jitter):
    trace = judged(simulate(load_scenario(HOSPITAL), assigner="tbcn", jitter=jitter))
    assert list(trace.states().values()) == ["completed"] * 11
    assert len(trace.runs()) <= 32


@pytest.mark.parametrize("jitter", [0, 0.5])
def test_the_experiment_completes_its_6_tasks_in_the_14_runs_of_the_paper(jitter):
    trace = judged(simulate(load_scenario(HOSPITAL.with_name("experiment.yaml")), assigner="tbcn", jitter=jitter))
    assert (list(trace.states().values()), len(trace.runs())) == (["completed"] * 6, 14)


@pytest.mark.parametrize(("robots", "span"), [(400, 0), (40, 1500)])
def test_a_hospital_of_length_400_runs_with_no_task_waiting(robots, span):
    trace = judged(simulate(make(400, robots, span=span)))
    assert (set(trace.states().values()), trace.of("waiting")) == ({"completed"}, [])


def test_a_new_task_keeps_the_assignments_that_still_hold():
    running = simulation(load_scenario(HOSPITAL), assigner="tbcn")
    running.clock.advance(0.0)
    running.step()
    before = {assignment.subtask: assignment.teams for assignment in running.engine.assignments}
    running.handle(Submitted("more", "F record(w1)"))
    running.step()
    after = {assignment.subtask: assignment.teams for assignment in running.engine.assignments}
    kept = before.keys() & after.keys()
    assert len(kept) > 15
    assert all(before[subtask] == after[subtask] for subtask in kept)
