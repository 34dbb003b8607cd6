"""`posetfleet change`: give a live task another priority, deadline or `preempt`."""

from __future__ import annotations

from datetime import time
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
)
from .clock_times import print_times, start_of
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
    client = Client(url, token, ca_file)
    if no_deadline or deadline is not None:
        body["deadline"] = None if deadline is None else _dated(deadline, name, client)
    if not body:
        refuse("say what to change: --priority, --deadline, --no-deadline, --preempt or --no-preempt")
    task = client.act("PATCH", task_path(name), json=body)
    terms.warn_of(task, deadline)
    print_tasks([task], client)
    print_times(task, client)


def _dated(deadline: terms.When, name: str, client: Client) -> object:
    """A time of day is the next after the task's start, as it is on submission."""
    start = None
    if isinstance(deadline, time):
        start = start_of(client.ask("GET", task_path(name))[1], client.glance("fleet"))
    return terms.dated(start, deadline)["deadline"]
