"""`posetfleet robots`: play a scenario's robots with an emulator, for a daemon to command."""

from __future__ import annotations

import contextlib
import signal
from typing import TYPE_CHECKING, Annotated

import typer

from .options import ScenarioArgument, finite, refuse

if TYPE_CHECKING:
    from orchestrator.hookspecs import Emulator

ADAPTER = "vda5050"


def emulator() -> Emulator:
    from orchestrator.registry import Registry

    found: Emulator = Registry().factory("emulator", ADAPTER)()
    return found


def robots(
    file: ScenarioArgument,
    broker: Annotated[
        str | None, typer.Option(metavar="URL", help="The MQTT broker, if not the one that the scenario names.")
    ] = None,
    speed: Annotated[
        float, typer.Option(metavar="K", min=0.001, max=1000, callback=finite, help="Move and act K times faster.")
    ] = 1.0,
    seed: Annotated[int, typer.Option(metavar="N", help="Seeds their drift and delays.")] = 0,
) -> None:
    """Be the scenario's VDA 5050 robots: simulated differential drives on an MQTT broker."""
    from dataclasses import replace

    from orchestrator.scenario import load_scenario

    scenario = load_scenario(file)
    if broker is not None:
        settings = {**scenario.adapters.get(ADAPTER, {}), "broker": broker}
        scenario = replace(scenario, adapters={**scenario.adapters, ADAPTER: settings})
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that they sign off
    try:
        with contextlib.suppress(KeyboardInterrupt):
            emulator().play(scenario, speed, seed, lambda count: typer.echo(f"robots online: {count}"))
    except ValueError as error:
        refuse(f"{file}: {error}")
