"""What the answer to an order adds to it: warnings, and the tasks that its objects have triggered."""

from __future__ import annotations

from orchestrator.logic.parser import FormulaError, parse
from orchestrator.logic.task import Task
from orchestrator.logic.vocabulary import Vocabulary
from orchestrator.logic.warnings import warnings
from orchestrator.model.events import Submitted
from orchestrator.scenario.requests import triggered
from orchestrator.scenario.time_doubts import deadline_doubts, lookalikes

from .views import Receipt, TaskView
from .wiring import Wiring


def receipt(task: Task, order: Submitted, body: object, parts: Wiring) -> Receipt:
    view = TaskView.of(task, parts.publisher.snapshot)
    found = [*_formula_warnings(task, parts), *time_warnings(view, body, parts)]
    return Receipt(**dict(view), warnings=found, triggered=_triggered(task, order, parts))


def time_warnings(task: TaskView, body: object, parts: Wiring) -> list[str]:
    if task.state.ended:
        return []
    age = parts.clock.now() - task.submitted_at
    return [*(doubt for _, doubt in lookalikes(body)), *deadline_doubts(task.not_before, task.deadline, age)]


def _formula_warnings(task: Task, parts: Wiring) -> list[str]:
    vocabulary = Vocabulary.of(parts.scenario)
    if snapshot := parts.publisher.snapshot:
        vocabulary = vocabulary.including(*snapshot.state.types())
    try:
        return warnings(parse(task.formula, vocabulary), vocabulary)
    except FormulaError:  # it names something that has gone since it was accepted
        return []


def _triggered(task: Task, order: Submitted, parts: Wiring) -> list[str]:
    """An older task of the same name keeps a template from firing."""
    names = (f"{name}-{item.object}" for item in order.objects for name, _ in triggered(item, parts.scenario, ()))
    return [name for name in names if (stored := parts.store.task(name)) and stored.task.number > task.number]
