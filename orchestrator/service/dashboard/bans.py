"""The regions that are banned now: to whom, by what, and until when."""

from __future__ import annotations

from collections.abc import Mapping

from orchestrator.logic.labels import describe
from orchestrator.logic.poset import Clause
from orchestrator.logic.task import Task
from orchestrator.model.atoms import At
from orchestrator.planning.constraints import Constraints, Window

from .patch import Entry, Section


def paint_bans(tasks: Mapping[str, Task], rules: Mapping[str, tuple[Clause, ...]]) -> Section:
    constraints = Constraints(rules)
    for task in tasks.values():
        if task.poset and task.binding:
            constraints.add(task, task.poset.resolve(task.binding.picks))
    return {
        repr((window.is_rule, window.owner, *fact)): _ban(window, fact)
        for window in constraints.windows
        if len(window.facts) == 1 and isinstance(fact := window.facts[0], At) and window.is_open(tasks)
    }


def _ban(window: Window, fact: At) -> Entry:
    entry = {"region": fact.region, "who": fact.who}
    if window.is_rule:
        return entry | {"why": f"rule {window.owner}"}
    until = f", until {describe(window.own)} has finished" if window.own else ""
    return entry | {"task": window.owner, "why": f"task {window.owner}{until}"}
