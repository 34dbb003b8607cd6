"""Phrases that reasons share, and reading from a reason which tasks it blames."""

from __future__ import annotations

import re

from orchestrator.model.atoms import Act, spell
from orchestrator.model.fleet import Object, Run
from orchestrator.state.state import State

from ..phrases import NO_ROOM, no_way, some, unfit

__all__ = ["NO_ROOM", "is_named", "no_way", "some", "stuck_load", "taken_away", "tasks_blamed", "unfit"]


def taken_away(act: Act, item: Object) -> str:
    """Why an interrupted stationary run cannot be resumed, and what would help."""
    name, region = spell(item.name), spell(act.destination)
    return (
        f"{act} was interrupted and can be resumed only at {region}, but {name} is at {spell(item.at)}; put it back"
        f" and report that, submit a task that takes it to {region}, or cancel the tasks that need the run"
    )


def stuck_load(state: State, run: Run) -> str | None:
    """Why the carriers of an interrupted run's load cannot resume it, and what would help."""
    if not (causes := some(filter(None, (unfit(state.robots[name], run) for name in run.carriers)))):
        return None
    advice = "if the load is taken off, report robot_unloaded"
    return f"the load of {run.act} is aboard {some(map(spell, run.carriers))} ({advice}), and {causes}"


def tasks_blamed(reason: str, state: State) -> frozenset[str]:
    """Of the bound ones. A name that only looks like one costs no more than a needless retry."""
    return frozenset(name for name, task in state.tasks.items() if task.binding and is_named(name, reason))


def is_named(task: str, reason: str) -> bool:
    return task in reason and bool(re.search(rf"(task|,) {re.escape(task)}(?!\w)", reason))
