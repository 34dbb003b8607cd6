"""`posetfleet tasks`: what a running daemon is doing."""

from __future__ import annotations

from typing import Annotated

import typer

from .client import DEFAULT_URL, CaOption, Client, Json, TokenOption, UrlOption, print_tasks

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
    """List a running daemon's tasks."""
    client, found = Client(url, token, ca_file), list[Json]()
    query: Json = {"state": states or [], "newest_first": True}
    while True:
        _, page = client.ask("GET", "tasks", params=query | {"limit": min(PAGE, limit - len(found))})
        found += page["tasks"]
        query["after"] = page["next"]
        if page["next"] is None or len(found) >= limit:
            break
    if not found:
        typer.echo("No tasks.")
        return
    print_tasks(reversed(found))
    if page["next"] is not None:
        typer.echo(f"These are the latest {limit}; --limit shows more.")
