"""Notes on what waits for a person, though its tasks may look active or have ended."""

from __future__ import annotations

import shlex
from collections.abc import Iterable, Iterator

import typer

from orchestrator.logic.wording import listed

from .client import Client, Json
from .table import printable


def print_hold_ups(client: Client) -> None:
    fleet, robots = client.glance("fleet"), client.glance("robots").get("robots", [])
    _note([*_of_fleet(fleet), *_confirmations(robots), *_stuck_loads(robots)])


def print_stuck_loads(task: str, client: Client) -> None:
    robots = client.glance("robots").get("robots", [])
    _note(_stuck_loads([robot for robot in robots if robot.get("load") and task in robot["load"]["tasks"]]))


def _note(notes: Iterable[str]) -> None:
    for note in notes:
        typer.echo(printable(f"note: {note}"), err=True)


def _of_fleet(fleet: Json) -> Iterator[str]:
    if fleet.get("alarm"):
        yield "the alarm is raised; `posetfleet event alarm_cleared` ends it"
    if fleet.get("paused"):
        yield 'the fleet is paused; PUT /api/v1/fleet with {"paused": false} resumes it'


def _confirmations(robots: list[Json]) -> Iterator[str]:
    for robot in robots:
        if robot.get("awaits_confirmation"):
            field = shlex.quote(f"robot={robot['name']}")
            yield f"{robot['name']} waits in {robot['at']} for `posetfleet event confirmed {field}`"


def _stuck_loads(robots: list[Json]) -> Iterator[str]:
    """One note for each load, however many robots carry it."""
    teams: dict[str, list[Json]] = {}
    for robot in robots:
        if robot.get("load") and robot["load"]["stuck"]:
            teams.setdefault(robot["load"]["run"], []).append(robot)
    for team in teams.values():
        load, names = team[0]["load"], listed([robot["name"] for robot in team])
        what = f"{load['object'] or 'the load'} of task {listed(load['tasks'])}"
        yield f"{what} is stuck aboard {names} in {team[0]['at']}: {load['stuck']}; {load['remedy']}"
