"""What an operator can set. The command line takes its defaults from here, so this imports nothing heavy."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class Settings:
    """The options of `posetfleet serve`, with their defaults."""

    db: str = field(default="sqlite:///posetfleet.db", repr=False)
    host: str = "127.0.0.1"
    port: int = 8000
    speed: float = 1.0
    translator: str = "direct"
    assigner: str = "search"
    budget: float = 0.0
    plugin_timeout: float = 30.0  # wall seconds, beyond the budget
    retention: float | None = None  # seconds on the daemon's clock; None keeps everything
    token: str | None = field(default=None, repr=False)
    read_token: str | None = field(default=None, repr=False)
    tls_cert: Path | None = None
    tls_key: Path | None = None
    max_body: int = 262_144  # bytes
    max_rate: float = 500.0  # requests a second, for each token
    max_queue: int = 5_000  # tasks that have not ended, and submissions that have not been answered
