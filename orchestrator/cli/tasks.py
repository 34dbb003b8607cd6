"""`posetfleet tasks`: what a running daemon is doing."""

from __future__ import annotations

from typing import Annotated

import typer

from .client import DEFAULT_URL, CaOption, Client, Json, TokenOption, UrlOption, print_tasks
from .hold_ups import print_hold_ups

PAGE = 1000


def tasks(
    states: Annotated[
        list[str] | None,
        typer.Option("--state", metavar="STATE", help="Only those that are active, waiting, ...; it may be repeated."),
    ] = None,
    limit: Annotated[int, typer.Option(metavar="N", min=1, help="Only the latest so many.")] = 40,
    url: UrlOption = DEFAULT_URL,
    token: TokenOption = None,
    ca_file: CaOption = None,
) -> None:
    """List a running daemon's tasks, and say what waits for a person."""
    client, found = Client(url, token, ca_file), list[Json]()
    query: Json = {"state": states or [], "newest_first": True}
    while True:
        _, page = client.ask("GET", "tasks", params=query | {"limit": min(PAGE, limit - len(found))})
        found += page["tasks"]
        query["after"] = page["next"]
        if page["next"] is None or len(found) >= limit:
            break
    if found:
        print_tasks(reversed(found), client)
    else:
        typer.echo("No tasks.")
    if page["next"] is not None:
        typer.echo(f"These are the latest {limit}; --limit shows more.")
    print_hold_ups(client)
