"""Puts a site into a scenario file, and leaves the rest of that file as it is."""

from __future__ import annotations

import json
import os
import shutil
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any

from orchestrator.model.importer import ImportedMap
from orchestrator.scenario import InputError
from orchestrator.scenario.decoding import read_text
from orchestrator.scenario.document import Lines, read_document

from .sections import sections, yaml_sections

_ELSEWHERE = "it is left as it is; give --out another name"
_SIGNS = ("regions", "lanes", "robot_types", "behaviors", "robots", "tasks")


def write_site(imported: ImportedMap, out: Path) -> Path | None:
    """If the file had another site, a copy of the whole file is kept, and returned."""
    try:
        old, document = _existing(out)
        is_json = out.suffix.lower() == ".json" or _is_json(old)
        new = _as_json(imported, old) if is_json else _as_yaml(imported, old, document)
    except InputError as error:
        error.file = str(out)
        raise
    if new == old:
        return None
    try:
        backup = _back_up(out) if document.get("regions") or document.get("lanes") else None
        _replace(out.resolve(), new)
    except OSError as error:
        raise OSError(error.errno, f"cannot be written: {error.strerror}", str(out)) from None
    return backup


def _existing(out: Path) -> tuple[str, dict[str, Any]]:
    if not out.exists():
        return "", {}
    if not (out.is_file() and os.access(out, os.W_OK)):
        raise InputError(f"not a file that can be written, so {_ELSEWHERE}")
    text = read_text(out)
    document = read_document(text, is_json=out.suffix.lower() == ".json") if text.strip() else None
    if document is None or document == {}:
        return text, {}
    if not isinstance(document, dict) or not ("format" in document or any(key in document for key in _SIGNS)):
        raise InputError(f"not a scenario, so {_ELSEWHERE}")
    if document.get("format") not in (None, "1", "1.0"):
        raise InputError(f"not a scenario of format 1, so {_ELSEWHERE}")
    return text, document


def _is_json(text: str) -> bool:
    with suppress(ValueError):
        return isinstance(json.loads(text), dict)
    return False


def _as_json(imported: ImportedMap, old: str) -> str:
    document = json.loads(old, strict=False) if old.strip() else {}
    return json.dumps(document | sections(imported.site), indent=2, ensure_ascii=False) + "\n"


def _as_yaml(imported: ImportedMap, old: str, document: dict[str, Any]) -> str:
    """Edits lines, so that comments, quotes and anchors elsewhere stay; and then checks that nothing else changed."""
    ours, lines = yaml_sections(imported.site, imported.labels), Lines(old)
    rows = old.removesuffix("\n").split("\n") if old else []
    starts = sorted(((lines.of((key,)) or 1) - 1, key) for key in document)
    edited = rows[: starts[0][0]] if starts else rows
    site = [row for key in ("regions", "lanes") if key not in document for row in ours[key]]
    if "format" not in document:
        edited = [*edited, *ours["format"], *(site if "regions" not in document else [])]
    for (start, key), (end, _) in zip(starts, [*starts[1:], (len(rows), "")], strict=False):
        section = rows[start:end]
        body = ours[key] if key in ("regions", "lanes") else section[: _own_rows(section)]
        follows = key == ("regions" if "regions" in document else "format")
        edited += [*body, *(site if follows else []), *section[_own_rows(section) :]]
    new = "\n".join(edited) + "\n"
    expected = document | read_document("\n".join(row for key in ("regions", "lanes") for row in ours[key]))
    with suppress(InputError):
        if read_document(new) == {"format": "1"} | expected:
            return new
    raise InputError(f"its regions and lanes cannot be replaced without changing other keys, so {_ELSEWHERE}")


def _own_rows(section: list[str]) -> int:
    """How many rows are the key's own. Blank lines and comments after them belong to the next key."""
    own = [number for number, row in enumerate(section, 1) if row.strip() and not row.startswith(("#", "..."))]
    return own[-1] if own else 0


def _back_up(out: Path) -> Path:
    names = (out.with_name(f"{out.name}.bak{number or ''}") for number in count())
    backup = next(name for name in names if not os.path.lexists(name))
    shutil.copy2(out, backup)
    return backup


def _replace(out: Path, text: str) -> None:
    """All or nothing, with the permissions and line ends that the file had."""
    draft = out.with_name(f".{out.name}.{os.getpid()}")
    newline = "\r\n" if out.exists() and b"\r\n" in out.read_bytes() else "\n"
    try:
        with draft.open("x", encoding="utf-8", newline=newline) as file:
            if out.exists():
                shutil.copymode(out, draft)
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(out)
    finally:
        draft.unlink(missing_ok=True)
