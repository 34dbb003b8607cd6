"""Structured logs: one JSON object a line. A record's `extra` becomes its fields."""

from __future__ import annotations

import json
import logging
import os
import queue
import threading
from contextlib import suppress
from datetime import UTC, datetime

BACKLOG = 10_000
"""Lines that may wait for a reader. Further ones are dropped, and their number is logged."""

_STANDARD = {*vars(logging.makeLogRecord({})), "message", "color_message"}


class JsonFormatter(logging.Formatter):
    """Formats a log record as one line of JSON."""

    def format(self, record: logging.LogRecord) -> str:
        entry = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": record.getMessage(),
        }
        entry |= {key: value for key, value in vars(record).items() if key not in _STANDARD}
        if record.exc_info:
            entry["exception"] = self.formatException(record.exc_info)
        # ASCII only, so that no name can break a line or drive a terminal.
        return json.dumps(entry, default=str)


class Unblocking(logging.Handler):
    """A log handler that writes on a thread of its own: a log that nobody is reading must not stop the robots."""

    def __init__(self, descriptor: int) -> None:
        super().__init__()
        self.setFormatter(JsonFormatter())
        self._descriptor, self._dropped = descriptor, 0
        self._lines: queue.SimpleQueue[str | threading.Event] = queue.SimpleQueue()
        threading.Thread(target=self._write, name="log", daemon=True).start()

    def emit(self, record: logging.LogRecord) -> None:
        if self._lines.qsize() >= BACKLOG:
            self._dropped += 1
            return
        if self._dropped:
            notice = {"name": __name__, "levelname": "WARNING", "msg": "log lines dropped", "count": self._dropped}
            self._lines.put(self.format(logging.makeLogRecord(notice)))
            self._dropped = 0
        try:
            self._lines.put(self.format(record))
        except Exception:
            self.handleError(record)

    def flush(self) -> None:
        self._lines.put(written := threading.Event())
        written.wait(2)

    def _write(self) -> None:
        while True:
            line = self._lines.get()
            if isinstance(line, threading.Event):
                line.set()
                continue
            rest = f"{line}\n".encode()
            with suppress(OSError):  # not through sys.stderr, whose lock would keep the process from exiting
                while rest:
                    rest = rest[os.write(self._descriptor, rest) :]


def log_to_stderr(level: str) -> None:
    logging.basicConfig(level=level.upper(), handlers=[Unblocking(2)], force=True)
    logging.captureWarnings(True)
    for library in ("uvicorn", "alembic"):
        logging.getLogger(library).setLevel(max(logging.WARNING, logging.getLogger().level))
