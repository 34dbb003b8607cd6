import pytest

from orchestrator.scenario import read_scenario
from orchestrator.verify import verify
from tests.ring import Trace, ring, robots
from tests.vda5050.air import Air

TASKS = {
    "carry": "F(move(box1, a, f) & X F inspect(box1, f))",
    "round": "seq(scan(room), scan(d), scan(c))",
    "tidy": "!at(cleaner, c) U lift(e) & F mop(c)",
}


def storm(seed, **weather):
    scenario = read_scenario(ring(tasks=TASKS))
    air = Air(scenario, seed, **weather)
    lines = air.run()
    verdict = verify(scenario, lines, timing=False)
    assert not verdict.faults
    assert set(verdict.states.values()) == {"completed"}
    assert set(air.finished.values()) == {1}
    return Trace(scenario, lines)


@pytest.mark.parametrize("seed", range(3))
def test_lost_repeated_and_late_messages_leave_no_mark_on_the_trace(seed):
    trace = storm(seed, loss=0.2)
    assert not trace.of("robot_failed") + trace.of("robot_moved") + trace.of("interrupted")


@pytest.mark.parametrize("seed", range(10))
def test_every_task_completes_through_reboots_outages_restarts_and_robots_carried_off(seed):
    storm(seed, loss=0.2, mishaps=0.1)


@pytest.mark.parametrize("seed", range(4))
def test_a_team_that_is_cut_off_and_carried_about_leaves_no_load_aboard(seed):
    document = ring(tasks={"t": "seq(move(box1, a, f), move(box1, f, room))"})
    document["behaviors"]["move"]["unload"] = 6
    air = Air(read_scenario(document), seed, loss=0.2, mishaps=0.1)
    verdict = verify(air.scenario, air.run(), timing=False)
    assert (verdict.faults, verdict.states) == ([], {"t": "completed"})
    assert set(air.finished.values()) == {1}
    assert not any(vehicle.loads for vehicle in air.vehicles.values())


def test_a_lone_robot_on_a_straight_route_stops_only_at_its_end():
    regions = {f"n{i}": {"x": 10 * i, "y": 0} for i in range(7)}
    lanes = [{"from": f"n{i}", "to": f"n{i + 1}"} for i in range(6)]
    document = ring(regions=regions, lanes=lanes, robots=robots(s1="scout n0"), objects={}, tasks={"t": "F scan(n6)"})
    air = Air(read_scenario(document))
    assert Trace(air.scenario, air.run()).state("t") == "completed"
    assert air.stops["s1"] == 1


def test_a_team_regroups_in_every_region():
    air = Air(read_scenario(ring(tasks={"t": "F move(box1, a, c)"})))
    assert Trace(air.scenario, air.run()).state("t") == "completed"
    assert air.stops["c1"] == air.stops["c2"] == 2
