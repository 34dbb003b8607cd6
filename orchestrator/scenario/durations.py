"""Durations and times of day, as people write them."""

from __future__ import annotations

import re
from datetime import datetime, time

from orchestrator.logic.spelling import quote

_SPELLINGS = {
    0.001: "ms millisecond milliseconds",
    1.0: "s sec secs second seconds",
    60.0: "m min mins minute minutes",
    3600.0: "h hr hrs hour hours",
    86400.0: "d day days",
    604800.0: "w week weeks",
}
_UNITS = {word: seconds for seconds, words in _SPELLINGS.items() for word in words.split()}
_PART = re.compile(r"([0-9]+(?:\.[0-9]*)?|\.[0-9]+) *([a-z]+) *")
_CLOCK = re.compile(r"([0-9]{1,2})(?::([0-9]{2})(?::([0-9]{2}))?)? *(?:([ap])\.?m\.?)?")
_DATED = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")

EXAMPLES = "90, 5m or 1h30m"


def with_units(text: str) -> float | None:
    """The seconds in `5m`, `5 min` or `1h30m`. None if the text is not of that kind."""
    rest, seconds, last = text.lower(), 0.0, float("inf")
    while part := _PART.match(rest):
        if part[2] not in _UNITS:
            raise ValueError(f"unknown unit {quote(part[2])} in {quote(text)}; write s, min, h or d")
        if (unit := _UNITS[part[2]]) >= last:
            raise ValueError(f"{quote(text)} must give each unit once, the largest first, as in 1h30m")
        rest, seconds, last = rest[part.end() :], seconds + float(part[1]) * unit, unit
    if rest.isdigit() and rest != text:
        raise ValueError(f"the last number of {quote(text)} has no unit; write it as in 1h30m")
    return round(seconds, 6) if text and not rest else None


def by_the_clock(text: str) -> time | datetime | None:
    """`14:30`, `2:30 pm`, or a date and time in ISO 8601. None if the text is not of that kind."""
    if _DATED.match(text):
        return _dated(text)
    clock = _CLOCK.fullmatch(text.lower())
    if clock is None or not (clock[2] or clock[4]):
        return None
    hour, minute, second = (int(part or 0) for part in clock.groups()[:3])
    if (hour, minute, second) == (24, 0, 0) and not clock[4]:
        return time(0)
    if hour not in (range(1, 13) if clock[4] else range(24)) or minute > 59 or second > 59:
        raise ValueError(f"{quote(text)} is no time of day; write one as 14:30, or a duration as {EXAMPLES}")
    return time(hour % 12 + 12 * (clock[4] == "p") if clock[4] else hour, minute, second)


def _dated(text: str) -> datetime:
    advice = "write it as in 2031-05-17T14:30+02:00"
    if _DATED.fullmatch(text):
        raise ValueError(f"{quote(text)} has no time of day; {advice}")
    try:
        moment = datetime.fromisoformat(text.upper())
    except ValueError:
        raise ValueError(f"{quote(text)} is no date and time; {advice}") from None
    if not 1970 < moment.year < 2100:
        raise ValueError(f"the year of {quote(text)} is out of range")
    return moment
