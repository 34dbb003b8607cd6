"""`posetfleet verify`: check a trace against its scenario."""

from __future__ import annotations

import sys
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from orchestrator.logic.wording import counted

from .options import ScenarioArgument, duration_option, refuse
from .table import printable

if TYPE_CHECKING:
    from orchestrator.verify import Verdict

MAX_SHOWN = 20

TIMING = "Let drives and runs take less time than the scenario says, for robots that keep their own clock."
SLACK = 'How long "at once" is, for a robot that must leave a forbidden region or stop work in an alarm.'


def verify(
    scenario: ScenarioArgument,
    trace: Annotated[Path, typer.Argument(metavar="TRACE", help="A trace in JSON Lines, or - for standard input.")],
    no_timing: Annotated[bool, typer.Option("--no-timing", help=TIMING)] = False,
    slack: Annotated[float, duration_option(help=SLACK)] = 1.0,
) -> None:
    """Check that a trace is physically possible, and keeps every task's formula and every rule."""
    from orchestrator.scenario import load_scenario
    from orchestrator.verify import TraceError
    from orchestrator.verify import verify as judge
    from orchestrator.verify.reader import read_trace

    loaded, piped = load_scenario(scenario), str(trace) == "-"
    name = "<stdin>" if piped else trace
    try:
        lines = read_trace(sys.stdin.buffer.read() if piped else trace.read_bytes())
    except TraceError as error:
        refuse(printable(f"{name}:{error.line}: {error.cause}"))
    verdict = judge(loaded, lines.values(), timing=not no_timing, slack=slack)
    numbers = list(lines)  # they differ from the verdict's if the file has blank lines
    for fault in verdict.faults[:MAX_SHOWN]:
        typer.echo(printable(f"{name}:{numbers[fault.line - 1]}: {fault.message}"))
    if verdict.faults:
        finding = f"{counted(len(verdict.faults), 'fault')}, the first at line {numbers[verdict.faults[0].line - 1]}"
    else:
        finding = f"no fault in {counted(len(lines), 'line')}"
    typer.echo(printable(f"{name}: {finding}{_tasks(verdict)}"))
    raise typer.Exit(1 if verdict.faults else 0)


def _tasks(verdict: Verdict) -> str:
    unfinished = set(verdict.unfinished)
    ended = Counter(state for task, state in verdict.states.items() if task not in unfinished)
    counts = [f"{count} {state}" for state, count in sorted(ended.items())]
    if unfinished:
        names = verdict.unfinished[:MAX_SHOWN] + ["..."] * (len(unfinished) > MAX_SHOWN)
        counts.append(f"{len(unfinished)} unfinished ({', '.join(names)})")
    return f"; tasks: {', '.join(counts)}" if counts else ""
