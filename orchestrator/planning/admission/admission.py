"""Admission: a task is released only with a plan that completes it and every task released before it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from orchestrator.logic.poset import RELEASE
from orchestrator.logic.task import Task, TaskState
from orchestrator.model.atoms import At
from orchestrator.planning.draft import Draft
from orchestrator.state.release import intrusion, unready
from orchestrator.traffic.control import FEW

from .attempt import Attempt, why_not
from .baseline import Baseline
from .caution import safe_part
from .folding import trials_for, ways
from .reasons import some
from .relaxation import afterwards, has_faults, objects_named
from .search import Postponed, Search
from .verdicts import Verdicts
from .witness import Effort
from .workspace import Workspace


class Admission:
    """Fits new tasks into a plan. It leaves them in `workspace.state`, and the last accepted plan in `draft`."""

    def __init__(
        self, workspace: Workspace, baseline: Baseline, draft: Draft | None, verdicts: Verdicts | None
    ) -> None:
        """Without `verdicts` the workspace is only part of the plan, so a task that does not fit is left unjudged."""
        self.workspace, self.baseline, self.draft, self.verdicts = workspace, baseline, draft, verdicts
        self._possible: dict[object, bool] = {}
        self._in_force: Draft | None = None

    def admit(self, tasks: Sequence[Task]) -> None:
        """Oldest first, as if one at a time. Most tasks fit, so a whole batch is planned at once and split if not."""
        self.baseline.remember(self.workspace)
        batches = [list(tasks)]
        while batches:
            if not (batch := batches.pop()):
                continue
            self.baseline.waiting = self._at_risk(batch)
            with self.workspace.search_limit(batch):
                if len(batch) == 1:
                    self._admit_one(batch[0])
                else:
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
        if self._accept(self.workspace, self.workspace.solve(self.baseline.stuck)):
            for task in batch:
                self._record(task.name)
            return []
        trail.back_to(checkpoint)
        return [batch[: len(batch) // 2], batch[len(batch) // 2 :]]

    def _admit_one(self, task: Task) -> None:
        self.workspace.round.effort, verdicts = Effort(), self.verdicts
        search = verdicts.searches.of(task.name, self.workspace.state) if verdicts else Search()
        attempt = Attempt(self.workspace, task, self.baseline, self._accept, search, "real")
        try:
            if attempt.succeeds(trials=1) or (self._is_worth_a_search(task) and self._searched(attempt)):
                self._record(task.name)
            elif verdicts:
                verdicts.refuse(self.workspace, task, self._naming_others(task, attempt.reason()))
        except Postponed:
            if verdicts:
                verdicts.undecided.add(task.name)

    def _is_worth_a_search(self, task: Task) -> bool:
        hopeful = self.verdicts is None or self.verdicts.is_hopeful(self.workspace, task)
        return hopeful and not self._is_cut_off_in_traffic(task)

    def _is_cut_off_in_traffic(self, task: Task) -> bool:
        """Faults in a large narrow site close ways in more combinations than the proofs know.

        A search seldom helps a task with no ban, hold, choice or object. It waits, and is judged again later.
        """
        state, poset = self.workspace.state, task.poset
        if not (self.workspace.round.world.scenario.site.capacities and len(state.robots) > FEW and has_faults(state)):
            return False
        assert poset is not None
        bans = (atom for ban in poset.bans for atom in ban.clause if isinstance(atom, At))
        return not (poset.choices or poset.holds or any(bans) or objects_named(state, poset))

    def _searched(self, attempt: Attempt) -> bool:
        return attempt.succeeds(1 + trials_for(self.workspace)) or attempt.succeeds_after_refolding()

    def _accept(self, workspace: Workspace, draft: Draft) -> bool:
        if not (self.baseline.met_by(draft) and self.baseline.leaves_a_way_on(workspace, draft)):
            return False
        if self.baseline.stuck and not self.baseline.met_by(safe_part(draft)):
            return False
        if not all(self._is_possible_after(draft, workspace.state.tasks[name]) for name in self.baseline.waiting):
            return False
        self.workspace, self.draft = workspace, draft
        workspace.hint = draft.schedule
        return True

    def _at_risk(self, batch: Sequence[Task]) -> list[str]:
        """The older waiting tasks whose object these might take away, or whose robots they might strand."""
        state = self.workspace.state
        older = [
            task
            for task in state.tasks.values()
            if task.state is TaskState.WAITING and not task.binding and task.number < batch[0].number
        ]
        if older and self.workspace.is_reversible():
            items = {item for task in batch if task.poset for item in objects_named(state, task.poset)}
            older = [task for task in older if items and task.poset and items & objects_named(state, task.poset)]
        if not older:
            return []
        self._in_force = in_force = self.draft or self._in_force or self.workspace.solve(self.baseline.stuck)
        return [task.name for task in older if self._is_possible_after(in_force, task)]

    def _is_possible_after(self, draft: Draft, task: Task) -> bool:
        state, problem = afterwards(draft, task), draft.problem
        assert task.poset is not None
        # Where robots can drive back, only the task's objects matter.
        reversible = problem.world.is_reversible(problem.bans)
        named = objects_named(state, task.poset) if reversible else [*state.robots, *state.objects]
        key = (
            task.formula,
            task.robots,
            task.same_robot,
            frozenset((name, draft.forecast.place[name]) for name in named),
        )
        if key not in self._possible:
            workspace = Workspace(replace(self.workspace.round, afresh=True, effort=Effort()), state)
            with workspace.round.meter.limited(float("inf")):
                self._possible[key] = why_not(workspace, task, Search(), "afterwards") is None
        return self._possible[key]

    def _record(self, name: str) -> None:
        state = self.workspace.state
        task = state.tasks[name]
        assert task.poset is not None and task.binding is not None
        if RELEASE in task.started:
            state.tasks[name] = replace(task, state=TaskState.ACTIVE, reason=None)
        else:
            poset = task.poset.resolve(task.binding.picks)
            reason = unready(state, self.workspace.as_led(task, task.binding.picks), poset) or intrusion(state, poset)
            state.tasks[name] = replace(task, state=TaskState.WAITING, reason=reason)

    def _naming_others(self, task: Task, reason: str) -> str:
        """It can be done alone, so if the reason blames no other task and no fault, it is the others as a whole."""
        state = self.workspace.state
        others = [name for name, other in state.tasks.items() if other.binding and name != task.name]
        faults = [name for name, robot in state.robots.items() if not robot.able] + ["is closed"]
        faults += [f"rule {name}" for name in state.rules]
        if not others or any(cause in reason for cause in (*(f"task {name}" for name in others), *faults)):
            return reason
        held_up = [name for name in others if name in self.baseline.stuck]
        if held_up:
            return f"{reason}, while task {some(held_up)} is blocked"
        return f"{reason}, given what task {some(others)} must do"
