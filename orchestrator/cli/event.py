"""`posetfleet event`: tell a running daemon what has happened."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Annotated

import typer

from . import terms
from .client import DEFAULT_URL, CaOption, Client, Json, TokenOption, UrlOption, task_path, warn
from .options import refuse


def event(
    name: Annotated[str, typer.Argument(metavar="NAME", help="Such as alarm_raised, confirmed or lane_closed.")],
    fields: Annotated[list[str] | None, typer.Argument(metavar="[KEY=VALUE]...", help="Such as robot=r1.")] = None,
    url: UrlOption = DEFAULT_URL,
    token: TokenOption = None,
    ca_file: CaOption = None,
) -> None:
    """Send any outside event to a running daemon. The exit status is 1 if it is ignored.

    \b
    posetfleet event alarm_raised
    posetfleet event confirmed robot=r1
    posetfleet event robot_unloaded robot=r1 at=hall
    posetfleet event object_appeared object=bed2 type=bed at=hall 'with={goal: ward}'
    """
    texts = terms.pairs(fields or [], "", "KEY=VALUE")
    if "event" in texts:
        refuse("the event's name comes first, with no key: posetfleet event confirmed robot=r1")
    body = {"event": name} | {key: _value(key, text) for key, text in texts.items()}
    if name == "submitted":
        body |= _times(texts)
    client = Client(url, token, ca_file)
    client.tell(body)
    if name in ("submitted", "changed") and body.get("deadline") is not None:
        warn(_deadline_doubts(texts["task"], texts["deadline"] if name == "changed" else None, client))
    typer.echo("Applied.")


def _deadline_doubts(name: str, written: str | None, client: Client) -> Iterator[str]:
    """The answer to an event has no warnings. `written` is a deadline that `terms.when` has not remarked on."""
    from orchestrator.scenario.time_doubts import deadline_doubts, lookalike

    yield from filter(None, [lookalike(written)])
    task, fleet = client.glance(task_path(name)), client.glance("fleet")
    if task and fleet and task["ended_at"] is None:
        yield from deadline_doubts(task.get("not_before"), task["deadline"], fleet["t"] - task["submitted_at"])


def _value(key: str, text: str) -> object:
    """Text, which the daemon reads by its key, but for the few keys that hold a list, a mapping or nothing."""
    from orchestrator.scenario import InputError, values
    from orchestrator.scenario.document import read_document

    if key == "deadline" and text in ("", "null"):
        return None
    if key == "robots" and not text.startswith("["):
        return terms.names([text])
    if key not in ("robots", "with", "objects", "options"):
        return text
    try:
        document = read_document(text)
        return values.settings(document) if key == "options" else document
    except InputError as error:
        raise InputError(error.cause, (key,), pointer=error.pointer) from None
    except ValueError as error:
        raise InputError(str(error), (key,)) from None


def _times(texts: dict[str, str]) -> Json:
    """As `submit` reads them."""
    start, end = (texts.get(key, "") for key in ("not_before", "deadline"))
    return terms.dated(terms.when(start) if start else None, None if end in ("", "null") else terms.when(end))
