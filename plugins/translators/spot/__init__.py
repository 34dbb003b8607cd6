"""Translator `spot`: one Büchi automaton for each conjunct, built by Spot in a worker process and mined."""

from __future__ import annotations

from collections.abc import Callable

from orchestrator.hookspecs import Translator, hookimpl


@hookimpl
def posetfleet_translators() -> dict[str, Callable[[], Translator]]:
    return {"spot": _translator}


def _translator() -> Translator:
    from .translator import SpotTranslator

    return SpotTranslator()
