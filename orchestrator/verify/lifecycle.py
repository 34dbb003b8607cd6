"""The states that a task goes through, and the lines that may move it on."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from orchestrator.model.events import Line

from .stretches import NEVER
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


@dataclass
class Life:
    """One task, with the positions of its lines."""

    name: str
    formula: str
    submitted: int
    answered: int = NEVER
    released: int = NEVER
    ended: int = NEVER
    state: str = "submitted"


def follow_tasks(lines: Sequence[Line]) -> tuple[dict[str, Life], list[Fault]]:
    lives: dict[str, Life] = {}
    faults = []
    for position, line in enumerate(lines):
        if (line["event"] == "submitted" or line["event"] in _STEPS) and (problem := _step(lives, position, line)):
            faults.append(Fault(position + 1, f"task {line['task']} is {line['event']}, but {problem}"))
    return lives, faults


def _step(lives: dict[str, Life], position: int, line: Line) -> str | None:
    life = lives.get(line["task"])
    if line["event"] == "submitted":
        if life:
            return "that name is taken"
        lives[line["task"]] = Life(line["task"], line["formula"], position)
        return None
    if life is None:
        return "it was never submitted"
    allowed, state = _STEPS[line["event"]]
    if life.state not in allowed:
        return "it has not been released" if life.state in _UNRELEASED else f"it is already {life.state}"
    life.state, life.answered = state, min(life.answered, position)
    if state == "active":
        life.released = position
    elif state in ENDED:
        life.ended = position
    return None
