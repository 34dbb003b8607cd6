"""The tables of phases, and the journal that keeps to them."""

from dataclasses import replace

import pytest

from orchestrator.execution.journal import Journal
from orchestrator.logic.task import TaskState
from orchestrator.model.events import Submitted
from orchestrator.model.fleet import RunPhase
from orchestrator.state.bans import BanIndex
from orchestrator.state.phases import RUN_TRANSITIONS, TASK_TRANSITIONS, IllegalTransition
from tests.core.driver import Driver


@pytest.fixture
def journal():
    driver = Driver()
    driver.tell(Submitted("t", "F scan(a)"))
    return Journal(driver.engine.state, BanIndex({}))


@pytest.mark.parametrize(("table", "phases"), [(TASK_TRANSITIONS, TaskState), (RUN_TRANSITIONS, RunPhase)])
def test_every_phase_has_a_row_and_can_be_reached(table, phases):
    assert set(table) - {None} == set().union(*table.values()) == set(phases)


def test_exactly_the_states_that_end_a_task_lead_nowhere():
    assert all(state.ended != bool(TASK_TRANSITIONS[state]) for state in TaskState)


def test_a_released_task_cannot_be_rejected(journal):
    with pytest.raises(IllegalTransition, match="task t cannot go from active to rejected"):
        journal.put_task(replace(journal.state.tasks["t"], state=TaskState.REJECTED))
    assert not journal.changes.tasks


def test_an_interrupted_run_cannot_finish_without_doing_its_action_again(journal):
    (run,) = journal.state.runs.values()
    journal.put_run(run := replace(run, phase=RunPhase.INTERRUPTED, team={}))
    with pytest.raises(IllegalTransition, match="cannot go from interrupted to finished"):
        journal.put_run(replace(run, phase=RunPhase.FINISHED))
