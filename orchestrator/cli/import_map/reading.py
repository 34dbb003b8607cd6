"""A map file into a site that a scenario can hold, through the importer that recognises it."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from orchestrator.model.importer import ImportedMap, Importer, MapError, MapFile
from orchestrator.model.site import Site
from orchestrator.registry import PluginError, Registry
from orchestrator.scenario import InputError, read_scenario
from orchestrator.scenario.decoding import MAX_BYTES, read_text
from orchestrator.scenario.document import Lines, read_document

from .sections import sections

_DECLARED = re.compile(rb"""<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")


def read_map(file: Path, graph: str | None, registry: Registry) -> tuple[str, ImportedMap]:
    """The format's name, and the map as it will be written."""
    text = ""
    try:
        text = _text(file)
        kind, importer, source = _recognise(text, file, registry)
        imported = _read(kind, importer, source, graph)
        return kind, replace(imported, site=_as_loaded(imported.site))
    except MapError as error:
        line = error.place if isinstance(error.place, int) else Lines(text).of(error.place) if error.place else None
        fault = InputError(str(error), line=line)
    except InputError as error:
        fault = error
    fault.file = str(file)
    raise fault


def _text(file: Path) -> str:
    """XML names its own code page. Text that is valid UTF-8 has been saved again since, and is taken as that."""
    with file.open("rb") as stream:
        data = stream.read(MAX_BYTES + 1)
    if len(data) <= MAX_BYTES and (declared := _DECLARED.match(data)):
        for encoding in ("utf-8", declared[1].decode()):
            with suppress(UnicodeError, LookupError):
                return data.decode(encoding)
    return read_text(file)


def _recognise(text: str, file: Path, registry: Registry) -> tuple[str, Importer, MapFile]:
    if not text.strip():
        raise InputError("the file is empty", line=1)
    source, fault = MapFile(text), None
    if not text.lstrip().startswith("<"):
        try:
            source = MapFile(text, read_document(text, is_json=file.suffix.lower() == ".json"))
        except InputError as error:
            fault = error
    factories = registry.factories("importer")
    failures = [
        f'plugin "{plugin.name}" failed to load: {plugin.fault}' for plugin in registry.plugins() if plugin.fault
    ]
    for kind, factory in sorted(factories.items()):
        try:
            if (importer := factory()).recognises(source):
                return kind, importer, source
        except Exception as error:
            failures.append(_failure(kind, error))
    unknown = f"not a map in a known format ({', '.join(sorted(factories))})"
    raise fault or InputError("; ".join([unknown, *failures]), line=1)


def _read(kind: str, importer: Importer, source: MapFile, graph: str | None) -> ImportedMap:
    try:
        return importer.read(source, graph)
    except MapError:
        raise
    except Exception as error:
        raise PluginError(_failure(kind, error)) from error


def _failure(kind: str, error: Exception) -> str:
    return f'the importer "{kind}" failed: {type(error).__name__}: {error}'


def _as_loaded(site: Site) -> Site:
    if not site.regions:
        raise InputError("the map has no place that a robot could drive to; draw its lanes first")
    return read_scenario(sections(site) | {"robot_types": {}, "behaviors": {}, "robots": {}}).site
