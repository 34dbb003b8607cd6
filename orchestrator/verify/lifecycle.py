"""The states that a task goes through, and the lines that may move it on."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from types import MappingProxyType

from orchestrator.model.events import Line

from .intervals import NEVER
from .site_state import ROUNDING
from .verdict import Fault

ENDED = ("rejected", "completed", "cancelled")

_UNRELEASED, _RELEASED = ("submitted", "waiting"), ("active", "blocked")
_STEPS = {  # event: the states that it may follow, and the state that it leads to
    "rejected": (_UNRELEASED, "rejected"),
    "waiting": (_UNRELEASED, "waiting"),
    "released": (_UNRELEASED, "active"),
    "blocked": (_RELEASED, "blocked"),
    "completed": (_RELEASED, "completed"),
    "cancelled": (_UNRELEASED + _RELEASED, "cancelled"),
}
_ORDERS = ("changed", "retried")  # they apply to any task that has not ended, and leave its state as it is


@dataclass
class TaskHistory:
    """One task, with the positions of its lines."""

    name: str
    submitted: int
    answered: int = NEVER
    released: int = NEVER
    ended: int = NEVER
    state: str = "submitted"


def follow_tasks(
    lines: Sequence[Line], loaded: Mapping[int, Sequence[int]] = MappingProxyType({})
) -> tuple[dict[str, TaskHistory], list[Fault]]:
    """`loaded` has, by the position of a retry, those at which the runs started that then have a load aboard."""
    histories: dict[str, TaskHistory] = {}
    faults = []
    for position, line in enumerate(lines):
        if line["event"] == "retried" and _retries_a_load(line, histories.get(line["task"]), loaded.get(position)):
            continue
        if line["event"] in ("submitted", *_STEPS, *_ORDERS) and (problem := _step(histories, position, line)):
            faults.append(Fault(position + 1, f"task {line['task']} is {line['event']}, but {problem}"))
    return histories, faults


def early_releases(
    histories: Mapping[str, TaskHistory], submissions: Mapping[str, Line], lines: Sequence[Line]
) -> Iterator[Fault]:
    for name, history in histories.items():
        if history.released != NEVER and (wait := submissions[name].get("not_before")):
            due = lines[history.submitted]["t"] + wait
            if lines[history.released]["t"] < due - ROUNDING:
                yield Fault(
                    history.released + 1,
                    f"task {name} is released before t = {due:g}, for which not_before has it wait",
                )


def _retries_a_load(line: Line, history: TaskHistory | None, onsets: Sequence[int] | None) -> bool:
    """A load outlasts its task. After an impossible line nobody knows which are aboard, and `onsets` is None."""
    if history is None or line.get("as"):
        return False
    return onsets is None or any(history.released < onset < history.ended for onset in onsets)


def _step(histories: dict[str, TaskHistory], position: int, line: Line) -> str | None:
    history = histories.get(line["task"])
    if line["event"] == "submitted":
        if history:
            return "that name is taken"
        histories[line["task"]] = TaskHistory(line["task"], position)
        return None
    if history is None:
        return "it was never submitted"
    if line["event"] in _ORDERS:
        return f"it is already {history.state}" if history.state in ENDED else None
    allowed, state = _STEPS[line["event"]]
    if history.state not in allowed:
        return "it has not been released" if history.state in _UNRELEASED else f"it is already {history.state}"
    history.state, history.answered = state, min(history.answered, position)
    if state == "active":
        history.released = position
    elif state in ENDED:
        history.ended = position
    return None
