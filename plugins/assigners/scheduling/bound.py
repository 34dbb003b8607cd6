"""A quick lower bound: each task's longest path or its busiest robots, as if it had the fleet to itself."""

from __future__ import annotations

import numpy as np

from .model import Goal, Model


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


def quick_bound(model: Model) -> tuple[float, float]:
    """On lateness, and on weighted duration."""
    starts, lateness, duration = earliest_starts(model), 0.0, 0.0
    for goal in model.goals:
        paths = (starts[i] + model.shortest(model.activities[i]) for i in goal.activities)
        end = max(goal.release, _workload(model, goal, starts), *paths)
        lateness, duration = lateness + max(0.0, end - goal.due), duration + goal.weight * (goal.age + end)
    return lateness, duration


def _workload(model: Model, goal: Goal, starts: list[float]) -> float:
    """When it would end if those who can fill a role shared all that only they can do evenly."""
    work: dict[tuple[int, ...], tuple[float, float]] = {}  # robots: when it can begin, and their robot-seconds
    for i in goal.activities:
        activity = model.activities[i]
        for role in activity.roles:
            begins, seconds = work.get(role.robots, (starts[i], 0.0))
            work[role.robots] = min(begins, starts[i]), seconds + role.size * model.seconds(activity, role.run)
    ends, groups = [0.0], [(set(robots), share) for robots, share in work.items()]
    for pool in (*(robots for robots, _ in groups), set().union(*work)) if work else ():
        shares = [share for robots, share in groups if robots <= pool]
        ends.append(min(begins for begins, _ in shares) + sum(seconds for _, seconds in shares) / len(pool))
    return max(ends)
