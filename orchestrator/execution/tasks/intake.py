"""Where tasks come in and are taken back: submissions, offers, triggered templates and cancellations."""

from __future__ import annotations

from collections.abc import Container

from orchestrator.execution.journal import Journal
from orchestrator.execution.runs import Runs
from orchestrator.logic.parser import FormulaError
from orchestrator.logic.task import Task, TaskState
from orchestrator.logic.templates import fill
from orchestrator.model.events import Cancelled, Event, ObjectAppeared, Submitted
from orchestrator.model.scenario import Scenario
from orchestrator.planning.request import Need


class Intake:
    """Takes tasks in, and cancels them."""

    def __init__(self, scenario: Scenario, journal: Journal, runs: Runs, history: Container[str]) -> None:
        self.scenario, self.journal, self.state, self.runs = scenario, journal, journal.state, runs
        self.offers: dict[str, Submitted] = {}
        self._history = history

    def objection(self, event: Event) -> str | None:
        if isinstance(event, Submitted):
            return _taken(event.task) if self._is_known(event.task) or event.task in self._history else None
        assert isinstance(event, Cancelled)
        if event.task in self.state.tasks:
            return None
        return f"task {event.task} has ended" if self._has_ended(event.task) else f"there is no task {event.task}"

    def submit(self, submitted: Submitted) -> Task:
        self.journal.log_line(submitted.line())
        self.journal.put_task(task := self.draft(submitted, self.journal.count("tasks")))
        return task

    def draft(self, submitted: Submitted, number: int) -> Task:
        return Task(submitted.task, submitted.formula, number, self.journal.now, submitted.priority, submitted.deadline)

    def offer(self, submitted: Submitted, *, unstored: bool) -> None:
        name = submitted.task
        if self._is_known(name) or (not unstored and name in self._history):
            self.journal.changes.refused[name] = _taken(name)
        else:
            self.offers[name] = submitted

    def cancel(self, name: str) -> Need:
        task = self.state.tasks[name]
        self.runs.tracker.end(task, TaskState.CANCELLED)
        if task.binding is None:
            return Need.NOTHING
        self.runs.abandon_unneeded()
        return Need.AFRESH

    def trigger(self, event: ObjectAppeared) -> None:
        values = {**event.values, "object": event.object, "at": event.at}
        for template in self.scenario.templates.values():
            if template.trigger == event.type:
                try:
                    formula, fault = fill(template.formula, values), None
                except FormulaError as error:
                    formula, fault = template.formula, f"template {template.name}: {error}"
                self._submit_triggered(Submitted(f"{template.name}-{event.object}", formula), fault)

    def _submit_triggered(self, submitted: Submitted, fault: str | None) -> None:
        if objection := self.objection(submitted):
            self.journal.log("ignored", what=submitted.line(), reason=objection)
            return
        task = self.submit(submitted)
        if fault:
            self.runs.tracker.end(task, TaskState.REJECTED, fault)

    def _is_known(self, name: str) -> bool:
        """Without asking `history`."""
        return name in self.state.tasks or name in self.offers or name in self.journal.changes.tasks

    def _has_ended(self, name: str) -> bool:
        """`history` learns of an ending only when the changes have been drained and stored."""
        return name in self.journal.changes.tasks or name in self._history


def _taken(name: str) -> str:
    return f"there is a task {name} already"
