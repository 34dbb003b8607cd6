"""A daemon whose CPU time is read from outside, so that reading it costs it nothing and needs no answer. Linux only."""

from __future__ import annotations

import argparse
import shlex
import subprocess
import sys
import threading
import time
from collections import deque
from contextlib import suppress
from pathlib import Path

import httpx

from benchmarks.hospitals import Document
from tests.daemon import Daemon

SAMPLE_SECONDS = 0.01
WINDOW = 30
BUSY_SHARE = 0.7
"""Of a window's samples. Planning keeps a thread runnable in all of them, and moving robots in far fewer."""

NO_ANSWER = (httpx.TimeoutException, TimeoutError)


def add_options(parser: argparse.ArgumentParser, timeout: float) -> None:
    parser.add_argument("--command", help="another installation's `posetfleet`, to compare with")
    parser.add_argument("--timeout", type=float, default=timeout, help="seconds after which there is no answer")


class MeteredDaemon(Daemon):
    """`posetfleet serve` on a new SQLite database. With `command`, it is another installation's."""

    def __init__(self, scenario: Document, flags: list[str], command: str | None, timeout: float) -> None:
        super().__init__(scenario, "sqlite:///fleet.db", *flags)
        self.command = shlex.split(command) if command else [sys.executable, "-m", "orchestrator.cli"]
        self.timeout = timeout
        self.http.timeout = httpx.Timeout(timeout)
        if command:  # or it might import this clone
            self.env.pop("PYTHONPATH", None)

    def launch(self) -> None:
        command = [*self.command, "serve", str(self.scenario), "--db", self.db, "--port", "0", *self.flags]
        self.process = subprocess.Popen(
            command, env=self.env, cwd=self.folder, stderr=subprocess.PIPE, encoding="utf-8"
        )
        self.url = None
        self._reader = threading.Thread(target=self._read, args=[self.process.stderr], daemon=True)
        self._reader.start()

    def cpu_seconds(self) -> float:
        """Of all its threads. The number is that of Linux's CPU clock for a process, as in clock_getcpuclockid(3)."""
        return time.clock_gettime(~self.process.pid << 3 | 2)

    def wait_until_quiet(self) -> None:
        """It goes by whether a thread wants a core, since on a loaded machine a busy one may get little of it."""
        samples, deadline = deque([True] * WINDOW, WINDOW), time.monotonic() + self.timeout
        while sum(samples) > BUSY_SHARE * WINDOW or any(list(samples)[-5:]):
            if time.monotonic() > deadline:
                raise TimeoutError("the daemon did not come to rest")
            time.sleep(SAMPLE_SECONDS)
            samples.append(self._is_busy())

    def wait_until_planned(self) -> None:
        """Until it has judged the scenario's tasks, and is quiet."""
        deadline = time.monotonic() + self.timeout
        self.wait_until_quiet()
        while not self.get("tasks", limit=1)["tasks"] or self.get("tasks", state="submitted", limit=1)["tasks"]:
            if time.monotonic() > deadline:
                raise TimeoutError("the daemon made no first plan")
            self.wait_until_quiet()
        self.wait_until_quiet()

    def _is_busy(self) -> bool:
        """Some thread is runnable, or waits for the disk."""
        for thread in Path(f"/proc/{self.process.pid}/task").iterdir():
            with suppress(OSError):  # it has just ended
                if (thread / "stat").read_text().rpartition(")")[2].split()[0] in "RD":
                    return True
        return False
