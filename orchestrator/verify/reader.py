"""Trace files, as editors and shells save them."""

from __future__ import annotations

import json
import re
from typing import Any

from orchestrator.model.events import Line

from .lines import TraceError, check_form

# Not str.splitlines: it also splits at characters that JSON allows inside a string.
_LINE_END = re.compile(r"\r*\n|\r")
_PADDING = " \t\f\ufeff\u00a0\x1a"


def read_trace(content: bytes) -> dict[int, Line]:
    """The lines by their number in the file, blank ones left out. There is at least one."""
    lines = {}
    for number, text in enumerate(_LINE_END.split(_decode(content)), start=1):
        if text.strip(_PADDING):
            lines[number] = _parse(number, text)
            check_form(number, lines[number])
    if not lines:  # a failed download or a wrong path must not pass as a trace without faults
        raise TraceError(1, "the trace is empty; check that whatever wrote or fetched it succeeded")
    return lines


def _decode(content: bytes) -> str:
    encoding = json.detect_encoding(content).removesuffix("-sig")
    try:
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        before = content[: error.start].decode(encoding, errors="replace")
        cause = f"byte 0x{content[error.start]:02x} is not {encoding.upper()} text; save the trace as UTF-8"
        raise TraceError(len(_LINE_END.split(before)), cause) from None


def _parse(number: int, text: str) -> Any:
    try:
        return json.loads(text.strip(_PADDING))
    except json.JSONDecodeError as error:
        column = error.colno + len(text) - len(text.lstrip(_PADDING))
        cause = f"not JSON at column {column} ({error.msg}); a trace has one whole JSON object on each line"
        if text.strip(_PADDING) in ("{", "["):  # indented, as jq and PowerShell write it
            cause += f", which jq -c '{'.[]' if '[' in text else '.'}' makes of this file"
    except RecursionError:
        cause = "its JSON is nested too deeply"
    except ValueError:
        cause = "it holds a number with too many digits"
    raise TraceError(number, cause)
