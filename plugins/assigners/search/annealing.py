"""Simulated annealing over the order of activities, with a whole batch of neighbours timetabled at each step.

It sweeps from the front of the order to the back. A batch changes nothing before the sweep's position, so that part
is timetabled only once.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..scheduling.arrays import Floats, Indices
from .tables import Tables, padded
from .timetables import CELLS, Candidate, Timetables

STRIDES = 8
"""Steps to a sweep, on average."""

REACH = 40
"""How many positions a move can span."""

HOT, COLD = 0.004, 0.001
"""Temperatures, as shares of what one task has left to take."""

SHIFT, SWAP, SHIFT_TASK, AVOID = range(4)
MIX = (0.3, 0.5, 0.1, 0.1)


class Annealing:
    """The current candidate, the best so far, and how far along the order the sweep has got."""

    def __init__(self, tables: Tables, start: Candidate, random: np.random.Generator) -> None:
        self.tables, self.random, self.best, self.current = tables, random, start, start
        self.width = int(np.clip(CELLS // tables.fleet, 16, max(16, min(256, 2 * tables.count**2))))
        self._levels = _levels(tables)
        self._position, self._head = 0, Timetables.empty(tables, start.preference)

    def step(self, progress: float, stop: Callable[[], bool]) -> None:
        """`progress` runs from 0 to 1, and cools it."""
        count, first = self.tables.count, self._position
        onward = first + int(self.random.integers(1, max(2, 2 * count // STRIDES) + 1))
        orders, avoided = self._neighbours(first, min(onward, count))
        batch, head = self._head.rows(np.zeros(self.width, dtype=np.intp)), None
        for position, (activities, avoid) in enumerate(zip(orders.T[first:], avoided.T[first:], strict=True), first):
            if stop():
                return
            if position == onward:
                head = batch.rows(np.arange(self.width))
            batch.book(batch.bids(activities, avoided=avoid))
        row = self._choose(batch, costs := batch.costs(), progress)
        self.current = self._candidate(costs, orders, avoided, row)
        if costs.min() < self.best.cost - 1e-6:
            self.best = self._candidate(costs, orders, avoided, int(costs.argmin()))
        if head is None or onward >= count - 1:
            self._position, self._head = 0, Timetables.empty(self.tables, self.current.preference)
        else:
            self._position, self._head = onward, head.rows(np.array([row]))

    def _candidate(self, costs: Floats, orders: Indices, avoided: Indices, row: int) -> Candidate:
        by_activity = np.empty_like(avoided[row])
        by_activity[orders[row]] = avoided[row]
        return Candidate(costs.item(row), orders[row], by_activity, self.current.preference)

    def _choose(self, batch: Timetables, costs: Floats, progress: float) -> int:
        """Row 0 is the current order. Each row's chance is its Boltzmann weight, and like rows count once."""
        tables = self.tables
        ends = batch.events[:, : tables.count].mean(axis=1)
        temperature = ends[0] * tables.weight.mean() * HOT * (COLD / HOT) ** progress
        _, distinct = np.unique((costs + ends).round(6), return_index=True)
        return int(distinct[(costs[distinct] - temperature * self.random.gumbel(size=len(distinct))).argmin()])

    def _neighbours(self, first: int, onward: int) -> tuple[Indices, Indices]:
        """Orders, and who is avoided at each of their positions."""
        tables, random, width, order = self.tables, self.random, self.width, self.current.order
        keys = np.empty((width, tables.count))
        keys[:, order] = np.arange(tables.count)
        avoided = np.tile(self.current.avoided, (width, 1))
        rows, kind = np.arange(1, width), random.choice(len(MIX), width - 1, p=MIX)
        here = random.integers(first, onward, width - 1)
        there = random.integers(here, np.minimum(here + REACH, tables.count - 1) + 1)
        back = random.random(width - 1) < 0.5
        here, there = np.where(back, there, here), np.where(back, here, there)
        moved, target = order[here], there + np.where(back, -0.5, 0.5)
        some = kind <= SWAP
        keys[rows[some], moved[some]] = target[some]
        some = kind == SWAP
        keys[rows[some], order[there[some]]] = here[some]
        some = kind == SHIFT_TASK
        self._shift_tasks(keys, rows[some], moved[some], (target - here)[some], first)
        some = kind == AVOID
        avoided[rows[some], moved[some]] = self._whom_to_avoid(moved[some])
        for activities, earlier in self._levels:
            keys[:, activities] = np.maximum(keys[:, activities], keys[:, earlier].max(axis=2) + 1e-6)
        orders = keys.argsort(axis=1, kind="stable")
        return orders, np.take_along_axis(avoided, orders, axis=1)

    def _shift_tasks(self, keys: Floats, rows: Indices, moved: Indices, by: Floats, first: int) -> None:
        """All that is left of each moved activity's task goes with it."""
        task = self.tables.task
        along = (task[moved][:, None] == task) & (keys[0] >= first) & (len(self.tables.weight) > 1)
        along[np.arange(len(rows)), moved] = True
        keys[rows] = np.where(along, np.maximum(keys[rows] + by[:, None], first - 0.5 + keys[rows] * 1e-5), keys[rows])

    def _whom_to_avoid(self, activities: Indices) -> Indices:
        """Nobody again, or one of the robots that are nearest in time at the sweep's position."""
        tables, head = self.tables, self._head
        if not tables.slots:
            return np.full(len(activities), -1)
        slot = tables.slots[self.random.integers(len(tables.slots))]
        arrivals = head.free + tables.drives[tables.pace, slot.origin[activities][:, None], head.place]
        rank = self.random.integers(0, np.minimum(slot.size[activities] + 1, tables.fleet))
        robots = (arrivals + slot.unfit[activities]).argsort(axis=1)[np.arange(len(activities)), rank]
        return np.where(self.current.avoided[activities] == robots, -1, robots)


def _levels(tables: Tables) -> list[tuple[Indices, Indices]]:
    """Activities by their depth in the orders, each with those right before it."""
    depths: list[int] = []
    levels: dict[int, list[int]] = {}
    for i, earlier in enumerate(tables.before):
        depths.append(1 + max((depths[j] for j in earlier), default=-1))
        levels.setdefault(depths[i], []).append(i)
    found = []
    for depth in range(1, len(levels)):
        earlier_ones = padded([tables.before[i] for i in levels[depth]], -1)
        found.append((np.array(levels[depth]), np.where(earlier_ones < 0, earlier_ones[:, :1], earlier_ones)))
    return found
