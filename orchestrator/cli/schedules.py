"""`posetfleet schedules`: list, add and remove the schedules of a running daemon."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import datetime
from typing import Annotated
from zoneinfo import ZoneInfo

import typer

from orchestrator.logic.wording import span

from . import terms
from .client import DEFAULT_URL, CaOption, Client, Json, TokenOption, UrlOption, is_listing, path_of
from .options import duration_option, refuse
from .table import print_table, printable
from .task_table import terms_of

NameArgument = Annotated[str, typer.Argument(metavar="NAME", help="The schedule's name.")]

CRON = "In place of --every: minute, hour, day, month and weekday, as in '30 6 * * MON-FRI'."
TIMEZONE = "Of --cron and of times of day, such as Europe/Oslo. By default, the scenario's."
SKIP = "Leave an occurrence out while the last has not ended."


def schedules(
    context: typer.Context, url: UrlOption = DEFAULT_URL, token: TokenOption = None, ca_file: CaOption = None
) -> None:
    """List a running daemon's schedules, or add or remove one."""
    if not is_listing(context):
        return
    client = Client(url, token, ca_file)
    if found := client.ask("GET", "schedules")[1]["schedules"]:
        _print(found, client)
    else:
        typer.echo("No schedules.")


def add(
    name: NameArgument,
    formula: terms.FormulaArgument = None,
    every: Annotated[float | None, duration_option(help="The time between submissions, such as 2h.")] = None,
    cron: Annotated[str | None, typer.Option(metavar="EXPRESSION", help=CRON)] = None,
    timezone: Annotated[str | None, typer.Option(metavar="ZONE", help=TIMEZONE)] = None,
    skip_if_open: Annotated[bool, typer.Option("--skip-if-open", help=SKIP)] = False,
    template: terms.TemplateOption = None,
    values: terms.WithOption = None,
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
    """Add a schedule, or replace the one of that name. It is kept across restarts."""
    if (every is None) == (cron is None):
        refuse("give either --every or --cron")
    body = terms.work(formula, template, values, robots) | terms.times(not_before, deadline)
    body |= terms.given({"priority": priority, "same_robot": same_robot, "preempt": preempt})
    body |= terms.given({"every": every, "cron": cron, "timezone": timezone, "skip_if_open": skip_if_open})
    client = Client(url, token, ca_file)
    status, schedule = client.ask("PUT", path_of("schedules", name), json=body)
    terms.warn_of(schedule, not_before, deadline)
    _print([schedule], client)
    if status == 200:
        typer.echo("It replaces the schedule that had this name.")


def remove(
    name: NameArgument, url: UrlOption = DEFAULT_URL, token: TokenOption = None, ca_file: CaOption = None
) -> None:
    """Remove a schedule. The tasks that it has submitted go on."""
    Client(url, token, ca_file).ask("DELETE", path_of("schedules", name))
    typer.echo(printable(f"Removed schedule {name}."))


def _print(found: list[Json], client: Client) -> None:
    now = client.glance("fleet").get("t")
    rows = ((one["name"], _when(one), _next(one, now), one["formula"], "; ".join(_notes(one))) for one in found)
    print_table(("schedule", "when", "next", "formula", ""), rows)


def _next(schedule: Json, now: float | None) -> str:
    if schedule["next_time"]:
        moment = datetime.fromisoformat(schedule["next_time"]).astimezone(ZoneInfo(schedule["timezone"]))
        return f"{moment:%a %Y-%m-%d %H:%M:%S}"
    if schedule["next_at"] is None:
        return "never"
    return "" if now is None else f"in {span(round(max(0, schedule['next_at'] - now)))}"


def _notes(schedule: Json) -> Iterator[str]:
    yield from terms_of(schedule)
    for key, (at, after) in {"not_before": ("starts at", "starts after"), "deadline": ("due at", "due within")}.items():
        if isinstance(when := schedule[key], str):
            yield f"{at} {when.removesuffix(':00')} ({schedule['timezone']})"
        elif when is not None:
            yield f"{after} {span(when)}"
    if schedule["open"]:
        yield f"{len(schedule['open'])} open"
    if schedule["skipped"]:
        yield f"{schedule['skipped']} skipped"
    if schedule["rejection"]:
        yield f"the last was rejected: {schedule['rejection']}"


def _when(schedule: Json) -> str:
    when = f"every {span(schedule['every'])}" if schedule["every"] else f"{schedule['cron']} ({schedule['timezone']})"
    return f"{when}, skips if open" if schedule["skip_if_open"] else when
