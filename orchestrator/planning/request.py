"""What the engine hands to the planner, and what it gets back."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import IntEnum

from orchestrator.logic.task import Task
from orchestrator.state.state import State

from .plan import Plan


class Need(IntEnum):
    """Why a round is wanted. Each includes those above it, but for `IMPROVE`."""

    NOTHING = 0
    IMPROVE = 1  # spend the budget on the plan in force
    ADMIT = 2  # judge the submitted and the waiting tasks
    REPLAN = 3  # the plan in force may not hold; keep what does
    AFRESH = 4  # and keep nothing, for the fleet or the site has changed


@dataclass
class PlanRequest:
    state: State  # a copy of its own
    now: float
    need: Need
    trapped: frozenset[str] = frozenset()  # under the plan in force
    share: float = 1.0  # of the budget, for `Need.IMPROVE`
    hurried: bool = False  # set by the engine, from its thread, when another round is waiting


@dataclass(frozen=True)
class PlanResult:
    tasks: Mapping[str, Task]  # those that it has changed, oldest first
    plan: Plan | None  # None: the plan in force stays
    subtasks: int  # how many ids have been given out
    improvable: float = 0.0  # the share of the budget that a round of `Need.IMPROVE` deserves
    seconds: Mapping[str, float] = field(default_factory=dict)  # wall time, by stage: translate, product, assign
    notes: Mapping[str, str | float] = field(default_factory=dict)  # what the assigner said of its last answer
    faults: tuple[tuple[str, str], ...] = ()  # of plugins, contained: ("translator" or "assigner", what happened)
