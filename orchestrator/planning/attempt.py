"""Trying to fit one task in, on the real bench or a kinder one, and saying why it does not fit."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice

from orchestrator.logic.task import Task

from .bench import Bench
from .diagnosis import Diagnosis, some
from .draft import Draft
from .folding import fits_after_refolding, trials_for, ways
from .relaxation import alone
from .standard import Standard
from .witness import Effort


def judge_alone(real: Bench, task: Task) -> tuple[str | None, list[str]]:
    """Why a task could not be done even in a kinder world; or else the waiting tasks that it could not do without."""
    bench = Bench(replace(real.round, afresh=True, effort=Effort()), alone(real.state, task))
    if (reason := why_not(bench, task)) is None:
        return None, []
    waiting = [other for other in bench.state.tasks.values() if other.binding is None and other.name != task.name]
    suppliers = [other.name for other in waiting if next(ways(bench, other), None)]
    return (None, suppliers) if suppliers and why_not(bench, task) is None else (reason, [])


def why_not(bench: Bench, task: Task) -> str | None:
    without = bench.solve()
    standard = Standard(without.stuck(), frozenset(without.trapped))
    attempt = Attempt(bench, task, standard)
    if attempt.succeeds(lambda _, draft: standard.met_by(draft), trials_for(bench)):
        return None
    reason = attempt.reason()
    return (
        None if fits_after_refolding(bench, task, lambda fork: standard.met_by(fork.solve(standard.stuck))) else reason
    )


class Attempt:
    """The ways to fold one task in, tried in turn. It remembers why the first of them failed."""

    def __init__(self, bench: Bench, task: Task, standard: Standard) -> None:
        self.bench, self.task, self.standard = bench, task, standard
        self._tried: list[object] = []
        self._failure: str | None = None
        self._conflicts = len(bench.conflicts)

    def succeeds(self, accept: Callable[[Bench, Draft], bool], trials: int) -> bool:
        mark = self.bench.live.trail.mark()
        for _ in islice(self._untried(), trials):
            draft = self.bench.solve(self.standard.stuck)
            if accept(self.bench, draft):
                return True
            self._failure = self._failure or self._diagnose(draft)
        self.bench.live.trail.back_to(mark)
        return False

    def reason(self) -> str:
        conflicts = self.bench.conflicts[self._conflicts :]
        return self._failure or (conflicts[0] if conflicts else "none of its branches can be taken")

    def _untried(self) -> Iterator[Task]:
        for bound in ways(self.bench, self.task):
            assert bound.binding is not None
            way = bound.binding.picks, self.bench.shape(bound.binding)
            if way not in self._tried:
                self._tried.append(way)
                yield bound

    def _diagnose(self, draft: Draft) -> str:
        name, standard = self.task.name, self.standard
        diagnosis, stuck = Diagnosis(draft, name), draft.stuck() - standard.stuck
        if trapped := sorted(draft.trapped.keys() - standard.trapped):
            return diagnosis.trapped(trapped[0])
        if name in stuck:
            return diagnosis.stuck(name)
        if stuck:
            return f"it would make task {min(stuck)} impossible: {diagnosis.stuck(min(stuck))}"
        return f"it could keep task {some(sorted({*standard.stuck, *standard.waiting}))} from ever going on"
