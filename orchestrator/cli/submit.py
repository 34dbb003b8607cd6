"""`posetfleet submit`: give a running daemon a task."""

from __future__ import annotations

import secrets
from datetime import UTC, datetime, time, timedelta
from typing import Annotated

import typer

from orchestrator.logic.wording import listed

from . import terms
from .client import CONFLICT, DEFAULT_URL, CaOption, Client, Json, TokenOption, UrlOption, print_tasks
from .clock_times import print_times
from .table import printable


def submit(
    formula: terms.FormulaArgument = None,
    name: Annotated[
        str | None, typer.Option("--name", metavar="NAME", help="With a name, the command is safe to repeat.")
    ] = None,
    template: terms.TemplateOption = None,
    values: terms.WithOption = None,
    objects: terms.ObjectsOption = None,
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
    fields = {"priority": priority, "same_robot": same_robot, "preempt": preempt, "objects": terms.objects(objects)}
    body = {"name": f"task-{secrets.token_hex(4)}" if name is None else name}
    body |= terms.work(formula, template, values, robots) | terms.given(fields)
    client = Client(url, token, ca_file)
    status, task = _post(client, body, not_before, deadline)
    terms.warn_of(task, not_before, deadline)
    print_tasks([task], client)
    print_times(task, client)
    if task.get("triggered"):
        typer.echo(printable(f"Its objects also triggered {listed(task['triggered'])}."))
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
