"""Traffic rests on no estimate of time: lanes handed in advance, late robots, restarts, and others' assigners."""

import runpy
from itertools import count

import pytest

from orchestrator.model.events import Submitted
from orchestrator.planning.planner import Planner
from orchestrator.registry import DEFAULT_TRANSLATOR
from orchestrator.scenario import read_scenario
from orchestrator.simulation.simulation import Simulation
from plugins.adapters.simulator import Simulator
from tests.core.driver import Driver
from tests.narrow import aisle
from tests.released.surface import DIRECTORY
from tests.ring import Trace, judged, planner, registry, simulate

from .test_cases import SIDING, ends, site

CROSSING = "w0 w x e, n0 n1 n x s"


def driven(document, lookahead=0):
    driver = Driver(lookahead, **document)
    driver.tell(*(entry.event for entry in driver.scenario.script))
    return driver


def handed(driver, robot):
    return list(driver.engine.state.robots[robot].heading)


def run_with(document, adapter=Simulator, assigner=None):
    scenario = read_scenario(document)
    own = assigner and Planner(scenario, registry().translator(DEFAULT_TRANSLATOR), assigner, 0.0)
    running = Simulation(scenario, own or planner(scenario), adapter, {})
    lines = running.run()
    assert not running.faults
    return Trace(scenario, lines)


def first_drive_takes(seconds, robot):
    class Late(Simulator):
        """The simulator, with one slow drive."""

        commands = count()

        def _duration(self, command):
            return seconds if command.robot == robot and not next(self.commands) else super()._duration(command)

    return Late


def test_a_lone_robot_always_has_its_next_lane_before_it_arrives():
    driver = driven(site("a b c d e", "s1 scout a", "F scan(e)"), lookahead=1)
    for ahead in (["b", "c"], ["c", "d"], ["d", "e"], ["e"]):
        assert handed(driver, "s1") == ahead
        driver.done("s1")
    assert driver.finish() == {}


def test_a_lane_that_is_handed_in_advance_is_held_with_its_end():
    driver = driven(site("w0 w x e, n x s", "s1 scout w0, m1 cleaner n", "F scan(e)"), lookahead=1)
    assert handed(driver, "s1") == ["w", "x"]
    driver.tell(Submitted("t2", "F mop(s)"))
    wait = driver.engine.waits()["m1"]
    assert (handed(driver, "m1"), str(wait.resource), wait.holders) == ([], "region x", ("s1",))
    assert driver.finish() == {}


def test_no_lane_is_handed_in_advance_to_a_region_that_another_still_holds():
    driver = driven(site("a b c d e", "s1 scout c, m1 cleaner a", "F scan(e)", "F mop(c)"), lookahead=3)
    assert handed(driver, "m1") == ["b"]
    driver.done("s1")
    assert handed(driver, "m1") == ["b", "c"]
    assert driver.finish() == {}


def test_a_late_robot_does_not_hold_up_one_that_can_safely_pass_first():
    document = site(CROSSING, "s1 scout w0, m1 cleaner n0", "F scan(e)", "F mop(s)")
    assert [line["robot"] for line in run_with(document).of("arrived", at="x")] == ["s1", "m1"]
    late = judged(run_with(document, first_drive_takes(200, "s1")), slack=20)
    assert [line["robot"] for line in late.of("arrived", at="x")] == ["m1", "s1"]
    assert ends(late)["t2"] < 100


@pytest.mark.parametrize("robot", ["r0", "r1", "r2"])
def test_every_task_completes_when_one_drive_takes_twenty_times_as_long(robot):
    assert judged(run_with(aisle(3), first_drive_takes(80, robot)), slack=20).summary.all_done


@pytest.mark.parametrize("seed", range(2))
def test_every_task_completes_when_all_times_vary(seed):
    assert judged(simulate(aisle(4), seed=seed, jitter=2.0), slack=3).summary.all_done


@pytest.mark.parametrize("lookahead", [0, 2])
@pytest.mark.parametrize("reports", [1, 2, 4, 6])
def test_robots_finish_passing_after_a_restart(reports, lookahead):
    driver = driven(site(SIDING, "s1 scout a, m1 cleaner c", "F scan(c)", "F mop(a)"), lookahead)
    for _ in range(reports):
        driver.done(next(robot for robot in ("s1", "m1") if driver.busy(robot)))
    driver.restart()
    driver.tell()
    assert driver.finish() == {}


def test_a_busy_aisle_is_cleared_though_the_engine_restarts_after_every_report():
    driver = driven(aisle(3, objects={}), lookahead=1)
    for _ in range(200):
        if robot := next((name for name in driver.engine.state.robots if driver.busy(name)), None):
            driver.done(robot)
            driver.restart()
            driver.tell()
    assert driver.events().count("completed") == 3


@pytest.mark.parametrize("junctions", [3, 6])
def test_an_assigner_written_for_the_first_release_works_unchanged(junctions):
    plugin = runpy.run_path(DIRECTORY / "0.1.0/examples/planning-plugins/posetfleet_checklist.py")
    assert judged(run_with(aisle(junctions), assigner=plugin["FirstCome"]())).summary.all_done
