"""How far a run has got at the present line."""

from __future__ import annotations

from dataclasses import dataclass, field

from orchestrator.model.fleet import Behavior

from .site_state import Entity
from .timeline import ObservedRun, TeamPeriod


@dataclass
class Leg:
    """One lane of a team's drive, from the first member's departure to the last one's arrival."""

    destination: str
    behind: set[str]  # members that have not set off
    awaited: set[str]  # members that have not arrived
    seconds: float = 0.0


@dataclass
class Action:
    """What a team that stands still is at: the behaviour's first action or, with the load aboard, its second."""

    since: int
    confirmations: int = 0


@dataclass(eq=False)
class RunProgress:
    """How far a run has got, and who holds it."""

    id: str | int
    behavior: Behavior
    observed: ObservedRun
    at: str  # where its team last regrouped, or where it stopped
    owed: float  # seconds of action and of lanes driven that its teams have yet to spend
    spent: float = 0.0
    period: TeamPeriod | None = None  # None while it has no team
    team: list[Entity] = field(default_factory=list)
    load: Entity | None = None
    leg: Leg | None = None
    teams: int = 0
    action: Action | None = None
    carriers: list[Entity] = field(default_factory=list)  # those that have its load aboard, with a team or without
    carried_to: str | None = None  # where they have taken it since it was interrupted

    def __str__(self) -> str:
        return f"run {self.id} of {self.observed.act}"

    @property
    def carrier_names(self) -> str:
        return " and ".join(sorted(robot.name for robot in self.carriers))
