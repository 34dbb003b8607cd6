"""All that the views show of one snapshot, and of the work that has ended before it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import islice

from orchestrator.logic.task import Task
from orchestrator.model.adapter import Telemetry
from orchestrator.model.fleet import Run
from orchestrator.model.scenario import Scenario
from orchestrator.state.rules import in_force, scenario_rules

from ..publisher import Snapshot
from ..stuck_loads import stuck_loads
from .bans import paint_bans, paint_rules
from .fleet import Robots, assigned_runs, paint_objects, run_notes
from .memo import Memo
from .patch import Scene, Section
from .runs import Estimates, paint_confirmations, paint_plan, paint_stuck_loads
from .subtasks import paint_subtasks
from .tasks import paint_task, paint_tasks


class Painter:
    """Makes the scene of each snapshot, for one thread at a time. It never changes a section that it has returned."""

    def __init__(self, scenario: Scenario, estimates: Estimates) -> None:
        self._standing, self._estimates, self._robots = scenario_rules(scenario), estimates, Robots(scenario)
        self._bans, self._subtasks, self._plan = Memo(paint_bans), Memo(paint_subtasks), Memo(paint_plan)
        self._assigned_runs, self._objects, self._closed = Memo(assigned_runs), Memo(paint_objects), Memo(_paint_closed)
        self._tasks, self._runs, self._rules = Memo(paint_tasks), Memo(self._paint_runs), Memo(paint_rules)
        self._behaviors, self._site = scenario.behaviors, scenario.site
        self._ended_tasks: Section = {}
        self._ended_runs: Section = {}

    def remember_tasks(self, tasks: Iterable[Task], most: int | None = None) -> None:
        """Those that have ended. Beyond `most`, the ones that were remembered first are forgotten."""
        ended = {task.name: paint_task(task) for task in tasks if task.state.ended}
        self._ended_tasks = _joined(self._ended_tasks, ended, most)

    def remember_runs(self, runs: Iterable[Run], most: int | None = None) -> None:
        ended = {run.id: self._estimates.paint(run) for run in runs if run.outcome}
        self._ended_runs = _joined(self._ended_runs, ended, most)

    def paint(self, snapshot: Snapshot, telemetry: Mapping[str, Telemetry]) -> Scene:
        state, plan = snapshot.state, snapshot.assignments
        rules, awaiting = in_force(self._standing, state.rules), snapshot.awaiting_confirmation()
        bans, subtasks = self._bans(state.tasks, rules), self._subtasks(state.tasks, plan)
        assigned = self._assigned_runs(plan, subtasks, state.runs)
        failed = frozenset(run.subtask for run in state.runs.values() if run.barred)
        notes = run_notes(state.runs, awaiting)
        counts = {kind.value: count for kind, count in snapshot.counts.items() if count}
        return {
            "fleet": {"counts": counts, "status": {"paused": snapshot.paused, "alarm": state.alarm}},
            "tasks": self._tasks(self._ended_tasks, state.tasks, failed),
            "subtasks": subtasks,
            "plan": self._plan(plan, subtasks, state.runs),
            "runs": self._runs(self._ended_runs, state.runs),
            "robots": self._robots.paint(snapshot, assigned, notes, telemetry),
            "objects": self._objects(state.objects, state.runs),
            "confirmations": paint_confirmations(awaiting, state.robots, self._behaviors),
            "stuck": paint_stuck_loads(stuck_loads(snapshot, self._site), state.runs),
            "rules": self._rules(rules),
            "bans": bans,
            "closed": self._closed(state.closed),
        }

    def _paint_runs(self, ended: Section, live: Mapping[str, Run]) -> Section:
        return {**ended, **{name: self._estimates.paint(run) for name, run in live.items()}}


def _joined(old: Section, new: Section, most: int | None) -> Section:
    if not new:
        return old
    both = {**old, **new}
    return dict(islice(both.items(), len(both) - most, None)) if most and len(both) > most else both


def _paint_closed(closed: frozenset[tuple[str, str]]) -> Section:
    return {repr(lane): {"from": lane[0], "to": lane[1]} for lane in sorted(closed) if lane[0] < lane[1]}
