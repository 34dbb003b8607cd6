import json
import re
import subprocess
from pathlib import Path

from ruamel.yaml import YAML
from typer.main import get_command

from orchestrator.cli.app import app
from tests.vda5050.brokers import program

from .stack import DEPLOY, VARIABLE, alerts, check, installed, make_env, read

RULE_TESTS = Path(__file__).with_name("alerts.test.yml")


def test_prometheus_accepts_its_configuration_and_rules():
    said = check(program("promtool", "prometheus"), "check", "config", DEPLOY / "prometheus/prometheus.yml")
    assert f"{len(alerts())} rules found" in said


def test_every_alert_fires_when_it_should_and_is_silent_otherwise():
    check(program("promtool", "prometheus"), "test", "rules", RULE_TESTS)
    cases = [case for test in YAML(typ="safe").load(RULE_TESTS)["tests"] for case in test["alert_rule_test"]]
    tested = {(case["alertname"], "exp_alerts" in case) for case in cases}
    assert tested == {(name, fires) for name in alerts() for fires in (True, False)}


def test_the_manual_lists_every_alert():
    manual = (DEPLOY.parent / "docs/deployment.md").read_text(encoding="utf-8")
    assert re.findall(r"^\| `(Posetfleet\w+)`", manual, re.MULTILINE) == list(alerts())


def test_the_image_passes_hadolint_and_does_not_run_as_root():
    check(installed("hadolint"), DEPLOY / "Dockerfile")
    pod = read("kubernetes/deployment.yaml")["spec"]["template"]["spec"]
    users = re.findall(r"^USER (\d+)$", (DEPLOY / "Dockerfile").read_text(), re.MULTILINE)
    assert int(users[-1]) == pod["securityContext"]["runAsUser"] > 0


def test_the_compose_file_fits_the_specification_and_mounts_files_that_exist():
    check(installed("check-jsonschema"), "--builtin-schema", "vendor.compose-spec", DEPLOY / "compose.yaml")
    compose = read("compose.yaml")
    for mount in (mount for service in compose["services"].values() for mount in service["volumes"]):
        source = VARIABLE.sub(r"\3", mount["source"]) if isinstance(mount, dict) else mount.partition(":")[0]
        assert (DEPLOY / source).exists() if source.startswith(".") else source in compose["volumes"]


def test_compose_has_no_password_of_its_own_and_publishes_only_on_loopback(tmp_path):
    services, needed = read("compose.yaml")["services"].values(), set()
    for name, value in (entry for service in services for entry in service.get("environment", {}).items()):
        if re.search("PASSWORD|TOKEN", name):
            variable, without_it, _ = VARIABLE.fullmatch(value).groups()
            assert without_it == "?"
            needed.add(variable)
    assert needed == set(make_env(tmp_path))
    for port in (port for service in services for port in service.get("ports", ())):
        assert VARIABLE.sub(r"\3", port).startswith("127.0.0.1:")


def test_secrets_are_random_private_and_never_overwritten(tmp_path):
    secrets, file = make_env(tmp_path), tmp_path / ".env"
    assert len({value for value in secrets.values() if re.fullmatch("[0-9a-f]{48}", value)}) == len(secrets)
    assert file.stat().st_mode & 0o777 == 0o600
    before = file.read_text()
    assert subprocess.run(tmp_path / "make-env", capture_output=True).returncode == 2
    assert file.read_text() == before


def test_every_variable_that_is_set_is_one_that_the_daemon_reads():
    serve = get_command(app).commands["serve"]
    known = {option.envvar for option in serve.params} | set(re.findall(r"POSETFLEET_\w+", serve.help))
    for file in ("Dockerfile", "compose.yaml", "kubernetes/deployment.yaml"):
        assert set(re.findall(r"POSETFLEET_(?!MQTT_PASSWORD)\w+", (DEPLOY / file).read_text())) <= known


def test_grafana_is_provisioned_with_the_dashboard_and_the_prometheus_beside_it():
    grafana = read("compose.yaml")["services"]["grafana"]
    [provider] = read("grafana/provisioning/dashboards/posetfleet.yaml")["providers"]
    assert f"./grafana/dashboards:{provider['options']['path']}:ro" in grafana["volumes"]
    [source] = read("grafana/provisioning/datasources/prometheus.yaml")["datasources"]
    assert source["jsonData"]["timeInterval"] == read("prometheus/prometheus.yml")["global"]["scrape_interval"]
    panels = json.loads((DEPLOY / "grafana/dashboards/posetfleet.json").read_text())["panels"]
    assert len({panel["id"] for panel in panels}) == len(panels)


def test_the_manifests_fit_the_schemas_of_kubernetes():
    manifests = sorted((DEPLOY / "kubernetes").iterdir())
    assert check(installed("kubernetes-validate"), "--strict", *manifests).count("passed for resource") == 3


def test_the_services_find_the_pods_and_cannot_set_their_variables():
    pod = read("kubernetes/deployment.yaml")["spec"]["template"]
    services = YAML(typ="safe").load_all(DEPLOY / "kubernetes/services.yaml")
    assert [service["spec"]["selector"] for service in services] == [pod["metadata"]["labels"]] * 2
    assert pod["spec"]["enableServiceLinks"] is False


def test_systemd_accepts_the_unit_and_finds_it_well_confined(tmp_path):
    analyse, unit = program("systemd-analyze", "systemd"), tmp_path / "posetfleet.service"
    text = (DEPLOY / "systemd/posetfleet.service").read_text()
    unit.write_text(text.replace("/opt/posetfleet/bin/posetfleet", installed("posetfleet")))
    # It only warns of a key that it does not know.
    assert unit.name not in check(analyse, "verify", unit)
    assert "Overall exposure level" in check(analyse, "security", "--offline=true", "--threshold=15", unit)
