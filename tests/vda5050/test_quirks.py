"""What real vehicles are known to do."""

import json

from orchestrator.model.commands import Done, Failed
from orchestrator.model.events import RobotFailed, RobotMoved, RobotRecovered
from tests.vda5050.mishaps import (
    at_work,
    kinds,
    stop_in_mid_lane,
    without_cancels,
    without_orders,
)
from tests.vda5050.yard import lost, passed_on


def leave_a_horizon(r1):
    places = [{"x": x, "y": 0, "mapId": "map"} for x in (0, 2)]
    nodes = [
        {"nodeId": name, "sequenceId": 2 * i, "released": not i, "nodePosition": places[i], "actions": []}
        for i, name in enumerate("ab")
    ]
    edge = {"edgeId": "e", "sequenceId": 1, "released": False, "startNodeId": "a", "endNodeId": "b", "actions": []}
    order = {"orderId": "someone-else's", "orderUpdateId": 3, "nodes": nodes, "edges": [edge]}
    r1.vehicle.receive("order", json.dumps(order).encode())
    assert r1.vehicle.busy


def test_a_vehicle_that_reboots_and_never_acknowledges_a_cancel_is_taken_as_idle(set_up):
    bench, _, r1 = set_up()

    def reboot_at_the_first_cancel(topic, message):
        if not without_cancels(topic, message):
            r1.reboot()
            r1.hears = lambda topic, message: without_cancels(topic, message) * (message.get("orderId") != old)
        return []

    at_work(bench, r1)
    old, r1.hears = r1.orders[0]["orderId"], reboot_at_the_first_cancel
    bench.stop("r1")
    bench.done(bench.drive("r1", "a", "b"))
    assert r1.instant("cancelOrder")
    assert kinds(bench) == [Done]


def test_a_vehicle_that_never_gives_up_its_order_is_asked_a_bounded_number_of_times_and_failed(set_up):
    bench, yard, r1 = set_up()
    at_work(bench, r1)
    r1.hears = without_cancels
    bench.stop("r1")
    assert "does not give up" in bench.expect(RobotFailed, "r1").reason
    bench.done(bench.drive("r2", "a", "b"))
    asked = len(r1.instant("cancelOrder"))
    bench.done(bench.perform("r2", "b", 10))
    assert len(r1.instant("cancelOrder")) == asked
    yard.do(r1.reboot)
    assert bench.expect(RobotRecovered, "r1").at == "a"


def test_a_vehicle_that_goes_silent_with_no_last_will_is_failed_and_recovers_when_it_speaks(set_up, skip_time):
    bench, _, r1 = set_up()
    bench.until(lambda: "r1" in bench.telemetry and bench.telemetry["r1"].online)
    r1.says = lost
    bench.done(bench.drive("r2", "a", "b"))  # by now r1's last words have arrived
    skip_time(46)
    assert "no state for 45 s" in bench.expect(RobotFailed, "r1").reason
    assert not bench.telemetry["r1"].online
    r1.says = passed_on
    bench.until(lambda: kinds(bench)[-1] is RobotRecovered)


def test_a_last_will_and_an_online_with_old_headers_are_believed(set_up):
    bench, yard, r1 = set_up()
    bench.done(bench.drive("r1", "a", "b"))
    # The will was written before every other message, and the reboot starts the headers again.
    yard.do(r1.die)
    assert bench.expect(RobotFailed, "r1").reason == "it is cut off"
    yard.do(r1.revive)
    assert bench.expect(RobotRecovered, "r1").at == "b"
    bench.done(bench.drive("r1", "b", "c"))


def test_a_retained_last_will_fails_a_vehicle_at_the_start(set_up):
    bench, yard, r1 = set_up()
    yard.do(r1.die)
    bench.expect(RobotFailed, "r1")
    bench.restart()
    assert bench.expect(RobotFailed, "r1").reason == "it is cut off"


def test_a_vehicle_that_never_says_online_again_is_recovered_by_its_state(set_up):
    bench, yard, r1 = set_up()
    yard.do(r1.die)
    bench.expect(RobotFailed, "r1")
    r1.radio.client.on_subscribe = None
    yard.do(r1.revive)
    assert bench.expect(RobotRecovered, "r1").at == "a"


