"""The real daemon, broker and vehicles, with one of them killed."""

import random

import pytest
from orchestrator_plugins.adapters.vda5050.robots.emulator import embedded_broker

from orchestrator.scenario import read_scenario
from tests.daemon import serving, until
from tests.ring import ring, robots
from tests.vda5050.fleets import over_mqtt
from tests.vda5050.yard import Yard

TASKS = {"carry": "F move(box1, a, f)", "round": "seq(scan(c), scan(room))"}


@pytest.fixture
def start(settings, stack, sqlite_url):
    def start(prepare=lambda yard: None, but=(), speed=40, tasks=TASKS, **more):
        fleet = robots(c1="carrier a", c2="carrier a", c3="carrier room", s1="scout a")
        document = over_mqtt(ring(robots=fleet, tasks=tasks), settings | {"resend": 0.1} | more, but)
        yard = stack.enter_context(Yard(read_scenario(document), speed))
        prepare(yard)
        return stack.enter_context(serving(document, sqlite_url, "--speed", 5 if but else 1, "--budget", 0)), yard

    return start


def completes(daemon, yard):
    daemon.wait_until_idle()
    assert set(daemon.assert_sound(timing=False).states.values()) == {"completed"}
    assert all(times == 1 for specimen in yard.specimens.values() for times in specimen.finished.values())
    assert all(yard.where(name) == daemon.robot(name)["at"] for name in yard.specimens)


def hold(yard, name, when):
    """The vehicle's time stands still from the moment `when` is true of it. Gives a call that lets it go on."""
    vehicle = yard[name].vehicle
    advance = vehicle.advance
    vehicle.advance = lambda seconds: None if when(vehicle) else advance(min(seconds, 2))
    return lambda: delattr(vehicle, "advance")


def under_way(vehicle):
    return vehicle.chassis.odometer > 3


def acting(vehicle):
    return any(action["actionStatus"] == "RUNNING" for action in list(vehicle.actions.values()))


def test_every_task_completes_with_a_fifth_of_the_messages_lost(start):
    def lossy(yard):
        rng = random.Random(0)
        for specimen in yard.specimens.values():
            specimen.says = lambda _, message: [message] * (rng.random() >= 0.2)
            # Threads decide which message draws which number, so chance alone may spare every order.
            specimen.hears = lambda topic, message, own=specimen: own.says(topic, message) * (len(own.orders) != 1)

    daemon, yard = start(lossy)
    completes(daemon, yard)
    assert not daemon.trace("robot_failed")
    assert daemon.metric("posetfleet_adapter_messages_total", adapter="vda5050", kind="resent") > 0
    assert daemon.metric("posetfleet_adapter_command_latency_seconds_count", adapter="vda5050") > 0
    assert daemon.metric("posetfleet_adapter_robots_online", adapter="vda5050") == 4


def test_every_task_completes_when_the_broker_is_killed_in_mid_run(start, stack):
    broker, go_on = stack.enter_context(embedded_broker()), []
    daemon, yard = start(lambda y: go_on.append(hold(y, "s1", under_way)), broker=f"mqtt://127.0.0.1:{broker.port}")
    until(lambda: under_way(yard["s1"].vehicle))
    broker._process.kill()
    broker.stop()
    go_on[0]()
    until(lambda: yard.where("s1") == "c", "it to drive its base alone")
    stack.enter_context(embedded_broker(broker.port))
    completes(daemon, yard)
    assert not daemon.trace("robot_failed")


def test_another_robot_takes_over_from_a_vehicle_killed_in_mid_carry(start):
    daemon, yard = start(lambda yard: hold(yard, "c1", under_way))
    until(lambda: under_way(yard["c1"].vehicle))
    yard.do(yard["c1"].die)
    daemon.wait_for("carry", "completed")
    assert set(daemon.trace("resumed")[0]["team"]) == {"c2", "c3"}
    assert daemon.metric("posetfleet_adapter_robots_online", adapter="vda5050") == 3
    del yard.specimens["c1"]
    completes(daemon, yard)


def test_a_daemon_killed_in_mid_order_finds_what_was_done_and_repeats_no_action(start):
    go_on = []
    daemon, yard = start(
        lambda y: go_on.extend([hold(y, "c1", acting), hold(y, "c2", acting), hold(y, "s1", under_way)])
    )
    until(lambda: acting(yard["c1"].vehicle) and acting(yard["c2"].vehicle) and len(yard["s1"].vehicle.nodes) == 2)
    daemon.kill()
    go_on[0]()  # c1 finishes unseen, while c2 is still at it and s1 in mid-lane when the daemon is back
    until(lambda: yard.finished("c1"))
    daemon.start()
    until(lambda: daemon.metric("posetfleet_adapter_messages_total", kind="received") > 12)
    go_on[1](), go_on[2]()
    completes(daemon, yard)
    assert [yard.finished(name) for name in ("c1", "c2", "s1")] == [1, 1, 2]
    assert not any(specimen.instant("cancelOrder") for specimen in yard.specimens.values())
    assert not daemon.trace("robot_failed") + daemon.trace("robot_moved") + daemon.trace("interrupted")


def test_a_vehicle_found_elsewhere_is_replanned_from_there_and_teams_up_with_a_simulated_robot(start):
    daemon, yard = start(lambda yard: yard.do(yard["c1"].put, 0, 0), but=["c2", "c3"], tasks={})
    assert until(lambda: daemon.trace("robot_moved"))[0]["at"] == "d"
    daemon.event("robot_left", robot="c3")
    daemon.event("robot_paused", robot="c1")
    until(lambda: yard["c1"].vehicle.paused)
    daemon.submit("carry", "F move(box1, a, b)")
    daemon.event("robot_unpaused", robot="c1")
    completes(daemon, yard)
    assert daemon.trace("departed", robot="c1")[0]["from"] == "d"
    assert set(daemon.trace("started")[0]["team"]) == {"c1", "c2"}
