"""YAML or JSON text into dicts, lists and text, and back from a value to its line.

Unquoted values stay text here. Only the key knows whether `007` or `no` is a name, a number or a switch.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml import events as yaml
from ruamel.yaml.error import MarkedYAMLError, YAMLError
from ruamel.yaml.reader import ReaderError

from orchestrator.logic.spelling import FormulaError, clean, quote

from .errors import InputError, Keys

MAX_NESTING = 40
MAX_ALIASED = 1_000_000
"""How many values all the aliases of a file may stand for."""

# To YAML a leading `!` is a tag, and would vanish from a formula. So the parser gets a private character instead.
_BANG = "\U0010fffd"
_NOT_A_TAG = re.compile(r"(?<![^\s\[{,])(!!(?:str|int|float|bool|null|map|seq)\s)|!")
_NULLS = frozenset({"", "~", "null", "Null", "NULL"})


class Plain(str):
    """A value that was not in quotes."""

    __slots__ = ()


def read_document(text: str, *, is_json: bool = False) -> Any:
    if (is_json and text.strip()) or text.lstrip().startswith("{"):
        try:
            return json.loads(
                text, object_pairs_hook=_unique, parse_int=Plain, parse_float=Plain, parse_constant=Plain, strict=False
            )
        except json.JSONDecodeError as error:
            if is_json:
                raise _bad_json(error) from None
        except (KeyError, RecursionError):
            pass  # the YAML reader finds the same fault, and knows its line
    return _read_yaml(text, None)


class Lines:
    """The line of each value in a document. This parses the text again, so it is made only to report something."""

    def __init__(self, text: str) -> None:
        self._lines: dict[Keys, int] = {}
        with suppress(InputError):
            _read_yaml(text, self._lines)

    def of(self, keys: Keys) -> int | None:
        """The line of a value, or of the nearest thing around it."""
        wanted = tuple(clean(key) if isinstance(key, str) else key for key in keys)
        return next((self._lines[wanted[:n]] for n in range(len(wanted), -1, -1) if wanted[:n] in self._lines), None)


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    mapping = dict(pairs)
    if len(mapping) < len(pairs):
        raise KeyError
    return mapping


def _bad_json(error: json.JSONDecodeError) -> InputError:
    rest, before = error.doc[error.pos :], error.doc[: error.pos].rstrip()
    cause = error.msg.removesuffix(" at").removesuffix(" starting").lower()
    if rest.startswith(("//", "/*", "#")):
        cause = "JSON has no comments; remove it, or write the file as YAML"
    elif rest.startswith(("}", "]")) and before.endswith(","):
        cause = "remove the comma before this bracket"
    elif rest.startswith(tuple("'“”„‘’")):
        cause = 'JSON takes only straight double quotes (")'
    return InputError(f"not valid JSON: {cause}", pointer=_pointer(error.doc, error.pos), line=error.lineno)


def _pointer(text: str, position: int) -> str:
    return FormulaError("", text, position).pointer()


def _read_yaml(text: str, lines: dict[Keys, int] | None) -> Any:
    source = _NOT_A_TAG.sub(lambda match: match[1] or _BANG, text).replace("\xa0", " ")
    if source.lstrip().startswith("{"):
        source = source.replace("\t", " ")
    # The C parser is twenty times quicker, but refuses some valid YAML 1.2.
    with suppress(YAMLError):
        return _Builder(YAML(typ="safe").parse(source), lines).document()
    try:
        return _Builder(YAML(typ="safe", pure=True).parse(source), lines).document()
    except ReaderError as error:
        line = text.count("\n", 0, error.position) + 1
        raise InputError(f"unreadable character {quote(text[error.position])}; is this text?", line=line) from None
    except MarkedYAMLError as error:
        raise _bad_yaml(error, text) from None
    except (ValueError, OverflowError, AssertionError) as error:  # how ruamel answers a bad escape or directive
        raise InputError(f"not valid YAML: {error}") from None


def _bad_yaml(error: MarkedYAMLError, text: str) -> InputError:
    unclosed = error.context_mark and (error.problem_mark.index >= len(text) or "simple key" in error.context)
    mark = error.context_mark if unclosed else error.problem_mark
    row = [*text.split("\n"), ""][mark.line]
    cause = f"{error.context or ''} {error.problem}".strip().replace(_BANG, "!")
    if "\t" in row[: mark.column + 1]:
        cause = "a tab where YAML takes only spaces"
    elif re.search(r":\s+(\[\]\s*\S|[\"&|*>].*\()", row):
        cause += "; put the whole formula in single quotes"
    elif error.context_mark and error.context_mark.line != mark.line:
        cause += f"; check the indentation, brackets and quotes from line {error.context_mark.line + 1} on"
    else:
        cause += "; check the indentation, and put quotes round a value that has a colon or brackets in it"
    return InputError(f"not valid YAML: {cause}", pointer=_pointer(row, mark.column), line=mark.line + 1)


class _Builder:
    """Builds dicts, lists and text from the YAML parser's events, within limits on nesting and aliases."""

    def __init__(self, events: Iterator[Any], lines: dict[Keys, int] | None) -> None:
        self.events = events
        self.lines = lines
        self.anchors: dict[str, tuple[Any, int]] = {}  # a value, and how many values it holds
        self.values = self.aliased = 0

    def document(self) -> Any:
        document = None
        for event in self.events:
            if isinstance(event, yaml.NodeEvent):
                value = self.value(event, ())
                if document is not None and value is not None:
                    raise _fault(event, "a second YAML document starts here; remove the --- before it")
                document = document if value is None else value
        return document

    def value(self, event: Any, keys: Keys) -> Any:
        if self.lines is not None:
            self.lines.setdefault(keys, event.start_mark.line + 1)
        if isinstance(event, yaml.AliasEvent):
            return self.alias(event)
        if len(keys) > MAX_NESTING:
            raise _fault(event, f"nested more than {MAX_NESTING} levels deep")
        before = self.values
        self.values += 1
        value: Any
        if isinstance(event, yaml.ScalarEvent):
            value = event.value.replace(_BANG, "!")
            if not event.style and event.tag != "tag:yaml.org,2002:str":
                value = None if value in _NULLS else Plain(value)
            self.values += len(event.value) // 10  # long text weighs more when it is aliased
        elif isinstance(event, yaml.MappingStartEvent):
            value = self.mapping(keys, bool(event.flow_style))
        else:
            value = [self.value(item, (*keys, index)) for index, item in enumerate(self.until_end())]
        if event.anchor:
            self.anchors[event.anchor] = value, self.values - before
        return value

    def until_end(self) -> Iterator[Any]:
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            yield event

    def alias(self, event: Any) -> Any:
        if event.anchor not in self.anchors:
            raise _fault(event, f"the alias *{event.anchor} has no complete anchor &{event.anchor} before it")
        value, size = self.anchors[event.anchor]
        self.values += size
        self.aliased += size
        if self.aliased > MAX_ALIASED:
            raise _fault(event, f"the aliases stand for more than {MAX_ALIASED:,} values")
        return value

    def mapping(self, keys: Keys, in_braces: bool) -> dict[str, Any]:
        mapping: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        seen: dict[str, int] = {}
        for event in self.until_end():
            if not isinstance(event, yaml.ScalarEvent):
                raise _fault(event, "a key must be a name; put it in quotes", keys)
            key = event.value.replace(_BANG, "!")
            if key in seen:
                raise _fault(
                    event, f"duplicate key {quote(key)}, first on line {seen[key]}; remove or rename one", keys
                )
            seen[key] = event.start_mark.line + 1
            if self.lines is not None:
                self.lines[(*keys, clean(key))] = seen[key]
            value = self.value(next(self.events), (*keys, key if self.lines is None else clean(key)))
            if in_braces and isinstance(value, Plain) and value.count("(") > value.count(")"):
                cause = 'this "(" is not closed: inside { } a comma ends the value, so put the formula in quotes'
                raise _fault(event, cause, (*keys, key))
            if key == "<<" and not event.style:
                merged = _merged(event, value)
            else:
                mapping[key] = value
        return merged | mapping if merged else mapping


def _merged(event: Any, value: Any) -> dict[str, Any]:
    sources = value if isinstance(value, list) else [value]
    if not all(isinstance(source, dict) for source in sources):
        raise _fault(event, "<< merges a mapping, or a list of mappings")
    return {key: item for source in reversed(sources) for key, item in source.items()}


def _fault(event: Any, cause: str, keys: Keys = ()) -> InputError:
    return InputError(cause, keys, line=event.start_mark.line + 1)
