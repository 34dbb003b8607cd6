"""Trying to fit one task in, in the real state or a relaxed one, and saying why it does not fit."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import partial
from itertools import count, islice
from typing import NamedTuple

from orchestrator.logic.task import Task
from orchestrator.planning.draft import Draft

from .baseline import Baseline
from .diagnosis import Diagnosis
from .folding import PICKS_TRIED, fits_after_refolding, trials_for, ways
from .obstacles import Obstacles
from .proofs import ruled_out
from .reasons import NO_ROOM, some
from .relaxation import alone
from .search import Search
from .witness import Effort
from .workspace import Workspace

GAVE_UP = "the search for a plan gave up"

Accept = Callable[[Workspace, Draft], bool]


class Feasibility(NamedTuple):
    """Whether a task could be done with every robot healthy, every lane open and no other task in its way."""

    impossible: str | None  # why not
    suppliers: tuple[str, ...] = ()  # the waiting tasks that would have to move its objects first


def judge_alone(real: Workspace, task: Task, search: Search) -> Feasibility:
    workspace = Workspace(replace(real.round, afresh=True, effort=Effort()), alone(real.state, task))
    if (reason := why_not(workspace, task, search, "alone")) is None:
        return Feasibility(None)
    waiting = [other for other in workspace.state.tasks.values() if other.binding is None and other.name != task.name]
    suppliers = tuple(other.name for other in waiting if next(ways(workspace, other), None))
    if suppliers and why_not(workspace, task, search, "supplied") is None:
        return Feasibility(None, suppliers)
    return Feasibility(reason)


def why_not(workspace: Workspace, task: Task, search: Search, setting: str) -> str | None:
    """The reason claims that the task is impossible only where that is proved."""
    world = workspace.round.world
    proof = Obstacles(world, workspace.state, ruled_out(world, workspace.state)).of_task(task)
    if proof:
        return proof
    without = workspace.solve()
    baseline = Baseline(without.stuck(), frozenset(without.trapped))
    attempt = Attempt(workspace, task, baseline, lambda _, draft: baseline.met_by(draft), search, setting)
    if attempt.succeeds(trials_for(workspace)) or attempt.succeeds_after_refolding():
        return None
    reason, is_plain = attempt.reason(), task.poset and not task.poset.choices
    proved = attempt.is_contradictory() or (is_plain and reason.endswith(NO_ROOM))
    return reason if proved else f"{GAVE_UP}; in its best attempt, {reason}"


class Attempt:
    """The ways to fold one task in, tried in turn. It remembers why the first of them failed."""

    def __init__(
        self, workspace: Workspace, task: Task, baseline: Baseline, accept: Accept, search: Search, setting: str
    ) -> None:
        """`setting` tells the search's trials in this workspace from those in others."""
        self.workspace, self.task, self.baseline = workspace, task, baseline
        self._accept, self._setting = accept, setting
        self._trial = partial(search.trial, workspace.round.meter)
        self._failure: str | None = None
        self._conflicts = len(workspace.conflicts)
        workspace.trouble = search.trouble

    def succeeds(self, trials: int) -> bool:
        """If so, the workspace holds the way that did. If not, or if it raises, the workspace is as it was."""
        trail = self.workspace.live.trail
        checkpoint, found = trail.checkpoint(), False
        try:
            found = any(map(self._fits, islice(ways(self.workspace, self.task), trials)))
        finally:
            if not found:
                trail.back_to(checkpoint)
        return found

    def succeeds_after_refolding(self) -> bool:
        numbers = count()

        def fails(fork: Workspace) -> str | None:
            return None if self._accept(fork, fork.solve(self.baseline.stuck)) else "refolded"

        def works(fork: Workspace) -> bool:
            return self._trial((self._setting, next(numbers)), partial(fails, fork)) is None

        return fits_after_refolding(self.workspace, self.task, works)

    def is_contradictory(self) -> bool:
        """Every branch has been tried, and the orders of each contradict each other."""
        assert self.task.poset is not None
        untried = next(islice(self.task.poset.resolutions(), PICKS_TRIED, None), None)
        return self._failure is None and untried is None

    def reason(self) -> str:
        conflicts = self.workspace.conflicts[self._conflicts :]
        return self._failure or (conflicts[0] if conflicts else "none of its branches can be taken")

    def _fits(self, bound: Task) -> bool:
        assert bound.binding is not None
        way: Hashable = frozenset(bound.binding.picks.items()), tuple(self.workspace.shape(bound.binding))
        failure = self._trial((self._setting, way), self._why_not)
        self._failure = self._failure or failure
        return failure is None

    def _why_not(self) -> str | None:
        draft = self.workspace.solve(self.baseline.stuck)
        return None if self._accept(self.workspace, draft) else self._failure or self._diagnose(draft)

    def _diagnose(self, draft: Draft) -> str:
        name, baseline = self.task.name, self.baseline
        diagnosis, stuck = Diagnosis(draft, name), draft.stuck() - baseline.stuck
        if trapped := sorted(draft.trapped.keys() - baseline.trapped):
            return diagnosis.trapped(trapped[0])
        if name in stuck:
            return diagnosis.stuck(name)
        if stuck:
            return f"no plan was found that also completes task {min(stuck)}: {diagnosis.stuck(min(stuck))}"
        return f"it could keep task {some(sorted({*baseline.stuck, *baseline.waiting}))} from ever going on"
