"""What the commands share: their common options, and the answer to bad input."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any, NoReturn, TypeVar

import typer

from orchestrator.service.settings import Settings

BAD_INPUT = 2

Value = TypeVar("Value")

# Not the registry's own, so that `--help` need not import it.
DEFAULT_TRANSLATOR, DEFAULT_ASSIGNER = Settings.translator, Settings.assigner


def finite(value: float | None) -> float | None:
    """A callback for a number option: a range lets `inf` through."""
    if value is not None and not math.isfinite(value):
        raise typer.BadParameter(f"{value} is not a finite number")
    return value


def read_with(reader: Callable[[object], Value], text: object) -> Value:
    """A flag's value, read as the same value in a scenario is."""
    try:
        return reader(text)
    except ValueError as error:
        raise typer.BadParameter(str(error)) from None


def duration(text: str | float) -> float:
    """A parser for an option that takes seconds, so that it also takes `5m`, `5 min` or `1h30m`."""
    try:
        seconds = float(text)
    except ValueError:
        from orchestrator.scenario import values

        return read_with(values.duration, text)
    finite(seconds)
    if seconds < 0:
        raise typer.BadParameter(f"cannot be negative, but is {seconds:g}")
    return seconds


def duration_option(*names: str, **options: Any) -> Any:
    """As in `until: Annotated[float | None, duration_option(help="...")] = None`."""
    return typer.Option(*names, metavar="DURATION", parser=duration, **options)


ScenarioArgument = Annotated[Path, typer.Argument(metavar="SCENARIO", help="A scenario file, YAML or JSON.")]
TranslatorOption = Annotated[
    str,
    typer.Option("--translator", envvar="POSETFLEET_TRANSLATOR", metavar="NAME", help="Turns formulas into R-posets."),
]
AssignerOption = Annotated[
    str, typer.Option("--assigner", envvar="POSETFLEET_ASSIGNER", metavar="NAME", help="Gives subtasks to teams.")
]
BudgetOption = Annotated[
    float,
    duration_option(
        "--budget",
        envvar="POSETFLEET_BUDGET",
        help="Wall time that one planning round may spend improving its first plan.",
    ),
]


def refuse(message: str, pointer: str = "") -> NoReturn:
    """End the command for bad input."""
    typer.echo(message, err=True)
    if pointer:
        typer.echo(textwrap.indent(pointer, "    "), err=True)
    raise SystemExit(BAD_INPUT)


@contextmanager
def refusing_bad_input() -> Iterator[None]:
    """Every command runs inside this, so it may let a faulty scenario, formula, plugin name or path raise."""
    try:
        yield
    except Exception as error:
        from orchestrator.logic.spelling import FormulaError
        from orchestrator.registry import PluginError
        from orchestrator.scenario import InputError

        if isinstance(error, InputError):
            refuse(str(error), error.pointer)
        if isinstance(error, FormulaError):
            refuse(str(error), error.pointer() if error.text else "")
        if isinstance(error, PluginError):
            refuse(str(error))
        if isinstance(error, OSError) and error.filename:
            refuse(f"{error.filename}: {error.strerror}")
        raise
