"""A quick lower bound: each task's longest path, as if it had the fleet to itself."""

from __future__ import annotations

import numpy as np

from .model import Model


def earliest_starts(model: Model) -> list[float]:
    free, place, slowness = np.array(model.free), np.array(model.place, dtype=np.intp), np.array(model.slowness)
    starts: list[float] = []
    ends: list[float] = []
    for activity in model.activities:
        times = [activity.release, *(ends[j] for j in activity.after_end), *(starts[j] for j in activity.after_start)]
        for role in activity.roles:
            arrivals = free + model.metres[activity.runs[role.run].origin, place] * slowness
            times.append(np.sort(arrivals.take(role.robots)).item(role.size - 1))
        starts.append(max(times))
        ends.append(starts[-1] + model.shortest(activity))
    return starts


def path_bound(model: Model) -> tuple[float, float]:
    """On lateness, and on weighted duration."""
    starts, lateness, duration = earliest_starts(model), 0.0, 0.0
    for goal in model.goals:
        end = max([goal.release, *(starts[i] + model.shortest(model.activities[i]) for i in goal.activities)])
        lateness, duration = lateness + max(0.0, end - goal.due), duration + goal.weight * (goal.age + end)
    return lateness, duration
