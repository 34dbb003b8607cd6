"""A real `posetfleet serve` process, for tests and benchmarks.

with serving(ring(), database_url, "--speed", 100) as daemon:
    daemon.submit("t1", "F scan(c)")
    daemon.wait_for("t1", "completed")
    daemon.assert_sound()
"""

import json
import os
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import ExitStack, contextmanager
from datetime import datetime
from pathlib import Path
from urllib.parse import quote

import httpx
from prometheus_client.parser import text_string_to_metric_families

from orchestrator.scenario import load_scenario
from orchestrator.verify import verify

ROOT = Path(__file__).parent.parent
PATIENCE = 120
"""Seconds before a wait fails. It is generous, for a busy machine."""


def until(condition, what="the condition", patience=PATIENCE):
    """Returns the first true value of `condition()`."""
    deadline = time.monotonic() + patience
    while not (value := condition()):
        assert time.monotonic() < deadline, f"still waiting for {what}"
        time.sleep(0.03)
    return value


class Daemon:
    """It can be stopped and started again. `scenario` is a path or a document; `plugins` are modules' names."""

    def __init__(self, scenario, db, *flags, env=None, plugins=(), verify_tls=False):
        self._cleanup = ExitStack()
        self.folder = Path(self._cleanup.enter_context(tempfile.TemporaryDirectory(prefix="posetfleet-test-")))
        self.db, self.flags, self.process, self.url = db, [str(flag) for flag in flags], None, None
        self.logs, self.stderr = [], []  # of every start: JSON records, and whatever else was written
        self.use(scenario)
        self.env = {key: value for key, value in os.environ.items() if not key.startswith("POSETFLEET_")} | (env or {})
        if plugins:
            self._install(plugins)
        token = self.env.get("POSETFLEET_TOKEN")
        headers = {"Authorization": f"Bearer {token}"} if token else {}
        self.http = httpx.Client(headers=headers, timeout=PATIENCE, trust_env=False, verify=verify_tls)

    def __enter__(self):
        return self

    def __exit__(self, failed, *_):
        self.kill()
        self.http.close()
        self._cleanup.close()
        if failed:
            print(*self.logs[-30:], *self.stderr, sep="\n", file=sys.stderr)

    def use(self, scenario):
        """From the next start on."""
        self.scenario = self.folder / "scenario.json" if isinstance(scenario, dict) else Path(scenario)
        if isinstance(scenario, dict):
            self.scenario.write_text(json.dumps(scenario), encoding="utf-8")

    def _install(self, plugins):
        info = self.folder / "test_plugins-1.dist-info"
        info.mkdir()
        (info / "METADATA").write_text("Metadata-Version: 2.1\nName: test-plugins\nVersion: 1\n")
        entries = "".join(f"{module.rpartition('.')[2]} = {module}\n" for module in plugins)
        (info / "entry_points.txt").write_text(f"[posetfleet]\n{entries}")
        self.env["PYTHONPATH"] = os.pathsep.join(
            filter(None, (str(self.folder), str(ROOT), self.env.get("PYTHONPATH")))
        )

    def launch(self):
        command = [sys.executable, "-m", "orchestrator.cli", "serve", self.scenario, "--db", self.db, "--port", "0"]
        self.process = subprocess.Popen(
            [*command, *self.flags], env=self.env, cwd=self.folder, stderr=subprocess.PIPE, encoding="utf-8"
        )
        self.url = None
        self._reader = threading.Thread(target=self._read, args=[self.process.stderr], daemon=True)
        self._reader.start()

    def _read(self, stream):
        with stream:
            for line in stream:
                try:
                    record = json.loads(line)
                except ValueError:
                    self.stderr.append(line.rstrip())
                    continue
                self.logs.append(record)
                if record["message"] == "listening":
                    self.http.base_url = self.url = record["url"]

    def start(self, *, ready=True):
        """On a new port. Without `ready`, as for a standby, it only waits until the daemon listens."""
        self.launch()
        until(lambda: self.url or self.process.poll() is not None, "the daemon to listen")
        assert self.url, f"the daemon exited with {self.wait()}: {self.stderr}"
        if ready:
            until(self.is_ready, "the daemon to be ready")
        return self

    def refusal(self):
        """Start a daemon that is to refuse, and return what it says."""
        said = len(self.stderr)
        self.launch()
        assert self.wait() == 2
        return "\n".join(self.stderr[said:])

    def wait(self):
        status = self.process.wait(PATIENCE)
        self._reader.join()
        return status

    def stop(self):
        """SIGTERM. Returns the exit status."""
        self.process.terminate()
        return self.wait()

    def kill(self):
        if self.process:
            self.process.kill()
            self.wait()

    def is_ready(self):
        return self.http.get("/readyz").status_code == 200

    def get(self, path, **params):
        return self.http.get(f"/api/v1/{path}", params=params).raise_for_status().json()

    def post(self, name, formula=None, **fields):
        """The response to a submission, whatever it is."""
        return self.http.post(
            "/api/v1/tasks", json={"name": name, **({"formula": formula} if formula else {}), **fields}
        )

    def submit(self, name, formula=None, **fields):
        response = self.post(name, formula, **fields)
        assert response.status_code == 201, response.text
        return response.json()

    def cancel(self, name):
        return self.http.delete(f"/api/v1/tasks/{quote(name, safe='')}").raise_for_status().json()

    def change(self, name, **fields):
        """The response, whatever it is, as for `retry` and `put_schedule`."""
        return self.http.patch(f"/api/v1/tasks/{quote(name, safe='')}", json=fields)

    def retry(self, name):
        return self.http.post(f"/api/v1/tasks/{quote(name, safe='')}/retry")

    def put_schedule(self, name, **fields):
        return self.http.put(f"/api/v1/schedules/{quote(name, safe='')}", json=fields)

    def event(self, kind, **fields):
        response = self.http.post("/api/v1/events", json={"event": kind, **fields})
        assert response.status_code == 200 and response.json()["applied"], response.text

    def pause(self, paused=True):
        self.http.put("/api/v1/fleet", json={"paused": paused}).raise_for_status()

    def task(self, name):
        return self.get(f"tasks/{quote(name, safe='')}")

    def robot(self, name):
        return next((robot for robot in self.get("robots")["robots"] if robot["name"] == name), None)

    def wait_for(self, name, state):
        path = f"/api/v1/tasks/{quote(name, safe='')}"
        until(lambda: self.http.get(path).json().get("state") == state, f"task {name} to be {state}")
        return self.task(name)

    def wait_until_idle(self, patience=PATIENCE):
        live = ["submitted", "waiting", "active", "blocked"]
        until(lambda: not self.get("tasks", state=live, limit=1)["tasks"], "every task to end", patience)

    def trace(self, event=None, **fields):
        lines = map(json.loads, self.http.get("/api/v1/trace").raise_for_status().content.splitlines())
        wanted = fields | ({"event": event} if event else {})
        return [line for line in lines if wanted.items() <= line.items()]

    def logged(self, message, *, since=0.0, **fields):
        """`since` is a Unix time."""
        records = (record for record in self.logs if (fields | {"message": message}).items() <= record.items())
        return [record for record in records if datetime.fromisoformat(record["time"]).timestamp() >= since - 0.001]

    def metric(self, name, **labels):
        """The sum of the samples with these labels, or None if there are none."""
        families = text_string_to_metric_families(self.http.get("/metrics").raise_for_status().text)
        samples = (sample for family in families for sample in family.samples if sample.name == name)
        values = [sample.value for sample in samples if labels.items() <= sample.labels.items()]
        return sum(values) if values else None

    def assert_sound(self, *, timing=True):
        """The trace passes the verifier, and the daemon has had no internal error. Returns the verdict."""
        speed = float(self.flags[self.flags.index("--speed") + 1]) if "--speed" in self.flags else 1.0
        verdict = verify(load_scenario(self.scenario), self.trace(), timing=timing, slack=30 * speed)
        assert not verdict.faults, verdict.faults[:5]
        assert self.metric("posetfleet_internal_errors_total") == 0
        return verdict


@contextmanager
def serving(scenario, db, *flags, ready=True, **options):
    with Daemon(scenario, db, *flags, **options) as daemon:
        yield daemon.start(ready=ready)
