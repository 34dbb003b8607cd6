"""The files of deploy/, and its servers run on loopback without their containers."""

import json
import os
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager, suppress
from pathlib import Path

import httpx
from iotcore.broker import port_in_use
from ruamel.yaml import YAML

from tests.daemon import PATIENCE, ROOT, until
from tests.machine import free_port, program, required

DEPLOY = ROOT / "deploy"
VARIABLE = re.compile(r"\$\{(\w+):([?-])([^}]*)\}")


def read(name):
    return YAML(typ="safe").load(DEPLOY / name)


def installed(name):
    """A program of the test extra."""
    return required(shutil.which(name, path=Path(sys.executable).parent), f"{name}, from the test extra")


def check(*command):
    result = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=PATIENCE)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout + result.stderr


def make_env(folder):
    check(shutil.copy(DEPLOY / "make-env", folder))
    return dict(line.split("=") for line in (folder / ".env").read_text().splitlines())


def environment(service, secrets):
    """What Compose gives a service."""
    given = read("compose.yaml")["services"][service]["environment"]
    return {name: VARIABLE.sub(lambda match: secrets[match[1]], value) for name, value in given.items()}


def panel_queries():
    panels = json.loads((DEPLOY / "grafana/dashboards/posetfleet.json").read_text())["panels"]
    return [target["expr"] for panel in panels if panel["type"] != "row" for target in panel["targets"]]


def alerts():
    return {rule["alert"]: rule["expr"] for group in read("prometheus/alerts.yml")["groups"] for rule in group["rules"]}


@contextmanager
def running(*command, **options):
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            process.kill()


def _copy(service, folder, file, edits):
    copy = shutil.copytree(DEPLOY / service, folder / service)
    text = (copy / file).read_text()
    for old, new in edits.items():
        assert old in text
        text = text.replace(old, new)
    (copy / file).write_text(text)
    return copy


@contextmanager
def broker(folder, secrets):
    """Gives its port."""
    port, sbin = free_port(), Path(program("mosquitto", "mosquitto")).parent
    # Started as root, it would otherwise become a user who cannot read its files.
    listener = ("user root\n" if os.geteuid() == 0 else "") + f"listener {port} 127.0.0.1"
    copy = _copy("mosquitto", folder, "mosquitto.conf", {"listener 1883": listener})
    env = environment("mosquitto", secrets) | {"PATH": f"{os.environ['PATH']}:{sbin}", "TMPDIR": str(folder)}
    with running("/bin/sh", copy / "start", env=env) as process:
        until(lambda: port_in_use(port) or process.poll() is not None, "Mosquitto")
        assert process.poll() is None
        yield port


class Prometheus:
    def __init__(self, http, process):
        self._http, self._process = http, process

    def get(self, path, **params):
        def answer():
            assert self._process.poll() is None, "Prometheus has exited"
            with suppress(httpx.ConnectError):
                response = self._http.get(path, params=params)
                return response.status_code != 503 and response

        body = until(answer, "Prometheus").json()
        assert body["status"] == "success", (params, body)
        return body["data"]

    def values(self, query):
        """A quantile of no observations is NaN, which a panel does not draw."""
        series = self.get("query", query=query.replace("$__rate_interval", "5m"))["result"]
        return [float(each["value"][1]) for each in series if each["value"][1] != "NaN"]


@contextmanager
def prometheus(folder, target):
    edits = {"posetfleet:8000": target, "15s": "1s"}
    copy, address = _copy("prometheus", folder, "prometheus.yml", edits), f"127.0.0.1:{free_port()}"
    flags = [f"--config.file={copy}/prometheus.yml", f"--storage.tsdb.path={copy}/data", "--log.level=warn"]
    with (
        running(program("prometheus", "prometheus"), *flags, f"--web.listen-address={address}") as process,
        httpx.Client(base_url=f"http://{address}/api/v1/", timeout=PATIENCE, trust_env=False) as http,
    ):
        yield Prometheus(http, process)
