"""A trace in a few figures."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from orchestrator.logic.task import TaskState
from orchestrator.model.events import Line

_STATES = {state.value: state for state in TaskState} | {"released": TaskState.ACTIVE, "unblocked": TaskState.ACTIVE}


@dataclass
class TaskSummary:
    """What became of one task."""

    submitted_at: float
    deadline: float | None = None
    state: TaskState = TaskState.SUBMITTED
    reason: str | None = None
    duration: float | None = None  # from submission to completion


@dataclass
class Summary:
    """What became of every task, and how busy the fleet was."""

    tasks: dict[str, TaskSummary] = field(default_factory=dict)
    runs: int = 0
    makespan: float = 0.0  # when the last task completed
    efficiency: float = 0.0  # η: robot-seconds spent in runs, over robots × elapsed time

    @property
    def all_done(self) -> bool:
        """No task was rejected or left unfinished."""
        return all(task.state in (TaskState.COMPLETED, TaskState.CANCELLED) for task in self.tasks.values())


def summarise(lines: Iterable[Line], fleet_size: int) -> Summary:
    """`fleet_size` is the number of robots at the start."""
    summary, teams = Summary(), dict[str, tuple[float, int]]()
    work, last_work, fleet = 0.0, 0.0, [(0.0, fleet_size)]
    for line in lines:
        event, t = line["event"], line["t"]
        if event in _STATES:
            _note_task(summary, line)
        elif event == "changed" and "deadline" in line and line["task"] in summary.tasks:
            summary.tasks[line["task"]].deadline = line["deadline"]
        elif event in ("started", "resumed"):
            summary.runs += event == "started"
            teams[line["run"]] = t, len(line["team"])
        elif event in ("finished", "interrupted", "abandoned") and line["run"] in teams:
            since, size = teams.pop(line["run"])
            work, last_work = work + size * (t - since), t
        elif event in ("robot_joined", "robot_left"):
            fleet.append((t, 1 if event == "robot_joined" else -1))
    elapsed = max(summary.makespan, last_work)
    available = sum(change * max(0.0, elapsed - t) for t, change in fleet)
    summary.efficiency = work / available if available else 0.0
    return summary


def _note_task(summary: Summary, line: Line) -> None:
    task = summary.tasks.setdefault(line["task"], TaskSummary(line["t"], line.get("deadline")))
    task.state, task.reason = _STATES[line["event"]], line.get("reason")
    if task.state is TaskState.COMPLETED:
        task.duration, summary.makespan = line["t"] - task.submitted_at, line["t"]
