"""Assigner `contract-net`: the classical auction, first come, first served."""

from __future__ import annotations

from collections.abc import Callable

from orchestrator.hookspecs import Assigner, hookimpl


@hookimpl
def posetfleet_assigners() -> dict[str, Callable[[], Assigner]]:
    return {"contract-net": _contract_net}


def _contract_net() -> Assigner:
    from .assigner import ContractNet

    return ContractNet()
