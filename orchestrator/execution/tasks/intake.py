"""Where tasks come in and are taken back: submissions, offers, triggered templates, changes and cancellations."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Container
from dataclasses import replace
from itertools import count

from orchestrator.logic.parser import FormulaError
from orchestrator.logic.task import Task, TaskState
from orchestrator.logic.templates import fill
from orchestrator.model.atoms import spell
from orchestrator.model.events import Cancelled, Changed, ObjectAppeared, Retried, Submitted
from orchestrator.model.fleet import Run
from orchestrator.planning.request import Need

from ..outside import Outside

TERMS = ("priority", "deadline", "robots", "same_robot", "not_before", "preempt")
"""What a submission and its task have in common, besides the name and the formula."""

TaskEvent = Submitted | Cancelled | Changed | Retried


class Intake:
    """Takes tasks in, and changes, retries and cancels them."""

    def __init__(self, outside: Outside, history: Container[str]) -> None:
        self.scenario, self.journal, self.state = outside.scenario, outside.journal, outside.state
        self.runs, self._outside, self._history = outside.runs, outside, history
        self.offers: dict[str, Submitted] = {}
        self.on_object: Callable[[ObjectAppeared], None] = lambda _: None  # a task brings it
        self.on_task: Callable[[Task], None] = lambda _: None

    def objection(self, event: TaskEvent) -> str | None:
        if isinstance(event, Submitted):
            return _taken(event.task) if self._is_taken(event.task) else self._objects_objection(event)
        if event.task not in self.state.tasks and not (isinstance(event, Retried) and self._given_up(event.task)):
            return f"task {event.task} has ended" if self._has_ended(event.task) else f"there is no task {event.task}"
        return self._retry_objection(event) if isinstance(event, Retried) else None

    def reserved(self, name: str) -> str | None:
        """An objection to a new robot or object of this name, if an offer brings one."""
        brought = any(item.object == name for offer in self.offers.values() for item in offer.objects)
        return f"the name {spell(name)} is taken" if brought else None

    def submit(self, submitted: Submitted) -> Task:
        """Templates that its objects trigger come after it, so that none of them can take its name."""
        for item in submitted.objects:
            self.on_object(item)
        self.journal.log_line(submitted.line())
        self.journal.put_task(task := self.draft(submitted, self.journal.count("tasks")))
        self.on_task(task)
        for item in submitted.objects:
            self.trigger(item)
        return task

    def draft(self, submitted: Submitted, number: int) -> Task:
        terms = {name: getattr(submitted, name) for name in TERMS}
        return Task(submitted.task, submitted.formula, number, self.journal.now, **terms)

    def offer(self, submitted: Submitted, *, unstored: bool) -> None:
        name = submitted.task
        if self._is_known(name) or (not unstored and name in self._history):
            self.journal.changes.refused[name] = _taken(name)
        elif objection := self._objects_objection(submitted):
            self.journal.changes.refused[name] = objection
        else:
            self.offers[name] = submitted

    def change(self, event: Changed) -> None:
        given = {
            name: value for name in ("priority", "deadline", "preempt") if (value := vars(event)[name]) is not None
        }
        if event.deadline == math.inf:
            given["deadline"] = None
        self.journal.log_line(event.line())
        self.journal.put_task(replace(self.state.tasks[event.task], **given))

    def retry(self, event: Retried) -> None:
        """A task is read over the trace from its one release, so a broken one can be done only under a new name."""
        successor = (chosen := self.successor(event.task)) and (event.successor or chosen)
        self.journal.log_line(Retried(event.task, successor).line())
        if successor:
            task = self.state.tasks[event.task]
            self.cancel(task.name)
            terms = {name: getattr(task, name) for name in TERMS if name != "not_before"}
            self.submit(Submitted(successor, task.formula, **terms))
        for run in () if successor else self._given_up(event.task):
            self.runs.forgive(run, run.barred)

    def successor(self, name: str) -> str | None:
        """The name under which a retry would submit a broken task anew."""
        if not ((task := self.state.tasks.get(name)) and task.broken):
            return None
        stem = re.sub(r"-retry\d+$", "", name)
        return next(new for number in count(1) if not self._is_taken(new := f"{stem}-retry{number}"))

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

    def _objects_objection(self, submitted: Submitted) -> str | None:
        objections = (self._outside.objection(item) or self.reserved(item.object) for item in submitted.objects)
        return next(filter(None, objections), None)

    def _retry_objection(self, event: Retried) -> str | None:
        if self.successor(event.task):
            return _taken(event.successor) if event.successor and self._is_taken(event.successor) else None
        return None if self._given_up(event.task) else f"task {event.task} has no failed action, and is not broken"

    def _given_up(self, task: str) -> list[Run]:
        """Its runs with a failed action. One that has a load aboard outlasts a cancelled task."""
        runs, serves = (run for run in self.state.runs.values() if run.barred), self.runs.tracker.serves
        return [run for run in runs if task in serves.get(run.subtask, ()) or (run.carriers and task in run.tasks)]

    def _is_taken(self, name: str) -> bool:
        return self._is_known(name) or name in self._history

    def _is_known(self, name: str) -> bool:
        """Without asking `history`."""
        return name in self.state.tasks or name in self.offers or name in self.journal.changes.tasks

    def _has_ended(self, name: str) -> bool:
        """`history` learns of an ending only when the changes have been drained and stored."""
        return name in self.journal.changes.tasks or name in self._history


def _taken(name: str) -> str:
    return f"there is a task {name} already"
