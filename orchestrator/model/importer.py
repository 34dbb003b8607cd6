"""The protocol between `posetfleet import` and the code that reads one kind of map."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Protocol

from .site import Site


@dataclass(frozen=True)
class MapFile:
    """Another system's map, decoded."""

    text: str
    document: Any = None  # its content, if it is YAML or JSON


@dataclass(frozen=True)
class ImportedMap:
    """A site in metres. Lanes may repeat or mirror each other: they are merged when the site is written."""

    site: Site
    found: str  # what was read, in the format's own words: "59 points and 75 paths"
    notes: tuple[str, ...] = ()  # what was left out, renamed or estimated
    labels: Mapping[str, str] = field(default_factory=dict)  # region: what stands there, written as a comment


class MapError(Exception):
    """A map that cannot be imported. `place` is a line number, or the keys and indices that lead into `document`."""

    def __init__(self, cause: str, place: int | tuple[str | int, ...] = ()) -> None:
        super().__init__(cause)
        self.place = place


class Importer(Protocol):
    """A plugin that reads maps of one format as regions and lanes."""

    def recognises(self, source: MapFile) -> bool:
        """Whether the file is meant to be in this format, even if it has mistakes."""

    def read(self, source: MapFile, graph: str | None) -> ImportedMap:
        """`graph` picks one fleet's lanes where the format tells fleets apart; None takes all. Raises `MapError`."""
