"""What goes wrong with fleet managers in daily use."""

from concurrent.futures import ThreadPoolExecutor

from tests.daemon import serving, until
from tests.ring import robots

from .site import PLUGINS, watched_ring


def test_every_task_of_a_burst_gets_its_robots(daemon):
    with ThreadPoolExecutor(40) as pool:
        tasks = list(pool.map(lambda n: daemon.submit(f"burst{n}", f"F scan({'abcdef'[n % 6]})"), range(80)))
    daemon.wait_until_idle()
    assert {task["name"] for task in tasks} <= {line["task"] for line in daemon.trace("completed")}


def test_a_robot_that_never_answers_loses_its_queued_work(sqlite_url):
    document = watched_ring(robots=robots(near="scout a", far="scout f"), tasks={"t": "F scan(b) & F scan(room)"})
    document["robots"]["near"]["options"] = {"deaf": True}
    with serving(document, sqlite_url, "--speed", 1000, "--budget", 0, plugins=PLUGINS) as daemon:
        daemon.wait_for("t", "completed")
        assert daemon.logged("sent", robot="near")
        assert [line["team"] for line in daemon.trace("started")] == [{"far": "scan"}] * 2
        daemon.assert_sound()


def test_a_command_under_way_can_be_cancelled_and_its_robot_is_used_again(daemon):
    daemon.event("robot_joined", robot="slow", type="handy", at="d", adapter="watched", options={"deaf": True})
    daemon.event("robot_paused", robot="s1")
    daemon.submit("endless", "F scan(d)")
    until(lambda: daemon.robot("slow")["condition"] == "working")
    assert daemon.metric("posetfleet_robot_utilisation") == 1 / 5
    daemon.cancel("endless")
    until(lambda: daemon.logged("sent", robot="slow", command="Stop"))
    assert daemon.robot("slow")["condition"] == "idle"
    daemon.submit("again", "F scan(d)")
    until(lambda: len(daemon.logged("sent", robot="slow", command="Perform")) == 2)
    daemon.event("robot_left", robot="slow")
    daemon.event("robot_unpaused", robot="s1")
    daemon.wait_for("again", "completed")


def test_a_robot_that_has_failed_and_recovered_is_used_again(daemon):
    daemon.event("robot_failed", robot="m1")
    assert "m1" in daemon.submit("needs m1", "F mop(b)")["reason"]
    assert daemon.metric("posetfleet_robots", condition="failed") == 1
    daemon.event("robot_recovered", robot="m1", at="c")
    daemon.wait_for("needs m1", "completed")


def test_tasks_that_want_opposite_orders_do_not_deadlock(daemon):
    daemon.pause()
    daemon.submit("scan first", "F mop(c) & !mop(c) U scan(c)")
    assert "scan first" in daemon.submit("mop first", "F scan(c) & !scan(c) U mop(c)")["reason"]
    daemon.pause(False)
    daemon.wait_for("scan first", "completed")
    daemon.wait_for("mop first", "completed")
