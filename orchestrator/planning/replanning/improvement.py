"""Better plans for the same tasks: other branches, merges and walks, and the assigner's budget."""

from __future__ import annotations

import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import combinations, islice, takewhile

from orchestrator.logic.itinerary import alternative_walks
from orchestrator.logic.poset import RELEASE
from orchestrator.planning.admission.baseline import Baseline
from orchestrator.planning.admission.choices import Chooser, has_open_choice
from orchestrator.planning.admission.folding import joint_ways, trials_for, ways
from orchestrator.planning.admission.workspace import Workspace
from orchestrator.planning.booking.progress import Cost
from orchestrator.planning.draft import Draft
from orchestrator.planning.guard import GuardedPlugins
from orchestrator.planning.problem import Problem
from orchestrator.planning.schedule import Award

from ..precedence import in_turn, precedence_cost

CLEARLY_BETTER = 0.002
"""The share of the cost that an improved plan must save, so that robots do not dither."""

WORTH_ANOTHER_RUN = 0.05
"""And the share that it must save if it has robots do the same thing twice."""

ASSIGNERS_SHARE = 0.8
REFOLDINGS = 8
CHOOSERS_PAIRED = 4
WALKS = 24
ALWAYS_POLISHED = 12  # jobs
WORTH_POLISHING = 0.1  # how much worse another product's first plan may be


def quickest_branches(
    workspace: Workspace, draft: Draft, names: Iterable[str], baseline: Baseline
) -> tuple[Workspace, Draft]:
    """Hill climbing over the open choices of these tasks, one choice at a time."""
    trials = trials_for(workspace)
    pending = [name for name in names if RELEASE in workspace.state.tasks[name].started]
    while pending and trials > 0:
        task = workspace.state.tasks[pending.pop(0)]
        if not has_open_choice(task):
            continue
        assert task.binding is not None
        baseline.remember(workspace)
        fork = workspace.fork([task.name])
        for picks in islice(
            Chooser(workspace.round.world, workspace.state, task).neighbours(task.binding.picks), trials
        ):
            trials -= 1
            checkpoint = fork.live.trail.checkpoint()
            if next(ways(fork, task, [picks]), None):
                trial = fork.solve(baseline.stuck)
                if baseline.met_by(trial) and is_better(trial, draft) and baseline.leaves_a_way_on(fork, trial):
                    workspace, draft = fork, trial
                    pending.append(task.name)
                    break
            fork.live.trail.back_to(checkpoint)
    return workspace, draft


def refreshed(workspace: Workspace, baseline: Baseline) -> Draft | None:
    """The assigner's plan from nothing if that is better; else the plan in force, with its times worked out again."""
    kept = workspace.rebooked()
    with workspace.round.stopwatch("assign"):
        fresh = workspace.propose(kept.problem)
        fresh, kept = fresh and in_turn(fresh), in_turn(kept)
    if fresh and baseline.met_by(fresh) and is_better(fresh, kept):
        return fresh
    return kept if baseline.met_by(kept) else None


