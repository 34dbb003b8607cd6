"""The form of a trace line: one table, from which both the check and the JSON Schema come."""

from __future__ import annotations

import json
import sys
from collections.abc import Callable
from typing import Any, NamedTuple


class TraceError(ValueError):
    """A line that does not have the form of a trace line, so that there is nothing to judge."""

    def __init__(self, line: int, cause: str) -> None:
        super().__init__(f"line {line}: {cause}")
        self.line, self.cause = line, cause


class Field(NamedTuple):
    """The type of one field of a trace line: in words, as JSON Schema, and as a test."""

    wording: str
    schema: dict[str, Any]
    admits: Callable[[Any], bool]  # a field that admits None may be left out


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) <= sys.float_info.max


def _is_team(value: Any) -> bool:
    return isinstance(value, dict) and all(isinstance(action, str) for action in value.values())


def _is_names(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(name, str) for name in value)


def _or_null(field: Field) -> Field:
    schema = field.schema | {"type": [field.schema["type"], "null"]}
    return Field(f"{field.wording} or null", schema, lambda value: value is None or field.admits(value))


TIME = Field("a number of seconds", {"type": "number"}, _is_number)
DURATION = _or_null(TIME)
WEIGHT = _or_null(TIME._replace(wording="a number"))
FLAG = _or_null(Field("true, false", {"type": "boolean"}, lambda value: isinstance(value, bool)))
NAMES = _or_null(Field("a list of names", {"type": "array", "items": {"type": "string"}}, _is_names))
TEXT = Field("a string", {"type": "string"}, lambda value: isinstance(value, str))
MAYBE = _or_null(TEXT)
RUN = Field("a string or an integer", {"type": ["string", "integer"]}, lambda value: type(value) in (str, int))
TEAM = Field("an object of robot: action", {"type": "object", "additionalProperties": {"type": "string"}}, _is_team)
ANY = Field("anything", {}, lambda value: True)

_URGENCY = {"priority": WEIGHT, "deadline": DURATION, "preempt": FLAG}

COMMON = {"t": TIME, "event": TEXT}
EVENTS: dict[str, dict[str, Field]] = {
    "submitted": {
        "task": TEXT,
        "formula": TEXT,
        **_URGENCY,
        "robots": NAMES,
        "same_robot": FLAG,
        "not_before": DURATION,
    },
    "changed": {"task": TEXT, **_URGENCY},
    "retried": {"task": TEXT, "as": MAYBE},
    **{kind: {"task": TEXT, "reason": MAYBE} for kind in ("rejected", "waiting", "blocked")},
    **{kind: {"task": TEXT} for kind in ("released", "completed", "cancelled")},
    "departed": {"robot": TEXT, "from": TEXT, "to": TEXT},
    "arrived": {"robot": TEXT, "at": TEXT},
    "started": {"run": RUN, "behavior": TEXT, "object": MAYBE, "from": TEXT, "to": TEXT, "team": TEAM},
    **{kind: {"run": RUN} for kind in ("loaded", "unloading")},
    "confirmation_due": {"run": RUN, "robots": NAMES},
    "confirmed": {"robot": TEXT},
    "interrupted": {"run": RUN, "at": TEXT, "reason": MAYBE},
    "resumed": {"run": RUN, "team": TEAM, "seconds": DURATION},
    "finished": {"run": RUN},
    "abandoned": {"run": RUN, "at": TEXT},
    **{kind: {"robot": TEXT} for kind in ("robot_failed", "robot_paused", "robot_unpaused", "robot_left")},
    **{kind: {"robot": TEXT, "at": TEXT} for kind in ("robot_recovered", "robot_moved", "robot_unloaded")},
    "robot_joined": {"robot": TEXT, "type": TEXT, "at": TEXT},
    "object_appeared": {"object": TEXT, "type": TEXT, "at": TEXT},
    "object_moved": {"object": TEXT, "at": TEXT},
    "object_removed": {"object": TEXT},
    **{kind: {"from": TEXT, "to": TEXT} for kind in ("lane_closed", "lane_opened")},
    "rule_added": {"rule": TEXT, "formula": TEXT},
    "rule_removed": {"rule": TEXT},
    **{kind: {} for kind in ("alarm_raised", "alarm_cleared")},
    "ignored": {"what": ANY, "reason": MAYBE},
}


def check_form(number: int, line: object) -> None:
    """Further fields and events are allowed."""
    if not isinstance(line, dict):
        raise TraceError(number, f'expected one JSON object with "t" and "event", found {_shown(line)}')
    if line.keys() == {"detail"}:  # what curl saves when, say, the token is missing
        raise TraceError(number, f"this is a daemon's refusal, not its trace: {_shown(line['detail'])}")
    _check_fields(number, line, COMMON, "every line")
    _check_fields(number, line, EVENTS.get(line["event"], {}), f'event "{line["event"]}"')


def _check_fields(number: int, line: dict[str, Any], fields: dict[str, Field], owner: str) -> None:
    for name, field in fields.items():
        if field.admits(line.get(name)):
            continue
        if name not in line:
            raise TraceError(number, f'{owner} needs "{name}" ({field.wording})')
        found = "a list of other values" if field is NAMES and isinstance(line[name], list) else _shown(line[name])
        raise TraceError(number, f'"{name}" must be {field.wording}, not {found}')


def _shown(value: object) -> str:
    if isinstance(value, list):
        return "a list"
    text = json.dumps(value, ensure_ascii=False, default=repr)
    return text if len(text) <= 60 else text[:57] + "..."
