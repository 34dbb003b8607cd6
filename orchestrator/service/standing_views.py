"""The API's answers about what stands until it is removed: rules and schedules."""

from __future__ import annotations

import math
from datetime import UTC, datetime, time
from typing import Literal, Self

from pydantic import BaseModel, Field

from orchestrator.execution.schedules import ScheduleStatus, tasks_of
from orchestrator.model.scenario import Scenario

from .publisher import Snapshot

Source = Literal["scenario", "live"]
_SOURCE = "`scenario` if the scenario has it just so, and otherwise `live`."


def _source(own: bool) -> Source:
    return "scenario" if own else "live"


class RuleView(BaseModel):
    """A rule that is in force."""

    name: str
    formula: str
    source: Source = Field(description=_SOURCE)


class Rules(BaseModel):
    """Every rule that is in force."""

    rules: list[RuleView]

    @classmethod
    def of(cls, snapshot: Snapshot, scenario: Scenario) -> Self:
        def view(name: str, formula: str) -> RuleView:
            return RuleView(name=name, formula=formula, source=_source(scenario.rules.get(name) == formula))

        return cls(rules=[view(name, rule.formula) for name, rule in snapshot.rules.items()])


class ScheduleView(BaseModel):
    """A schedule that is in force, with what it has open and when it is next due."""

    name: str
    source: Source = Field(description=_SOURCE)
    formula: str
    every: float | None
    cron: str | None
    timezone: str
    skip_if_open: bool
    priority: float
    deadline: float | time | None = Field(description="Seconds from each submission, or a time of day.")
    robots: list[str]
    same_robot: bool
    not_before: float | time | None
    preempt: bool
    next_at: float | None = Field(description="When it is next due. Null: never again.")
    next_time: datetime | None = Field(description="The same on the calendar, for `cron`.")
    open: list[str] = Field(description="Its tasks that have not ended.")
    skipped: int = Field(description="How many occurrences `skip_if_open` has left out.")
    rejection: str | None = Field(None, description="Why its last occurrence was rejected, if it was.")

    @classmethod
    def of(cls, status: ScheduleStatus, scenario: Scenario, snapshot: Snapshot, t: float, calendar: float) -> Self:
        schedule, comes = status.recurrence, math.isfinite(status.next)
        return cls(
            **vars(schedule),
            source=_source(scenario.schedules.get(schedule.name) == schedule),
            next_at=round(t + status.seconds_to_next(t, calendar), 3) if comes else None,
            next_time=datetime.fromtimestamp(status.next, UTC) if comes and schedule.cron else None,
            open=tasks_of(schedule.name, snapshot.state.tasks),
            skipped=status.skipped,
        )


class ScheduleReceipt(ScheduleView):
    """The answer to putting a schedule: the schedule, and any warnings about it."""

    warnings: list[str] = Field(description="What is legal but surely not meant, or cannot be done as things stand.")


class ScheduleList(BaseModel):
    """Every schedule that is in force."""

    schedules: list[ScheduleView]
