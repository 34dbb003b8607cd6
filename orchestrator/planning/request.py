"""What the engine asks of the planner, and what it gets back."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

from orchestrator.logic.task import Task
from orchestrator.model.events import Event
from orchestrator.state.bans import BanIndex
from orchestrator.state.state import State

from .agenda import Agenda

LARGE_PLAN = 120
"""A plan with more jobs than this is amended where a change touches it. A smaller one is made again whole."""


class Need(IntEnum):
    """Why a round is wanted, the most urgent last. From `ADMIT` on, each includes those before it."""

    NOTHING = 0
    # Background rounds. Any other overtakes them.
    IMPROVE = 1  # spend the budget on the plan in force
    REFRESH = 2  # plan everything anew, because amendments have piled up
    SEARCH = 3  # go on with the searches that a round had no time for
    # Foreground rounds.
    ADMIT = 4  # judge the submitted tasks, and the waiting ones whose cause has changed
    REPLAN = 5  # the plan in force may not hold; keep what does
    AFRESH = 6  # the fleet or the site has changed, so a small plan keeps nothing

    @property
    def in_background(self) -> bool:
        return self < Need.ADMIT


class InForce(NamedTuple):
    """A copy of the plan in force, to be amended."""

    agenda: Agenda
    bans: BanIndex
    events: tuple[Event, ...]  # the outside events and cancellations that it takes no account of yet


class Cause(NamedTuple):
    """What a waiting task waits for. Any outside event may change that too."""

    tasks: frozenset[str] | None  # whose progress may let it in. None: any task's


@dataclass
class PlanRequest:
    """The question of one planning round."""

    state: State  # a copy of its own
    now: float
    need: Need
    trapped: frozenset[str] = frozenset()  # under the plan in force
    share: float = 1.0  # of the budget, for `Need.IMPROVE`
    hurried: bool = False  # set by the engine, from its thread, once the round is overtaken
    in_force: InForce | None = None  # if the plan is to be amended
    skipped: frozenset[str] = frozenset()  # unbound tasks that are not to be judged in this round
    thorough: bool = False  # the search for a way to go on with blocked tasks is not to be cut short
    restores: bool = False  # after a restart, the stored schedule is to be booked as it is
    proposal: PlanResult | None = None  # an earlier result that the fleet has moved on from, to be booked again

    def changed_tasks(self, state: State) -> dict[str, Task]:
        """Those that are not as they were in the request."""
        before = self.state.tasks
        return {name: task for name, task in state.tasks.items() if task is not before[name] and task != before[name]}


@dataclass(frozen=True)
class PlanResult:
    """The answer of one planning round."""

    tasks: Mapping[str, Task]  # those that it has changed, oldest first
    plan: Agenda | None  # None: the plan in force stays
    subtasks: int  # how many ids have been given out
    improvable: float = 0.0  # the share of the budget that a round of `Need.IMPROVE` deserves
    seconds: Mapping[str, float] = field(default_factory=dict)  # wall time, by stage: translate, product, assign
    notes: Mapping[str, str | float] = field(default_factory=dict)  # what the assigner said of its last answer
    faults: tuple[tuple[str, str], ...] = ()  # of plugins, contained: ("translator" or "assigner", what happened)
    causes: Mapping[str, Cause] = field(default_factory=dict)  # of the tasks that it has left waiting
    undecided: frozenset[str] = frozenset()  # tasks whose search is to go on in the background
    cut_short: bool = False  # and so is that for a way to go on with the blocked tasks
    amended: bool = False  # its plan is the one in force with local changes
    queued: int = 0  # how many jobs it has put behind others without weighing them against those
    urgent: bool = False  # one of them is late, or matters more than those
    overdue: bool = False  # one of them must be served before those
    preempts: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # runs to interrupt, and for which tasks
    dropped: bool = False  # the round was overtaken, and has decided nothing
