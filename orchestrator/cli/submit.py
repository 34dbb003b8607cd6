"""`posetfleet submit`: give a running daemon a task."""

from __future__ import annotations

import secrets
from datetime import UTC, datetime, time, timedelta
from typing import Annotated

import typer

from orchestrator.logic.wording import listed

from . import terms
from .client import CONFLICT, DEFAULT_URL, CaOption, Client, Json, TokenOption, UrlOption, print_tasks, warn
from .options import refuse
from .table import printable

OBJECT = "A new object that appears with the task, or not at all. It may be repeated."


def submit(
    formula: terms.FormulaArgument = None,
    name: Annotated[
        str | None, typer.Option("--name", metavar="NAME", help="With a name, the command is safe to repeat.")
    ] = None,
    template: terms.TemplateOption = None,
    values: terms.WithOption = None,
    objects: Annotated[list[str] | None, typer.Option("--object", metavar="NAME=TYPE@REGION", help=OBJECT)] = None,
    priority: terms.PriorityOption = None,
    deadline: terms.DeadlineOption = None,
    not_before: terms.NotBeforeOption = None,
    robots: terms.RobotsOption = None,
    same_robot: terms.SameRobotOption = False,
    preempt: terms.PreemptOption = False,
    url: UrlOption = DEFAULT_URL,
    token: TokenOption = None,
    ca_file: CaOption = None,
) -> None:
    """Submit a task to a running daemon. A time of day is the next one on this machine's clock."""
    fields = {"priority": priority, "same_robot": same_robot, "preempt": preempt, "objects": _objects(objects or [])}
    body = {"name": f"task-{secrets.token_hex(4)}" if name is None else name}
    body |= terms.work(formula, template, values, robots) | terms.given(fields)
    client = Client(url, token, ca_file)
    status, task = _post(client, body, not_before, deadline)
    warn([*task["warnings"], *terms.doubts(task)])
    print_tasks([task], client)
    if task.get("shares"):
        typer.echo(
            printable(f"It shares a run with {listed(task['shares'])}: that work is done once, for all of them.")
        )
    if status == 200:
        typer.echo("It had been submitted before.")


def _post(client: Client, body: Json, not_before: terms.When | None, deadline: terms.When | None) -> tuple[int, Json]:
    by_the_clock = isinstance(not_before, time) or isinstance(deadline, time)
    status, task = client.ask(
        "POST", "tasks", tolerated=[CONFLICT] * by_the_clock, json=body | terms.dated(not_before, deadline)
    )
    if status != CONFLICT:
        return status, task
    # The name is taken, perhaps by this very command before the time had passed, when it meant the day before.
    return client.ask("POST", "tasks", json=body | terms.dated(not_before, deadline, datetime.now(UTC) - timedelta(1)))


def _objects(texts: list[str]) -> Json:
    complaint = "--object {}: give each object once, as NAME=TYPE@REGION"
    objects = {}
    for name, text in terms.pairs(texts, complaint).items():
        kind, at, region = text.partition("@")
        if not at:
            refuse(complaint.format(repr(f"{name}={text}")))
        objects[name] = {"type": kind, "at": region}
    return objects
