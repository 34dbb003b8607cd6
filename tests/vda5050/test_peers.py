"""The ten-robot experiment and the conformance suite through Mosquitto, on our vehicles and on other people's."""

import json
import os
import shutil
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest
from orchestrator_plugins.adapters.vda5050.adapter import MasterControl
from orchestrator_plugins.adapters.vda5050.mqtt import client_for
from orchestrator_plugins.adapters.vda5050.settings import Settings

from orchestrator.scenario import read_scenario
from orchestrator.testing import AdapterConformance, Rig, bench_scenario
from tests.daemon import serving, until
from tests.machine import required
from tests.vda5050.brokers import mosquitto
from tests.vda5050.fleets import EXPERIMENT_TASKS, experiment, our_robots, over_mqtt, running
from tests.vda5050.schemas import validate

PEERS = Path(__file__).with_name("peers")
SDK = [sys.executable, PEERS / "sdk_vehicles.py"]
SPEED = 100


@pytest.fixture
def url(tmp_path):
    with mosquitto(tmp_path) as port:
        yield f"mqtt://127.0.0.1:{port}"


@contextmanager
def overheard(url):
    """Every message on the broker, as (topic, message)."""
    heard, subscribed, client = [], [], client_for(Settings(broker=url))
    client.on_connect = lambda *_: client.subscribe("uagv/#")
    client.on_subscribe = lambda *_: subscribed.append(True)
    client.on_message = lambda _, __, each: heard.append((each.topic.rpartition("/")[2], json.loads(each.payload)))
    client.loop_start()
    until(lambda: subscribed)
    yield heard
    client.disconnect()
    client.loop_stop()


def peers(program, url, scenario, **environment):
    regions = scenario.site.regions
    places = {name: [regions[robot.at].x, regions[robot.at].y] for name, robot in scenario.robots.items()}
    return running([*program, url, str(SPEED), json.dumps(places)], env=os.environ | environment)


def lib():
    required(shutil.which("node") and (PEERS / "node_modules").exists(), "npm install --prefix tests/vda5050/peers")
    return ["node", PEERS / "lib_vehicles.js"]


def run_experiment(document, vehicles, url, database):
    with overheard(url) as heard, vehicles:
        until(lambda: len({m["serialNumber"] for topic, m in list(heard) if topic == "connection"}) == 10)
        with serving(document, database, "--speed", 25, "--budget", 0) as daemon:
            daemon.wait_for("admit_junior-p4", "completed")
            daemon.wait_until_idle()
            assert daemon.assert_sound(timing=False).states == EXPERIMENT_TASKS
            assert not daemon.trace("robot_failed") + daemon.trace("robot_moved") + daemon.trace("interrupted")
            assert daemon.metric("posetfleet_adapter_messages_total", kind="malformed") == 0
    sent = [(topic, message) for topic, message in heard if topic in ("order", "instantActions")]
    assert any(message.get("orderUpdateId") for _, message in sent)
    for topic, message in sent:
        validate(topic, message)
    return heard


def test_the_experiment_completes_on_our_differential_drives(url, tmp_path, sqlite_url):
    document = over_mqtt(experiment(), {"broker": url})
    heard = run_experiment(document, our_robots(document, tmp_path, "--speed", SPEED), url, sqlite_url)
    assert {topic for topic, _ in heard} == {"order", "instantActions", "state", "connection", "factsheet"}
    for topic, message in heard[:300] + heard[300::10]:
        validate(topic, message)


@pytest.mark.parametrize(("raw", "profile"), [("0", "standard"), ("1", "vda-5050-lib")])
def test_the_experiment_completes_on_the_vehicles_of_vda_5050_lib(raw, profile, url, sqlite_url):
    document = over_mqtt(experiment(), {"broker": url, "actions": [{"type": "noop"}]}, version="2.0.0", profile=profile)
    run_experiment(document, peers(lib(), url, read_scenario(document), RAW=raw), url, sqlite_url)


def test_the_experiment_completes_on_the_vehicles_of_vda5050_sdk(url, sqlite_url):
    document = over_mqtt(experiment(), {"broker": url})
    run_experiment(document, peers(SDK, url, read_scenario(document)), url, sqlite_url)


class TestOnOtherVehicles(AdapterConformance):
    """Unlike the experiment, this has them cancel orders, and be found in mid-order by a new adapter."""

    @pytest.fixture(params=["vda-5050-lib", "vda5050-sdk"])
    def rig(self, request, url, stack):
        raw = request.param == "vda-5050-lib"
        options = {"manufacturer": "acme"} | ({"version": "2.0.0", "profile": request.param} if raw else {})
        settings = {"broker": url, "resend": 0.2, "actions": [{"type": "noop"}]}
        scenario = bench_scenario("vda5050", settings, dict.fromkeys(("r1", "r2"), options))
        stack.enter_context(peers(lib() if raw else SDK, url, scenario, RAW="1"))
        return Rig(MasterControl, scenario, speed=SPEED, timeout=60)
