"""`posetfleet demo`: the bundled hospital, served on the simulator."""

from __future__ import annotations

import json
import sys
import tempfile
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated

import typer

from orchestrator.service.errors import CannotServe
from orchestrator.service.settings import Settings

from .options import refuse
from .planning import DEFAULT_BUDGET
from .robots import ADAPTER, emulator
from .serve import SpeedOption
from .table import print_summary, printable

if TYPE_CHECKING:
    import socket

    from orchestrator.model.events import Line
    from orchestrator.model.scenario import Scenario
    from orchestrator.service.server import Running

_NEWS = {"released", "waiting", "blocked", "rejected", "completed", "cancelled"}


def demo(
    speed: SpeedOption = 20.0,
    port: Annotated[
        int | None,
        typer.Option(metavar="N", min=0, max=65535, help=f"By default {Settings.port}, or a free one if it is taken."),
    ] = None,
    stay: Annotated[
        bool | None,
        typer.Option(
            "--stay/--exit", help="Whether to keep serving once the work has ended. By default, only on a terminal."
        ),
    ] = None,
    mqtt: Annotated[
        bool, typer.Option("--mqtt", help="Run the ten-robot experiment on VDA 5050 robots, through an MQTT broker.")
    ] = False,
) -> None:
    """Serve the bundled hospital on the simulator, sped up, in a throwaway database."""
    from orchestrator.service.logs import log_to_stderr
    from orchestrator.service.server import serving

    log_to_stderr("warning")
    all_done = True
    with tempfile.TemporaryDirectory(prefix="posetfleet-demo-") as folder, _stage(mqtt, speed) as scenario:
        settings = Settings(db=f"sqlite:///{folder}/demo.db", speed=speed, budget=DEFAULT_BUDGET)
        try:
            with _listen(settings, port) as listener, serving(scenario, settings, listener) as running:
                _introduce(scenario, running.url, speed)
                all_done = _show(scenario, running, sys.stdout.isatty() if stay is None else stay)
        except CannotServe as error:
            refuse(str(error))
    raise typer.Exit(0 if all_done else 1)


def _stage(mqtt: bool, speed: float) -> AbstractContextManager[Scenario]:
    from orchestrator.scenario import HOSPITAL, load_scenario

    if not mqtt:
        return nullcontext(load_scenario(HOSPITAL))
    return emulator().stage(load_scenario(HOSPITAL.with_name("experiment.yaml")), speed)


def _listen(settings: Settings, port: int | None) -> socket.socket:
    from orchestrator.service.server import listen

    if port is not None:
        return listen(replace(settings, port=port))
    try:
        return listen(settings)
    except CannotServe:
        return listen(replace(settings, port=0))


def _introduce(scenario: Scenario, url: str, speed: float) -> None:
    where = "" if url.endswith(f":{Settings.port}") else f" --url {url}"
    broker = scenario.adapters.get(ADAPTER, {}).get("broker")
    typer.echo(
        f"Serving {len(scenario.robots)} simulated robots at {url}, {speed:g} times faster than life.\n\n"
        f"  watch     {url}/  (the dashboard: open it in a browser)\n"
        f"  tasks     posetfleet tasks{where}\n"
        f"  one more  posetfleet submit{where} 'F(record(w2) & F disinfect(w2))'\n"
        f"  plan      {url}/api/v1/plan\n"
        f"  metrics   {url}/metrics\n" + (f"  broker    {broker}\n" if broker else "")
    )


def _show(scenario: Scenario, running: Running, stay: bool) -> bool:
    """Returns False if a task was rejected."""
    from orchestrator.simulation.summary import summarise

    lines = _follow(running)
    if lines is None:
        return True
    typer.echo()
    print_summary(summary := summarise(lines, len(scenario.robots)))
    if stay:
        typer.echo(f"\nStill serving at {running.url}. Press Ctrl-C to stop.")
        running.ended.wait()
    return summary.all_done


def _follow(running: Running) -> list[Line] | None:
    """Tell what becomes of each task. Returns the trace once all work has ended, or None if told to stop first."""
    wiring, lines = running.daemon.wiring, list["Line"]()
    while not running.ended.wait(0.2):
        snapshot = wiring.publisher.snapshot
        for _, text in wiring.store.trace(len(lines)) if snapshot else ():
            lines.append(line := json.loads(text))
            if line["event"] in _NEWS:
                reason = f": {line['reason']}" if line.get("reason") else ""
                typer.echo(printable(f"{line['t']:7.0f} s  {line['event']:<9}  {line['task']}{reason}"))
        if snapshot and not snapshot.scripted and not snapshot.state.tasks:
            return lines
    return None
