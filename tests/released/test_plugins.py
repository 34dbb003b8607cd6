"""Plugins written for a release still work: its examples, as they were then, and one that uses the other names."""

import json
import os
import runpy
import subprocess
import sys
import threading
from functools import cache

import pytest
from ruamel.yaml import YAML

from orchestrator.scenario import load_scenario
from orchestrator.verify import verify
from tests.daemon import ROOT, serving
from tests.ring import ring

from .surface import DIRECTORY, RELEASES

each_release = pytest.mark.parametrize("release", RELEASES)


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """Gives the environment of a process that has a release's examples."""

    @cache
    def install(release):
        target, examples = tmp_path_factory.mktemp("installed"), (DIRECTORY / release / "examples").iterdir()
        offline = ["--no-index", "--no-deps", "--no-build-isolation", "--disable-pip-version-check", "--quiet"]
        subprocess.run([sys.executable, "-m", "pip", "install", *offline, "-t", target, *examples], check=True)
        return on_path(target)

    return install


def on_path(*folders):
    return {"PYTHONPATH": os.pathsep.join(map(str, filter(None, [*folders, os.environ.get("PYTHONPATH")])))}


def simulated(folder, tasks, environment, *flags):
    """The trace, and the state that `verify` gives each task."""
    (folder / "site.json").write_text(json.dumps(ring(tasks=tasks)))
    command = [sys.executable, "-m", "orchestrator.cli", "simulate", "site.json", "--trace", "trace.jsonl", *flags]
    run = subprocess.run(command, cwd=folder, env=os.environ | environment, capture_output=True, text=True)
    assert run.stderr == ""
    lines = [json.loads(line) for line in (folder / "trace.jsonl").read_text().splitlines()]
    verdict = verify(load_scenario(folder / "site.json"), lines)
    assert verdict.faults == []
    return lines, verdict.states


@each_release
def test_the_released_translator_and_assigner_plan_tasks(release, installed, tmp_path):
    tasks = {"list": "F mop(f) & F scan(a) & F move(box1, a, c)", "other": "seq(scan(b), scan(c))"}
    flags = ["--translator", "checklist", "--assigner", "first-come"]
    lines, states = simulated(tmp_path, tasks, installed(release), *flags)
    assert states == {"list": "completed", "other": "rejected"}
    assert [line["behavior"] for line in lines if line["event"] == "started"] == ["mop", "scan", "move"]
    assert any("a checklist has the form" in line.get("reason", "") for line in lines)


@each_release
def test_a_task_runs_through_the_released_http_adapter(release, installed, sqlite_url):
    example = DIRECTORY / release / "examples/http-robot"
    document = YAML(typ="safe").load(example / "scenario.yaml")
    with runpy.run_path(example / "toy_robot.py")["ToyRobot"](0, "dock", speed=20) as robot:
        threading.Thread(target=robot.serve_forever, args=[0.01], daemon=True).start()
        document["robots"]["r1"]["options"]["url"] = robot.url
        with serving(document, sqlite_url, env=installed(release)) as daemon:
            daemon.wait_for("stocktake", "completed")
            daemon.assert_sound(timing=False)
        robot.shutdown()
    assert (robot.at, robot.finished) == ("shelf", 1)


@each_release
def test_the_released_http_adapter_passes_the_conformance_suite(release):
    command = [sys.executable, "-m", "pytest", "-c", "pyproject.toml", "-p", "no:cacheprovider", "conformance.py"]
    run = subprocess.run(command, cwd=DIRECTORY / release / "examples/http-robot", capture_output=True, text=True)
    assert run.returncode == 0, run.stdout
    assert "skipped" not in run.stdout


@pytest.mark.parametrize("assigner", ["detour-draft", "detour-decisions"])
def test_an_assigner_may_answer_with_a_draft_or_with_decisions(assigner, tmp_path):
    info = tmp_path / "detour-1.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: detour\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[posetfleet]\ndetour = tests.released.detour\n")
    lines, states = simulated(tmp_path, {"t1": "F scan(b)"}, on_path(tmp_path, ROOT), "--assigner", assigner)
    assert states == {"t1": "completed"}
    assert [line["at"] for line in lines if line["event"] == "arrived"] == ["d", "a", "b"]
