"""Fields of tasks and schedules that cannot do what their author meant."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from orchestrator.logic.formula import Formula
from orchestrator.logic.spelling import quote
from orchestrator.logic.vocabulary import Vocabulary
from orchestrator.logic.warnings import asked_runs
from orchestrator.model.events import Changed, Submitted
from orchestrator.model.scenario import Recurrence, Scenario

from ..agenda import orders, scripted_vocabulary
from ..errors import Doubt, Keys
from ..schedules import cron_doubt
from ..time_doubts import deadline_doubts, lookalikes


def term_doubts(scenario: Scenario, formulas: dict[Keys, Formula]) -> Iterator[Doubt]:
    """`formulas` are by their place in the scenario."""
    vocabulary, lowest = scripted_vocabulary(scenario), _lowest_priority(scenario)
    for keys, order in orders(scenario):
        yield from (((*keys, "deadline"), doubt) for doubt in deadline_doubts(order.not_before, order.deadline))
        if order.preempt and order.priority <= lowest:
            cause = f"it goes only before tasks of lower priority, and none is below {order.priority:g}"
            yield (*keys, "preempt"), f"{cause}; give it a higher `priority`"
        if order.robots and keys[0] != "tasks":  # those are planned, which says more
            yield from _short_handed(order, formulas[(*keys, "formula")], scenario, vocabulary, (*keys, "robots"))
        if isinstance(order, Recurrence) and (doubt := cron_doubt(order.cron)):
            yield (*keys, "cron"), doubt


def spelling_doubts(document: Mapping[str, Any]) -> Iterator[Doubt]:
    """Of a valid scenario's document: only that still has its numbers as they were written."""
    for section in ("tasks", "schedules", "events"):
        entries = document.get(section) or {}
        for place, entry in entries.items() if isinstance(entries, Mapping) else enumerate(entries):
            yield from (((section, place, key), remark) for key, remark in lookalikes(entry))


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
