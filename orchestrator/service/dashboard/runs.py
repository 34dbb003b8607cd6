"""The bars of the Gantt chart: runs that are planned, and runs that have started, each with what was planned for it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache

from orchestrator.model.atoms import Act
from orchestrator.model.fleet import Behavior, Robot, Run
from orchestrator.planning.plan import run_id
from orchestrator.planning.schedule import Assignment, Team

from ..stuck_loads import StuckLoad
from .patch import Entry, Section

SPARE = 10_000
"""Estimates that are kept, at most, beyond those of plans."""


class Estimates:
    """Each run's times in the last plan before it started. One thread writes, and any may read."""

    def __init__(self) -> None:
        self._recent: dict[str, tuple[float, float]] = {}  # by subtask
        self._older: dict[str, tuple[float, float]] = {}  # forgotten all at once, so that no plan is searched for them
        self._plan: Sequence[Assignment] = ()

    def note(self, plan: Sequence[Assignment]) -> None:
        if plan is self._plan:
            return
        if len(self._recent) > len(plan) + SPARE // 2:
            self._older, self._recent, self._plan = self._recent, {}, ()
        noted = set(map(id, self._plan))  # an amended plan shares most of its assignments with the last
        self._recent.update({one.subtask: (one.start, one.end) for one in plan if id(one) not in noted})
        self._plan = plan

    def paint(self, run: Run) -> Entry:
        planned = self._recent.get(run.subtask) or self._older.get(run.subtask)
        return _bar(run.subtask, run.act, run.team) | {
            "planned": planned and _span(*planned),
            "start": round(run.staffed_at if run.team else run.started_at, 2),
            "end": None if run.ended_at is None else round(run.ended_at, 2),
            "outcome": run.outcome,
        }


def upcoming(plan: Iterable[Assignment], subtasks: Section, runs: Mapping[str, Run]) -> Iterator[Assignment]:
    """Of subtasks that have yet to start, and of interrupted runs that are to be taken up."""
    for assignment in plan:
        subtask, run = subtasks.get(assignment.subtask), runs.get(assignment.subtask)
        if (subtask and subtask["state"] == "pending") or (run and not run.team):
            yield assignment


def paint_plan(plan: Iterable[Assignment], subtasks: Section, runs: Mapping[str, Run]) -> Section:
    return {
        run_id(one.subtask, index): _bar(one.subtask, act, team) | {"planned": _span(one.start, one.end)}
        for one in upcoming(plan, subtasks, runs)
        for index, (act, team) in enumerate(zip(one.acts, one.teams, strict=True))
    }


def paint_confirmations(
    awaiting: Iterable[Run], robots: Mapping[str, Robot], behaviors: Mapping[str, Behavior]
) -> Section:
    return {
        run.id: {
            "run": _label(run.act),
            "stage": _stage(run, behaviors[run.act.behavior]),
            "robots": list(run.team),
            "at": run.at,
            "since": round(max(robots[name].since for name in run.team), 2),
        }
        for run in awaiting
    }


def paint_stuck_loads(stuck: Mapping[str, StuckLoad], runs: Mapping[str, Run]) -> Section:
    return {
        name: {"run": _label(runs[name].act), "robots": list(runs[name].carriers), "at": runs[name].at} | one._asdict()
        for name, one in stuck.items()
    }


def _stage(run: Run, behavior: Behavior) -> str | None:
    if behavior.unload is None:
        return None
    return "Unloading" if run.carriers else "Loading"


def _bar(subtask: str, act: Act, team: Team) -> Entry:
    return {"subtask": subtask, "behavior": act.behavior, "label": _label(act), "team": list(team)}


@lru_cache(maxsize=SPARE)
def _label(act: Act) -> str:
    return str(act)


def _span(start: float, end: float) -> list[float]:
    return [round(start, 2), round(end, 2)]
