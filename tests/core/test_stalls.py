"""Mishaps get their answers from proofs, not from searches. benchmarks/stalls.py measures what they cost."""

import pytest

from benchmarks import hospitals, mishaps
from orchestrator.model.events import LaneClosed, LaneOpened, Submitted
from orchestrator.planning.meter import Meter
from tests.core.driver import Driver
from tests.ring import robots

SMALL = [name for name in mishaps.MISHAPS if name != "ward_is_cut_off"]
HELD_UP = {
    "choices_end_in_a_closed_wing": ("t0", "blocked", "the lane from g0_0 to wing0 is closed"),
    "a_hundred_wait": ("w99", "waiting", "the lane from g0_0 to wing0 is closed"),
    "much_wanted_object_is_moved": ("first", "blocked", "no task takes it to where it must be"),
    "wrong_origin_among_many_moves": ("x", "rejected", "no task takes it to where it must be"),
}


@pytest.fixture
def steps(monkeypatch):
    """An entry for each bid and each award."""
    taken, step = [], Meter.step
    monkeypatch.setattr(Meter, "step", lambda meter: taken.append(None) or step(meter))
    return taken


def before_and_mishap(mishap):
    driver = Driver(**mishap.scenario())
    driver.tell(*(entry.event for entry in driver.scenario.script if entry.t == 0))
    return driver, [entry.event for entry in driver.scenario.script if entry.t > 0]


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("name", SMALL)
def test_a_mishap_and_the_next_task_cost_a_few_plans_and_so_does_a_restart(name, seed, steps):
    driver, events = before_and_mishap(mishap := mishaps.make(name, seed))
    first_plan = len(steps)
    driver.tell(*events)
    task, event, cause = HELD_UP[name]
    assert any(cause in line["reason"] for line in driver.lines if (line["event"], line.get("task")) == (event, task))
    driver.tell(Submitted("next", mishap.unrelated[0]))
    driver.restart()
    driver.tell(Submitted("last", mishap.unrelated[1]))
    assert driver.task("next").state == driver.task("last").state == "active"
    assert not any(request.need.in_background for request, _ in driver.rounds)
    assert len(steps) <= 8 * first_plan
    assert not {"next", "last"} & driver.finish().keys()


def test_a_robot_that_is_shut_in_does_not_count_twice_towards_a_team(steps):
    driver = Driver(robots=robots(h1="handy room", c1="carrier a", m1="cleaner a"))
    driver.tell(Submitted("t", "F lift(room)"))
    steps.clear()
    driver.tell(LaneClosed("b", "room"))
    assert driver.task("t").reason.startswith("lift needs 2 robots at once; the lane from b to room is closed")
    assert len(steps) < 10


def test_nor_does_one_count_that_is_in_a_run_that_cannot_get_out():
    driver = Driver(robots=robots(h1="handy room", s1="scout f"), objects={"box1": {"type": "box", "at": "room"}})
    driver.tell(Submitted("out", "F inspect(box1, room, a)"))
    driver.tell(LaneClosed("b", "room"), Submitted("t", "F scan(room)"))
    assert "h1 is held up in inspect(box1, room, a)" in driver.task("t").reason
    driver.tell(LaneOpened("b", "room"))
    assert not driver.finish()


@pytest.mark.parametrize("seed", range(3))
def test_a_ward_that_is_cut_off_blocks_its_tasks_in_one_amendment(seed, monkeypatch):
    make = hospitals.make
    monkeypatch.setattr(hospitals, "make", lambda _, __, seed: make(500, 30, seed))
    driver, (closing,) = before_and_mishap(mishaps.make("ward_is_cut_off", seed))
    (result,) = driver.results_of(closing)
    assert result.amended
    naming = {name for name, task in driver.engine.state.tasks.items() if f"{closing.destination})" in task.formula}
    assert naming and naming <= result.plan.stuck
    assert all(driver.task(name).state == "blocked" for name in result.plan.stuck)
