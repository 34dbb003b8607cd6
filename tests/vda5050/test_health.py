"""Where a vehicle is, and whether it can be used."""

from dataclasses import replace

import pytest

from orchestrator.model.commands import Done
from orchestrator.model.events import RobotFailed, RobotMoved, RobotPaused, RobotRecovered, RobotUnpaused
from tests.vda5050.mishaps import (
    at_work,
    distinct,
    kinds,
    path,
    stating,
    stop_in_mid_lane,
)
from tests.vda5050.yard import lost, passed_on


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({"operatingMode": "MANUAL"}, "it is in MANUAL mode"),
        ({"safetyState": {"eStop": "REMOTE", "fieldViolation": False}}, "its emergency stop is engaged"),
        ({"agvPosition": {"x": 0, "y": 0, "mapId": "map", "positionInitialized": False}}, "does not know its position"),
        ({"agvPosition": {"x": 50, "y": 0, "mapId": "map"}}, "near no region or lane"),
    ],
)
def test_a_vehicle_that_needs_a_person_is_failed_until_it_has_had_one(set_up, fields, reason):
    bench, yard, r1 = set_up(lambda r1: (setattr(r1, "says", stating(**fields)), r1.put(0, 0)))
    assert reason in bench.expect(RobotFailed, "r1").reason
    yard.do(lambda: (setattr(r1, "says", passed_on), r1.put(2, 2)))
    assert bench.expect(RobotRecovered, "r1").at == "c"


def test_a_vehicle_is_given_no_order_from_where_it_is_not(set_up):
    bench, _, r1 = set_up(lambda r1: r1.put(2, 2))
    bench.drive("r1", "a", "b")
    assert bench.expect(RobotMoved, "r1").at == "c"
    bench.stop("r1")
    bench.done(bench.drive("r1", "c", "b"))
    assert [path(order) for order in distinct(r1.orders)] == [[("c", 0), ("b", 2)]]


def test_a_vehicle_without_a_position_is_placed_by_its_last_node(set_up):
    bench, _, _ = set_up(lambda r1: (setattr(r1, "says", stating(agvPosition=None, lastNodeId="b")), r1.put(0, 0)))
    assert bench.expect(RobotMoved, "r1").at == "b"


def test_a_vehicle_stopped_in_mid_lane_returns_to_its_region_before_it_acts(set_up):
    bench, yard, r1 = set_up(speed=10, resend=0.2)
    stop_in_mid_lane(bench, yard, r1, lambda: setattr(r1.vehicle, "advance", lambda _: None))
    bench.until(lambda: r1.vehicle.chassis.x > 0.7)
    bench.stop("r1")
    bench.until(lambda: r1.instant("cancelOrder"))
    yard.do(delattr, r1.vehicle, "advance")
    assert bench.expect(RobotMoved, "r1").at == "b"  # it brakes beyond the middle
    bench.done(bench.perform("r1", "b"))
    assert yard.where("r1") == "b"


def test_a_pause_at_the_vehicle_is_reported_and_an_operators_is_passed_on(set_up):
    bench, yard, r1 = set_up()
    yard.do(lambda: (setattr(r1.vehicle, "paused", True), r1.put(0, 0)))
    bench.expect(RobotPaused, "r1")
    drive = bench.drive("r1", "a", "b")
    bench.done(bench.drive("r2", "a", "b"))
    assert not r1.orders
    bench.adapter.pause("r1", False)
    bench.done(drive)
    bench.adapter.pause("r1", True)
    bench.until(lambda: r1.vehicle.paused)
    assert kinds(bench) == [RobotPaused, Done]
    bench.restart(r1={"at": "b", "paused": True})
    yard.do(lambda: (setattr(r1.vehicle, "paused", False), r1.put(2, 0)))
    bench.expect(RobotUnpaused, "r1")


def test_a_robot_that_leaves_is_told_to_stop_until_it_does(set_up):
    bench, _, r1 = set_up(resend=0.2)
    at_work(bench, r1)
    r1.hears = lost
    bench.adapter.detach("r1")
    bench.until(lambda: r1.instant("cancelOrder"))
    r1.hears = passed_on
    bench.until(lambda: not r1.vehicle.busy)
    assert not kinds(bench)


def test_two_robots_cannot_be_one_vehicle(set_up):
    bench, _, _ = set_up()
    twin = replace(bench.rig.scenario.robots["r1"], name="r3", options={"manufacturer": "acme", "serial": "r1"})
    with pytest.raises(ValueError, match=r"robots\.r3\.options: r1 has the same manufacturer and serial"):
        bench.adapter.attach(twin)
