"""A quick lower bound: each task's longest path or its busiest robots, as if it had the fleet to itself."""

from __future__ import annotations

import numpy as np

from .model import Goal, Model


def earliest_starts(model: Model) -> list[float]:
    free, place, pace = np.array(model.free), np.array(model.place, dtype=np.intp), np.array(model.pace, dtype=np.intp)
    starts: list[float] = []
    ends: list[float] = []
    for activity in model.activities:
        times = [activity.release, *(ends[j] for j in activity.after_end), *(starts[j] for j in activity.after_start)]
        for role in activity.roles:
            arrivals = free + model.drives[pace, activity.runs[role.run].origin, place]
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
    """When it would end if each pool of robots shared evenly all that only they can do."""
    tails = dict.fromkeys(goal.activities, 0.0)  # the longest path after each
    shares: dict[tuple[int, ...], list[tuple[float, float, float]]] = {}  # by who can: start, robot-seconds, tail
    for i in sorted(goal.activities, reverse=True):
        activity = model.activities[i]
        for j in activity.after_end & tails.keys():
            tails[j] = max(tails[j], model.shortest(activity) + tails[i])
        for role in activity.roles:
            work = role.size * model.seconds(activity, role.run)
            shares.setdefault(role.robots, []).append((starts[i], work, tails[i]))
    ends, groups = [0.0], [(set(robots), some) for robots, some in shares.items()]
    for pool in (*(robots for robots, _ in groups), set().union(*shares)) if shares else ():
        heads, works, afters = zip(*(share for robots, some in groups if robots <= pool for share in some), strict=True)
        ends.append(min(heads) + sum(works) / len(pool) + min(afters))
    return max(ends)
