"""The list of commands. Each module imports what is heavy inside its function, so that `--help` is instant."""

from __future__ import annotations

import io
import sys
from collections.abc import Callable
from typing import Annotated

import typer

from orchestrator.logic.depth import make_room_for_good

from . import (
    cancel,
    change,
    check,
    demo,
    event,
    explain,
    import_map,
    init,
    plan,
    plugins,
    retry,
    robots,
    rules,
    schedules,
    serve,
    simulate,
    submit,
    tasks,
    verify,
)
from .options import refusing_bad_input

app = typer.Typer(
    name="posetfleet",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 120},
)


def _add(name: str, command: Callable[..., None]) -> None:
    app.command(name)(refusing_bad_input()(command))


def _add_group(name: str, listing: Callable[..., None], **actions: Callable[..., None]) -> None:
    group = typer.Typer(callback=refusing_bad_input()(listing), invoke_without_command=True, rich_markup_mode=None)
    for action, command in actions.items():
        group.command(action)(refusing_bad_input()(command))
    app.add_typer(group, name=name)


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        typer.echo(f"posetfleet {version('posetfleet')}")
        raise typer.Exit


@app.callback()
def _overview(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """A task orchestrator for robot fleets: temporal-logic tasks in, safe team plans out."""


_add("demo", demo.demo)
_add("serve", serve.serve)
_add("submit", submit.submit)
_add("tasks", tasks.tasks)
_add("cancel", cancel.cancel)
_add("change", change.change)
_add("retry", retry.retry)
_add("event", event.event)
_add_group("rules", rules.rules, add=rules.add, remove=rules.remove)
_add_group("schedules", schedules.schedules, add=schedules.add, remove=schedules.remove)
_add("init", init.init)
_add("import", import_map.import_map)
_add("check", check.check)
_add("explain", explain.explain)
_add("plan", plan.plan)
_add("simulate", simulate.simulate)
_add("verify", verify.verify)
_add("robots", robots.robots)
_add("plugins", plugins.plugins)


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # names are of any script, and terminals are not
    make_room_for_good()
    app(prog_name="posetfleet")
