"""Many priority rules at once. Each awards next what starts early, matters, and wastes little of its team."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..scheduling.arrays import Floats
from .tables import NEVER, Tables
from .timetables import Candidate, Preference, Timetables

SHORTLIST = 10
"""How many of the due activities each rule asks to bid again at each step: those whose last bids were best."""


class Rules(NamedTuple):
    """Weights, one of each for every rule. An activity's start has weight 1."""

    rank: Floats  # the fleet's work on tasks that rank higher
    slack: Floats  # how far it is from its task's longest path
    waste: Floats  # the time that each of its robots would drive and wait
    size: Floats  # the robots that it needs, since large teams are hard to gather later
    approach: Floats  # the drive to an activity, as a share of the mean distance, when tasks are ranked
    idleness: Floats
    scarcity: Floats


USUAL = np.array([1.2, 0.4, 1.0, 0.1, 0.3, 0.25, 5.0])
"""In the order of `Rules`. Others are drawn around these."""


def dispatch(tables: Tables, rules: Rules, stop: Callable[[], bool]) -> list[Candidate]:
    """One for each rule, or none if told to stop."""
    count, every = tables.count, np.arange(len(rules.rank))
    preference = preference_of(tables, rules)
    timetables, priority = Timetables.empty(tables, preference), _priorities(tables, rules)
    follows = np.zeros((count, count), dtype=np.int8)
    for i, earlier in enumerate(tables.before):
        follows[earlier, i] = 1
    left = np.tile(follows.sum(axis=0), (len(every), 1))
    last, orders = priority - NEVER, np.empty((len(every), count), dtype=np.intp)
    width = min(SHORTLIST, count)
    rows, waste = every.repeat(width), rules.waste.repeat(width)
    for step in range(count):
        if stop():
            return []
        listed = np.where(left, np.inf, last).argpartition(width - 1, axis=1)[:, :width].ravel()
        bids = timetables.bids(listed, rows)
        key = bids.start + priority[rows, listed]
        if bids.teams:
            idle = (bids.start[:, None] - timetables.free[rows]) * np.logical_or.reduce(bids.teams)
            key += waste * idle.sum(axis=1) / np.maximum(tables.size[listed], 1)
        is_due = left[rows, listed] == 0
        # One that is locked out may be let in by any award, so it bids again as soon as the others have moved on.
        last[rows, listed] = np.where(is_due & (key < NEVER / 2), key, last[rows, listed].clip(min=0) + 1)
        bids = bids.rows(np.where(is_due, key, np.inf).reshape(-1, width).argmin(axis=1) + every * width)
        timetables.book(bids)
        orders[:, step] = bids.activities
        left -= follows[bids.activities]
        left[every, bids.activities] = -1
    nobody, costs = np.full(count, -1), timetables.costs().tolist()
    return [Candidate(costs[row], orders[row], nobody, preference.rows(every[row : row + 1])) for row in every]


def preference_of(tables: Tables, rules: Rules) -> Preference:
    demand = np.zeros(tables.fleet)
    for slot in tables.slots:
        able = slot.unfit == 0
        demand += (able * (slot.size * tables.seconds / np.maximum(able.sum(axis=1), 1))[:, None]).sum(axis=0)
    ties = np.sqrt(np.arange(2, tables.fleet + 2)) * 1e-6
    return Preference(rules.idleness.clip(max=0.9)[:, None], rules.scarcity[:, None] * demand / tables.count + ties)


def _priorities(tables: Tables, rules: Rules) -> Floats:
    """[rule, activity]: seconds by which it is put back."""
    real = (tables.drives[0] > 0) & (tables.drives[0] < NEVER)
    drive = tables.drives[:, real].mean(axis=1)[tables.pace].mean() if real.any() else 0.0
    members, padding = np.minimum(tables.members, tables.count), [0.0]
    longest = np.append(tables.tail, padding)[members].max(axis=1)
    priorities = np.empty((len(rules.rank), tables.count))
    for row, priority in enumerate(priorities):
        work = np.append((tables.seconds + rules.approach[row] * drive) * tables.size, padding)[members].sum(axis=1)
        due = tables.due if row % 2 == 0 else np.zeros_like(work)
        ranked, ahead = np.lexsort((work / np.maximum(tables.weight, 1e-9), due)), np.empty_like(work)
        ahead[ranked] = (work[ranked].cumsum() - work[ranked]) / tables.fleet
        latest = rules.rank[row] * ahead + rules.slack[row] * longest
        soonest = np.full(tables.count + 1, latest.max())
        np.minimum.at(soonest, members, latest[:, None])
        priority[:] = soonest[:-1] - rules.slack[row] * tables.tail - rules.size[row] * drive * tables.size
    return priorities
