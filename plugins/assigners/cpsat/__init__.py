"""Assigner `cpsat`: the model solved exactly by OR-Tools, from a warm start, with a lower bound."""

from __future__ import annotations

from collections.abc import Callable

from orchestrator.hookspecs import Assigner, hookimpl


@hookimpl
def posetfleet_assigners() -> dict[str, Callable[[], Assigner]]:
    return {"cpsat": _cpsat}


def _cpsat() -> Assigner:
    from .assigner import CpSat

    return CpSat()
