"""Every product of the live tasks' R-posets, lazily: each way to take their branches and to share their runs."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from orchestrator.logic.live import LivePoset
from orchestrator.logic.product import Product
from orchestrator.logic.task import Binding, Task
from orchestrator.state.state import State

from .problem import live_poset
from .world import World


class SubtaskView(NamedTuple):
    """A subtask of one product, as `posetfleet plan --posets` shows it."""

    id: str
    runs: list[str]
    tasks: tuple[str, ...]
    after: dict[str, str]  # subtask: "start" or "finish"


ProductView = list[SubtaskView]


def all_products(world: World, state: State) -> Iterator[ProductView]:
    """Of the bound tasks, depth first. The first shares as much as it can."""
    tasks = [task for task in state.tasks.values() if task.binding]
    live, ids = live_poset(world, state, without=state.tasks), count(1)
    product = Product(live, world.scenario.behaviors, lambda: f"n{next(ids)}", dead_ends=math.inf)
    stack = [_foldings(product, tasks[0])] if tasks else []
    while stack:
        if next(stack[-1], None) is None:
            stack.pop()
            product.conflicts.clear()
        elif len(stack) == len(tasks):
            yield _view(live)
        else:
            stack.append(_foldings(product, tasks[len(stack)]))


def _foldings(product: Product, task: Task) -> Iterator[Binding]:
    assert task.poset is not None
    for picks in task.poset.resolutions():
        yield from product.bindings(replace(task, binding=None), picks)


def _view(live: LivePoset) -> ProductView:
    names = {subtask: f"s{number}" for number, subtask in enumerate(live.subtasks, start=1)}
    return [
        SubtaskView(
            names[subtask.id],
            [str(act) for act in subtask.label],
            subtask.tasks,
            {
                names[before]: "finish" if edge["strict"] else "start"
                for before, edge in live.graph.pred[subtask.id].items()
                if isinstance(before, str) and before in names
            },
        )
        for subtask in live.subtasks.values()
    ]
