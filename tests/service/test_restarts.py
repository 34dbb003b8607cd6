import itertools
import random
import threading
from collections import Counter

import httpx

from tests.daemon import Daemon, serving, until
from tests.ring import ring, robots

from .site import FAST, PLUGINS, watched_ring


def test_a_restart_loses_nothing_repeats_nothing_and_drains_what_was_queued(database_url):
    document = watched_ring(
        tasks={"first": "F scan(b)"},
        events=[{"t": 5, "event": "object_appeared", "object": "box2", "type": "box", "at": "c"}],
        schedules={"round": {"formula": "F mop(a)", "every": 400}},
    )
    with serving(document, database_url, *FAST, plugins=PLUGINS) as daemon:
        daemon.wait_for("first", "completed")
        daemon.event("robot_joined", robot="s2", type="scout", at="f", adapter="watched")
        daemon.pause()
        daemon.submit("queued", "seq(move(box2, c, e), inspect(box2, e))")
        daemon.submit("unwanted", "F scan(room) & G !scan(d)")
        assert daemon.submit("behind", "F scan(d) & F(scan(room) & X F scan(a))")["state"] in ("active", "waiting")
        stopped_at = daemon.get("fleet")["t"]
        assert daemon.stop() == 0
        assert daemon.logged("closed") and not daemon.stderr

        daemon.start()
        fleet = daemon.get("fleet")
        assert fleet["paused"] and fleet["t"] > stopped_at + 40  # a start takes more than 0.2 s
        assert daemon.post("queued", "seq(move(box2, c, e), inspect(box2, e))").status_code == 200
        assert daemon.cancel("unwanted")["state"] == "cancelled"
        daemon.pause(False)
        daemon.wait_for("queued", "completed")
        daemon.wait_for("behind", "completed")
        last = (int(fleet["t"]) // 400 + 1) * 400
        daemon.wait_for(f"round-{last}", "completed")

        rounds = [line["task"] for line in daemon.trace("submitted") if line["task"].startswith("round")]
        assert rounds == [f"round-{400 * n}" for n in range(1, len(rounds) + 1)]
        assert len(daemon.trace("object_appeared")) == 1 and not daemon.trace("ignored")
        assert daemon.robot("s2")
        daemon.assert_sound()


def test_after_kill_9_every_acknowledged_task_completes_exactly_once(database_url):
    document = ring(robots=robots(s1="scout a", s2="scout f", m1="cleaner c"))
    for behavior in document["behaviors"].values():
        behavior["shared"] = False  # so that runs can be counted against tasks
    rng, acknowledged, names = random.Random(4), [], (f"t{number}" for number in itertools.count())

    def stream(daemon):
        try:
            while daemon.post(name := next(names), f"F scan({rng.choice('abcdef')})").status_code == 201:
                acknowledged.append(name)
        except httpx.TransportError:
            pass

    with Daemon(document, database_url, "--speed", 500) as daemon:
        for kills in (1, 2):
            client = threading.Thread(target=stream, args=[daemon.start()])
            client.start()
            until(lambda kills=kills: len(acknowledged) >= 12 * kills)
            daemon.kill()
            client.join()
        daemon.start().wait_until_idle()
        completed = Counter(line["task"] for line in daemon.trace("completed"))
        assert set(acknowledged) <= completed.keys() and set(completed.values()) == {1}
        assert len(daemon.trace("started")) == len(daemon.trace("finished")) == len(completed)
        daemon.assert_sound()


def test_retention_prunes_ended_work_and_frees_its_names(sqlite_url):
    with serving(ring(), sqlite_url, *FAST, "--retention", 60) as daemon:
        daemon.submit("old", "F scan(b)")
        until(lambda: daemon.http.get("/api/v1/tasks/old").status_code == 404)
        until(lambda: daemon.metric("posetfleet_tasks") == 0)
        assert daemon.metric("posetfleet_tasks_ended_total", state="completed") == 1
        daemon.submit("old", "F mop(c)")
