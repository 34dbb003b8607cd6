"""The kinds of value in a scenario. Each takes the forms in which people write it, and says what it expected."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from datetime import datetime, time
from typing import Annotated, Any, TypeVar
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError, available_timezones

from pydantic import AfterValidator, BeforeValidator, PlainValidator, WithJsonSchema

from orchestrator.logic.spelling import clean, quote, tidy
from orchestrator.model.times import When

from .document import MAX_NESTING, Plain
from .durations import EXAMPLES, by_the_clock, with_units
from .errors import InputError
from .suggestions import unknown_zone

MAX_NAME = 200
MAX_NUMBER = 1e9
MIN_POSITIVE = 1e-6

_NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]")
_UNSTORABLE = re.compile(r"[\x00\ud800-\udfff]")
_SWITCH = dict.fromkeys(["true", "yes", "on", "1"], True) | dict.fromkeys(["false", "no", "off", "0"], False)


def describe(value: object) -> str:
    if isinstance(value, Mapping):
        return "a mapping"
    if isinstance(value, list | tuple):
        return "a list"
    return "nothing" if value is None else quote(value if isinstance(value, str) else str(value).lower())


def _unquoted(text: str) -> str:
    """A word processor curls the quotes round a value, and then YAML takes them for part of it."""
    return text[1:-1].strip() if len(text) > 2 and text[0] in "“„‘‚" and text[-1] in "”“’‘" else text


def name(value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise ValueError(f"expected a name, found {describe(value)}")
    text = _unquoted(clean(str(value)))
    if not text:
        raise ValueError("a name cannot be empty")
    if len(text) > MAX_NAME:
        raise ValueError(f"the name {quote(text)} is longer than {MAX_NAME} characters")
    if _CONTROL.search(text):
        raise ValueError(f"the name {quote(text)} has a control character in it")
    return text


def _text(value: object) -> str:
    if not isinstance(value, str):
        raise ValueError(f"expected text, found {describe(value)}")
    if found := _UNSTORABLE.search(value):
        raise ValueError(f"{quote(found[0])} is not a character of text")
    return str(value)


def _formula(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if not isinstance(value, str):
        raise ValueError(f"expected a formula such as F behavior(region), found {describe(value)}")
    return tidy(_unquoted(clean(_text(value))))


def _number(value: object) -> float:
    if isinstance(value, str):
        text = clean(value).replace("−", "-")
        if not _NUMBER.fullmatch(text):
            advice = "with a decimal point and no comma" if "," in text else "a finite one, with no unit"
            raise ValueError(f"expected a number, found {quote(text)}; write {advice}, such as 1250.5")
        value = float(text)
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise ValueError(f"expected a number, found {describe(value)}")
    if not abs(value) <= MAX_NUMBER:
        raise ValueError(f"expected a finite number, no larger than {MAX_NUMBER:,.0f}")
    return float(value)


def _amount(value: object) -> float:
    if (number := _number(value)) < 0:
        raise ValueError(f"cannot be negative, but is {number:g}")
    return number


def _positive(value: object) -> float:
    if (number := _number(value)) < MIN_POSITIVE:
        raise ValueError(f"must be greater than 0 (at least {MIN_POSITIVE:f}), but is {number:g}")
    return number


def duration(value: object) -> float:
    """In seconds, which a bare number is."""
    return _seconds(value, f"a duration such as {EXAMPLES}")


def _seconds(value: object, expected: str) -> float:
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise ValueError(f"expected {expected}, found {describe(value)}")
    if not isinstance(value, str):
        return _amount(value)
    text = _unquoted(clean(value)).replace("−", "-")
    if _NUMBER.fullmatch(text):
        return _amount(text)
    if (seconds := with_units(text.removeprefix("-"))) is None:
        advice = "; write a number with a decimal point and no comma" if "," in text else ""
        raise ValueError(f"expected {expected}, found {quote(text)}{advice}")
    return _amount(-seconds if text.startswith("-") and seconds else seconds)


def when(value: object) -> When:
    if isinstance(value, time | datetime):  # from a YAML reader that knows timestamps
        value = value.isoformat()
    moment = by_the_clock(_unquoted(clean(value))) if isinstance(value, str) else None
    return moment or _seconds(value, f"a duration such as {EXAMPLES}, or a time of day such as 14:30")


def _zone(value: object) -> str:
    zone = name(value)
    try:
        ZoneInfo(zone)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise ValueError(unknown_zone(zone, available_timezones())) from None
    return zone


def _count(value: object) -> int:
    expected = "expected a whole number of robots, 1 or more"
    try:
        number = _number(value)
    except ValueError:
        raise ValueError(f"{expected}, found {describe(value)}") from None
    if number < 1 or not number.is_integer():
        raise ValueError(f"{expected}, found {number:g}")
    return int(number)


def _switch(value: object) -> bool:
    if (switch := _SWITCH.get(str(value).strip().lower())) is None:
        raise ValueError(f"expected true or false, found {describe(value)}")
    return switch


def _setting(value: object, depth: int = 0) -> Any:
    """A plugin's own value, as JSON. With no key to go by, YAML 1.2 decides, but `007` keeps its zeros."""
    if depth > MAX_NESTING:
        raise ValueError(f"nested more than {MAX_NESTING} levels deep")
    if isinstance(value, Mapping):
        return {_text(str(key)): _setting(item, depth + 1) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_setting(item, depth + 1) for item in value]
    if isinstance(value, Plain):
        value = _typed(value)
    if isinstance(value, float) and not math.isfinite(value):
        raise ValueError("expected a finite number")
    return value if value is None or isinstance(value, int | float) else _text(value)


