"""Scenarios on a broker, and the processes that play their robots."""

import json
import subprocess
import sys
from contextlib import contextmanager

from ruamel.yaml import YAML

from orchestrator.scenario import HOSPITAL

EXPERIMENT = HOSPITAL.with_name("experiment.yaml")
EXPERIMENT_TASKS = dict.fromkeys(["b1", "b2", "b3", "b4", "visit-v1", "admit_junior-p4"], "completed")


def experiment():
    return YAML(typ="safe").load(EXPERIMENT)


def over_mqtt(document, settings, but=(), **options):
    vehicle = {"adapter": "vda5050", "options": {"manufacturer": "acme", **options}}
    robots = {name: robot if name in but else robot | vehicle for name, robot in document["robots"].items()}
    return document | {"robots": robots, "adapters": {"vda5050": settings}}


def posetfleet(*arguments):
    return [sys.executable, "-m", "orchestrator.cli", *map(str, arguments)]


@contextmanager
def running(command, **options):
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            process.kill()


@contextmanager
def our_robots(document, folder, *flags):
    (file := folder / "robots.json").write_text(json.dumps(document))
    with running(posetfleet("robots", file, *flags), stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout.readline().startswith("robots online: ")
        yield process
