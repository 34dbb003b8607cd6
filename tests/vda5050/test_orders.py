"""What is sent to a vehicle, and what is made of its answers."""

import json
import threading

import pytest
from orchestrator_plugins.adapters.vda5050.adapter import MasterControl

from orchestrator.model.commands import Done, Failed, Perform
from orchestrator.model.events import RobotFailed, RobotRecovered
from orchestrator.testing import Bench, Rig, bench_scenario
from tests.daemon import until
from tests.machine import free_port
from tests.vda5050.mishaps import (
    at_work,
    distinct,
    finish_out_of_touch,
    kinds,
    path,
    stating,
    without_orders,
)
from tests.vda5050.yard import passed_on


def test_a_further_lane_is_an_update_that_begins_at_the_last_released_node(set_up):
    bench, yard, r1 = set_up()
    yard.do(setattr, r1.vehicle, "advance", lambda _: None)
    drives = [bench.drive("r1", "a", "b")]
    bench.until(lambda: r1.orders)
    drives += [bench.drive("r1", "b", "a")]
    bench.until(lambda: r1.vehicle.update == 1)
    yard.do(delattr, r1.vehicle, "advance")
    bench.done(*drives)
    first, update = distinct(r1.orders)
    assert (path(first), path(update)) == ([("a", 0), ("b", 2)], [("b", 2), ("a", 4)])
    assert update["orderId"] == first["orderId"]
    assert update["edges"][0]["sequenceId"] == 3


def test_a_lost_order_is_repeated_unchanged_under_a_new_header(set_up):
    bench, _, r1 = set_up(lambda r1: setattr(r1, "hears", without_orders))
    drive = bench.drive("r1", "a", "b")
    bench.until(lambda: len(r1.orders) > 1)
    r1.hears = passed_on
    bench.done(drive)
    one, two = r1.orders[:2]
    assert two["headerId"] == one["headerId"] + 1
    assert {key for key in one if one[key] != two[key]} <= {"headerId", "timestamp"}
    assert bench.traffic["resent"] >= 1
    assert len(bench.latencies) == 1


def test_nothing_is_published_but_from_the_daemons_own_thread(set_up):
    bench, _, r1 = set_up()
    until(lambda: bench.traffic["received"] > 8)  # unlike the bench's own, this wait holds back its callbacks
    assert not r1.sent_to
    bench.until(lambda: r1.sent_to)


def test_actions_nodes_and_maps_are_named_as_mapped(set_up):
    actions = [
        {
            "robot_type": "scout",
            "behavior": "scan",
            "type": "pick",
            "parameters": {"id": "$object", "fee": "$$5", "n": 1},
        },
        {"type": "never"},
    ]
    bench, _, r1 = set_up(actions=actions, nodes={"a": "N/1"}, maps={"map": "floor-0"})
    bench.done(bench.send(Perform(1, "r1", "run", "scan", "scan", '$robot"', "a", 1)))
    here, again = r1.orders[0]["nodes"]
    assert (here["nodeId"], again["nodeId"], again["nodePosition"]["mapId"]) == ("N/1", "N/1", "floor-0")
    (action,) = again["actions"]
    assert (action["actionType"], action["blockingType"]) == ("pick", "HARD")
    assert {p["key"]: p["value"] for p in action["actionParameters"]} == {"id": '$robot"', "fee": "$5", "n": 1}
    assert (bench.telemetry["r1"].map, bench.telemetry["r1"].battery) == ("map", 100)


@pytest.mark.parametrize(
    ("result", "errors", "reason"),
    [
        ("no load", [], "no load"),
        (None, [], "the action failed"),
        ("no load", [("forks", "jammed", "it"), ("mast", "slow", "it")], "no load; forks: jammed; mast: slow"),
        ("jammed", [("forks", "jammed", "it"), ("horn", "hoarse", None)], "forks: jammed"),
        (None, [("forks", "jammed", None), ("mast", "slow", "another")], "forks: jammed"),
    ],
)
def test_a_failed_action_is_reported_in_the_vehicles_own_words(set_up, result, errors, reason):
    def warning(kind, description, about):
        references = [{"referenceKey": "actionId", "referenceValue": name if about == "it" else about}] * bool(about)
        return {
            "errorType": kind,
            "errorLevel": "WARNING",
            "errorDescription": description,
            "errorReferences": references,
        }

    old = {"errorType": "service", "errorLevel": "WARNING", "errorDescription": "overdue"}
    bench, _, r1 = set_up(lambda r1: setattr(r1, "says", stating(errors=[old])))
    action = at_work(bench, r1)
    (name,) = (key for key in list(r1.vehicle.actions) if key.endswith(f"-{action.id}") and "aside" not in key)
    failed = {"actionId": name, "actionStatus": "FAILED", "resultDescription": result}
    r1.says = stating(actionStates=[failed], errors=[old, *(warning(*each) for each in errors)])
    assert bench.expect(Failed, "r1") == Failed("r1", action.id, reason)


