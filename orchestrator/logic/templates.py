"""Formulas with `$placeholders`."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace

from .formula import Formula
from .parser import parse
from .spelling import FormulaError, clean, quote, tidy
from .vocabulary import Vocabulary

# A placeholder is a whole name, in quotes or not. In any other quoted name `$` is a sign like the rest.
_PLACEHOLDER = re.compile(r'(?P<quote>"?)\$(?:\{(?P<braced>\w+)\}|(?P<bare>\w+))(?P=quote)|"[^"]*"')


def placeholders(formula: str) -> list[str]:
    keys = map(_key, _PLACEHOLDER.finditer(tidy(formula)))
    return list(dict.fromkeys(key for key in keys if key))


def fill(formula: str, values: Mapping[str, str]) -> str:
    """Each value goes in quotes, so it is one name whatever it holds."""
    text = tidy(formula)

    def name(match: re.Match[str]) -> str:
        key = _key(match)
        if not key:
            return match[0]
        if key not in values:
            raise FormulaError(f"no value for ${key}; give one under `with`", text, match.start(), len(match[0]))
        value = clean(values[key])
        if not value or '"' in value:
            message = f"the value of ${key} must be one name, with no quotation mark in it, but is {quote(value)}"
            raise FormulaError(message, text, match.start(), len(match[0]))
        return f'"{value}"'

    return _PLACEHOLDER.sub(name, text)


def parse_template(formula: str, vocabulary: Vocabulary) -> Formula:
    """Check all that can be checked before the values are known."""
    unquoted = _PLACEHOLDER.sub(lambda match: match[0].strip('"') if _key(match) else match[0], tidy(formula))
    return parse(unquoted, replace(vocabulary, placeholders=True))


def _key(match: re.Match[str]) -> str | None:
    return match["braced"] or match["bare"]
