"""Compose's Mosquitto and Prometheus, the daemon with Compose's secrets, and VDA 5050 robots, all running together."""

import re
import sys
from contextlib import contextmanager
from itertools import count, cycle
from queue import Queue
from types import SimpleNamespace

import pytest
from paho.mqtt.client import Client, MQTTv5
from paho.mqtt.enums import CallbackAPIVersion

from tests.daemon import PATIENCE, Daemon, until
from tests.machine import free_port
from tests.ring import ring

from .stack import DEPLOY, alerts, broker, check, environment, make_env, panel_queries, prometheus, read, running

SPEED = "20"


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    folder, port = tmp_path_factory.mktemp("stack"), free_port()
    secrets = make_env(folder)
    with prometheus(folder, f"127.0.0.1:{port}") as server, broker(folder, secrets) as mqtt:
        scenario = ring(
            robots={"s1": {"type": "scout", "at": "a", "adapter": "vda5050", "options": {"manufacturer": "acme"}}},
            adapters={"vda5050": {"broker": f"mqtt://posetfleet@127.0.0.1:{mqtt}"}},
        )
        database, env = f"sqlite:///{folder}/fleet.db", environment("posetfleet", secrets)
        as_robot = f"mqtt://robot:{secrets['MQTT_ROBOT_PASSWORD']}@127.0.0.1:{mqtt}"
        robots = [sys.executable, "-m", "orchestrator.cli", "robots", "--broker", as_robot, "--speed", SPEED]
        with (
            Daemon(scenario, database, "--port", port, "--speed", SPEED, env=env) as daemon,
            running(*robots, daemon.scenario),
        ):
            daemon.start()
            until(lambda: server.values("posetfleet_leader == 1"), "the first scrape")
            yield SimpleNamespace(daemon=daemon, prometheus=server, mqtt=mqtt, secrets=secrets)


def test_every_panel_has_data_while_robots_work(stack):
    names, formulas = (f"t{number}" for number in count()), cycle(["F scan(b)", "F scan(a)"])
    empty = panel_queries()
    while empty:  # a rate needs work between two scrapes
        name = next(names)
        assert name != "t30", f"no data from {empty}"
        stack.daemon.submit(name, next(formulas))
        stack.daemon.wait_for(name, "completed")
        empty = [query for query in empty if not stack.prometheus.values(query)]
    stack.daemon.assert_sound(timing=False)


def test_every_series_that_a_query_selects_exists(stack):
    """Evaluating is not enough: a misspelt name in an alert only makes it silent."""
    queries = " ".join([*alerts().values(), *panel_queries()])
    selectors = set(re.findall(r"\b(?:posetfleet_\w+|process_\w+|up)\b(?:\{[^}]*\})?", queries))
    assert len(selectors) > len(alerts())
    for selector in selectors:
        until(lambda selector=selector: stack.prometheus.values(selector), selector)


def test_every_alert_is_evaluated_and_a_lasting_pause_is_noticed(stack):
    def rules():
        return {rule["name"]: rule for group in stack.prometheus.get("rules")["groups"] for rule in group["rules"]}

    until(lambda: {rule["health"] for rule in rules().values()} == {"ok"}, "every rule to be evaluated")
    assert set(rules()) == set(alerts())
    until(lambda: {rule["state"] for rule in rules().values()} == {"inactive"}, "a healthy fleet to raise no alert")
    stack.daemon.pause()
    try:
        until(lambda: rules()["PosetfleetFleetPaused"]["state"] == "pending", "the pause to be noticed")
    finally:
        stack.daemon.pause(False)


def test_the_probes_of_the_image_and_the_pods_need_no_token(stack):
    [container] = read("kubernetes/deployment.yaml")["spec"]["template"]["spec"]["containers"]
    for probe in ("startupProbe", "livenessProbe", "readinessProbe"):
        assert stack.daemon.http.get(container[probe]["httpGet"]["path"], headers={"Authorization": ""}).is_success
    script = re.search(r'CMD \["python", "-c", "(.*)"\]', (DEPLOY / "Dockerfile").read_text())[1]
    check("env", f"POSETFLEET_PORT={stack.daemon.http.base_url.port}", sys.executable, "-c", script)


@contextmanager
def connected(port, username=None, password=None):
    """Gives a client, and a function that waits for the broker's next answer."""
    client, answers = Client(CallbackAPIVersion.VERSION2, protocol=MQTTv5), Queue()
    client.on_connect = client.on_publish = lambda _client, _data, _id, reason, _more: answers.put(reason)
    client.username_pw_set(username, password)
    client.connect("127.0.0.1", port)
    client.loop_start()
    try:
        yield client, lambda: answers.get(timeout=PATIENCE)
    finally:
        client.disconnect()
        client.loop_stop()


@pytest.mark.parametrize("account", [(), ("posetfleet", "posetfleet")], ids=["anonymous", "wrong password"])
def test_the_broker_turns_strangers_away(stack, account):
    with connected(stack.mqtt, *account) as (_, answer):
        assert answer() == "Not authorized"


def test_a_robot_may_report_but_not_command_another(stack):
    with connected(stack.mqtt, "robot", stack.secrets["MQTT_ROBOT_PASSWORD"]) as (client, answer):
        assert answer() == "Success"
        for topic, refused in {"state": False, "order": True, "instantActions": True}.items():
            client.publish(f"uagv/v2/acme/spare/{topic}", "{}", qos=1)
            assert answer().is_failure == refused
