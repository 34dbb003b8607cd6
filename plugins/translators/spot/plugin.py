"""The entry point. It stands apart from the package so that the worker process starts without loading the core."""

from __future__ import annotations

from collections.abc import Callable

from orchestrator.hookspecs import Translator, hookimpl

from .translator import SpotTranslator


@hookimpl
def posetfleet_translators() -> dict[str, Callable[[], Translator]]:
    return {"spot": SpotTranslator}
