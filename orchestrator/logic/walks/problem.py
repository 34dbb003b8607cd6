"""The question whether an object's uses can be put in an order, and its answers."""

from __future__ import annotations

from collections.abc import Collection, Container, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import NamedTuple


class Use(NamedTuple):
    """What one subtask does with the object. An origin of None is anywhere; an empty destination, the origin."""

    origin: str | None
    destination: str

    @property
    def moves(self) -> bool:
        return self.destination not in ("", self.origin)


class Walk(NamedTuple):
    """An order of the uses. A stage is one move, or any number of subtasks that leave the object where it is."""

    stages: list[list[str]]
    passed: Mapping[str, str]  # waypoint: the move on whose way it is met. It follows that move in `stages`


class NoWalk(Enum):
    """Why there is no walk to show."""

    IMPOSSIBLE = "impossible"
    GAVE_UP = "gave up"


@dataclass(frozen=True)
class WalkProblem:
    """One object's uses, in the order in which they are preferred."""

    start: str
    uses: Mapping[str, Use]
    before: Mapping[str, Sequence[str]]  # the uses that must come before each
    planned: Container[str] = ()  # uses that keep their place after a move, even if they could be done on the spot
    # The presences that may be met on the way of a move, each with the moves that must have finished by then.
    waypoints: Mapping[str, Container[str]] = field(default_factory=dict)
    under_way: str | None = None  # the carry that is taking it to `start`. It is none of the uses
    resumed: str | None = None  # the use that is an interrupted carry

    def carries(self, name: str, place: str) -> bool:
        """This use has a way to go from there, so it can have waypoints."""
        return self.uses[name].destination not in ("", place) or name == self.resumed

    def part(self, names: Collection[str]) -> WalkProblem:
        """For uses that have no order with any of the rest."""
        return replace(self, uses={name: self.uses[name] for name in names})
