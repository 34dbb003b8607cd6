"""A scene is sections of entries by key. A patch has the entries that differ, with None for those that are gone."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

Entry = dict[str, Any]
Section = Mapping[str, Entry]
Scene = Mapping[str, Section]
Patch = dict[str, dict[str, Entry | None]]


def difference(old: Scene, new: Scene) -> Patch:
    changes = {name: _changed(old.get(name, {}), section) for name, section in new.items()}
    return {name: changed for name, changed in changes.items() if changed}


def _changed(old: Section, new: Section) -> dict[str, Entry | None]:
    if old is new:
        return {}
    changed = {key: entry for key, entry in new.items() if (was := old.get(key)) is not entry and was != entry}
    return {**changed, **dict.fromkeys(old.keys() - new.keys())}
