"""How far each task has got, from the starts and finishes of the live subtasks that serve it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from orchestrator.execution.journal import Journal
from orchestrator.logic import labels
from orchestrator.logic.poset import RELEASE
from orchestrator.logic.task import Task, TaskState
from orchestrator.model.atoms import Act, At
from orchestrator.model.fleet import Run
from orchestrator.state.eligibility import demands, narrowed
from orchestrator.state.schedule import Team

from .arrivals import Arrival, Arrivals
from .monitor import ConditionMonitor


class TaskTracker:
    """Keeps each task's progress, and the index of bans, in step with the live subtasks."""

    def __init__(self, journal: Journal) -> None:
        self.journal, self.state = journal, journal.state
        self.monitor, self.arrivals = ConditionMonitor(journal), Arrivals(journal.state)
        self.serves: dict[str, dict[str, list[int]]] = {}  # unfinished subtask: task: its own numbers
        self.steps = 0  # how many subtasks have started or finished
        # Called with a task that has been released, has started or finished a subtask, or has ended.
        self.on_progress: Callable[[str, bool], None] = lambda name, finished: None
        for task in list(self.state.tasks.values()):
            self._enrol(task)

    def rebind(self, task: Task) -> None:
        """Take in a task's new state, or its new share of the live poset."""
        old = self.state.tasks.get(task.name)
        self.journal.put_task(task)
        if old is None or old.binding != task.binding or task.state.ended:
            self._withdraw(old)
            self._enrol(task)

    def release(self, name: str) -> None:
        task, line = self.state.tasks[name], self.journal.log("released", task=name)
        done = task.finished | {RELEASE}
        self.journal.put_task(
            replace(task, state=TaskState.ACTIVE, reason=None, release_line=line, started=done, finished=done)
        )
        self.monitor.opened(name, RELEASE)
        self.on_progress(name, False)

    def start(self, subtask: str) -> None:
        self.steps += 1
        self.journal.reached.append(subtask)
        for name, numbers in self.serves.get(subtask, {}).items():
            if RELEASE in numbers:
                self.release(name)
            task = self.state.tasks[name]
            self.journal.put_task(replace(task, started=task.started.union(numbers)))
            for number in numbers:
                self.monitor.opened(name, number)
            self.on_progress(name, False)

    def finish(self, subtask: str) -> None:
        self.steps += 1
        self.journal.bans.finish(subtask)
        for name, numbers in self.serves.pop(subtask, {}).items():
            task = self.state.tasks[name]
            self.journal.put_task(replace(task, finished=task.finished.union(numbers)))
            self.on_progress(name, True)
            self.complete_if_done(name)

    def credit(self, subtask: str, acts: Sequence[Act], teams: Sequence[Team], posts: Mapping[At, str]) -> None:
        """These teams have finished their runs, or these robots count as present. `same_robot` now binds to them."""
        for demand in demands(self.state, self.serves.get(subtask, ()), subtask, acts):
            if (task := self.state.tasks[demand.task]).same_robot:
                self.journal.put_task(replace(task, leads=narrowed(task.leads, demand.crews(teams, posts))))

    def take_back(self, arrival: Arrival) -> None:
        """Put a task back to before the last lane of a first arrival, so that the lane can be driven anew."""
        task, step = self.state.tasks[arrival.task], {arrival.before}
        self._withdraw(task)
        self.journal.put_task(task := replace(task, started=task.started - step, finished=task.finished - step))
        self._enrol(task)

    def count(self, arrival: Arrival) -> None:
        """Take the step that follows a first arrival, although whoever made that has been taken away since."""
        if task := self.state.tasks.get(arrival.task):
            assert task.binding is not None
            subtask = task.binding.subtasks[arrival.after]
            self.credit(subtask, (), (), {arrival.atom: arrival.by})
            self.start(subtask)
            self.monitor.after_outside_event()
            self.finish(subtask)

    def complete_if_done(self, name: str) -> None:
        task = self.state.tasks[name]
        done = task.binding and RELEASE in task.finished and task.finished.issuperset(task.binding.subtasks)
        if done and not task.broken:
            self.end(task, TaskState.COMPLETED)

    def end(self, task: Task, how: TaskState, reason: str | None = None) -> None:
        self.journal.log(how.value, task=task.name, **({"reason": reason} if reason else {}))
        self.rebind(replace(task, state=how, reason=reason, ended_at=self.journal.now))
        self.on_progress(task.name, False)

    def is_needed(self, run: Run) -> bool:
        for name, numbers in self.serves.get(run.subtask, {}).items():
            poset = self.state.tasks[name].poset
            assert poset is not None
            own = (act for part in poset.parts() for number in numbers for act in part.subtasks.get(number, ()))
            if any(labels.compatible(act, run.act) for act in own):
                return True
        return False

    def _enrol(self, task: Task) -> None:
        if task.binding and not task.state.ended:
            for number, subtask in task.binding.subtasks.items():
                if number not in task.finished:
                    self.serves.setdefault(subtask, {}).setdefault(task.name, []).append(number)
            assert task.poset is not None
            self.journal.bans.add(task, poset := task.poset.resolve(task.binding.picks))
            self.arrivals.enrol(task.name, poset)
            self.monitor.enrol(task)

    def _withdraw(self, task: Task | None) -> None:
        if task and task.binding:
            self.journal.bans.remove(task)
            self.monitor.withdraw(task.name)
            self.arrivals.withdraw(task.name)
            for subtask in task.binding.subtasks.values():
                if self.serves.get(subtask, {}).pop(task.name, None) and not self.serves[subtask]:
                    del self.serves[subtask]
