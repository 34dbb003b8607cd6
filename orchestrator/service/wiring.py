"""The parts that last as long as the daemon does, whoever is in charge."""

from __future__ import annotations

from dataclasses import dataclass

from orchestrator.model.scenario import Scenario
from orchestrator.registry import Registry
from orchestrator.store import Store

from .clock import Clock
from .inbox import Inbox
from .metrics import Metrics
from .publisher import Publisher
from .settings import Settings


@dataclass(frozen=True)
class Wiring:
    """The objects that the daemon's threads share, whether it is in charge or on standby."""

    scenario: Scenario
    settings: Settings
    registry: Registry
    store: Store
    clock: Clock
    inbox: Inbox
    publisher: Publisher
    metrics: Metrics