def test_a_leftover_horizon_is_cancelled(set_up):
    bench, _, r1 = set_up(leave_a_horizon)
    bench.done(bench.drive("r1", "a", "b"))
    assert r1.instant("cancelOrder")
    assert kinds(bench) == [Done]


def test_a_leftover_horizon_that_outlives_a_cancel_is_trimmed(set_up):
    def prepare(r1):
        leave_a_horizon(r1)
        r1.hears = without_cancels

    bench, _, r1 = set_up(prepare, resend=0.1)
    bench.done(bench.drive("r1", "a", "b"))
    trim = r1.orders[0]
    assert (trim["orderId"], trim["orderUpdateId"], len(trim["nodes"])) == ("someone-else's", 4, 1)


def test_no_order_has_a_horizon_to_stitch_against(set_up):
    bench, _, r1 = set_up(speed=20)
    bench.until(lambda: "r1" in bench.telemetry)
    bench.done(bench.drive("r1", "a", "b"), bench.drive("r1", "b", "c"))
    assert all(part["released"] for order in r1.orders for part in order["nodes"] + order["edges"])


def test_a_vehicle_that_empties_its_order_id_when_done_gets_a_new_order(set_up):
    def forgetful(_topic, state):
        return [state | {"orderId": "", "orderUpdateId": 0} if not state.get("nodeStates", True) else state]

    bench, yard, r1 = set_up(lambda r1: setattr(r1, "says", forgetful))
    bench.done(bench.drive("r1", "a", "b"))
    bench.done(bench.perform("r1", "b"))
    bench.done(bench.drive("r1", "b", "c"))
    assert kinds(bench) == [Done] * 3
    assert yard.finished("r1") == 1
    assert len({order["orderId"] for order in r1.orders}) == 3


def test_a_vehicle_that_forgets_its_order_in_mid_lane_goes_on_from_a_temporary_node(set_up):
    bench, yard, r1 = set_up(speed=10, resend=0.2)
    bench.done(stop_in_mid_lane(bench, yard, r1, r1.reboot))
    start, end = r1.orders[-1]["nodes"]
    assert 0.7 < start["nodePosition"]["x"] < 1
    assert start["nodeId"] not in "abc"
    assert end["nodeId"] == "b"
    assert kinds(bench) == [Done]


def test_an_action_that_a_reboot_cuts_short_is_failed_and_not_sent_again(set_up):
    bench, yard, r1 = set_up()
    at_work(bench, r1)
    bench.until(lambda: bench.latencies)
    r1.hears = without_orders  # a repeat may still be on its way
    yard.do(r1.reboot)
    assert "without saying how the action ended" in bench.expect(Failed, "r1").reason
    assert len({order["orderId"] for order in r1.orders}) == 1


def test_a_vehicle_that_reports_an_error_where_it_stands_is_still_there(set_up):
    bench, yard, r1 = set_up()
    bench.done(bench.drive("r1", "a", "b"))

    def jammed(_topic, state):
        state.pop("agvPosition", None)
        return [state | {"errors": [{"errorType": "jam", "errorLevel": "FATAL", "errorDescription": "left wheel"}]}]

    r1.says = jammed
    assert bench.expect(RobotFailed, "r1").reason == "jam: left wheel"
    assert abs(bench.telemetry["r1"].x - 2) < 0.3
    r1.says = passed_on
    assert bench.expect(RobotRecovered, "r1").at == "b"
    assert RobotMoved not in kinds(bench)
    assert yard.where("r1") == "b"


def test_a_lingering_warning_is_not_blamed_on_a_new_order(set_up):
    def warned(_topic, state):
        references = [{"referenceKey": "orderId", "referenceValue": "an-old-one"}]
        return [
            state | {"errors": [{"errorType": "orderError", "errorLevel": "WARNING", "errorReferences": references}]}
        ]

    bench, _, r1 = set_up()
    r1.hears = without_orders
    drive = bench.drive("r1", "a", "b")
    bench.until(lambda: r1.orders)
    r1.says = warned
    said = len(r1.said)
    bench.until(lambda: len(r1.said) > said + 1)
    r1.hears = passed_on
    bench.done(drive)
    assert kinds(bench) == [Done]
