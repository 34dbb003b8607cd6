"""`posetfleet change`: give a live task another priority, deadline or `preempt`."""

from __future__ import annotations

from typing import Annotated

import typer

from . import terms
from .client import (
    DEFAULT_URL,
    CaOption,
    Client,
    Json,
    TaskArgument,
    TokenOption,
    UrlOption,
    print_tasks,
    task_path,
    warn,
)
from .options import finite, refuse

PREEMPT = "Whether it goes before tasks of lower priority, and may interrupt their runs."


def change(
    name: TaskArgument,
    priority: Annotated[
        float | None, typer.Option(metavar="WEIGHT", callback=finite, help="The weight of its duration.")
    ] = None,
    deadline: terms.DeadlineOption = None,
    no_deadline: Annotated[bool, typer.Option("--no-deadline", help="Remove its deadline.")] = False,
    preempt: Annotated[bool | None, typer.Option("--preempt/--no-preempt", help=PREEMPT)] = None,
    url: UrlOption = DEFAULT_URL,
    token: TokenOption = None,
    ca_file: CaOption = None,
) -> None:
    """Change a live task's priority, deadline or preempt."""
    if no_deadline and deadline is not None:
        refuse("give --deadline or --no-deadline, not both")
    body: Json = {key: value for key, value in {"priority": priority, "preempt": preempt}.items() if value is not None}
    body |= {"deadline": None} if no_deadline else terms.dated(None, deadline)
    if not body:
        refuse("say what to change: --priority, --deadline, --no-deadline, --preempt or --no-preempt")
    client = Client(url, token, ca_file)
    task = client.act("PATCH", task_path(name), json=body)
    warn(terms.doubts(task))
    print_tasks([task], client)
