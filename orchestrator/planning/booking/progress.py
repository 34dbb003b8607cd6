"""Which subtasks and tasks have started and finished at one point of a schedule, and what that opens and lifts."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from orchestrator.logic.task import Task
from orchestrator.logic.trail import Trail
from orchestrator.planning.problem import Job, Problem
from orchestrator.routing.ban_state import OPEN, BanState, Gate


class Cost(NamedTuple):
    """What the planner minimises, in this order."""

    lateness: float
    duration: float  # summed over tasks, weighted by priority


def cost_of(completions: Iterable[tuple[Task, float]]) -> Cost:
    lateness = duration = 0.0
    for task, end in completions:
        took = end - task.submitted_at
        duration += task.priority * took
        lateness += 0.0 if task.deadline is None else max(0.0, took - task.deadline)
    return Cost(round(lateness, 6), round(duration, 6))


class Progress:
    """Which subtasks and tasks will have started and finished at the end of a draft, and when."""

    def __init__(self, problem: Problem, ban_state: BanState, trail: Trail) -> None:
        self._problem, self._ban_state, self._trail = problem, ban_state, trail
        self._started: dict[str, Gate] = dict.fromkeys(problem.runs_of, OPEN)
        # What is left of each, and the ends of the rest.
        self._subtasks = {name: (len(runs), OPEN) for name, runs in problem.runs_of.items()}
        self._tasks = {
            name: (count, OPEN) for name, count in Counter(t for ts in problem.served.values() for t in ts).items()
        }
        for name in problem.tasks.keys() - self._tasks.keys():  # it completes as soon as it is released
            ban_state.lift(problem.bans.ending.get(name, ()), OPEN)

    def earliest(self, job: Job) -> Gate | None:
        """The global time bound: what its orders make it wait for. None until those are booked."""
        gate = Gate(self._problem.now)
        for subtask, strict in job.after.items():
            if subtask not in self._started or (strict and self._subtasks[subtask][0]):
                return None
            gate = gate.join(self._subtasks[subtask][1] if strict else self._started[subtask])
        return gate

    def start(self, job: Job, start: Gate) -> None:
        bans = self._problem.bans
        self._trail.put(self._started, job.id, start)
        self._ban_state.open(bans.opening.get(job.id, ()))
        self._ban_state.lift((ban for ban in bans.closing.get(job.id, ()) if ban.is_succession), start)
        self._trail.put(self._subtasks, job.id, (len(job.acts) or 1, OPEN))
        if not job.acts:
            self.finish_run(job.id, start)

    def finish_run(self, subtask: str, finish: Gate) -> None:
        bans = self._problem.bans
        if (finish_all := self._count_down(self._subtasks, subtask, finish)) is None:
            return
        self._ban_state.lift((w for w in bans.closing.get(subtask, ()) if not w.is_succession), finish_all)
        for task in self._problem.served[subtask]:
            if (completion := self._count_down(self._tasks, task, finish_all)) is not None:
                self._ban_state.lift(bans.ending.get(task, ()), completion)

    def completions(self) -> dict[str, float]:
        """When each task that is wholly booked is expected to complete."""
        return {name: gate.time for name, (left, gate) in self._tasks.items() if not left}

    def makespan(self) -> float:
        return round(max(self.completions().values(), default=0.0), 6)

    def cost(self) -> Cost:
        return cost_of((self._problem.tasks[name], end) for name, end in self.completions().items())

    def _count_down(self, counts: dict[str, tuple[int, Gate]], name: str, finish: Gate) -> Gate | None:
        left, gate = counts[name]
        self._trail.put(counts, name, (left - 1, gate.join(finish)))
        return None if left > 1 else counts[name][1]
