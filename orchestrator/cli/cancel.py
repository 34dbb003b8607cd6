"""`posetfleet cancel`: take a task back."""

from __future__ import annotations

from typing import Annotated

import typer

from .client import DEFAULT_URL, CaOption, Client, TokenOption, UrlOption, fail, print_tasks, task_path


def cancel(
    name: Annotated[str, typer.Argument(metavar="NAME", help="The task's name.")],
    url: UrlOption = DEFAULT_URL,
    token: TokenOption = None,
    ca_file: CaOption = None,
) -> None:
    """Cancel a task of a running daemon."""
    _, task = Client(url, token, ca_file).ask("DELETE", task_path(name))
    if task["state"] != "cancelled":
        fail(f"task {name} was {task['state']} already")
    print_tasks([task])
