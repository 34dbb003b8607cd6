"""`posetfleet tasks`: what a running daemon is doing."""

from __future__ import annotations

import shlex
from collections.abc import Iterator
from typing import Annotated

import typer

from .client import DEFAULT_URL, CaOption, Client, Json, TokenOption, UrlOption, print_tasks
from .table import printable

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
    for note in _hold_ups(client):
        typer.echo(printable(f"note: {note}"), err=True)


def _hold_ups(client: Client) -> Iterator[str]:
    """What waits for a person, though its tasks may look active."""
    fleet, robots = client.glance("fleet"), client.glance("robots").get("robots", [])
    if fleet.get("alarm"):
        yield "the alarm is raised; `posetfleet event alarm_cleared` ends it"
    if fleet.get("paused"):
        yield "the fleet is paused"
    for robot in robots:
        name, load, field = robot["name"], robot.get("load"), shlex.quote(f"robot={robot['name']}")
        if robot.get("awaits_confirmation"):
            yield f"{name} waits in {robot['at']} for `posetfleet event confirmed {field}`"
        elif load and load["interrupted"] and robot["condition"] == "failed":
            what = load["object"] or "a load"
            report = f"posetfleet event robot_unloaded {field} at=REGION"
            yield f"{name} has failed with {what} aboard; if you take that off, run `{report}`"
