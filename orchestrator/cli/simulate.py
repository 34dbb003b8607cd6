"""`posetfleet simulate`: run a scenario in virtual time."""

from __future__ import annotations

import json
from contextlib import ExitStack
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated
from zoneinfo import ZoneInfo

import typer

from .options import (
    DEFAULT_ASSIGNER,
    DEFAULT_TRANSLATOR,
    AssignerOption,
    BudgetOption,
    ScenarioArgument,
    TranslatorOption,
    duration_option,
    finite,
    refuse,
)
from .planning import DEFAULT_BUDGET, planner_for, warn_of_faults
from .progress import progress_bar
from .table import counted, print_summary, print_table, printable

if TYPE_CHECKING:
    from orchestrator.execution.changes import Changes
    from orchestrator.simulation.bottlenecks import Bottleneck

JITTER = "0.5 makes each drive and action take up to 50% longer, unknown to the planner."
REPORT = "Write the dashboard's views here, as one file with a time slider."
UNTIL = "Play the schedules for this long, such as 8h. The work that has been submitted then runs to its end."
START = "The date and time at which --until begins, such as 2031-05-17T06:00. By default, a Monday at midnight."

MONDAY = datetime(2024, 1, 1)
"""A fixed day, so that the same input gives the same trace whenever it is run."""

WORST = 5
"""So many bottlenecks are named."""


def _date_and_time(text: str) -> datetime:
    from orchestrator.scenario.durations import by_the_clock

    try:
        moment = by_the_clock(text.strip())
    except ValueError as error:
        raise typer.BadParameter(str(error)) from None
    if moment is None:
        raise typer.BadParameter(f"{text!r} is no date and time; write one as in 2031-05-17T06:00")
    return moment if isinstance(moment, datetime) else datetime.combine(MONDAY, moment)


def _print_bottlenecks(all_of_them: list[Bottleneck]) -> None:
    if not all_of_them:
        return
    seconds, waits = sum(one.seconds for one in all_of_them), sum(one.waits for one in all_of_them)
    print(f"\nrobots waited {seconds:,.1f} s for each other, in {counted(waits, 'wait')}")
    rows = ((str(one.resource), f"{one.seconds:,.1f} s", str(one.waits)) for one in all_of_them[:WORST])
    print_table(("bottleneck", "waited", "waits"), rows, numbers=["waited", "waits"])


def simulate(
    scenario: ScenarioArgument,
    trace: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the trace here, as JSON Lines.")] = None,
    report: Annotated[Path | None, typer.Option(metavar="FILE.html", help=REPORT)] = None,
    seed: Annotated[int, typer.Option(metavar="N", help="Seeds the jitter.")] = 0,
    jitter: Annotated[float, typer.Option(metavar="J", min=0, callback=finite, help=JITTER)] = 0.0,
    translator: TranslatorOption = DEFAULT_TRANSLATOR,
    assigner: AssignerOption = DEFAULT_ASSIGNER,
    budget: BudgetOption = DEFAULT_BUDGET,
    until: Annotated[float | None, duration_option(help=UNTIL)] = None,
    start: Annotated[datetime | None, typer.Option(metavar="TIME", parser=_date_and_time, help=START)] = None,
) -> None:
    """Run a scenario to its end in virtual time, with every robot simulated."""
    from orchestrator.registry import Registry
    from orchestrator.scenario import load_scenario
    from orchestrator.service.dashboard.report import reporting
    from orchestrator.simulation.bottlenecks import Bottlenecks
    from orchestrator.simulation.simulation import Simulation
    from orchestrator.simulation.summary import summarise
    from orchestrator.traffic.waits import Waited

    loaded, registry = load_scenario(scenario), Registry()
    planner = planner_for(loaded, registry, translator, assigner, budget)
    simulation = Simulation(loaded, planner, registry.adapter("simulator"), {"seed": seed, "jitter": jitter})
    for what, path in {"trace": trace, "report": report}.items():
        if path and path.exists() and path.samefile(scenario):
            refuse(f"{path}: that is the scenario itself; name another file for the {what}")
    if trace and report and trace.resolve() == report.resolve():
        refuse(f"{report}: the trace goes there; name another file for the report")
    if until is None and start:
        refuse("--start sets the calendar for schedules, which only --until plays; add --until, such as --until 8h")
    start = start or MONDAY
    calendar = start if start.tzinfo else start.replace(tzinfo=ZoneInfo(loaded.timezone))
    schedules = None if until is None else simulation.play_schedules(until, calendar)
    bottlenecks = Bottlenecks()
    with ExitStack() as stack:
        # Opened first, so that a bad path is found before the wait.
        file = stack.enter_context(trace.open("w", encoding="utf-8")) if trace else None
        advance = stack.enter_context(progress_bar("tasks ended"))

        def on_changes(changes: Changes) -> None:
            bottlenecks.add(changes.waited)
            advance(len(simulation.ended), changes.counters.tasks)

        simulation.on_changes = on_changes
        if report:
            stack.enter_context(reporting(simulation, scenario.name, report))
        try:
            simulation.run()
        finally:
            if file:
                file.writelines(json.dumps(line) + "\n" for line in simulation.lines)
    warn_of_faults(simulation.faults)
    print_summary(summary := summarise(simulation.lines, len(loaded.robots)))
    for name, count in schedules.skipped.items() if schedules else ():
        print(f"schedule {printable(name)} left out {counted(count, 'occurrence')} while an earlier one was open")
    # Those that never ended, as behind a failed robot, count until the simulation's end.
    now, unended = simulation.clock.now(), simulation.engine.waits().items()
    bottlenecks.add(Waited(robot, wait.resource, now - wait.since) for robot, wait in unended)
    _print_bottlenecks(bottlenecks.worst_first())
    if loaded.schedules and not schedules:
        names = printable(", ".join(loaded.schedules))
        typer.echo(f"note: the schedules were not played ({names}); add --until, such as --until 8h", err=True)
    raise typer.Exit(0 if summary.all_done else 1)
