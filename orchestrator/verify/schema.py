"""The JSON Schema of one trace line. `make schemas` writes it to schemas/."""

from __future__ import annotations

import json
from typing import Any

from .lines import COMMON, EVENTS, Field


def line_schema() -> dict[str, Any]:
    cases = [
        {"if": {"properties": {"event": {"const": kind}}, "required": ["event"]}, "then": _object_schema(fields)}
        for kind, fields in EVENTS.items()
    ]
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "One line of a posetfleet trace",
        "type": "object",
        **_object_schema(COMMON),
        "allOf": cases,
    }


def _object_schema(fields: dict[str, Field]) -> dict[str, Any]:
    return {
        "properties": {name: field.schema for name, field in fields.items()},
        "required": [name for name, field in fields.items() if not field.admits(None)],
    }


if __name__ == "__main__":
    print(json.dumps(line_schema(), indent=2))
