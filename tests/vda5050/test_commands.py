import json
import subprocess

import pytest
from orchestrator_plugins.adapters.vda5050.adapter import MasterControl
from typer.testing import CliRunner

from orchestrator.cli.app import app
from orchestrator.model.events import RobotFailed
from orchestrator.scenario import read_scenario
from orchestrator.testing import Bench, Rig
from tests.machine import free_port
from tests.ring import ring
from tests.vda5050.fleets import EXPERIMENT_TASKS, our_robots, over_mqtt, posetfleet


def test_the_mqtt_demo_runs_the_experiment_to_its_end():
    command = posetfleet("demo", "--mqtt", "--speed", 80, "--port", 0, "--exit")
    demo = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert demo.returncode == 0, demo.stderr
    assert "mqtt://127.0.0.1:" in demo.stdout
    assert all(f"completed  {task}" in demo.stdout for task in EXPERIMENT_TASKS)


def test_robots_obey_the_broker_that_they_are_given_and_sign_off_when_terminated(settings, tmp_path):
    elsewhere = over_mqtt(ring(), settings | {"broker": f"mqtt://127.0.0.1:{free_port()}"})
    with (
        our_robots(elsewhere, tmp_path, "--broker", settings["broker"], "--speed", 50) as robots,
        Bench(Rig(MasterControl, read_scenario(over_mqtt(ring(), settings)))) as bench,
    ):
        bench.done(bench.drive("s1", "a", "b"))
        robots.terminate()
        assert bench.expect(RobotFailed, "s1").reason == "it is offline"
        assert robots.wait(60) == 0


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"robots": ring()["robots"]}, 'robots: none has "adapter: vda5050"'),
        ({"adapters": {"vda5050": {"broker": "127.0.0.1"}}}, "adapters.vda5050.broker: expected mqtt://HOST:PORT"),
        ({"regions": ring()["regions"] | {"attic": {}}}, "regions.attic: simulated robots need its x and y"),
        ({}, "cannot reach the broker at 127.0.0.1:"),
    ],
)
def test_robots_that_cannot_start_say_why(change, cause, tmp_path, monkeypatch):
    monkeypatch.setattr("signal.signal", lambda *_: None)
    document = over_mqtt(ring(), {"broker": f"mqtt://127.0.0.1:{free_port()}"}) | change
    (file := tmp_path / "site.json").write_text(json.dumps(document))
    result = CliRunner().invoke(app, ["robots", str(file)])
    assert result.exit_code == 2
    assert f"{file}: {cause}" in result.stderr
