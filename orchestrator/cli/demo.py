"""`posetfleet demo`: a bundled site, served on the simulator."""

from __future__ import annotations

import json
import math
import sys
import tempfile
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from orchestrator.service.errors import CannotServe
from orchestrator.service.settings import Settings

from .options import refuse
from .planning import DEFAULT_BUDGET
from .robots import ADAPTER, emulator
from .serve import SpeedOption
from .table import counted, print_summary, printable

if TYPE_CHECKING:
    import socket

    from orchestrator.model.events import Line
    from orchestrator.model.scenario import Scenario
    from orchestrator.service.server import Running

_NEWS = {"released", "waiting", "blocked", "rejected", "completed", "cancelled"}

WAREHOUSE_SPEED = 5.0
"""Unless `--speed` is given. Any faster, and the eye cannot follow who waits for whom."""

SHIFT = 300.0
"""For so many seconds orders come in to a demo that is to exit."""


class DemoSite(StrEnum):
    """The bundled sites, each named as its file is."""

    hospital = "hospital"
    warehouse = "warehouse"


def demo(
    context: typer.Context,
    site: Annotated[
        DemoSite, typer.Argument(metavar="[SITE]", help="hospital, or warehouse: 50 robots in narrow aisles.")
    ] = DemoSite.hospital,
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
    """Serve a bundled site on the simulator, sped up, in a throwaway database."""
    from orchestrator.service.logs import log_to_stderr
    from orchestrator.service.server import serving

    if site is DemoSite.warehouse:
        if mqtt:
            refuse("--mqtt runs a site of its own; leave out either that or warehouse")
        source = context.get_parameter_source("speed")
        speed = WAREHOUSE_SPEED if source and source.name == "DEFAULT" else speed
    log_to_stderr("warning")
    all_done, stay = True, sys.stdout.isatty() if stay is None else stay
    with tempfile.TemporaryDirectory(prefix="posetfleet-demo-") as folder, _stage(site, mqtt, speed, stay) as scenario:
        settings = _settings(scenario, site, folder, speed)
        try:
            with _listen(settings, port) as listener, serving(scenario, settings, listener) as running:
                _introduce(scenario, site, running.url, speed)
                if scenario.schedules:
                    _count(running)
                else:
                    all_done = _show(scenario, running, stay)
        except CannotServe as error:
            refuse(str(error))
    raise typer.Exit(0 if all_done else 1)


def _stage(site: DemoSite, mqtt: bool, speed: float, stay: bool) -> AbstractContextManager[Scenario]:
    from orchestrator.scenario import HOSPITAL, load_scenario

    if mqtt:
        return emulator().stage(load_scenario(HOSPITAL.with_name("experiment.yaml")), speed)
    scenario = load_scenario(HOSPITAL.with_stem(site))
    return nullcontext(scenario if stay else _one_shift(scenario))


def _one_shift(scenario: Scenario) -> Scenario:
    """With the first occurrences of its schedules in their place, so that its work comes to an end."""
    from orchestrator.execution.schedules import Schedules
    from orchestrator.model.scenario import Scripted

    schedules, events = Schedules(scenario.schedules, {}, 0.0, 0.0), list(scenario.events)
    while (t := schedules.seconds_to_next(0.0, 0.0)) <= SHIFT:
        events += (Scripted(t, task) for task in schedules.due(t, t))
    return replace(scenario, events=tuple(events), schedules={})


def _settings(scenario: Scenario, site: DemoSite, folder: str, speed: float) -> Settings:
    # Orders that keep coming would fill the disk, and leave no quiet in which to improve a plan.
    retention = 3600.0 if scenario.schedules else None
    budget = DEFAULT_BUDGET if site is DemoSite.hospital else Settings.budget
    return Settings(db=f"sqlite:///{folder}/demo.db", speed=speed, budget=budget, retention=retention)


def _listen(settings: Settings, port: int | None) -> socket.socket:
    from orchestrator.service.server import listen

    if port is not None:
        return listen(replace(settings, port=port))
    try:
        return listen(settings)
    except CannotServe:
        return listen(replace(settings, port=0))


def _introduce(scenario: Scenario, site: DemoSite, url: str, speed: float) -> None:
    task = "F(record(w2) & F disinfect(w2))" if site is DemoSite.hospital else "F pick(a5_3, pack2)"
    where = "" if url.endswith(f":{Settings.port}") else f" --url {url}"
    broker = scenario.adapters.get(ADAPTER, {}).get("broker")
    typer.echo(
        f"Serving {len(scenario.robots)} simulated robots at {url}, {speed:g} times faster than life.\n\n"
        f"  watch     {url}/  (the dashboard: open it in a browser)\n"
        f"  tasks     posetfleet tasks{where}\n"
        f"  one more  posetfleet submit{where} '{task}'\n"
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


def _count(running: Running) -> None:
    """Tell how the orders stand after each minute of the site's, until told to stop."""
    from orchestrator.logic.task import TaskState

    typer.echo("Orders keep coming. Press Ctrl-C to stop.")
    wiring, told = running.daemon.wiring, 0
    while not running.ended.wait(0.2):
        if (snapshot := wiring.publisher.snapshot) and (minutes := math.floor(wiring.clock.now() / 60)) > told:
            told, completed = minutes, counted(snapshot.counts.get(TaskState.COMPLETED, 0), "task")
            waiting = counted(len(snapshot.waits), "robot")
            typer.echo(f"{told:5} min  {completed} completed, {len(snapshot.state.tasks)} open; {waiting} giving way")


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
