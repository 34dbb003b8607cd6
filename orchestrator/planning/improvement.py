"""Better plans for the same tasks: other branches, other merges, and the assigner's budget."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable
from itertools import islice

from orchestrator.logic.poset import RELEASE

from .bench import Bench
from .choices import Chooser, has_open_choice
from .containment import Contained
from .draft import Draft
from .folding import trials_for, ways
from .problem import Problem
from .standard import Standard

CLEARLY_BETTER = 0.002
"""The share of the cost that an improved plan must save, so that robots do not dither."""

ASSIGNERS_SHARE = 0.8
REFOLDINGS = 8
WORTH_POLISHING = 0.1  # how much worse another product's first plan may be


def quickest_branches(bench: Bench, draft: Draft, names: Iterable[str], standard: Standard) -> tuple[Bench, Draft]:
    """Hill climbing over the open choices of these tasks, one choice at a time."""
    trials = trials_for(bench)
    pending = [name for name in names if RELEASE in bench.state.tasks[name].started]
    while pending and trials > 0:
        task = bench.state.tasks[pending.pop(0)]
        if not has_open_choice(task):
            continue
        assert task.binding is not None
        standard.take_stock(bench)
        fork = bench.fork([task.name])
        for picks in islice(Chooser(bench.round.world, bench.state, task).neighbours(task.binding.picks), trials):
            trials -= 1
            mark = fork.live.trail.mark()
            if next(ways(fork, task, [picks]), None):
                trial = fork.solve(standard.stuck)
                if standard.met_by(trial) and is_better(trial, draft) and standard.leaves_a_future(fork):
                    bench, draft = fork, trial
                    pending.append(task.name)
                    break
            fork.live.trail.back_to(mark)
    return bench, draft


class Improvement:
    """One round with a budget: the assigner's turn, and then, if it asks for that, other branches and merges."""

    def __init__(self, bench: Bench, plugins: Contained, standard: Standard, hurried: Callable[[], bool]) -> None:
        self.bench, self.plugins, self.standard, self.hurried = bench, plugins, standard, hurried
        problem = bench.problem()
        self.best = self.first = Draft.following(problem, problem.previous)

    def run(self, budget: float) -> Draft | None:
        """None if nothing is clearly better than the plan in force. Otherwise `bench` holds its bindings."""
        ends = time.monotonic() + budget
        names = self._refoldable() if getattr(self.plugins.assigner, "refolds", False) else []
        self._offer(self.bench, self._polished(self.best.problem, budget * (ASSIGNERS_SHARE if names else 1)))
        for name in names:
            if self.hurried() or time.monotonic() > ends:
                break
            self._refold(name, ends)
        return None if self.best is self.first else self.best

    def _refoldable(self) -> list[str]:
        shared = {name for subtask in self.bench.live.subtasks.values() if subtask.tasks[1:] for name in subtask.tasks}
        released = (task for task in self.bench.state.tasks.values() if task.binding and RELEASE in task.started)
        return [task.name for task in released if task.name in shared or has_open_choice(task)][::-1]

    def _refold(self, name: str, ends: float) -> None:
        self.standard.take_stock(self.bench)
        fork, task = self.bench.fork([name]), self.bench.state.tasks[name]
        fork.state.schedule = self.best.schedule
        for bound in islice(ways(fork, task), REFOLDINGS):
            if self.hurried() or time.monotonic() > ends:
                return
            if bound.binding == task.binding or not self.standard.met_by(trial := fork.solve(self.standard.stuck)):
                continue
            if is_better(trial, self.best, -WORTH_POLISHING) and self.standard.leaves_a_future(fork):
                trial.problem.previous = trial.problem.kept = trial.schedule
                polished = self._polished(trial.problem, (ends - time.monotonic()) / 4)
                if self._offer(fork, polished) or self._offer(fork, trial):
                    return

    def _polished(self, problem: Problem, budget: float) -> Draft | None:
        problem.hurried = self.hurried
        with self.bench.round.stopwatch("assign"):
            return self.plugins.assign(problem, budget) if budget > 0 else None

    def _offer(self, bench: Bench, draft: Draft | None) -> bool:
        if draft is None or not (self.standard.met_by(draft) and is_better(draft, self.best, CLEARLY_BETTER)):
            return False
        self.bench, self.best = bench, draft
        return True


def is_better(draft: Draft, other: Draft, margin: float = 0.0) -> bool:
    """It leaves fewer tasks stuck, or the same ones at a cost that is lower by more than this share."""
    if draft.stuck() != other.stuck():
        return draft.stuck() < other.stuck()
    cost, old = draft.progress.cost(), other.progress.cost()
    return (cost.lateness, cost.duration) < (old.lateness, old.duration * (1 - margin))
