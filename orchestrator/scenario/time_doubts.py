"""Start times and deadlines that are legal but surely not meant, in a file or in a live order."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from datetime import time

from orchestrator.logic.wording import span

_LIKE_A_CLOCK = re.compile(r"([01]?[0-9]|2[0-3])\.([0-5][0-9])|(0[0-9])([0-5][0-9])")


def deadline_doubts(start: float | time | None, end: float | time | None, age: float | None = None) -> Iterator[str]:
    """`age` is the time since submission, for a task that has been submitted."""
    if end is None or isinstance(end, time):
        return
    if age is not None and end <= age:
        yield "the deadline has passed already" + "; a duration counts from submission, not from now" * (end > 0)
    elif start and not isinstance(start, time) and end <= start:
        yield f"the deadline counts from submission, and the task waits for {span(start)} first, so it is always missed"


def lookalike(written: object) -> str | None:
    """The remark on a number of seconds that is written as some write a time of day: `14.30` or `0930`."""
    if not (isinstance(written, str) and (found := _LIKE_A_CLOCK.fullmatch(written.strip()))):
        return None
    clock = ":".join(filter(None, found.groups()))
    return f"{found[0]} means {float(found[0]):g} seconds; a time of day is written {clock}"


def lookalikes(order: object) -> Iterator[tuple[str, str]]:
    """Each key and remark, for a task, change or schedule as it was written."""
    for key in ("not_before", "deadline"):
        if isinstance(order, Mapping) and (remark := lookalike(order.get(key))):
            yield key, remark
