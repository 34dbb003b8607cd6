"""What becomes of a task that gets no place in the plan: it is rejected, it waits, or its search goes on."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import replace

from orchestrator.logic.task import Task, TaskState
from orchestrator.logic.wording import span
from orchestrator.planning.request import Cause
from orchestrator.state.state import State

from .attempt import Feasibility, judge_alone
from .choices import has_open_choice
from .folding import subjects_of
from .giving_way import GivingWay
from .obstacles import Obstacles
from .proofs import cut_off, ruled_out
from .reasons import is_named, some, tasks_blamed
from .relaxation import carriers, has_faults, healed
from .search import Postponed, Searches
from .workspace import Workspace

ALARM = "the alarm is raised"


class Verdicts:
    """One round's verdicts on the tasks that it does not admit. They go into the workspace's state."""

    def __init__(self, searches: Searches) -> None:
        self.searches = searches
        self.causes: dict[str, Cause] = {}
        self.undecided: set[str] = set()
        self._alone: dict[str, Feasibility] = {}  # by task
        self._possible: set[Hashable] = set()  # formulas and robots that can be done alone, with nobody's help

    def screen(self, workspace: Workspace, tasks: Sequence[Task]) -> list[Task]:
        """Judge at once those whose turn has not come, or that a fault is proved to hold up. Returns the others."""
        tasks = self._screen_faults(workspace, [task for task in tasks if self._is_time(workspace, task)])
        return self.give_way(workspace, tasks)

    def give_way(self, workspace: Workspace, tasks: list[Task]) -> list[Task]:
        """Have those wait that would hold up a task which precedes them. Returns the others."""
        if not tasks:
            return tasks
        giving_way = GivingWay(workspace)
        return [task for task in tasks if not self._gives_way(workspace, task, giving_way.to(task))]

    def _is_time(self, workspace: Workspace, task: Task) -> bool:
        if early := workspace.round.now < task.starts_at:
            reason = f"it is not to start until {span(task.not_before or 0.0)} after its submission"
            self._put_off(workspace, task, reason, Cause(frozenset([task.name])))
        return not early

    def _gives_way(self, workspace: Workspace, task: Task, other: Task | None) -> bool:
        if other:
            cause = Cause(tasks_blamed(other.reason or "", workspace.state) | {other.name})
            self._put_off(workspace, task, f"it would hold up task {other.name}, which is to be served first", cause)
        return other is not None

    def _put_off(self, workspace: Workspace, task: Task, reason: str, cause: Cause) -> None:
        """Unless it is new and could never be done."""
        if task.state is TaskState.WAITING or self.weigh(workspace, task):
            self.undecided.discard(task.name)
            self._wait(workspace.state, task, reason, cause)

    def _screen_faults(self, workspace: Workspace, tasks: list[Task]) -> list[Task]:
        state, world = workspace.state, workspace.round.world
        if not (tasks and has_faults(state)):
            return tasks
        blocked = (task for task in state.tasks.values() if task.state is TaskState.BLOCKED)
        forbidding = {task.name for task in blocked if task.poset and any(part.bans for part in task.poset.parts())}
        real = cut_off(world, state, forbidding).obstacles
        reasons = {task.name: ALARM if state.alarm else real.of_task(task) for task in tasks}
        relaxed = Obstacles(world, well := healed(state), ruled_out(world, well)) if any(reasons.values()) else real
        for task in tasks:
            if reason := reasons[task.name]:
                judged_before = task.state is TaskState.WAITING and not relaxed.of_task(task)
                if judged_before or self.weigh(workspace, task):
                    self.undecided.discard(task.name)
                    self._wait(state, task, reason, Cause(tasks_blamed(reason, state)))
        return [task for task in tasks if not reasons[task.name]]

    def weigh(self, workspace: Workspace, task: Task) -> bool:
        """Reject a task if it could not be done even alone, and return False. Otherwise it is undecided so far."""
        self.undecided.add(task.name)
        try:
            with workspace.search_limit([task]):
                if self.is_hopeful(workspace, task):
                    return True
        except Postponed:
            return False
        self.undecided.remove(task.name)
        self.refuse(workspace, task, "")
        return False

    def is_hopeful(self, workspace: Workspace, task: Task) -> bool:
        """It could be done alone; or another task has yet to choose where its objects go."""
        state = workspace.state
        if task.name not in self._alone:
            known = (asked := (task.formula, task.robots, task.same_robot)) in self._possible
            verdict = Feasibility(None) if known else judge_alone(workspace, task, self.searches.of(task.name, state))
            self._alone[task.name] = verdict
            if verdict == Feasibility(None) and not carriers(state, task):
                self._possible.add(asked)
        return not self._alone[task.name].impossible or any(map(has_open_choice, carriers(state, task)))

    def refuse(self, workspace: Workspace, task: Task, reason: str) -> None:
        """After `is_hopeful`. `reason` says why no plan with the other tasks was found."""
        state, (impossible, suppliers) = workspace.state, self._alone[task.name]
        if impossible:
            state.tasks[task.name] = replace(task, state=TaskState.REJECTED, reason=impossible)
        elif suppliers:
            reason = f"it needs an object to be moved by waiting task {some(suppliers)}"
            self._wait(state, task, reason, Cause(frozenset(suppliers)))
        else:
            self._wait(state, task, reason, _cause(state, task, reason))

    def _wait(self, state: State, task: Task, reason: str, cause: Cause) -> None:
        state.tasks[task.name] = replace(task, state=TaskState.WAITING, reason=reason)
        self.causes[task.name] = cause


def _cause(state: State, task: Task, reason: str) -> Cause:
    """The tasks that the reason names or that speak of the same things. A reason covers only one branch."""
    assert task.poset is not None
    named, subjects = tasks_blamed(reason, state), subjects_of(task.poset)
    if not named or task.poset.choices:
        return Cause(None)
    # It also gives way to older waiting tasks, which may end without ever being released.
    others = [other for other in state.tasks.values() if other.binding or other.number < task.number]
    related = (other.name for other in others if other.poset and subjects & subjects_of(other.poset))
    return Cause(named.union(related, (other.name for other in others if is_named(other.name, reason))))
