"""New tasks that must wait because their release would hold up an urgent or an old one.

Booking such a task first is not enough: a stream of others could go on barring its way, or keep it from being released.
So it is planned with and without the new task, and with no others but those that bring their objects.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import islice
from math import inf

from orchestrator.logic.poset import RELEASE, Ban, Hold, Succession
from orchestrator.logic.task import Task, TaskState

from ..draft import Draft
from ..listing import fill
from ..precedence import Turn, with_ancestors
from .folding import ways
from .reasons import tasks_blamed
from .relaxation import carriers
from .workspace import Workspace

SENIORS_PLANNED = 6
"""Of the tasks that precede a new one, the first so many are planned beside it. Each of the rest gets there in time."""

WAYS_TRIED = 3


class GivingWay:
    """Finds the *senior* that a new task has to let go first: a task that precedes it, and that it would delay."""

    def __init__(self, workspace: Workspace, unjudged: Collection[Task] = ()) -> None:
        """`unjudged` are seniors to those that were submitted after them, besides the tasks that have been judged."""
        self.workspace, self.state, self.round = workspace, workspace.state, workspace.round
        oldest, new = self.round.now - self.round.world.scenario.patience, {task.name for task in unjudged}
        pressing = (task for task in self.state.tasks.values() if task.preempt or task.submitted_at <= oldest)
        going = (task for task in pressing if task.name in new or self._is_getting_on(task))
        self._pressing, self._new = sorted(going, key=lambda task: -task.priority * task.preempt), new

    def to(self, task: Task) -> Task | None:
        if not (seniors := self._seniors(task)):
            return None
        trial = self._trial([*seniors, task])
        seniors = [senior for senior in seniors if senior.binding or next(ways(trial, senior), None)]
        if not (before := _completions(trial, seniors)):
            return None
        # If it cannot even be folded in beside released tasks, admission has a better reason to give.
        delayed = next((senior for senior in seniors if not senior.binding), None)
        for number, bound in enumerate(islice(ways(trial, task), WAYS_TRIED)):
            if number and RELEASE not in bound.started:  # admission would have settled for an earlier way
                break
            after = _completions(trial, seniors)
            late = (one for one in seniors if after.get(one.name, inf) > before.get(one.name, inf) + 1e-6)
            if not (delayed := next(late, None)):
                break
        return delayed

    def _is_getting_on(self, task: Task) -> bool:
        """It is active, or waits only for active tasks. Nobody waits for a fault that is not in its own way."""
        if task.state is not TaskState.WAITING or task.binding:
            return task.state is TaskState.ACTIVE
        blamed = tasks_blamed(task.reason or "", self.state)
        return bool(blamed) and all(self.state.tasks[name].state is TaskState.ACTIVE for name in blamed)

    def _seniors(self, task: Task) -> list[Task]:
        """A released task can be held up only by what a release opens: all else can be put behind it."""
        opens, constrains = (_binds(task, RELEASE), _binds(task)) if self._pressing else (False, False)
        older = (other for other in self._pressing if other.name not in self._new or other.number < task.number)
        at_risk = (other for other in older if (opens if other.binding else constrains or _binds(other)))
        return list(islice((other for other in at_risk if self.round.precedes(other, task)), SENIORS_PLANNED))

    def _trial(self, tasks: Sequence[Task]) -> Workspace:
        needed = [*tasks, *(other for task in tasks for other in carriers(self.state, task))]
        state = replace(self.state.copy(), tasks={task.name: task for task in needed}, schedule=())
        return Workspace(replace(self.round, afresh=True), state)


def _binds(task: Task, opens: int | None = None) -> bool:
    """Some branch of it has a ban, a hold or a succession: any, or one that this subtask opens."""
    parts = task.poset.parts() if task.poset else ()
    relations: list[Ban | Hold | Succession] = []
    for part in parts:
        relations += (*part.bans, *part.holds, *part.successions)
    return any(opens in (None, one.opens) for one in relations)


def _completions(trial: Workspace, seniors: Sequence[Task]) -> dict[str, float]:
    """Of the seniors, each served before those after it. Other jobs are booked where one cannot go on without them."""
    problem, ranks = trial.problem(), {senior.name: rank for rank, senior in enumerate(seniors)}
    keys = {
        job.id: Turn(
            -inf if job.run and job.run.team else 0.0, min((ranks.get(n, inf) for n in job.tasks), default=inf)
        )
        for job in problem.jobs.values()
    }
    keys = with_ancestors(problem, keys)
    draft = fill(Draft(problem), list(problem.jobs.values()), lambda job: keys[job.id])
    return {name: end for name, end in draft.completions().items() if name in ranks}
