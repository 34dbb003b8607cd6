from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest

from orchestrator.service.planner_thread import SLOW_ROUND
from tests.daemon import Daemon, serving, until
from tests.ring import ring

from .site import FAST, PLUGINS, watched_ring


@pytest.fixture(scope="module")
def unruly(tmp_path_factory):
    document = watched_ring()
    document["robots"]["m1"]["adapter"] = "unruly"
    flags = [*FAST, "--translator", "unruly", "--assigner", "unruly", "--plugin-timeout", 2]
    with serving(
        document, f"sqlite:///{tmp_path_factory.mktemp('unruly')}/fleet.db", *flags, plugins=PLUGINS
    ) as daemon:
        yield daemon
        daemon.assert_sound()
        (daemon.folder / "assigner").write_text("hang")
        daemon.submit("last", "F scan(a)")
        assert daemon.stop() == 0  # whatever still hangs


@contextmanager
def misbehaving(daemon, kind, mood):
    """The fault must be logged and counted by the end of the block."""

    def faults():
        return daemon.metric("posetfleet_plugin_faults_total", kind=kind)

    counted, logged = faults(), len(daemon.logged("plugin fault", kind=kind))
    (daemon.folder / kind).write_text(mood)
    try:
        yield
        until(lambda: faults() > counted and len(daemon.logged("plugin fault", kind=kind)) > logged)
    finally:
        (daemon.folder / kind).unlink()


@pytest.mark.parametrize("mood", ["raise", "exit", "lie", "hang"])
def test_planning_falls_back_when_the_assigner_fails(unruly, mood):
    with misbehaving(unruly, "assigner", mood):
        unruly.submit(f"assigner {mood}", "F scan(b) & F mop(b)")
        unruly.wait_for(f"assigner {mood}", "completed")


@pytest.mark.parametrize("mood", ["raise", "exit", "lie", "hang"])
def test_a_translator_that_fails_costs_only_the_task_at_hand(unruly, mood):
    with misbehaving(unruly, "translator", mood):
        answer = unruly.post(f"translator {mood}", "F scan(c)")
        assert answer.status_code == 422 and "translator failed" in answer.json()["detail"]
    unruly.submit(f"translator {mood}", "F scan(c)")
    unruly.wait_for(f"translator {mood}", "completed")


def test_an_adapter_that_raises_fails_its_robot_until_that_recovers(unruly):
    with misbehaving(unruly, "adapter", "raise"):
        unruly.submit("adapter raise", "F mop(f)")
        assert "m1" in unruly.wait_for("adapter raise", "blocked")["reason"]
        assert "out of order" in unruly.trace("robot_failed")[-1]["reason"]
    unruly.event("robot_recovered", robot="m1", at="e")
    unruly.wait_for("adapter raise", "completed")


def test_an_adapters_invalid_reports_are_not_believed(unruly):
    with misbehaving(unruly, "adapter", "lie"):
        unruly.submit("adapter lie", "F mop(c)")
        unruly.wait_for("adapter lie", "completed")
    assert not unruly.trace("robot_moved") and not unruly.trace("ignored")
    assert unruly.robot("m1")["telemetry"]["x"] is None


def test_an_adapter_that_hangs_holds_up_only_its_own_robots(unruly):
    with misbehaving(unruly, "adapter", "hang"):
        unruly.submit("adapter hang", "F mop(d)")
        until(lambda: unruly.logged("hanging", kind="adapter"))
        unruly.submit("meanwhile", "F scan(f)")
        unruly.wait_for("meanwhile", "completed")
        assert unruly.task("adapter hang")["state"] != "completed"
    unruly.wait_for("adapter hang", "completed")


def test_robots_and_the_api_go_on_while_the_planner_is_busy(sqlite_url):
    flags = [*FAST, "--translator", "unruly", "--plugin-timeout", 600]
    with serving(ring(), sqlite_url, *flags, plugins=PLUGINS) as daemon, ThreadPoolExecutor() as pool:
        daemon.pause()
        daemon.submit("under way", "seq(scan(c), mop(e))")
        (daemon.folder / "translator").write_text("hang")
        slow = pool.submit(daemon.post, "slow", "F scan(d)")
        until(lambda: daemon.logged("hanging"))
        daemon.pause(False)
        daemon.wait_for("under way", "completed")
        assert not slow.done()
        (daemon.folder / "translator").unlink()
        assert slow.result().status_code == 201


def test_options_that_an_adapter_refuses_stop_the_daemon_before_any_task_is_taken_in(sqlite_url):
    document = watched_ring()
    document["robots"]["s1"]["options"] = {"hue": 1}
    with Daemon(document, sqlite_url, plugins=PLUGINS) as daemon:
        assert daemon.refusal() == "the adapter watched cannot take robot s1: unknown option hue"


def test_a_slow_round_is_reported_while_it_is_under_way_and_again_when_it_ends(sqlite_url):
    flags = [*FAST, "--translator", "unruly", "--plugin-timeout", 600]
    with serving(ring(), sqlite_url, *flags, plugins=PLUGINS) as daemon, ThreadPoolExecutor() as pool:
        (daemon.folder / "translator").write_text("hang")
        slow = pool.submit(daemon.post, "slow", "F scan(d)")
        until(lambda: daemon.logged("a planning round is slow", judging="slow"))
        assert daemon.metric("posetfleet_slow_planning_rounds_total") == 1
        assert daemon.metric("posetfleet_planning_round_age_seconds") > SLOW_ROUND
        (daemon.folder / "translator").unlink()
        assert slow.result().status_code == 201
        until(lambda: daemon.logged("the slow planning round has ended"))
        until(lambda: daemon.metric("posetfleet_planning_round_age_seconds") == 0)
