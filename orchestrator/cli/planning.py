"""The planner that the flags of `plan` and `simulate` ask for."""

from __future__ import annotations

import gc
from collections.abc import Iterable
from typing import TYPE_CHECKING

import typer

from .table import printable

if TYPE_CHECKING:
    from orchestrator.model.scenario import Scenario
    from orchestrator.planning.planner import Planner
    from orchestrator.registry import Registry

DEFAULT_BUDGET = 1.0


def planner_for(scenario: Scenario, registry: Registry, translator: str, assigner: str, budget: float) -> Planner:
    from orchestrator.planning.planner import Planner
    from orchestrator.registry import FALLBACK_ASSIGNER

    # Planning makes millions of small objects and few cycles; at the default rate the collector takes a third of it.
    gc.set_threshold(50_000, 10, 50)
    plugins = registry.translator(translator), registry.assigner(assigner)
    return Planner(scenario, *plugins, budget, fallback=registry.assigner(FALLBACK_ASSIGNER))


def warn_of_faults(faults: Iterable[tuple[str, str]]) -> None:
    for kind, message in dict.fromkeys(faults):
        typer.echo(printable(f"warning: the {kind} failed: {message}"), err=True)