class Improvement:
    """One round with a budget: the assigner's turn and then, if it asks for that, other walks, branches and merges."""

    def __init__(
        self, workspace: Workspace, plugins: GuardedPlugins, baseline: Baseline, hurried: Callable[[], bool]
    ) -> None:
        self.workspace, self.plugins, self.baseline, self.hurried = workspace, plugins, baseline, hurried
        problem = workspace.problem()
        self.best = self.first = Draft.following(problem, problem.previous)

    def run(self, budget: float) -> Draft | None:
        """None if nothing is clearly better than the plan in force. Otherwise `workspace` holds its bindings."""
        ends = time.monotonic() + budget
        variations = self._variations() if getattr(self.plugins.assigner, "refolds", False) else []
        self._offer(self.workspace, self._polished(self.best.problem, budget * (ASSIGNERS_SHARE if variations else 1)))
        for variation in variations:
            for workspace in takewhile(lambda _: time.monotonic() < ends and not self.hurried(), variation()):
                if self._try(workspace, (ends - time.monotonic()) / 4):
                    break
            if time.monotonic() > ends or self.hurried():
                break
        return None if self.best is self.first else self.best

    def _variations(self) -> list[Callable[[], Iterator[Workspace]]]:
        live, tasks = self.workspace.live, self.workspace.state.tasks.values()
        shared = {name for subtask in live.subtasks.values() if subtask.tasks[1:] for name in subtask.tasks}
        released = (task for task in tasks if task.binding and RELEASE in task.started)
        names = [task.name for task in released if task.name in shared or has_open_choice(task)]
        items = [item for item, uses in live.uses.items() if len(uses) > 1]
        orders = ((item, list(islice(alternative_walks(live, item), WALKS))) for item in items)
        rewalked = [partial(self._rewalked, order) for _, found in orders if found[1:] for order in found]
        choosing = [name for name in names if has_open_choice(self.workspace.state.tasks[name])][:CHOOSERS_PAIRED]
        groups = [*zip(reversed(names)), *combinations(choosing, 2)]
        return [*rewalked, *(partial(self._refolded, *group) for group in groups)]

    def _rewalked(self, order: list[str]) -> Iterator[Workspace]:
        """An object's walk follows the schedule in force, so this gives a schedule with its uses in another order."""
        slots = [d.job for d in self.best.schedule if isinstance(d, Award) and d.job in order]
        if slots != order and len(slots) == len(order):
            fork, swaps = self.workspace.fork(), dict(zip(slots, order, strict=True))
            fork.state.schedule = tuple(
                Award(swaps[d.job]) if isinstance(d, Award) and d.job in swaps else d for d in self.best.schedule
            )
            yield fork

    def _refolded(self, *names: str) -> Iterator[Workspace]:
        fork, tasks = self.workspace.fork(names), [self.workspace.state.tasks[name] for name in names]
        fork.state.schedule = self.best.schedule
        for _ in islice(joint_ways(fork, tasks), REFOLDINGS * len(names)):
            if all(fork.state.tasks[task.name].binding != task.binding for task in tasks):
                yield fork

    def _try(self, workspace: Workspace, budget: float) -> bool:
        self.baseline.remember(self.workspace)
        trial = workspace.solve(self.baseline.stuck)
        promising = is_better(trial, self.best, -WORTH_POLISHING) or len(trial.bookings) <= ALWAYS_POLISHED
        if not (promising and self.baseline.met_by(trial) and self.baseline.leaves_a_way_on(workspace, trial)):
            return False
        trial.problem.previous = trial.problem.kept = trial.schedule
        return self._offer(workspace, self._polished(trial.problem, budget)) or self._offer(workspace, trial)

    def _polished(self, problem: Problem, budget: float) -> Draft | None:
        problem.hurried = self.hurried
        with self.workspace.round.stopwatch("assign"):
            draft = self.plugins.assign(problem, budget) if budget > 0 else None
            return draft and in_turn(draft)

    def _offer(self, workspace: Workspace, draft: Draft | None) -> bool:
        if draft is None or not (self.baseline.met_by(draft) and is_better(draft, self.best, CLEARLY_BETTER)):
            return False
        if _only_adds_work(draft, self.best):
            return False
        self.workspace, self.best = workspace, draft
        return True


def _only_adds_work(draft: Draft, other: Draft) -> bool:
    """It repeats a run that could be shared, for no task's urgency, and gains little or keeps the fleet busy longer."""
    runs, old_runs = (Counter(act for b in one.bookings.values() for act in b.acts) for one in (draft, other))
    if not runs > old_runs or draft.progress.cost().lateness < other.progress.cost().lateness:
        return False
    if len({task.priority for task in draft.problem.tasks.values()}) > 1:
        return False
    return draft.progress.makespan() > other.progress.makespan() or not is_better(draft, other, WORTH_ANOTHER_RUN)


def is_better(draft: Draft, other: Draft, margin: float = 0.0) -> bool:
    """Fewer tasks stuck; urgent and old ones done sooner; or a cost, or else a makespan, lower by this share."""
    if draft.stuck() != other.stuck():
        return draft.stuck() < other.stuck()
    if len(draft.problem.awaited) > len(other.problem.awaited):  # a team that waits half way is a last resort
        return False
    if (waits := precedence_cost(draft)) != (old_waits := precedence_cost(other)):
        return waits < old_waits
    (cost, makespan), (old, old_makespan) = _outcomes(draft, other)
    if cost == old and margin >= 0:
        return makespan < old_makespan * (1 - margin) - 1e-6
    return (cost.lateness, cost.duration) < (old.lateness, old.duration * (1 - margin))


def _outcomes(*drafts: Draft) -> list[tuple[Cost, float]]:
    """The cost and the makespan of each: with robots taking turns, if that is known for all."""
    timed = [(one.cost, one.makespan) for draft in drafts if (one := draft.timed())]
    return timed if len(timed) == len(drafts) else [(draft.cost(), draft.makespan()) for draft in drafts]
