"""`posetfleet cancel`: take a task back."""

from __future__ import annotations

from .client import DEFAULT_URL, CaOption, Client, TaskArgument, TokenOption, UrlOption, fail, print_tasks, task_path
from .hold_ups import print_stuck_loads


def cancel(
    name: TaskArgument,
    url: UrlOption = DEFAULT_URL,
    token: TokenOption = None,
    ca_file: CaOption = None,
) -> None:
    """Cancel a task of a running daemon."""
    client = Client(url, token, ca_file)
    _, task = client.ask("DELETE", task_path(name))
    if task["state"] != "cancelled":
        fail(f"task {name} was {task['state']} already")
    print_tasks([task], client)
    print_stuck_loads(task["name"], client)
