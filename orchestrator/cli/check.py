"""`posetfleet check`: validate a scenario without running it."""

from __future__ import annotations

import typer

from .options import ScenarioArgument
from .table import counted, printable


def check(file: ScenarioArgument) -> None:
    """Validate a scenario without running it, and warn of what is legal but surely not meant."""
    from orchestrator.registry import Registry
    from orchestrator.scenario import load_scenario
    from orchestrator.scenario.doubts import adapter_uses, doubts

    scenario = load_scenario(file)
    found = doubts(scenario, file, Registry())
    for doubt in found:
        typer.echo(f"warning: {doubt}", err=True)
    # Only an adapter can judge its settings, and making one may connect it to real robots.
    for adapter in adapter_uses(scenario):
        if adapter != "simulator" or adapter in scenario.adapters:
            typer.echo(printable(f"not checked: the settings and options of adapter {adapter}; `serve` checks them"))
    counts = {
        "region": len(scenario.site.regions),
        "lane": len(scenario.site.lanes),
        "robot": len(scenario.robots),
        "task": len(scenario.tasks),
        "event": len(scenario.events),
        "warning": len(found),
    }
    typer.echo(f"{file} is valid: {', '.join(counted(n, noun) for noun, n in counts.items())}")