def test_a_refused_drive_fails_and_the_vehicle_is_offered_again(set_up):
    bench, yard, r1 = set_up(lambda r1: setattr(r1.vehicle, "_against_order", lambda _: "no route"))
    bench.drive("r1", "a", "b")
    assert bench.expect(Failed, "r1").reason == "the vehicle refused the order: orderError: no route"
    yard.do(delattr, r1.vehicle, "_against_order")
    assert bench.expect(RobotRecovered, "r1").at == "a"
    bench.done(bench.drive("r1", "a", "b"))


def test_a_new_order_that_is_taken_for_an_update_is_made_again(set_up):
    def mistake_the_first(r1):
        consider, heard = r1.vehicle._consider, []

        def mistaken(order):
            heard.append(order.order_id)
            if order.order_id != heard[0]:
                return consider(order)
            return r1.vehicle._warn("orderUpdateError", "it does not extend the active order", orderId=order.order_id)

        r1.vehicle._consider = mistaken

    bench, yard, r1 = set_up(mistake_the_first)
    bench.done(bench.drive("r1", "a", "b"))
    assert len({order["orderId"] for order in r1.orders}) == 2
    assert (kinds(bench), yard.where("r1")) == ([Done], "b")


def test_the_lane_of_a_refused_update_becomes_a_new_order(set_up):
    bench, yard, r1 = set_up(lambda r1: setattr(r1.vehicle, "_against_update", lambda _: "never"), speed=20)
    bench.until(lambda: "r1" in bench.telemetry)
    bench.done(bench.drive("r1", "a", "b"), bench.drive("r1", "b", "c"))
    assert path(r1.orders[-1]) == [("b", 0), ("c", 2)]
    assert (kinds(bench), yard.where("r1")) == ([Done, Done], "c")


def test_an_order_that_is_never_confirmed_fails(set_up, skip_time):
    bench, yard, r1 = set_up(lambda r1: setattr(r1, "hears", without_orders), resend=10)
    bench.drive("r1", "a", "b")
    for step in range(1, 6):
        bench.until(lambda step=step: len(r1.orders) >= step)
        yard.do(r1.put, step / 100, 0)
        bench.until(lambda step=step: bench.telemetry["r1"].x == step / 100)  # it is in touch all along
        skip_time(10)
    assert "does not confirm" in bench.expect(Failed, "r1").reason


def test_the_factsheets_limits_are_kept(set_up):
    def limited(topic, message):
        if topic == "factsheet":
            message["protocolLimits"]["maxArrayLens"]["order.nodes"] = 2
            message["protocolFeatures"]["agvActions"] = [{"actionType": "pick", "actionScopes": ["NODE"]}]
        return [message]

    bench, yard, r1 = set_up(lambda r1: (setattr(r1, "says", limited), r1.vehicle.due.add("factsheet")))
    yard.do(lambda: None)
    bench.restart()
    drives = bench.drive("r1", "a", "b"), bench.drive("r1", "b", "c")
    bench.done(*drives)
    assert {len(order["nodes"]) for order in r1.orders} == {2}
    bench.perform("r1", "c")
    assert 'does not list the action "scan"' in bench.expect(Failed, "r1").reason


def test_malformed_repeated_and_late_states_change_nothing(set_up):
    history = []

    def garbled(topic, state):
        if topic != "state":
            return [state]
        history.append(state)
        bad = [
            b"\xff{",
            b"[]",
            b"[" * 5000,
            state | {"nodeStates": 7},
            json.dumps(state).replace('"x": ', '"x": NaN, "w": ').encode(),
        ]
        return [*bad, state, state, history[0]]

    bench, _, _ = set_up(lambda r1: setattr(r1, "says", garbled))
    bench.until(lambda: history)
    bench.done(bench.drive("r1", "a", "b"))
    bench.done(bench.perform("r1", "b"))
    assert kinds(bench) == [Done, Done]
    assert bench.traffic["malformed"] >= 10


def test_an_action_that_was_finished_out_of_touch_is_not_done_again(set_up, skip_time):
    bench, yard, r1 = set_up(lambda r1: setattr(r1.vehicle, "advance", lambda _: None))
    bench.perform("r1", "a", run="dose")
    finish_out_of_touch(bench, yard, r1, skip_time)
    bench.done(bench.perform("r1", "a", run="dose"))
    assert yard.finished("r1") == 1


def test_an_action_finished_for_another_database_is_not_believed(set_up):
    bench, yard, _ = set_up()
    action = bench.perform("r1", "a")
    bench.done(action)
    bench._series = "another"
    bench.restart(r1={"commands": (action,)})
    bench.done(action)
    assert yard.finished("r1") == 2


def test_an_adapter_that_never_reached_its_broker_fails_its_vehicles_and_closes_cleanly(skip_time, caplog):
    options = {name: {"manufacturer": "acme"} for name in ("r1", "r2")}
    scenario = bench_scenario("vda5050", {"broker": f"mqtt://127.0.0.1:{free_port()}", "resend": 0.05}, options)
    before = set(threading.enumerate())
    with Bench(Rig(MasterControl, scenario)) as bench:
        bench.drive("r1", "a", "b")
        bench.until(lambda: "unreachable" in caplog.text)
        skip_time(46)
        bench.expect(RobotFailed, "r1")
    until(lambda: set(threading.enumerate()) <= before, "its threads to end")
