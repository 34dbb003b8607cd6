import subprocess
from dataclasses import replace

import pytest
from orchestrator_plugins.adapters.vda5050.adapter import MasterControl
from orchestrator_plugins.adapters.vda5050.settings import read_options, read_settings

from orchestrator.testing import Bench, Rig, bench_scenario
from tests.vda5050.brokers import mosquitto, program
from tests.vda5050.yard import Yard

SCENARIO = bench_scenario("vda5050")
ACME = {name: {"manufacturer": "acme"} for name in ("r1", "r2")}


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"broker": "http://me:secret@127.0.0.1"}, "broker: expected mqtt://"),
        ({"broker": "mqtt://me:secret"}, "broker: expected mqtt://"),
        ({"brokr": 1}, "brokr: Extra inputs"),
        ({"prefix": "uagv/#"}, "prefix: it is a level of an MQTT topic"),
        ({"resend": 0}, "resend: Input should be greater than 0"),
        ({"state_timeout": float("nan")}, "state_timeout: Input should be a finite number"),
        ({"nodes": {"z": "1"}}, 'nodes: unknown region "z"'),
        ({"nodes": {"a": "b"}}, "nodes: two regions have the same nodeId"),
        ({"maps": {"attic": "1"}}, 'maps: unknown map "attic"'),
        ({"actions": [{"behavior": "mop"}]}, 'actions: unknown behaviour "mop"'),
        ({"actions": [{"parameters": {"k": "$id"}}]}, 'actions.0.parameters: "$id" is none of $action'),
        ({"actions": [{"stage": "drop"}]}, "actions.0.stage: Input should be 'load' or 'unload'"),
        ({"actions": [{}, {"behavior": "scan", "stage": "load"}]}, 'actions.1.stage: the behaviour "scan" has no'),
        ({"tls": {}}, "tls: it applies only to a broker whose URL begins with mqtts://"),
        ({"tls": {"ca": "no-such.pem"}}, "tls.ca: Path does not point to a file"),
    ],
)
def test_a_bad_setting_is_named_and_no_password_is_shown(given, cause):
    with pytest.raises(ValueError) as error:
        read_settings({"broker": "mqtt://127.0.0.1"} | given, SCENARIO)
    assert str(error.value).startswith(f"adapters.vda5050.{cause}")
    assert "secret" not in str(error.value)


@pytest.mark.parametrize(
    "options",
    [{"serial": "#"}, {"serial": "a/b"}, {"manufacturer": "+"}, {"serial": ""}, {"version": "3.0.0"}, {"profile": "x"}],
)
def test_a_bad_option_is_named(options):
    robot = replace(SCENARIO.robots["r1"], options={"manufacturer": "acme"} | options)
    with pytest.raises(ValueError, match=rf"^robots\.r1\.options\.{next(iter(options))}: "):
        read_options(robot)


@pytest.fixture(scope="module")
def secured(tmp_path_factory):
    """A broker that wants TLS, a client certificate and a password. Gives the settings that satisfy it."""
    folder = tmp_path_factory.mktemp("secured")
    certificate, key, passwords = (str(folder / name) for name in ("certificate.pem", "key.pem", "passwords"))
    request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test"
    command = [program("openssl", "openssl"), *request.split(), "-addext", "subjectAltName=IP:127.0.0.1"]
    subprocess.run([*command, "-out", certificate, "-keyout", key], check=True, capture_output=True)
    subprocess.run([program("mosquitto_passwd", "mosquitto"), "-b", "-c", passwords, "fleet", "s3cr@t"], check=True)
    tls = f"cafile {certificate}", f"certfile {certificate}", f"keyfile {key}", "require_certificate true"
    with mosquitto(folder, *tls, f"password_file {passwords}") as port:
        files = {"ca": certificate, "certificate": certificate, "key": key}
        yield {"broker": f"mqtts://127.0.0.1:{port}", "username": "fleet", "tls": files, "resend": 0.2}


def test_vehicles_are_commanded_through_tls_with_a_password(secured, monkeypatch):
    in_url = secured | {"username": None, "broker": secured["broker"].replace("//", "//fleet:s3cr%40t@")}
    with Yard(bench_scenario("vda5050", in_url, ACME), speed=40) as yard:
        monkeypatch.setenv("POSETFLEET_MQTT_PASSWORD", "s3cr@t")
        with Bench(Rig(MasterControl, bench_scenario("vda5050", secured, ACME))) as bench:
            bench.done(bench.drive("r1", "a", "b"))
        assert yard.where("r1") == "b"


@pytest.mark.parametrize(("change", "logged"), [({}, "refuses the connection"), ({"tls": None}, "TLS is not trusted")])
def test_a_wrong_password_or_an_unknown_certificate_is_logged(secured, monkeypatch, caplog, change, logged):
    monkeypatch.setenv("POSETFLEET_MQTT_PASSWORD", "a-wrong-one")
    with Bench(Rig(MasterControl, bench_scenario("vda5050", secured | change, ACME))) as bench:
        bench.until(lambda: logged in caplog.text)
    assert not bench.traffic
    assert "a-wrong-one" not in caplog.text
