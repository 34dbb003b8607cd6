"""Text that a database would refuse: PostgreSQL takes no NUL, and UTF-8 has no lone surrogates."""

from __future__ import annotations

import json
import re
from typing import Any

import sqlalchemy as sa

_ESCAPE = "\uffff"  # a noncharacter, which Unicode sets aside for uses like this
_REFUSED = re.compile(f"[\0\ud800-\udfff{_ESCAPE}]")
_ESCAPED = re.compile(f"{_ESCAPE}([0-9a-f]{{4}})")
_SURROGATE = re.compile("[\ud800-\udfff]")
_ENCODER = json.JSONEncoder(ensure_ascii=False, default=str)
_LINE_BREAKS = re.compile("[\x85\u2028\u2029]")  # to some readers of JSON Lines


def json_text(value: Any) -> str:
    """One line of JSON that any database takes."""
    text = _ENCODER.encode(value)
    if text.isascii():
        return text
    return _LINE_BREAKS.sub(_json_escape, _SURROGATE.sub(_json_escape, text))


def _json_escape(match: re.Match[str]) -> str:
    return f"\\u{ord(match[0]):04x}"


class AnyText(sa.TypeDecorator[str]):
    """A text column that gives back every Python string exactly. Ordinary text is stored as it is."""

    impl = sa.Text
    cache_ok = True

    def process_bind_param(self, value: str | None, dialect: sa.Dialect) -> str | None:
        return value and _REFUSED.sub(lambda match: f"{_ESCAPE}{ord(match[0]):04x}", value)

    def process_result_value(self, value: str | None, dialect: sa.Dialect) -> str | None:
        return value and _ESCAPED.sub(lambda match: chr(int(match[1], 16)), value)


class JsonText(sa.TypeDecorator[Any]):
    """JSON in a text column, since PostgreSQL's `jsonb` reorders keys and its `json` has no infinity."""

    impl = sa.Text
    cache_ok = True

    def process_bind_param(self, value: Any, dialect: sa.Dialect) -> str | None:
        return None if value is None else json_text(value)

    def process_result_value(self, value: str | None, dialect: sa.Dialect) -> Any:
        return None if value is None else json.loads(value)
