"""Fields of tasks and schedules that cannot do what their author meant."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import time

from orchestrator.logic.formula import Formula
from orchestrator.logic.spelling import quote
from orchestrator.logic.vocabulary import Vocabulary
from orchestrator.logic.warnings import asked_runs
from orchestrator.logic.wording import span
from orchestrator.model.events import Changed, Submitted
from orchestrator.model.scenario import Recurrence, Scenario

from ..agenda import orders, scripted_vocabulary
from ..errors import Doubt, Keys
from ..schedules import cron_doubt


def term_doubts(scenario: Scenario, formulas: dict[Keys, Formula]) -> Iterator[Doubt]:
    """`formulas` are by their place in the scenario."""
    vocabulary, lowest = scripted_vocabulary(scenario), _lowest_priority(scenario)
    for keys, order in orders(scenario):
        start, end = order.not_before, order.deadline
        if start and not isinstance(start, time) and not isinstance(end, time | None) and end <= start:
            cause = f"it counts from submission, and the task waits for {span(start)} first, so it is always missed"
            yield (*keys, "deadline"), cause
        if order.preempt and order.priority <= lowest:
            cause = f"it goes only before tasks of lower priority, and none is below {order.priority:g}"
            yield (*keys, "preempt"), f"{cause}; give it a higher `priority`"
        if order.robots and keys[0] != "tasks":  # those are planned, which says more
            yield from _short_handed(order, formulas[(*keys, "formula")], scenario, vocabulary, (*keys, "robots"))
        if isinstance(order, Recurrence) and (doubt := cron_doubt(order.cron)):
            yield (*keys, "cron"), doubt


def _lowest_priority(scenario: Scenario) -> float:
    """At most the default, which any task that is submitted live may have."""
    changed = (entry.event.priority for entry in scenario.events if isinstance(entry.event, Changed))
    return min([1.0, *(order.priority for _, order in orders(scenario)), *filter(None, changed)])


def _short_handed(
    order: Submitted | Recurrence, formula: Formula, scenario: Scenario, vocabulary: Vocabulary, keys: Keys
) -> Iterator[Doubt]:
    kinds = [kind for name, kind in vocabulary.robots.items() if name in order.robots or kind in order.robots]
    for behavior in dict.fromkeys(act.behavior for act in asked_runs(formula)):
        for action, count in scenario.behaviors[behavior].needs.items():
            if (able := sum(action in scenario.robot_types[kind].actions for kind in kinds)) < count:
                yield keys, f"{quote(behavior)} needs {count} to {quote(action)}, and {able} of these robots can"
