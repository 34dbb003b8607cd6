"""Admission: a task is released only with a plan that completes it and every task released before it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import islice

from orchestrator.logic.poset import RELEASE
from orchestrator.logic.task import Task, TaskState

from .bench import Bench
from .choices import has_open_choice
from .diagnosis import Diagnosis, some
from .draft import Draft
from .folding import fits_after_refolding, trials_for, ways
from .relaxation import alone, carriers
from .release import intrusion, unready
from .standard import Standard
from .witness import Effort


class Admission:
    """It leaves its verdicts in the tasks of `bench.state`, and the last plan that it accepted in `draft`."""

    def __init__(self, bench: Bench, standard: Standard, draft: Draft | None) -> None:
        self.bench, self.standard, self.draft = bench, standard, draft

    def admit(self, tasks: Sequence[Task]) -> None:
        """Oldest first, as if one at a time. Most tasks fit, so a whole batch is planned at once and split if not."""
        self.standard.take_stock(self.bench)
        batches = [list(tasks)]
        while batches:
            batch = batches.pop()
            if len(batch) == 1:
                self._admit_one(batch[0])
            elif batch:
                batches += reversed(self._admit_batch(batch))

    def _admit_batch(self, batch: list[Task]) -> list[list[Task]]:
        """Returns the smaller batches that are still to be tried."""
        trail = self.bench.live.trail
        mark = trail.mark()
        for i, task in enumerate(batch):
            bound = next(ways(self.bench, task), None)
            if bound is None or RELEASE not in bound.started:
                trail.back_to(mark)
                return [batch[:i], [task], batch[i + 1 :]]
        if self._fits(self.bench):
            for task in batch:
                self._record(task.name)
            return []
        trail.back_to(mark)
        return [batch[: len(batch) // 2], batch[len(batch) // 2 :]]

    def _admit_one(self, task: Task) -> None:
        attempt, self.bench.round.effort = _Attempt(self.bench, task, self.standard), Effort()
        if attempt.succeeds(self._accept, trials=1):
            self._record(task.name)
            return
        impossible, suppliers = _alone(self.bench, task)
        # Where its objects go may still be open, if another task has yet to choose.
        hopeful = not impossible or any(map(has_open_choice, carriers(self.bench.state, task)))
        if hopeful and (
            attempt.succeeds(self._accept, trials_for(self.bench)) or fits_after_refolding(self.bench, task, self._fits)
        ):
            self._record(task.name)
        elif impossible:
            self._refuse(task, TaskState.REJECTED, impossible)
        elif suppliers:
            self._refuse(task, TaskState.WAITING, f"it needs an object to be moved by waiting task {some(suppliers)}")
        else:
            self._refuse(task, TaskState.WAITING, self._naming_others(task, attempt.reason()))

    def _accept(self, bench: Bench, draft: Draft) -> bool:
        if not (self.standard.met_by(draft) and self.standard.leaves_a_future(bench)):
            return False
        self.bench, self.draft = bench, draft
        bench.hint = draft.schedule
        return True

    def _fits(self, bench: Bench) -> bool:
        return self._accept(bench, bench.solve(self.standard.stuck))

    def _record(self, name: str) -> None:
        state = self.bench.state
        task = state.tasks[name]
        assert task.poset is not None and task.binding is not None
        if RELEASE in task.started:
            state.tasks[name] = replace(task, state=TaskState.ACTIVE, reason=None)
        else:
            poset = task.poset.resolve(task.binding.picks)
            reason = unready(state, poset) or intrusion(state, poset)
            state.tasks[name] = replace(task, state=TaskState.WAITING, reason=reason)

    def _refuse(self, task: Task, verdict: TaskState, reason: str) -> None:
        self.bench.state.tasks[task.name] = replace(task, state=verdict, reason=reason)

    def _naming_others(self, task: Task, reason: str) -> str:
        """It can be done alone, so if the reason blames no other task and no fault, it is the others as a whole."""
        state = self.bench.state
        others = [name for name, other in state.tasks.items() if other.binding and name != task.name]
        faults = [name for name, robot in state.robots.items() if not robot.able] + ["is closed"]
        if not others or any(cause in reason for cause in (*(f"task {name}" for name in others), *faults)):
            return reason
        held_up = [name for name in others if name in self.standard.stuck]
        if held_up:
            return f"{reason}, while task {some(held_up)} is blocked"
        return f"{reason}, given what task {some(others)} must do"


def _alone(real: Bench, task: Task) -> tuple[str | None, list[str]]:
    """Why a task could not be done even in a kinder world; or else the waiting tasks that it could not do without."""
    bench = Bench(replace(real.round, afresh=True, effort=Effort()), alone(real.state, task))
    if (reason := _why_not(bench, task)) is None:
        return None, []
    waiting = [other for other in bench.state.tasks.values() if other.binding is None and other.name != task.name]
    suppliers = [other.name for other in waiting if next(ways(bench, other), None)]
    return (None, suppliers) if suppliers and _why_not(bench, task) is None else (reason, [])


def _why_not(bench: Bench, task: Task) -> str | None:
    without = bench.solve()
    standard = Standard(without.stuck(), frozenset(without.trapped))
    attempt = _Attempt(bench, task, standard)
    if attempt.succeeds(lambda _, draft: standard.met_by(draft), trials_for(bench)):
        return None
    reason = attempt.reason()
    return (
        None if fits_after_refolding(bench, task, lambda fork: standard.met_by(fork.solve(standard.stuck))) else reason
    )


class _Attempt:
    """The ways to fold one task in, tried in turn. It remembers why the first of them failed."""

    def __init__(self, bench: Bench, task: Task, standard: Standard) -> None:
        self.bench, self.task, self.standard = bench, task, standard
        self._tried = 0
        self._failure: str | None = None
        self._conflicts = len(bench.conflicts)

    def succeeds(self, accept: Callable[[Bench, Draft], bool], trials: int) -> bool:
        mark = self.bench.live.trail.mark()
        for _ in islice(ways(self.bench, self.task), self._tried, self._tried + trials):
            self._tried += 1
            draft = self.bench.solve(self.standard.stuck)
            if accept(self.bench, draft):
                return True
            self._failure = self._failure or self._diagnose(draft)
        self.bench.live.trail.back_to(mark)
        return False

    def reason(self) -> str:
        conflicts = self.bench.conflicts[self._conflicts :]
        return self._failure or (conflicts[0] if conflicts else "none of its branches can be taken")

    def _diagnose(self, draft: Draft) -> str:
        name, standard = self.task.name, self.standard
        diagnosis, stuck = Diagnosis(draft, name), draft.stuck() - standard.stuck
        if trapped := sorted(draft.trapped.keys() - standard.trapped):
            return diagnosis.trapped(trapped[0])
        if name in stuck:
            return diagnosis.stuck(name)
        if stuck:
            return f"it would make task {min(stuck)} impossible: {diagnosis.stuck(min(stuck))}"
        return f"it could keep blocked task {some(sorted(standard.stuck))} from ever going on"
