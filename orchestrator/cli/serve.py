"""`posetfleet serve`: the daemon."""

from __future__ import annotations

import os
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from orchestrator.service.errors import CannotServe
from orchestrator.service.settings import Settings

from .options import (
    DEFAULT_ASSIGNER,
    DEFAULT_TRANSLATOR,
    AssignerOption,
    BudgetOption,
    ScenarioArgument,
    TranslatorOption,
    duration,
    refuse,
)
from .planning import DEFAULT_BUDGET


class LogLevel(StrEnum):
    """The least severe kind of record that the daemon logs."""

    DEBUG = "debug"
    INFO = "info"
    WARNING = "warning"
    ERROR = "error"


def _positive(value: float | None) -> float | None:
    if value is not None and not 0 < value <= 1e9:
        raise typer.BadParameter(f"{value:g} is not a number above 0 and up to 1e9")
    return value


def _setting(name: str, metavar: str, text: str, **options: Any) -> Any:
    """A flag, and the variable that stands in for it."""
    variable = f"POSETFLEET_{name.upper().replace('-', '_')}"
    return typer.Option(f"--{name}", envvar=variable, metavar=metavar, help=text, **options)


def _amount(name: str, metavar: str, text: str) -> Any:
    return _setting(name, metavar, text, callback=_positive)


def _duration(name: str, text: str) -> Any:
    return _setting(name, "DURATION", text, parser=duration, callback=_positive)


SpeedOption = Annotated[float, _amount("speed", "K", "Run the clock and the simulator K times faster.")]


def serve(
    scenario: ScenarioArgument,
    db: Annotated[str, _setting("db", "URL", "sqlite:///FILE or postgresql://USER@HOST/NAME.")] = Settings.db,
    host: Annotated[str, _setting("host", "H", "Any but a loopback address needs a token.")] = Settings.host,
    port: Annotated[int, _setting("port", "N", "0 takes a free one.", min=0, max=65535)] = Settings.port,
    speed: SpeedOption = Settings.speed,
    translator: TranslatorOption = DEFAULT_TRANSLATOR,
    assigner: AssignerOption = DEFAULT_ASSIGNER,
    budget: BudgetOption = DEFAULT_BUDGET,
    plugin_timeout: Annotated[
        float, _duration("plugin-timeout", "After so long, a call to a plugin counts as hung.")
    ] = Settings.plugin_timeout,
    retention: Annotated[
        float | None, _duration("retention", "Delete work that ended so long ago, such as 30d. By default, none is.")
    ] = None,
    tls_cert: Annotated[Path | None, _setting("tls-cert", "FILE", "Serve HTTPS with this PEM certificate.")] = None,
    tls_key: Annotated[Path | None, _setting("tls-key", "FILE", "Its key, unless that is in the same file.")] = None,
    max_body: Annotated[int, _amount("max-body", "BYTES", "A larger request gets 413.")] = Settings.max_body,
    max_rate: Annotated[
        float, _amount("max-rate", "N", "Requests a second for each token, with bursts of ten times that; then 429.")
    ] = Settings.max_rate,
    max_queue: Annotated[
        int, _amount("max-queue", "N", "With so many tasks unfinished, a submission gets 429.")
    ] = Settings.max_queue,
    log_level: Annotated[
        LogLevel, _setting("log-level", "LEVEL", "debug, info, warning or error.", case_sensitive=False)
    ] = LogLevel.INFO,
) -> None:
    """Run the daemon. A restart carries on from the database.

    POSETFLEET_TOKEN sets the operator's token, and POSETFLEET_READ_TOKEN one that may only read.
    """
    from orchestrator.scenario import load_scenario
    from orchestrator.service.logs import log_to_stderr
    from orchestrator.service.server import listen, serving

    settings = Settings(
        db=db,
        host=host,
        port=port,
        speed=speed,
        translator=translator,
        assigner=assigner,
        budget=budget,
        plugin_timeout=plugin_timeout,
        retention=retention,
        # Tokens have no flags, which every user of the machine could read.
        token=os.environ.get("POSETFLEET_TOKEN", "").strip() or None,
        read_token=os.environ.get("POSETFLEET_READ_TOKEN", "").strip() or None,
        tls_cert=tls_cert,
        tls_key=tls_key,
        max_body=max_body,
        max_rate=max_rate,
        max_queue=max_queue,
    )
    loaded = load_scenario(scenario)
    log_to_stderr(log_level)
    try:
        with listen(settings) as listener, serving(loaded, settings, listener) as running:
            running.ended.wait()
    except CannotServe as error:
        refuse(str(error))
