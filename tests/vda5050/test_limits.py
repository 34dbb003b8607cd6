"""Speed limits, and vehicles that come to rest between nodes on a site with capacities. In virtual time."""

import pytest
from orchestrator_plugins.adapters.vda5050.messages import Connection

from orchestrator.model.events import RobotFailed, RobotMoved, RobotRecovered
from orchestrator.scenario import read_scenario
from tests.ring import Trace, ring, robots
from tests.vda5050.air import Air
from tests.vda5050.schemas import validate

CROSSING = {"zones": {"crossing": {"lanes": [["a", "b"]]}}}


def scout_for_c(*lanes, **keys):
    """s1 is to drive a-b-c, from x = 0 to 20. `lanes` take the place of a-b."""
    document = ring(robots=robots(s1="scout a"), objects={}, tasks={"t": "F scan(c)"}, **keys)
    document["lanes"][:1] = [{"from": "a", "to": "b"} | lane for lane in lanes or [{}]]
    return Air(read_scenario(document))


def x(air):
    return air.vehicles["s1"].chassis.x


def robot(air):
    return air.simulation.engine.state.robots["s1"]


def drop_out_at(air, metres):
    air.run(until=lambda: x(air) > metres)
    air.controllers["s1"].hear(Connection(connectionState="CONNECTIONBROKEN"), air.now)
    air.run(until=lambda: robot(air).failed)


def operator(air, event):
    air.simulation.handle(event)
    air.simulation.step()
    if not isinstance(event, RobotFailed):
        air.controllers["s1"].placed(event.at, air.now)


def completes(air):
    return Trace(air.scenario, air.run()).state("t") == "completed"


def test_a_vehicle_gets_the_limit_of_the_quickest_lane_that_it_may_take_and_keeps_to_it():
    air = scout_for_c({"speed_limit": 0.2}, {"speed_limit": 0.4}, {"only": ["cleaner"]})
    speeds = {False: [], True: []}
    air.run(until=lambda: speeds[x(air) > 9.7].append(air.vehicles["s1"].chassis.speed))
    assert 0.38 < max(speeds[False]) <= 0.4 and max(speeds[True]) > 0.9
    for order in air.orders:
        validate("order", order)
    limits = {(edge["startNodeId"], edge.get("maxSpeed")) for order in air.orders for edge in order["edges"]}
    assert limits == {("a", 0.4), ("b", None), ("c", None)}


@pytest.mark.parametrize(("lane", "keys", "end"), [({}, CROSSING, "a"), ({"one_way": True, "capacity": 1}, {}, "b")])
def test_a_vehicle_that_is_back_in_mid_lane_keeps_the_lane_until_it_has_pulled_in(lane, keys, end):
    air = scout_for_c(lane | {"speed_limit": 0.5}, **keys)
    drop_out_at(air, 2)
    air.run(until=lambda: not robot(air).failed)
    assert robot(air).at == end and x(air) == pytest.approx({"a": 0, "b": 10}[end], abs=0.3)
    assert [order["edges"][0]["maxSpeed"] for order in air.orders if order["orderId"].startswith("pull-in")] == [0.5]
    assert completes(air)


def test_a_restarted_daemon_knows_which_lane_a_failed_vehicle_holds():
    air = scout_for_c(**CROSSING)
    drop_out_at(air, 6)
    air._restart("s1")
    air.run(until=lambda: not robot(air).failed)
    assert robot(air).at == "b" and x(air) == pytest.approx(10, abs=0.3)
    assert completes(air)


def test_a_vehicle_that_an_operator_has_failed_stays_in_mid_lane_and_keeps_it():
    air = scout_for_c(**CROSSING)
    air.run(until=lambda: x(air) > 6)
    operator(air, RobotFailed("s1", "it smokes"))
    air.run(limit=air.now + 30)
    assert robot(air).extent == ("a", "b", "c") and x(air) < 8


@pytest.mark.parametrize("event", [RobotMoved("s1", "d"), RobotRecovered("s1", "d")])
def test_a_vehicle_is_not_driven_on_a_lane_that_an_operator_has_freed(event):
    air = scout_for_c(**CROSSING)
    drop_out_at(air, 2)
    operator(air, event)
    air.run(until=lambda: not air.vehicles["s1"].chassis.moving)
    rested_at = x(air)
    air.run(limit=air.now + 30)
    assert x(air) == rested_at and robot(air).failed and robot(air).at == "a"
    air.vehicles["s1"].chassis.x = 0
    assert completes(air)


@pytest.mark.parametrize(("capacity", "fails"), [(1, False), (2, True)])
def test_a_vehicle_pushed_onto_a_lane_goes_on_only_if_its_region_keeps_others_off_that_lane(capacity, fails):
    air = scout_for_c(capacity={"regions": capacity, "lanes": 1})
    air.run(limit=0)
    air.vehicles["s1"].chassis.y = 7  # towards d
    trace = Trace(air.scenario, air.run(limit=80))
    assert [line["reason"] for line in trace.of("robot_failed")] == fails * [
        "it rests between a and d, in others' way; bring it onto a node"
    ]
    assert (trace.state("t") == "completed") != fails


def test_a_vehicle_that_reboots_on_a_crossing_goes_on_along_its_own_lane():
    document = ring(robots=robots(s1="scout a"), objects={}, tasks={"t": "F scan(b)"}, **CROSSING)
    document["regions"] |= {"north": {"x": 5, "y": 14}, "south": {"x": 5, "y": 6}}
    document["lanes"].append({"from": "north", "to": "south"})
    air = Air(read_scenario(document))
    air.run(until=lambda: x(air) > 4)
    air.vehicles["s1"].chassis.x, air.vehicles["s1"].chassis.y = 5, 10.2
    air._reboot("s1")
    trace = Trace(air.scenario, air.run())
    assert trace.state("t") == "completed" and not trace.of("robot_moved") + trace.of("robot_failed")
