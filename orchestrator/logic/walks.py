"""An object's subtasks must form a walk from where it stands: each takes it up where the one before has left it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

MAX_STATES = 20_000


class Use(NamedTuple):
    """What one subtask does with the object. An origin of None is anywhere."""

    origin: str | None
    destination: str


Walk = list[list[str]]
"""Stages in order. A stage is one move, or any number of subtasks that leave the object where it is."""


def find_walk(start: str, uses: Mapping[str, Use], before: Mapping[str, Sequence[str]]) -> Walk | None:
    """Depth first, trying moves in the order of `uses`. `before` lists the uses that must come before each."""
    stack: list[tuple[str, frozenset[str], Walk]] = [(start, frozenset(), [])]
    seen: set[tuple[str, frozenset[str]]] = set()
    while stack and len(seen) < MAX_STATES:
        place, done, walk = stack.pop()
        if (place, done) in seen:
            continue
        seen.add((place, done))
        if len(done) == len(uses):
            return walk
        ready = [
            name
            for name, use in uses.items()
            if name not in done and use.origin in (place, None) and done.issuperset(before[name])
        ]
        # What can be done on the spot is never better left for later.
        staying = [name for name in ready if uses[name] == (place, place)]
        stages = [staying] if staying else [[name] for name in reversed(ready)]
        stack += [(uses[stage[0]].destination, done.union(stage), [*walk, stage]) for stage in stages]
    return None
