"""`posetfleet simulate`: run a scenario in virtual time."""

from __future__ import annotations

import json
from contextlib import ExitStack
from pathlib import Path
from typing import Annotated

import typer

from .options import (
    DEFAULT_ASSIGNER,
    DEFAULT_TRANSLATOR,
    AssignerOption,
    BudgetOption,
    ScenarioArgument,
    TranslatorOption,
    finite,
    refuse,
)
from .planning import DEFAULT_BUDGET, planner_for, warn_of_faults
from .progress import progress_bar
from .table import print_summary

JITTER = "0.5 makes each drive and action take up to 50% longer, unknown to the planner."
REPORT = "Write the dashboard's views here, as one file with a time slider."


def simulate(
    scenario: ScenarioArgument,
    trace: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the trace here, as JSON Lines.")] = None,
    report: Annotated[Path | None, typer.Option(metavar="FILE.html", help=REPORT)] = None,
    seed: Annotated[int, typer.Option(metavar="N", help="Seeds the jitter.")] = 0,
    jitter: Annotated[float, typer.Option(metavar="J", min=0, callback=finite, help=JITTER)] = 0.0,
    translator: TranslatorOption = DEFAULT_TRANSLATOR,
    assigner: AssignerOption = DEFAULT_ASSIGNER,
    budget: BudgetOption = DEFAULT_BUDGET,
) -> None:
    """Run a scenario to its end in virtual time, with every robot simulated."""
    from orchestrator.registry import Registry
    from orchestrator.scenario import load_scenario
    from orchestrator.service.dashboard.report import reporting
    from orchestrator.simulation.simulation import Simulation
    from orchestrator.simulation.summary import summarise

    loaded, registry = load_scenario(scenario), Registry()
    planner = planner_for(loaded, registry, translator, assigner, budget)
    simulation = Simulation(loaded, planner, registry.adapter("simulator"), {"seed": seed, "jitter": jitter})
    for what, path in {"trace": trace, "report": report}.items():
        if path and path.exists() and path.samefile(scenario):
            refuse(f"{path}: that is the scenario itself; name another file for the {what}")
    if trace and report and trace.resolve() == report.resolve():
        refuse(f"{report}: the trace goes there; name another file for the report")
    with ExitStack() as stack:
        # Opened first, so that a bad path is found before the wait.
        file = stack.enter_context(trace.open("w", encoding="utf-8")) if trace else None
        advance = stack.enter_context(progress_bar("tasks ended"))
        simulation.on_changes = lambda changes: advance(len(simulation.ended), changes.counters.tasks)
        if report:
            stack.enter_context(reporting(simulation, scenario.name, report))
        try:
            simulation.run()
        finally:
            if file:
                file.writelines(json.dumps(line) + "\n" for line in simulation.lines)
    warn_of_faults(simulation.faults)
    print_summary(summary := summarise(simulation.lines, len(loaded.robots)))
    raise typer.Exit(0 if summary.all_done else 1)
