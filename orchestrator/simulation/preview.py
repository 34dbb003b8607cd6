"""The plan for a scenario's initial tasks, made as the daemon would make it, and never dispatched."""

from __future__ import annotations

import time
from collections.abc import Mapping
from dataclasses import dataclass, field

from orchestrator.execution.engine import Engine
from orchestrator.logic.task import Task
from orchestrator.model.atoms import At
from orchestrator.model.scenario import Scenario
from orchestrator.planning.planner import Planner
from orchestrator.planning.request import PlanResult
from orchestrator.planning.schedule import Assignment
from orchestrator.state.state import State


@dataclass(frozen=True)
class Preview:
    """A plan for the initial tasks, with what it took to make."""

    state: State
    tasks: Mapping[str, Task]  # with those that have ended already
    assignments: tuple[Assignment, ...]
    first_plan_seconds: float
    stage_seconds: Mapping[str, float]  # of that first plan
    notes: Mapping[str, str | float]
    faults: tuple[tuple[str, str], ...]
    posts: Mapping[str, Mapping[At, str]] = field(default_factory=dict)  # by subtask: who makes each presence true

    @property
    def makespan(self) -> float:
        return round(max((assignment.end for assignment in self.assignments), default=0.0), 6)

    @property
    def efficiency(self) -> float:
        work = sum((a.end - a.start) * sum(map(len, a.teams)) for a in self.assignments)
        return work / (self.makespan * len(self.state.robots)) if work else 0.0


def preview(scenario: Scenario, planner: Planner) -> Preview:
    began, engine = time.perf_counter(), Engine(scenario)
    for task in scenario.tasks:
        engine.handle(0.0, task)
    outcomes, first_plan_seconds, posts = [], 0.0, dict[str, dict[At, str]]()
    while request := engine.plan_request(0.0):
        outcomes.append(planner.decide(request))
        posts |= _posts(outcomes[-1])
        engine.adopt(0.0, outcomes[-1])
        first_plan_seconds = first_plan_seconds or time.perf_counter() - began
    faults = tuple(fault for outcome in outcomes for fault in outcome.faults)
    tasks, first, last = engine.drain().tasks, outcomes[0], outcomes[-1]
    assignments = engine.assignments
    return Preview(engine.state, tasks, assignments, first_plan_seconds, first.seconds, last.notes, faults, posts)


def _posts(outcome: PlanResult) -> dict[str, dict[At, str]]:
    plan = outcome.plan
    bookings = [plan.bookings[job] for job in plan.with_presence] if plan else []
    return {one.job.id: dict(zip(one.job.posts, one.award.posts, strict=True)) for one in bookings}
