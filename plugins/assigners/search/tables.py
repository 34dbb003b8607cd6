"""A model as padded arrays, so that one numpy call serves a different activity in each of many timetables."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from ..scheduling.arrays import Floats, Indices
from ..scheduling.model import Activity, Crew, Model

NEVER = 1e9
"""Stands for infinity, which does not survive subtraction."""


class Slot(NamedTuple):
    """The first role of every activity, or the second, and so on."""

    size: Indices  # 0 where an activity has fewer roles
    unfit: Floats  # [activity, robot]: NEVER or 0
    origin: Indices
    destination: Indices
    seconds: Floats
    drives: Floats  # [activity, pace]


class Tables:
    """A model as arrays.

    Events are numbered: activity i ends at i and starts at count + i; the last event is the present.

    An activity stays on the side of a lasting ban where the draft has it.
    """

    def __init__(self, model: Model) -> None:
        self.model, activities = model, model.activities
        self.count, self.fleet = len(activities), len(model.free)
        self.drives, self.pace = np.minimum(model.drives, NEVER), np.array(model.pace, dtype=np.intp)
        self.paces_differ = len(model.examples) > 1
        # In the flattened `drives`: the length of a row, and where each robot's pace begins.
        self.row, self.plane = self.drives.shape[2], self.pace * self.drives[0].size
        self.release = np.array([activity.release for activity in activities])
        self.seconds = np.array([model.shortest(activity) for activity in activities])
        self.roles = np.array([len(activity.roles) for activity in activities])
        self.slots = self._slots()
        self.size = sum((slot.size for slot in self.slots), np.zeros(self.count, dtype=np.intp))
        self.after_end = self._orders()
        self.before = [sorted(ends | a.after_start) for ends, a in zip(self.after_end, activities, strict=True)]
        events = [
            [*ends, *a.opposed, *(self.count + j for j in a.after_start)]
            for ends, a in zip(self.after_end, activities, strict=True)
        ]
        self.awaited, self.waits = padded(events, 2 * self.count), np.array([len(some) for some in events])
        self._lockouts()
        self.members = padded([goal.activities for goal in model.goals], 2 * self.count)
        goals = np.array([goal[1:] for goal in model.goals]).reshape(-1, 4)
        self.goal_release, self.weight, self.age, self.due = goals.T
        self.task = np.full(self.count, -1)  # one of those that it serves
        for number, goal in enumerate(model.goals):
            self.task[list(goal.activities)] = number
        self.tail = self._tails()

    def _slots(self) -> list[Slot]:
        count, slots, crews = self.count, [], self.model.crews()
        for number in range(self.roles.max()):
            size, origin, destination = np.zeros((3, count), dtype=np.intp)
            drives = np.zeros((count, len(self.model.examples)))
            slot = Slot(size, np.full((count, self.fleet), NEVER), origin, destination, np.zeros(count), drives)
            for i in np.flatnonzero(self.roles > number).tolist():
                activity = self.model.activities[i]
                role = activity.roles[number]
                size[i], slot.unfit[i, role.robots] = role.size, 0.0
                origin[i], destination[i], slot.seconds[i], drives[i] = activity.runs[role.run]
                slot.unfit[i, _reserved(activity, number, crews[i])] = NEVER
            drives[np.isinf(drives)] = 0.0  # such robots are unfit, and in another run's team they do not count
            slots.append(slot)
        return slots

    def _orders(self) -> list[set[int]]:
        after = [set(activity.after_end) for activity in self.model.activities]
        for i, activity in enumerate(self.model.activities):
            for opener, closers in activity.exclusions:
                after[max(i, opener)].update([i] if i < opener else closers)
            for robots, until, _ in activity.lockouts:
                if any(len(set(role.robots) - robots) < role.size for role in activity.roles):
                    after[i].update(j for j in until if j < i)
        return after

    def _lockouts(self) -> None:
        groups: dict[frozenset[int], int] = {frozenset(): 0}
        locks = [
            [(groups.setdefault(robots, len(groups)), j) for robots, until, _ in activity.lockouts for j in until]
            for activity in self.model.activities
        ]
        self.locks = np.array([len(some) for some in locks])
        self.locked = padded([[group for group, _ in some] for some in locks], 0)
        self.locked_until = padded([[j for _, j in some] for some in locks], 2 * self.count)
        self.groups = np.zeros((len(groups), self.fleet))
        for robots, group in groups.items():
            self.groups[group, list(robots)] = 1.0

    def _tails(self) -> Floats:
        """The longest path from each activity's start to the end of all that follows it."""
        seconds = self.seconds.tolist()
        tail = seconds[:]
        for i in reversed(range(self.count)):
            for j in self.before[i]:
                tail[j] = max(tail[j], tail[i] + (seconds[j] if j in self.after_end[i] else 0.0))
        return np.array(tail)


def _reserved(activity: Activity, number: int, crew: Crew) -> list[int]:
    """Roles are filled in turn, so one that the earlier could leave short is promised the robots that it has now."""
    reserved: list[int] = []
    for later in range(number + 1, len(activity.roles)):
        role = activity.roles[later]
        able = set(role.robots)
        rivals = sum(min(other.size, len(able.intersection(other.robots))) for other in activity.roles[:later])
        if len(able) - rivals < role.size:
            reserved += crew[later]
    return reserved


def padded(rows: Sequence[Collection[int]], filler: int) -> Indices:
    table = np.full((len(rows), max(map(len, rows), default=0) or 1), filler, dtype=np.intp)
    for target, row in zip(table, rows, strict=True):
        target[: len(row)] = list(row)
    return table
