import threading

import pytest
from posetfleet_http_robot import HttpAdapter
from toy_robot import ToyRobot

from orchestrator.testing import AdapterConformance, Rig, bench_scenario


class TestHttpAdapter(AdapterConformance):
    @pytest.fixture
    def rig(self):
        robots = {name: ToyRobot(0, "a", speed=40) for name in ("r1", "r2")}
        for robot in robots.values():
            threading.Thread(target=robot.serve_forever, args=[0.01], daemon=True).start()
        yield Rig(
            HttpAdapter,
            bench_scenario("http-robot", options={name: {"url": robot.url} for name, robot in robots.items()}),
            speed=40,
            where=lambda name: robots[name].at,
            finished=lambda name: robots[name].finished,
            loaded=lambda name: robots[name].loaded,
            break_down=lambda name: setattr(robots[name], "broken", True),
            repair=lambda name: setattr(robots[name], "broken", False),
        )
        for robot in robots.values():
            robot.shutdown()
            robot.server_close()
