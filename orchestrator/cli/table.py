"""Short tables for people. Names and reasons are shown as text, never as markup or terminal codes."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from orchestrator.simulation.summary import Summary, TaskSummary

ROWS = 40
"""Of a longer list of tasks, only those that need attention are shown."""


def printable(text: str) -> str:
    return "".join(char if char.isprintable() else repr(char)[1:-1] for char in text)


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def lateness(duration: float | None, deadline: float | None) -> str:
    """Empty unless the task has completed after its deadline."""
    if duration is None or deadline is None or duration <= deadline + 1e-6:
        return ""
    return f"late by {_seconds(duration - deadline)}"


def print_table(headers: Sequence[str], rows: Iterable[Sequence[str]], numbers: Sequence[str] = ()) -> None:
    """`numbers` are the headers of the columns that are set flush right."""
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=None, pad_edge=False)
    for header in headers:
        table.add_column(header, justify="right" if header in numbers else "left", overflow="fold")
    for row in rows:
        table.add_row(*(Text(printable(cell)) for cell in row))
    console = Console()
    if not console.is_terminal:
        console.width = 100_000  # one row, one line
    with console.capture() as captured:
        console.print(table)
    print("\n".join(line.rstrip() for line in captured.get().splitlines()))


def print_summary(summary: Summary) -> None:
    tasks = summary.tasks
    shown = tasks if len(tasks) <= ROWS else {name: task for name, task in tasks.items() if _note(task)}
    if shown:
        rows = ((name, task.state.value, _seconds(task.duration), _note(task)) for name, task in shown.items())
        print_table(("task", "state", "duration", ""), rows, numbers=["duration"])
        print()
    completed = [task.duration for task in tasks.values() if task.duration is not None]
    took = _seconds(sum(completed))
    share = f"{len(completed)} of {counted(len(tasks), 'task')}"
    print(f"{share} completed in {counted(summary.runs, 'run')}, taking {took} in all")
    print(f"makespan {_seconds(summary.makespan)}, efficiency η {summary.efficiency:.2f}")


def _seconds(value: float | None) -> str:
    return "" if value is None else f"{value:,.1f} s"


def _note(task: TaskSummary) -> str:
    return lateness(task.duration, task.deadline) or task.reason or ""
