"""`posetfleet submit`: give a running daemon a task."""

from __future__ import annotations

import secrets
from typing import Annotated

import typer

from .client import DEFAULT_URL, CaOption, Client, TokenOption, UrlOption, print_tasks
from .options import finite, refuse
from .table import printable


def submit(
    formula: Annotated[str | None, typer.Argument(metavar="[FORMULA]", help="Or else --template.")] = None,
    name: Annotated[
        str | None, typer.Option("--name", metavar="NAME", help="With a name, the command is safe to repeat.")
    ] = None,
    template: Annotated[str | None, typer.Option("--template", metavar="NAME", help="One of the scenario's.")] = None,
    values: Annotated[
        list[str] | None, typer.Option("--with", metavar="KEY=NAME", help="A value for one of its placeholders.")
    ] = None,
    priority: Annotated[
        float | None, typer.Option(metavar="WEIGHT", callback=finite, help="The weight of its duration; 1 by default.")
    ] = None,
    deadline: Annotated[float | None, typer.Option(metavar="SECONDS", callback=finite, help="From now.")] = None,
    url: UrlOption = DEFAULT_URL,
    token: TokenOption = None,
    ca_file: CaOption = None,
) -> None:
    """Submit a task to a running daemon."""
    if (formula is None) == (template is None):
        refuse("give either a formula or --template")
    body = {
        "name": f"task-{secrets.token_hex(4)}" if name is None else name,
        "formula": formula,
        "template": template,
        "with": _pairs(values or []) or None,
        "priority": priority,
        "deadline": deadline,
    }
    given = {key: value for key, value in body.items() if value is not None}
    status, task = Client(url, token, ca_file).ask("POST", "tasks", json=given)
    for warning in task["warnings"]:
        typer.echo(f"warning: {printable(warning)}", err=True)
    print_tasks([task])
    if status == 200:
        typer.echo("It had been submitted before.")


def _pairs(values: list[str]) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for pair in values:
        key, equals, value = pair.partition("=")
        if not equals or key in pairs:
            refuse(f"--with {pair!r}: give each placeholder once, as KEY=NAME")
        pairs[key] = value
    return pairs
