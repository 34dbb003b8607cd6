"""`posetfleet retry`: have a task that is stuck tried again."""

from __future__ import annotations

import typer

from .client import DEFAULT_URL, CaOption, Client, TaskArgument, TokenOption, UrlOption, print_tasks, task_path
from .table import printable


def retry(
    name: TaskArgument, url: UrlOption = DEFAULT_URL, token: TokenOption = None, ca_file: CaOption = None
) -> None:
    """Retry a task whose action has failed for good, or that is broken."""
    from orchestrator.logic.spelling import clean

    client = Client(url, token, ca_file)
    task = client.act("POST", f"{task_path(name)}/retry")
    print_tasks([task], client)
    if task["name"] != clean(name):
        typer.echo(
            printable(f"Task {name} was broken, so it is cancelled, and {task['name']} starts from the beginning.")
        )
    elif task["ended_at"] is not None:
        typer.echo(f"The task stays {task['state']}, and its robots try again to unload.")
