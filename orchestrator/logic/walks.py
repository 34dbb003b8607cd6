"""An object's subtasks must form a walk from where it stands: each takes it up where the one before has left it."""

from __future__ import annotations

from collections.abc import Container, Iterator, Mapping, Sequence
from typing import NamedTuple

MAX_STATES = 20_000
MAX_ORDERS = 200


class Use(NamedTuple):
    """What one subtask does with the object. An origin of None is anywhere; an empty destination, the origin."""

    origin: str | None
    destination: str

    def stays_at(self, place: str) -> bool:
        return not self.destination or self == (place, place)


Walk = list[list[str]]
"""Stages in order. A stage is one move, or any number of subtasks that leave the object where it is."""


def find_walk(
    start: str, uses: Mapping[str, Use], before: Mapping[str, Sequence[str]], planned: Container[str] = ()
) -> Walk | None:
    """Depth first, trying moves in the order of `uses`. `before` lists the uses that must come before each.

    What can be done on the spot is done first, unless it is `planned` to come after a move.
    """
    stack: list[tuple[str, frozenset[str], Walk]] = [(start, frozenset(), [])]
    seen: set[tuple[str, frozenset[str]]] = set()
    while stack and len(seen) < MAX_STATES:
        place, done, walk = stack.pop()
        if (place, done) in seen:
            continue
        seen.add((place, done))
        if len(done) == len(uses):
            return walk
        ready = _ready(place, done, uses, before)
        staying = [name for name in ready if uses[name].stays_at(place)]
        moves = [name for name in ready if name not in staying]
        later = [name for name in ready[ready.index(moves[0]) :] if name in planned] if moves else []
        if now := [name for name in staying if name not in later]:
            stages = [now]
        else:
            stages = [[moves[0]], staying] if staying else [[name] for name in moves]
        stack += [(uses[s[0]].destination or place, done.union(s), [*walk, s]) for s in reversed(stages)]
    return None


def other_orders(start: str, uses: Mapping[str, Use], before: Mapping[str, Sequence[str]]) -> Iterator[list[str]]:
    """Orders of the uses that give different walks, as many as a short search finds."""
    stack: list[tuple[str, list[str], frozenset[tuple[int, str]], int]] = [(start, [], frozenset(), 0)]
    seen: set[frozenset[tuple[int, str]]] = set()  # each use, with the number of moves before it
    while stack and len(seen) < MAX_ORDERS:
        place, order, shape, moves = stack.pop()
        if shape in seen:
            continue
        seen.add(shape)
        if len(order) == len(uses):
            yield order
        for name in _ready(place, frozenset(order), uses, before):
            moved = moves + (not uses[name].stays_at(place))
            stack.append((uses[name].destination or place, [*order, name], shape | {(moves, name)}, moved))


def _ready(place: str, done: frozenset[str], uses: Mapping[str, Use], before: Mapping[str, Sequence[str]]) -> list[str]:
    possible = (name for name, use in uses.items() if name not in done and use.origin in (place, None))
    return [name for name in possible if done.issuperset(before[name])]
