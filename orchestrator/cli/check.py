"""`posetfleet check`."""

from __future__ import annotations

import typer

from .options import ScenarioArgument


def check(file: ScenarioArgument) -> None:
    """Validate a scenario without running it, and warn of what is legal but surely not meant."""
    from orchestrator.registry import Registry
    from orchestrator.scenario import load_scenario
    from orchestrator.scenario.doubts import doubts

    scenario = load_scenario(file)
    found = doubts(scenario, file, Registry())
    for doubt in found:
        typer.echo(f"warning: {doubt}", err=True)
    counts = {
        "region": len(scenario.site.regions),
        "lane": len(scenario.site.lanes),
        "robot": len(scenario.robots),
        "task": len(scenario.tasks),
        "event": len(scenario.events),
        "warning": len(found),
    }
    typer.echo(f"{file} is valid: {', '.join(f'{n} {noun}' + 's' * (n != 1) for noun, n in counts.items())}")
