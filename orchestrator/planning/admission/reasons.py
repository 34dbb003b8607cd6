"""Which tasks a reason speaks of. A name that only looks like one costs no more than a needless retry."""

from __future__ import annotations

import re

from orchestrator.state.state import State


def tasks_blamed(reason: str, state: State) -> frozenset[str]:
    """Of the bound ones."""
    return frozenset(name for name, task in state.tasks.items() if task.binding and is_named(name, reason))


def is_named(task: str, reason: str) -> bool:
    return task in reason and bool(re.search(rf"(task|,) {re.escape(task)}(?!\w)", reason))
