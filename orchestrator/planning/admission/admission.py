"""Admission: a task is released only with a plan that completes it and every task released before it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from orchestrator.logic.poset import RELEASE
from orchestrator.logic.task import Task, TaskState
from orchestrator.planning.draft import Draft
from orchestrator.planning.replanning.repair import safe_part
from orchestrator.state.release import intrusion, unready

from .attempt import Attempt, judge_alone, why_not
from .baseline import Baseline
from .choices import has_open_choice
from .diagnosis import some
from .folding import fits_after_refolding, trials_for, ways
from .relaxation import afterwards, carriers, objects_named
from .witness import Effort
from .workspace import Workspace


class Admission:
    """It leaves its verdicts in the tasks of `workspace.state`, and the last plan that it accepted in `draft`."""

    def __init__(self, workspace: Workspace, baseline: Baseline, draft: Draft | None) -> None:
        self.workspace, self.baseline, self.draft = workspace, baseline, draft
        self._two_way = workspace.round.world.distances(frozenset()).two_way
        self._possible: dict[object, bool] = {}
        self._in_force: Draft | None = None

    def admit(self, tasks: Sequence[Task]) -> None:
        """Oldest first, as if one at a time. Most tasks fit, so a whole batch is planned at once and split if not."""
        self.baseline.take_stock(self.workspace)
        batches = [list(tasks)]
        while batches:
            batch = batches.pop()
            if len(batch) == 1:
                self._admit_one(batch[0])
            elif batch:
                batches += reversed(self._admit_batch(batch))

    def _admit_batch(self, batch: list[Task]) -> list[list[Task]]:
        """Returns the smaller batches that are still to be tried."""
        trail = self.workspace.live.trail
        checkpoint = trail.checkpoint()
        for i, task in enumerate(batch):
            bound = next(ways(self.workspace, task), None)
            if bound is None or RELEASE not in bound.started:
                trail.back_to(checkpoint)
                return [batch[:i], [task], batch[i + 1 :]]
        if self._fits(self.workspace):
            for task in batch:
                self._record(task.name)
            return []
        trail.back_to(checkpoint)
        return [batch[: len(batch) // 2], batch[len(batch) // 2 :]]

    def _admit_one(self, task: Task) -> None:
        attempt, self.workspace.round.effort = Attempt(self.workspace, task, self.baseline), Effort()
        if attempt.succeeds(self._accept, trials=1):
            self._record(task.name)
            return
        impossible, suppliers = judge_alone(self.workspace, task)
        # Where its objects go may still be open, if another task has yet to choose.
        hopeful = not impossible or any(map(has_open_choice, carriers(self.workspace.state, task)))
        if hopeful and (
            attempt.succeeds(self._accept, trials_for(self.workspace))
            or fits_after_refolding(self.workspace, task, self._fits)
        ):
            self._record(task.name)
        elif impossible:
            self._refuse(task, TaskState.REJECTED, impossible)
        elif suppliers:
            self._refuse(task, TaskState.WAITING, f"it needs an object to be moved by waiting task {some(suppliers)}")
        else:
            self._refuse(task, TaskState.WAITING, self._naming_others(task, attempt.reason()))

    def _accept(self, workspace: Workspace, draft: Draft) -> bool:
        if not (self.baseline.met_by(draft) and self.baseline.leaves_a_future(workspace)):
            return False
        if self.baseline.stuck and not self.baseline.met_by(safe_part(draft)):
            return False
        if not all(self._is_possible_after(draft, workspace.state.tasks[name]) for name in self.baseline.waiting):
            return False
        self.workspace, self.draft = workspace, draft
        workspace.hint = draft.schedule
        return True

    def _is_possible_after(self, draft: Draft, task: Task) -> bool:
        state = afterwards(draft, task)
        assert task.poset is not None
        # Robots can drive back, unless lanes are one-way; so mostly only the task's objects matter.
        named = objects_named(state, task.poset) if self._two_way else [*state.robots, *state.objects]
        key = task.name, frozenset((name, draft.forecast.place[name]) for name in named)
        if key not in self._possible:
            workspace = Workspace(replace(self.workspace.round, afresh=True, effort=Effort()), state)
            self._possible[key] = why_not(workspace, task) is None
        return self._possible[key]

    def _fits(self, workspace: Workspace) -> bool:
        return self._accept(workspace, workspace.solve(self.baseline.stuck))

    def _record(self, name: str) -> None:
        state = self.workspace.state
        task = state.tasks[name]
        assert task.poset is not None and task.binding is not None
        if RELEASE in task.started:
            state.tasks[name] = replace(task, state=TaskState.ACTIVE, reason=None)
        else:
            poset = task.poset.resolve(task.binding.picks)
            reason = unready(state, poset) or intrusion(state, poset)
            state.tasks[name] = replace(task, state=TaskState.WAITING, reason=reason)

    def _refuse(self, task: Task, verdict: TaskState, reason: str) -> None:
        self.workspace.state.tasks[task.name] = replace(task, state=verdict, reason=reason)
        assert task.poset is not None
        if verdict is TaskState.WAITING and (not self._two_way or objects_named(self.workspace.state, task.poset)):
            # A later task must not take away its object, or strand the robots that it needs.
            self._in_force = self.draft or self._in_force or self.workspace.solve(self.baseline.stuck)
            if self._is_possible_after(self._in_force, task):
                self.baseline.waiting.append(task.name)

    def _naming_others(self, task: Task, reason: str) -> str:
        """It can be done alone, so if the reason blames no other task and no fault, it is the others as a whole."""
        state = self.workspace.state
        others = [name for name, other in state.tasks.items() if other.binding and name != task.name]
        faults = [name for name, robot in state.robots.items() if not robot.able] + ["is closed"]
        if not others or any(cause in reason for cause in (*(f"task {name}" for name in others), *faults)):
            return reason
        held_up = [name for name in others if name in self.baseline.stuck]
        if held_up:
            return f"{reason}, while task {some(held_up)} is blocked"
        return f"{reason}, given what task {some(others)} must do"
