"""The parent's handle on the worker. Spot holds the GIL, ignores signals and aborts when memory runs out."""

from __future__ import annotations

import os
import signal
import subprocess
import sys
import weakref
from importlib.util import find_spec
from multiprocessing.connection import Connection, Pipe
from typing import Any, cast

from orchestrator.logic.poset import Untranslatable

from .mined import Finding

START_SECONDS = 60.0
MINE = f"{__package__}.automaton:mine_formula"
ADVICE = "use --translator direct, which builds no automaton, or split the task"


def require_spot(advice: str) -> None:
    if find_spec("spot") is None:
        raise ModuleNotFoundError(
            f"Spot is not installed (its package is spottl, for Linux x86-64 and Python up to 3.13); {advice}"
        )


class Worker:
    """A child process that applies `function`, named as module:name, to each formula.

    `advice` ends every message of failure.
    """

    def __init__(self, megabytes: int, function: str = MINE, advice: str = ADVICE) -> None:
        self._megabytes, self._advice = megabytes, advice
        self._connection, theirs = Pipe()
        # A fresh interpreter: forking is unsafe beside threads, and multiprocessing's spawn re-imports __main__.
        command = [sys.executable, "-P", "-m", f"{__package__}.worker", str(theirs.fileno()), str(megabytes), function]
        try:
            self._process = subprocess.Popen(
                command,
                stdin=subprocess.PIPE,  # never written: it closes when this process ends, and that kills the worker
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                pass_fds=[theirs.fileno()],
                env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
                start_new_session=True,  # Ctrl-C is for the parent to handle
            )
        except OSError as error:
            raise Untranslatable(f"Spot's worker process could not be started ({error}); {advice}") from error
        finally:
            theirs.close()
        self.pid = self._process.pid
        self._stop = weakref.finalize(self, _kill, self._process, self._connection)
        self.ask([], START_SECONDS)  # so that loading Spot is not charged to the first formula

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def mine(self, shapes: list[str], seconds: float) -> list[list[Finding]]:
        return cast(list[list[Finding]], self.ask(shapes, seconds))

    def ask(self, shapes: list[str], seconds: float) -> Any:
        try:
            return self._exchange(shapes, seconds)
        except BaseException:
            self._stop()  # or its late answer would be taken for the next formula's
            raise

    def _exchange(self, shapes: list[str], seconds: float) -> Any:
        try:
            self._connection.send(shapes)
            if not self._connection.poll(seconds):
                raise Untranslatable(f"Spot took more than {seconds:g} s; {self._advice}")
            answer = self._connection.recv()
        except (EOFError, OSError):
            raise Untranslatable(f"{self._cause_of_death()}; {self._advice}") from None
        if isinstance(answer, str):
            raise Untranslatable(f"{answer}; {self._advice}")
        return answer

    def _cause_of_death(self) -> str:
        self._stop()
        status = self._process.returncode
        if status in (-signal.SIGABRT, -signal.SIGSEGV):
            return f"Spot crashed, as it does when it needs more than its {self._megabytes} MB of memory"
        how = signal.strsignal(-status) if status < 0 else f"exit status {status}"
        return f"Spot's worker process died ({how})"


def _kill(process: subprocess.Popen[bytes], connection: Connection) -> None:
    process.kill()
    process.communicate()
    connection.close()
