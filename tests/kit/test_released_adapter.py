"""An adapter from before `Perform.stage` runs a delivery as it is."""

import runpy
import threading

from ruamel.yaml import YAML

from tests.daemon import ROOT, serving, until

EXAMPLE = ROOT / "tests/released/0.1.0/examples/http-robot"
DELIVERY = {
    "robot_types": {"scout": {"actions": ["carry"]}},
    "object_types": ["tote"],
    "behaviors": {"deliver": {"needs": {"carry": 1}, "object": ["tote"], "seconds": 3, "unload": 5}},
    "objects": {"tote1": {"type": "tote", "at": "dock"}},
    "tasks": {"fetch": "F deliver(tote1, dock, shelf)"},
}


def test_its_robot_acts_once_at_each_end_though_the_daemon_is_killed_while_it_unloads(sqlite_url):
    jobs, go_on = {}, threading.Event()

    class Watched(runpy.run_path(EXAMPLE / "toy_robot.py")["ToyRobot"]):
        def put(self, job):
            jobs.setdefault(job["id"], (self.at, job.get("go") or job.get("do"), job.get("seconds")))
            if self.job.get("seconds") == 5 and not go_on.is_set():
                return {"status": "busy", "at": self.at}
            return super().put(job)

    document = YAML(typ="safe").load(EXAMPLE / "scenario.yaml") | DELIVERY
    adapter = {"plugins": ["posetfleet_http_robot"], "env": {"PYTHONPATH": str(EXAMPLE)}}
    with Watched(0, "dock", speed=20) as robot:
        threading.Thread(target=robot.serve_forever, args=[0.01], daemon=True).start()
        document["robots"]["r1"]["options"]["url"] = robot.url
        with serving(document, sqlite_url, "--budget", 0, **adapter) as daemon:
            until(lambda: robot.job.get("seconds") == 5, "the robot to unload")
            daemon.kill()
            go_on.set()
            daemon.start().wait_for("fetch", "completed")
            daemon.assert_sound(timing=False)
            assert daemon.get("objects")["objects"][0]["at"] == "shelf"
        robot.shutdown()
    assert [job for job in jobs.values() if job[1]] == [
        ("dock", "carry", 3),
        ("dock", "shelf", None),
        ("shelf", "carry", 5),
    ]
    assert robot.finished == 2
