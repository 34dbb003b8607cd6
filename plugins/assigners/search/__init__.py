"""Assigner `search`: a first plan at once, and a better one for as long as the budget lasts."""

from __future__ import annotations

from collections.abc import Callable

from orchestrator.hookspecs import Assigner, hookimpl


@hookimpl
def posetfleet_assigners() -> dict[str, Callable[[], Assigner]]:
    return {"search": _search}


def _search() -> Assigner:
    from .assigner import Search

    return Search()
