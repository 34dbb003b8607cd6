"""A value in a map that knows its place there, so that every mistake is reported with one."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from orchestrator.logic.spelling import clean, quote
from orchestrator.model.importer import MapError
from orchestrator.scenario import values

# Exporters write a missing value in all these ways.
_NOTHING = (None, "", "None", "null")
_TRUTH = {"true": True, "1": True, "yes": True, "false": False, "0": False, "no": False}
# Far beyond any site, and small enough that sums and squares stay finite.
_LARGEST = 1e12


@dataclass(frozen=True)
class Entry:
    """A value in a map file with its path there. Its accessors check types, and their errors name the path."""

    value: Any
    path: tuple[str | int, ...] = ()
    line: int | None = None  # for formats that have no `document`

    def error(self, cause: str) -> MapError:
        where = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in self.path).lstrip(".")
        return MapError(f"{where}: {cause}" if where else cause, self.line or self.path)

    @property
    def given(self) -> bool:
        return self.value not in _NOTHING

    def __getitem__(self, key: str | int) -> Entry:
        """The member under a key or index. One that is absent is an entry that is not `given`."""
        if isinstance(key, int):
            members = self._sequence()
            return Entry(members[key] if key < len(members) else None, (*self.path, key), self.line)
        return Entry(self._mapping().get(key), (*self.path, key), self.line)

    def members(self) -> list[Entry]:
        return [self[index] for index in range(len(self._sequence()))]

    def named(self) -> dict[str, Entry]:
        """The members of a mapping, by their keys as names."""
        return {
            Entry(key, (*self.path, str(key))).identifier(): Entry(value, (*self.path, str(key)), self.line)
            for key, value in self._mapping().items()
        }

    def name(self, default: str | None = None) -> str:
        if isinstance(self.value, Mapping | list):
            raise self._expected("a name")
        if text := clean("" if self.value is None else str(self.value)):
            return text
        if default is None:
            raise self._expected("a name")
        return default

    def identifier(self) -> str:
        """A name that a region or a map can have."""
        try:
            name = values.name(self.name())
        except ValueError as error:
            raise self.error(str(error)) from None
        if name == "_":
            raise self.error("in a formula _ means wherever the object is; rename it")
        return name

    def number(self, default: float | None = None) -> float:
        if default is not None and not self.given:
            return default
        try:
            number = math.nan if isinstance(self.value, bool) else float(self.value)
        except (TypeError, ValueError, OverflowError):
            number = math.nan
        if not abs(number) < _LARGEST:
            raise self._expected("a number")
        return number

    def flag(self) -> bool:
        """False unless given."""
        truth = _TRUTH.get(str(self.value).strip().lower()) if self.given else False
        if truth is None:
            raise self._expected("true or false")
        return truth

    def _sequence(self) -> list[Any]:
        if self.given and not isinstance(self.value, list):
            raise self._expected("a list")
        return self.value if self.given else []

    def _mapping(self) -> Mapping[Any, Any]:
        if self.given and self.value != [] and not isinstance(self.value, Mapping):
            raise self._expected("a mapping")
        return self.value if isinstance(self.value, Mapping) else {}

    def _expected(self, kind: str) -> MapError:
        if self.value is None:
            return self.error(f"{kind} is missing")
        if isinstance(self.value, Mapping | list):
            return self.error(f"expected {kind}, found a {'list' if isinstance(self.value, list) else 'mapping'}")
        return self.error(f"expected {kind}, found {quote(str(self.value))}")
