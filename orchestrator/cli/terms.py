"""The flags that give a task's fields, for `submit`, `change` and `schedules add`, and their place in a request."""

from __future__ import annotations

import csv
from datetime import UTC, datetime, time
from typing import TYPE_CHECKING, Annotated

import typer

from .client import Json, warn
from .options import finite, read_with, refuse

if TYPE_CHECKING:
    from orchestrator.model.times import When as When
else:
    When = float  # typer takes no union, and leaves the type to the parser


def when(text: str) -> When:
    from orchestrator.scenario import values
    from orchestrator.scenario.time_doubts import lookalike

    warn(filter(None, [lookalike(text)]))  # the daemon gets only the number
    return read_with(values.when, text)


FormulaArgument = Annotated[str | None, typer.Argument(metavar="[FORMULA]", help="Or else --template.")]
TemplateOption = Annotated[str | None, typer.Option("--template", metavar="NAME", help="One of the scenario's.")]
WithOption = Annotated[
    list[str] | None, typer.Option("--with", metavar="KEY=NAME", help="A value for one of its placeholders.")
]
PriorityOption = Annotated[
    float | None, typer.Option(metavar="WEIGHT", callback=finite, help="The weight of its duration; 1 by default.")
]
DeadlineOption = Annotated[
    When | None,
    typer.Option(metavar="WHEN", parser=when, help="A duration from submission (90, 5m), or a time of day (14:30)."),
]
NotBeforeOption = Annotated[
    When | None, typer.Option(metavar="WHEN", parser=when, help="It waits so long, or until this time of day.")
]
ObjectsOption = Annotated[
    list[str] | None,
    typer.Option(
        "--object", metavar="NAME=TYPE@REGION", help="A new object that appears with the task. It may be repeated."
    ),
]
RobotsOption = Annotated[
    list[str] | None,
    typer.Option("--robots", "--robot", metavar="NAME,...", help="Only these robots or robot types may do it."),
]
SameRobotOption = Annotated[bool, typer.Option("--same-robot", help="One and the same robot is in all its runs.")]
PreemptOption = Annotated[
    bool, typer.Option("--preempt", help="It goes before tasks of lower priority, and may interrupt their runs.")
]


def work(formula: str | None, template: str | None, values: list[str] | None, robots: list[str] | None) -> Json:
    """The fields that say what is to be done, and by whom."""
    if (formula is None) == (template is None):
        refuse("give either a formula or --template")
    filling = pairs(values or [], "--with ", "KEY=NAME")
    return given({"formula": formula, "template": template, "with": filling, "robots": names(robots or [])})


def objects(texts: list[str] | None) -> Json:
    found = {}
    for name, text in pairs(texts or [], "--object ", "NAME=TYPE@REGION").items():
        kind, _, region = text.partition("@")
        if not (kind and region):
            written, missing = f"{name}={text}", "region" if kind else "type"
            refuse(f"--object {written!r}: the {missing} is missing; write NAME=TYPE@REGION")
        found[name] = {"type": kind, "at": region}
    return found


def warn_of(order: Json, *times: When | None) -> None:
    """Of a task or schedule in the daemon's answer, without repeating what `when` has said of these times."""
    from orchestrator.scenario.time_doubts import lookalike

    said = {lookalike(str(one)) for one in times}
    warn([*(warning for warning in order["warnings"] if warning not in said), *_doubts(order)])


def _doubts(order: Json) -> list[str]:
    if order.get("preempt") and order["priority"] <= 1:
        return ["--preempt goes only before tasks of lower priority, and the default is 1; give a higher --priority"]
    return []


def given(fields: Json) -> Json:
    """Without those that no flag has set, so that the body is one that an older daemon takes too."""
    return {key: value for key, value in fields.items() if value is not False and value not in (None, [], {})}


def pairs(texts: list[str], flag: str, form: str) -> dict[str, str]:
    found: dict[str, str] = {}
    for text in texts:
        key, equals, value = text.partition("=")
        if not equals:
            refuse(f"{flag}{text!r}: write it as {form}")
        if key in found:
            refuse(f"{flag}{text!r}: {key!r} is given twice; give each once")
        found[key] = value
    return found


def names(lists: list[str]) -> list[str]:
    """Commas separate them, but not within double quotes. An empty one stays: to drop it could mean any robot."""
    rows = csv.reader((" ".join(text.splitlines()) for text in lists), skipinitialspace=True)
    return [name for row in rows for name in row or [""]]


def dated(not_before: When | None, deadline: When | None, after: datetime | None = None) -> Json:
    """A time of day is the next one on this machine's clock. The daemon cannot know that, so it gets a date."""
    from orchestrator.model.times import on_calendar

    return times(*on_calendar(not_before, deadline, after or datetime.now(UTC), None))


def times(not_before: When | None, deadline: When | None) -> Json:
    fields = given({"not_before": not_before, "deadline": deadline})
    return {key: value.isoformat() if isinstance(value, time | datetime) else value for key, value in fields.items()}