def _typed(text: Plain) -> object:
    if text.lower() in ("true", "false"):
        return text.lower() == "true"
    if not _NUMBER.fullmatch(text) or re.match("0[0-9]", text) or len(text) > 30:
        return text
    return int(text) if text.lstrip("+-").isdigit() else float(text)


def settings(value: object) -> dict[str, Any]:
    if not isinstance(value, Mapping | None):
        raise ValueError(f"expected a mapping of settings, found {describe(value)}")
    return dict(_setting(value or {}))


def _by_name(value: object) -> dict[str, object]:
    if not isinstance(value, Mapping):
        raise ValueError(f"expected a mapping of names, as in `name: ...`, found {describe(value)}")
    entries: dict[str, object] = {}
    for key, entry in value.items():
        try:
            spelt = name(key)
        except ValueError as error:
            raise InputError(str(error), (str(key),)) from None
        if spelt in entries:
            raise InputError("duplicate name: it differs from another only in spaces or how it is encoded", (spelt,))
        entries[spelt] = entry
    return entries


def _listed(value: object) -> object:
    return [value] if isinstance(value, str) else value


def _ends(value: object) -> tuple[str, str]:
    if not isinstance(value, list | tuple) or len(value) != 2:
        found = f"a list of {len(value)}" if isinstance(value, list | tuple) else describe(value)
        raise ValueError(f"expected the two ends of a lane, as in lanes: [[a, b], [c, d]]; found {found}")
    return name(value[0]), name(value[1])


def _distinct(names: list[str]) -> list[str]:
    return list(dict.fromkeys(names))


def _schema(kind: str | list[str], **limits: object) -> WithJsonSchema:
    return WithJsonSchema({"type": kind, **limits})


def _seconds_or(pattern: str) -> WithJsonSchema:
    return WithJsonSchema({"type": ["number", "string"], "minimum": 0, "pattern": pattern})


Entry = TypeVar("Entry")

Name = Annotated[str, PlainValidator(name), _schema(["string", "number"])]
Names = Annotated[list[Name], BeforeValidator(_listed), AfterValidator(_distinct)]
Ends = Annotated[
    tuple[str, str],
    PlainValidator(_ends),
    _schema("array", items={"type": ["string", "number"]}, minItems=2, maxItems=2),
]
ByName = Annotated[dict[str, Entry], BeforeValidator(_by_name)]
Text = Annotated[str, PlainValidator(_text), _schema("string")]
FormulaText = Annotated[str, PlainValidator(_formula), _schema("string")]
Number = Annotated[float, PlainValidator(_number), _schema("number")]
Amount = Annotated[float, PlainValidator(_amount), _schema("number", minimum=0)]
Positive = Annotated[float, PlainValidator(_positive), _schema("number", exclusiveMinimum=0)]
Duration = Annotated[float, PlainValidator(duration), _seconds_or(r"^[0-9.][0-9.A-Za-z ]*$")]
Moment = Annotated[When, PlainValidator(when), _seconds_or(r"^[0-9.]")]
Zone = Annotated[str, PlainValidator(_zone), _schema("string")]
Count = Annotated[int, PlainValidator(_count), _schema("integer", minimum=1)]
Switch = Annotated[bool, PlainValidator(_switch), _schema("boolean")]
Settings = Annotated[dict[str, Any], PlainValidator(settings), _schema(["object", "null"])]
