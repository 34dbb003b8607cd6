"""Better plans for the same tasks: other branches, other merges, and the assigner's budget."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice

from orchestrator.logic.poset import RELEASE

from .bench import Bench
from .choices import Chooser, has_open_choice
from .draft import Draft
from .folding import trials_for, ways
from .standard import Standard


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


def is_better(draft: Draft, other: Draft, margin: float = 0.0) -> bool:
    """It leaves fewer tasks stuck, or the same ones at a cost that is lower by more than this share."""
    if draft.stuck() != other.stuck():
        return draft.stuck() < other.stuck()
    cost, old = draft.progress.cost(), other.progress.cost()
    return (cost.lateness, cost.duration) < (old.lateness, old.duration * (1 - margin))
