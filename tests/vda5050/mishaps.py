"""Ways to bring a vehicle into trouble, and to read what came of it."""

from orchestrator.model.events import RobotFailed, RobotRecovered
from tests.vda5050.yard import lost, passed_on

FOR_EVER = 1e6


def kinds(bench, robot="r1"):
    return [type(report) for report in bench.reports if report.robot == robot]


def without_cancels(topic, message):
    return [] if topic == "instantActions" and message["actions"][0]["actionType"] == "cancelOrder" else [message]


def without_orders(topic, message):
    return [] if topic == "order" else [message]


def at_work(bench, r1):
    action = bench.perform("r1", "a", FOR_EVER)
    bench.until(lambda: any(each["actionStatus"] == "RUNNING" for each in list(r1.vehicle.actions.values())))
    return action


def stop_in_mid_lane(bench, yard, r1, then):
    """Has `then` happen to it as soon as it is 0.7 m along the lane from a to b."""
    advance = r1.vehicle.advance

    def advance_until_there(seconds):
        for _ in range(100):
            advance(seconds / 100)
            if r1.vehicle.chassis.x > 0.7:
                r1.vehicle.advance = advance
                then()
                return

    yard.do(setattr, r1.vehicle, "advance", advance_until_there)
    return bench.drive("r1", "a", "b")


def finish_out_of_touch(bench, yard, r1, skip_time):
    """r1, whose time stands still, has been sent an action. It does that unheard, is given up for lost, and is back."""
    bench.until(lambda: bench.latencies)
    r1.says = r1.hears = lost
    yard.do(delattr, r1.vehicle, "advance")
    bench.done(bench.drive("r2", "a", "b"))  # by now r1's last words have arrived
    skip_time(46)
    bench.expect(RobotFailed, "r1")
    bench.until(lambda: yard.finished("r1"))
    bench.stop("r1")
    r1.says = r1.hears = passed_on
    bench.expect(RobotRecovered, "r1")


def stating(**fields):
    return lambda topic, message: [message | fields if topic == "state" else message]


def distinct(orders):
    return list({(order["orderId"], order["orderUpdateId"]): order for order in orders}.values())


def path(order):
    return [(node["nodeId"], node["sequenceId"]) for node in order["nodes"]]
