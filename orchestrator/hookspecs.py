"""The plugin hooks, and the protocols that they return.

A plugin is a module named by an entry point in the group `posetfleet`. Each hook returns factories by name, and a
factory is called only when its name is used, so import anything heavy inside it.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping

import pluggy

from orchestrator.logic.translator import Translator
from orchestrator.model.adapter import Adapter, AdapterContext, Emulator
from orchestrator.model.importer import Importer
from orchestrator.planning.assigner import Assigner

__all__ = ["Adapter", "AdapterContext", "Assigner", "Emulator", "Importer", "Translator", "hookimpl"]

PROJECT = "posetfleet"

hookspec = pluggy.HookspecMarker(PROJECT)
hookimpl = pluggy.HookimplMarker(PROJECT)


@hookspec
def posetfleet_translators() -> Mapping[str, Callable[[], Translator]]:
    """Translators, by the name that `--translator` takes."""
    raise NotImplementedError


@hookspec
def posetfleet_assigners() -> Mapping[str, Callable[[], Assigner]]:
    """Assigners, by the name that `--assigner` takes."""
    raise NotImplementedError


@hookspec
def posetfleet_adapters() -> Mapping[str, Callable[[AdapterContext], Adapter]]:
    """Robot adapters, by the name that a robot's `adapter` gives. One instance serves all its robots."""
    raise NotImplementedError


@hookspec
def posetfleet_importers() -> Mapping[str, Callable[[], Importer]]:
    """Map importers, by the name of their format. `posetfleet import` uses the one that recognises the file."""
    raise NotImplementedError


@hookspec
def posetfleet_emulators() -> Mapping[str, Callable[[], Emulator]]:
    """Simulated robots that speak an adapter's own protocol, by that adapter's name."""
    raise NotImplementedError
