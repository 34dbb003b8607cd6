"""The example plugins, installed as a vendor's would be."""

import json
import os
import runpy
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from ruamel.yaml import YAML

from orchestrator.scenario import read_scenario
from orchestrator.verify import verify
from tests.daemon import serving
from tests.ring import ring

ROOT = Path(__file__).parents[2]
HTTP_ROBOT, PLANNING = ROOT / "examples/http-robot", ROOT / "examples/planning-plugins"


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The environment of a process that has them."""
    target = tmp_path_factory.mktemp("installed")
    offline = ["--no-index", "--no-deps", "--no-build-isolation", "--disable-pip-version-check", "--quiet"]
    subprocess.run([sys.executable, "-m", "pip", "install", *offline, "-t", target, HTTP_ROBOT, PLANNING], check=True)
    return {"PYTHONPATH": str(target)}


def test_the_http_adapter_is_under_80_lines():
    assert len((HTTP_ROBOT / "posetfleet_http_robot.py").read_text().splitlines()) < 80


def test_a_scan_and_a_delivery_run_through_the_installed_http_adapter(installed, sqlite_url):
    document = YAML(typ="safe").load(HTTP_ROBOT / "scenario.yaml")
    with runpy.run_path(HTTP_ROBOT / "toy_robot.py")["ToyRobot"](0, "dock", speed=20) as robot:
        threading.Thread(target=robot.serve_forever, args=[0.01], daemon=True).start()
        document["robots"]["r1"]["options"]["url"] = robot.url
        with serving(document, sqlite_url, env=installed) as daemon:
            daemon.wait_for("stocktake", "completed")
            daemon.wait_for("fetch", "completed")
            daemon.assert_sound(timing=False)
        robot.shutdown()
    assert (robot.finished, robot.loaded) == (3, False)


def test_the_http_adapter_passes_the_conformance_suite_as_its_vendor_runs_it():
    command = [sys.executable, "-m", "pytest", "-c", "pyproject.toml", "-p", "no:cacheprovider", "-q"]
    run = subprocess.run(command, cwd=HTTP_ROBOT, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout
    assert "skipped" not in run.stdout


def test_tasks_are_planned_by_the_installed_translator_and_assigner(installed, tmp_path):
    document = ring(tasks={"list": "F mop(f) & F scan(a) & F move(box1, a, c)", "other": "seq(scan(b), scan(c))"})
    (tmp_path / "site.json").write_text(json.dumps(document))
    command = [sys.executable, "-m", "orchestrator.cli", "simulate", "site.json", "--trace", "trace.jsonl"]
    plugins = ["--translator", "checklist", "--assigner", "first-come"]
    run = subprocess.run([*command, *plugins], cwd=tmp_path, env=os.environ | installed, capture_output=True, text=True)
    assert (run.returncode, run.stderr) == (1, "")
    lines = [json.loads(line) for line in (tmp_path / "trace.jsonl").read_text().splitlines()]
    verdict = verify(read_scenario(document), lines)
    assert (verdict.faults, verdict.states) == ([], {"list": "completed", "other": "rejected"})
    assert [line["behavior"] for line in lines if line["event"] == "started"] == ["mop", "scan", "move"]
    assert any("a checklist has the form" in line.get("reason", "") for line in lines)
