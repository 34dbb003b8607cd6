"""Bad input, with its place."""

from __future__ import annotations

from orchestrator.logic.spelling import FormulaError
from orchestrator.logic.wording import printable

Keys = tuple[str | int, ...]
"""The way to a value in a document: `("lanes", 3, "to")`."""

Doubt = tuple[Keys, str]
"""The place and the text of a warning."""

_ENTRIES = {
    "regions": "region",
    "lanes": "lane",
    "zones": "zone",
    "robot_types": "robot type",
    "object_types": "object type",
    "behaviors": "behaviour",
    "robots": "robot",
    "adapters": "adapter",
    "objects": "object",
    "tasks": "task",
    "rules": "rule",
    "templates": "template",
    "schedules": "schedule",
    "events": "event",
}


class InputError(ValueError):
    """A mistake in a scenario or a request.

    `str()` is one line: where, what, and what to do. `pointer` shows the place in a formula or a line, if any.
    """

    def __init__(self, cause: str, keys: Keys = (), *, pointer: str = "", line: int | None = None) -> None:
        super().__init__(cause)
        self.cause = cause
        self.keys = keys
        self.pointer = pointer
        self.line = line
        self.file: str | None = None

    @classmethod
    def in_formula(cls, error: FormulaError, keys: Keys, context: str = "") -> InputError:
        return cls(context + error.message, keys, pointer=error.pointer() if error.text else "")

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}" if self.file and self.line else self.file
        keys = self.keys[:-1] if self.cause.startswith("unknown key") else self.keys
        return printable(": ".join(part for part in (place, *_subject(keys), self.cause) if part))


def _subject(keys: Keys) -> list[str]:
    """`("lanes", 3, "to")` reads `lane 4: to`."""
    words = [str(key + 1) if isinstance(key, int) else key[:60] for key in keys if key != "formula"]
    if len(words) > 1 and words[0] in _ENTRIES:
        return [f"{_ENTRIES[words[0]]} {words[1]}", ".".join(words[2:])]
    return [".".join(words)]
