import resource
import signal
import sys
import time
from contextlib import contextmanager

import pytest

from tests.daemon import Daemon, serving, until

from .site import FAST, PLUGINS, watched_ring

PATROL = "seq(" + ", ".join(["scan(f), scan(a)"] * 4) + ")"


@contextmanager
def full_disk(daemon):
    if sys.platform != "linux":
        pytest.skip("only Linux can limit the size of another process's files")
    limits = resource.prlimit(daemon.process.pid, resource.RLIMIT_FSIZE, (0, resource.RLIM_INFINITY))
    yield
    resource.prlimit(daemon.process.pid, resource.RLIMIT_FSIZE, limits)


def test_while_the_database_is_down_or_full_nothing_is_promised_or_commanded(database_url, request):
    with serving(watched_ring(), database_url, *FAST, plugins=PLUGINS) as daemon:
        daemon.submit("patrol", PATROL)
        until(lambda: daemon.logged("sent"))
        on_sqlite = database_url.startswith("sqlite")
        with full_disk(daemon) if on_sqlite else request.getfixturevalue("postgres").outage(database_url):
            assert daemon.post("during", "F mop(c)").status_code == 503
            until(lambda: daemon.metric("posetfleet_database_errors_total") >= 2)
            noticed_at = time.time()
            until(lambda: daemon.metric("posetfleet_database_errors_total") >= 5)
            assert not daemon.logged("sent", since=noticed_at)
            assert daemon.http.get("/readyz").status_code == 503 and daemon.metric("posetfleet_leader") == 0
            assert daemon.http.get("/healthz").status_code == 200
        until(daemon.is_ready)
        daemon.submit("during", "F mop(d)")  # the refused one left its name free
        # The simulator reports each command once, so a lost report would leave the patrol hanging.
        daemon.wait_for("patrol", "completed")
        assert not daemon.trace("robot_failed") and len(daemon.trace("started", behavior="scan")) == 8
        daemon.assert_sound()


def test_a_standby_takes_over_from_a_frozen_leader_which_then_does_nothing(postgres_url):
    def serve(**options):
        return serving(watched_ring(), postgres_url, *FAST, plugins=PLUGINS, **options)

    with serve() as leader, serve(ready=False) as standby:
        assert not standby.is_ready() and standby.metric("posetfleet_leader") == 0
        refused = standby.post("early", "F mop(c)")
        assert refused.status_code == 503 and "standby" in refused.json()["detail"]

        leader.submit("patrol", PATROL)
        until(lambda: leader.logged("sent"))
        leader.process.send_signal(signal.SIGSTOP)
        until(standby.is_ready)
        standby.wait_for("patrol", "completed")
        thawed_at, trace = time.time(), standby.trace()
        leader.process.send_signal(signal.SIGCONT)
        assert leader.post("late", "F mop(c)").status_code == 503
        until(lambda: leader.logged("closed"))
        # One committed command may have been just past the lease check when the process froze.
        assert len(leader.logged("sent", since=thawed_at)) <= 1
        assert standby.trace() == trace

        standby.submit("handed back", PATROL)
        standby.kill()
        until(leader.is_ready)
        leader.wait_for("handed back", "completed")
        assert len(leader.trace("started")) == 16
        leader.assert_sound()


def test_a_second_daemon_on_a_sqlite_file_is_refused_and_the_first_goes_on(daemon):
    with Daemon(daemon.scenario, daemon.db, plugins=PLUGINS) as second:
        said = second.refusal()
    assert "fleet.db" in said and "another daemon" in said and "Traceback" not in said
    daemon.submit("undisturbed", "F scan(a)")
