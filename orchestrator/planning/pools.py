"""The pools of robots from which a bid draws its teams in turn.

A team drives as its slowest member does, on lanes that all of them may take. So the team that can start first may not
end first, or may have no way at all.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from itertools import combinations, islice, product

import numpy as np

from orchestrator.logic.labels import Label
from orchestrator.model.atoms import Act

from .problem import Flags, Job, Problem

MOST_POOLS = 200

Pool = Mapping[int, Flags]
"""For each run with a drive, by its position, the robots that may be in its team. Any other run may have any."""


def pools(problem: Problem, job: Job, acts: Label) -> Iterator[Pool]:
    moving = [i for i, act in enumerate(acts) if not act.stationary]
    if problem.ways.tells_types_apart:
        for masks in islice(product(*(_with_a_way(problem, job, i, acts[i]) for i in moving)), MOST_POOLS):
            yield dict(zip(moving, masks, strict=True))
        return
    yield {}
    actions = (action for i in moving for action in problem.behavior(acts[i]).needs)
    for speed in sorted({speed for action in actions for speed in problem.paces(action)})[1:]:
        yield dict.fromkeys(moving, problem.speeds >= speed)


def _with_a_way(problem: Problem, job: Job, run: int, act: Act) -> list[Flags]:
    """For each mix of mobilities that gets through, its robots; but not where a wider mix is no slower."""
    needs, mobility = problem.behavior(act).needs, problem.mobility
    size, robots = sum(needs.values()), np.concatenate([problem.eligible(job, run, action) for action in needs])
    examples = robots[np.unique(mobility[robots], return_index=True)[1]].tolist()
    mixes = (mix for count in range(1, size + 1) for mix in combinations(examples, count))
    found: dict[frozenset[int], float] = {}
    for mix in [examples, *islice(mixes, MOST_POOLS)] if examples else ():
        kinds, speed = [problem.types[robot] for robot in mix], min(map(problem.speeds.item, mix))
        seconds = problem.ways.of(kinds, size).seconds(act.origin or "", act.destination, speed)
        found[frozenset(map(mobility.item, mix))] = seconds
    passable = {mix: seconds for mix, seconds in found.items() if seconds < math.inf}
    if not problem.waypoints.get((job.id, act.object or "")):  # on the way to those, the wider mix may not get through
        passable = {
            mix: seconds
            for mix, seconds in passable.items()
            if not any(mix < wider and time <= seconds for wider, time in passable.items())
        }
    return [np.isin(mobility, list(mix)) for mix in passable]
