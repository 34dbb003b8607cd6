"""Trying to fit one task in, on the real workspace or a kinder one, and saying why it does not fit."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice

from orchestrator.logic.task import Task
from orchestrator.planning.draft import Draft

from .baseline import Baseline
from .diagnosis import Diagnosis, some
from .folding import fits_after_refolding, trials_for, ways
from .relaxation import alone
from .witness import Effort
from .workspace import Workspace


def judge_alone(real: Workspace, task: Task) -> tuple[str | None, list[str]]:
    """Why a task could not be done even in a kinder world; or else the waiting tasks that it could not do without."""
    workspace = Workspace(replace(real.round, afresh=True, effort=Effort()), alone(real.state, task))
    if (reason := why_not(workspace, task)) is None:
        return None, []
    waiting = [other for other in workspace.state.tasks.values() if other.binding is None and other.name != task.name]
    suppliers = [other.name for other in waiting if next(ways(workspace, other), None)]
    return (None, suppliers) if suppliers and why_not(workspace, task) is None else (reason, [])


def why_not(workspace: Workspace, task: Task) -> str | None:
    without = workspace.solve()
    baseline = Baseline(without.stuck(), frozenset(without.trapped))
    attempt = Attempt(workspace, task, baseline)
    if attempt.succeeds(lambda _, draft: baseline.met_by(draft), trials_for(workspace)):
        return None
    reason = attempt.reason()
    return (
        None
        if fits_after_refolding(workspace, task, lambda fork: baseline.met_by(fork.solve(baseline.stuck)))
        else reason
    )


class Attempt:
    """The ways to fold one task in, tried in turn. It remembers why the first of them failed."""

    def __init__(self, workspace: Workspace, task: Task, baseline: Baseline) -> None:
        self.workspace, self.task, self.baseline = workspace, task, baseline
        self._tried: list[object] = []
        self._failure: str | None = None
        self._conflicts = len(workspace.conflicts)

    def succeeds(self, accept: Callable[[Workspace, Draft], bool], trials: int) -> bool:
        checkpoint = self.workspace.live.trail.checkpoint()
        for _ in islice(self._untried(), trials):
            draft = self.workspace.solve(self.baseline.stuck)
            if accept(self.workspace, draft):
                return True
            self._failure = self._failure or self._diagnose(draft)
        self.workspace.live.trail.back_to(checkpoint)
        return False

    def reason(self) -> str:
        conflicts = self.workspace.conflicts[self._conflicts :]
        return self._failure or (conflicts[0] if conflicts else "none of its branches can be taken")

    def _untried(self) -> Iterator[Task]:
        for bound in ways(self.workspace, self.task):
            assert bound.binding is not None
            way = bound.binding.picks, self.workspace.shape(bound.binding)
            if way not in self._tried:
                self._tried.append(way)
                yield bound

    def _diagnose(self, draft: Draft) -> str:
        name, baseline = self.task.name, self.baseline
        diagnosis, stuck = Diagnosis(draft, name), draft.stuck() - baseline.stuck
        if trapped := sorted(draft.trapped.keys() - baseline.trapped):
            return diagnosis.trapped(trapped[0])
        if name in stuck:
            return diagnosis.stuck(name)
        if stuck:
            return f"it would make task {min(stuck)} impossible: {diagnosis.stuck(min(stuck))}"
        return f"it could keep task {some(sorted({*baseline.stuck, *baseline.waiting}))} from ever going on"
