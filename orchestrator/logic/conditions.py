"""What a strict reading is made of: conditions on one moment, and steps to later moments."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from math import prod
from typing import TypeVar

from orchestrator.model.atoms import Act, At

from .poset import Clause, Untranslatable

T = TypeVar("T")

MAX_CASES = 4096
"""How many cases one condition may spread into when `&` is distributed over `|`."""

MAX_CONDITIONS = 1_000_000
"""How many conditions all those cases may hold between them."""


@dataclass(frozen=True, eq=False)
class Start:
    """A run starts now."""

    act: Act


@dataclass(frozen=True, eq=False)
class Present:
    """The presence is true now."""

    atom: At


@dataclass(frozen=True, eq=False)
class Forbid:
    """The clauses bind now and while the runs that start now last; if `lasting`, until the task ends."""

    clauses: tuple[Clause, ...]
    lasting: bool = False


@dataclass(frozen=True, eq=False)
class Later:
    """`goal` holds at a moment of its own, now or later."""

    goal: Reading
    strict: bool = False  # only after the runs that start now have finished
    forbid: tuple[Clause, ...] = ()  # from now until the goal's runs have finished
    hold: tuple[At, ...] = ()  # from now until that moment
    quiet: tuple[Act, ...] = ()  # no other run of these starts first
    guard: tuple[Clause, ...] = ()  # until that moment, only the runs that start now may make these true

    @property
    def binds(self) -> bool:
        """It asks something of the time before its own moment."""
        return bool(self.forbid or self.hold or self.quiet or self.guard)


@dataclass(frozen=True, eq=False)
class Both:
    """All the parts hold now."""

    parts: tuple[Reading, ...]


@dataclass(frozen=True, eq=False)
class Either:
    """One of the parts holds now."""

    parts: tuple[Reading, ...]


Reading = Start | Present | Forbid | Later | Both | Either

ANYTHING, NOTHING = Both(()), Either(())


def both(parts: Iterable[Reading]) -> Reading:
    flat = [kid for part in parts for kid in (part.parts if isinstance(part, Both) else (part,))]
    if NOTHING in flat:
        return NOTHING
    return ANYTHING if not flat else flat[0] if len(flat) == 1 else Both(tuple(flat))


def either(parts: Iterable[Reading]) -> Reading:
    flat = [kid for part in parts for kid in (part.parts if isinstance(part, Either) else (part,))]
    if ANYTHING in flat:
        return ANYTHING
    return NOTHING if not flat else flat[0] if len(flat) == 1 else Either(tuple(flat))


def spread(factors: Sequence[Sequence[T]]) -> Iterator[tuple[T, ...]]:
    """Every way to take one from each."""
    count = prod(map(len, factors))
    most = min(MAX_CASES, MAX_CONDITIONS // max(len(factors), 1))
    if count > most:
        raise Untranslatable(f"one condition spreads into more than {most} cases; split it into simpler ones")
    return product(*factors)


def is_eventual(reading: Reading) -> bool:
    """If it holds at some moment it holds at every earlier one, so it needs no moment of its own."""
    if isinstance(reading, Both | Either):
        return all(map(is_eventual, reading.parts))
    return isinstance(reading, Later) and not reading.binds
