"""The strict reading of a formula: what runs that take time, for durations nobody knows, must do to satisfy it.

LTL speaks of instants. This rewrites a formula so that the left of every until is a condition that can be kept up
(prohibitions and presences), and `X` is an order between whole runs. Every translator starts from here.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from math import prod
from typing import TypeVar

from orchestrator.model.atoms import Act, At

from .formula import Always, And, Constant, Formula, Literal, Next, Or, Until, is_prohibition, walk
from .poset import Clause, Untranslatable

T = TypeVar("T")

MAX_CASES = 4096
"""How many cases one condition may spread into when `&` is distributed over `|`."""

MAX_CONDITIONS = 1_000_000
"""How many conditions all those cases may hold between them."""

MAX_GROWTH, SPARE_STEPS = 10, 20_000
"""How far a reading may outgrow its formula. Untils with a temporal left side repeat their operands."""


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


@dataclass(frozen=True, eq=False)
class Both:
    parts: tuple[Reading, ...]


@dataclass(frozen=True, eq=False)
class Either:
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


def read(formula: Formula) -> Reading:
    """The reading at the task's release. Raises `Untranslatable` if no execution could ever satisfy it."""
    reader = _Reader(formula)
    reading = reader.read(formula)
    if reading is NOTHING and reader.uncovered:
        raise Untranslatable("in X (a U b), nothing can keep a true until b starts; write X b, or X F b")
    if reading is NOTHING:
        raise Untranslatable("the formula is false whatever the robots do")
    released = _without_starts(reading)
    if released is NOTHING:
        act = _first_start(reading)
        raise Untranslatable(
            f"it asks for {act} at the very instant of its release, but only runs that start after the release count;"
            f" write F {act}"
        )
    return released


def clauses(prohibition: Formula) -> tuple[Clause, ...]:
    """A prohibition in conjunctive normal form."""
    match prohibition:
        case Literal(atom):
            return ((atom,),)
        case And(parts):
            return tuple(dict.fromkeys(clause for part in parts for clause in clauses(part)))
        case Or(parts):
            cases = spread([clauses(part) for part in parts])
            joined = (tuple(dict.fromkeys(atom for clause in case for atom in clause)) for case in cases)
            return tuple(dict.fromkeys(joined))
    raise ValueError("not a prohibition")


def spread(factors: Sequence[Sequence[T]]) -> Iterator[tuple[T, ...]]:
    """Every way to take one from each."""
    count = prod(map(len, factors))
    most = min(MAX_CASES, MAX_CONDITIONS // max(len(factors), 1))
    if count > most:
        raise Untranslatable(f"one condition spreads into more than {most} cases; split it into simpler ones")
    return product(*factors)


def _without_starts(reading: Reading) -> Reading:
    match reading:
        case Start():
            return NOTHING
        case Both(parts):
            return both(map(_without_starts, parts))
        case Either(parts):
            return either(map(_without_starts, parts))
    return reading


def _first_start(reading: Reading) -> Act | None:
    if isinstance(reading, Both | Either):
        return next(_first_start(part) for part in reading.parts if _without_starts(part) is NOTHING)
    return reading.act if isinstance(reading, Start) else None


def _is_eventual(reading: Reading) -> bool:
    """If it holds at some moment it holds at every earlier one, so it needs no moment of its own."""
    if isinstance(reading, Both | Either):
        return all(map(_is_eventual, reading.parts))
    return isinstance(reading, Later) and not (reading.forbid or reading.hold or reading.quiet)


def _sole_presence(goal: Reading) -> At | None:
    """The presence that makes a goal true, if all else in it can come later."""
    now = [part for part in (goal.parts if isinstance(goal, Both) else (goal,)) if not _is_eventual(part)]
    return now[0].atom if len(now) == 1 and isinstance(now[0], Present) else None


def _strictly(eventual: Reading) -> Reading:
    match eventual:
        case Both(parts):
            return both(map(_strictly, parts))
        case Either(parts):
            return either(map(_strictly, parts))
    assert isinstance(eventual, Later)
    return replace(eventual, strict=True)


def _eventually(goal: Reading) -> Reading:
    if isinstance(goal, Later) and goal.quiet:  # some moment comes just before any run, so `F X a` asks for no quiet
        return replace(goal, quiet=())
    return goal if _is_eventual(goal) else Later(goal)


@dataclass(frozen=True)
class _Upkeep:
    """One way to keep a formula true at every instant of a stretch of time."""

    first: Reading = ANYTHING  # at its first moment
    forbid: tuple[Clause, ...] = ()
    hold: tuple[At, ...] = ()
    last: Reading = ANYTHING  # at the moment that ends it


def _together(ways: tuple[_Upkeep, ...]) -> _Upkeep:
    return _Upkeep(
        both(way.first for way in ways),
        tuple(clause for way in ways for clause in way.forbid),
        tuple(atom for way in ways for atom in way.hold),
        both(way.last for way in ways),
    )


class _Reader:
    def __init__(self, formula: Formula) -> None:
        nodes = list(walk(formula))
        literals = (node for node in nodes if isinstance(node, Literal) and not node.negated)
        self.asks = tuple(dict.fromkeys(node.atom for node in literals if isinstance(node.atom, Act)))
        self.steps_left = SPARE_STEPS + MAX_GROWTH * len(nodes)
        self.uncovered = False  # an until under X has a left side that cannot be kept up

    def step(self) -> None:
        self.steps_left -= 1
        if self.steps_left < 0:
            raise Untranslatable("its untils are nested too deeply on their left sides; split it into simpler tasks")

    def read(self, formula: Formula, *, next_: bool = False) -> Reading:
        """`next_`: the formula stands right under an `X`."""
        self.step()
        if is_prohibition(formula):
            return Forbid(clauses(formula))
        match formula:
            case Constant(value):
                return ANYTHING if value else NOTHING
            case Literal(atom):
                return Start(atom) if isinstance(atom, Act) else Present(atom)
            case And(parts):
                return both([self.read(part, next_=next_) for part in parts])
            case Or(parts):
                return either([self.read(part, next_=next_) for part in _prohibitions_joined(parts)])
            case Always(operand):
                return Forbid(clauses(operand), lasting=True)
            case Next(operand):
                goal = self.read(operand, next_=True)
                return _strictly(goal) if _is_eventual(goal) else Later(goal, strict=True, quiet=self.asks)
            case Until(left, right):
                return self.until(left, self.read(right), next_)

    def until(self, left: Formula, goal: Reading, next_: bool) -> Reading:
        if _is_eventual(goal):
            return goal
        if is_prohibition(left):
            arrival = _sole_presence(goal)  # the first arrival ends the until, so it cannot break it
            return Later(goal, forbid=tuple(clause for clause in clauses(left) if arrival not in clause))
        ways = self.upkeep(left)
        if _Upkeep() in ways:
            return _eventually(goal)
        kept_up = (both([way.first, Later(both([goal, way.last]), False, way.forbid, way.hold)]) for way in ways)
        # Time passes between a finish and the next start, and the left side is meant to cover it.
        self.uncovered |= next_ and not ways
        return either([_without_starts(goal) if next_ else goal, *kept_up])

    def upkeep(self, formula: Formula) -> list[_Upkeep]:
        """A behaviour has none: no constraint may rest on how long a run lasts."""
        self.step()
        if is_prohibition(formula):
            return [_Upkeep(first=Forbid(clauses(formula)), forbid=clauses(formula))]
        match formula:
            case Constant(value):
                return [_Upkeep()] if value else []
            case Literal(atom):
                return [_Upkeep(hold=(atom,))] if isinstance(atom, At) else []
            case And(parts):
                return [_together(ways) for ways in spread([self.upkeep(part) for part in parts])]
            case Or(parts):
                return [way for part in _prohibitions_joined(parts) for way in self.upkeep(part)]
            case Always():
                return [_Upkeep(first=self.read(formula))]
            case Next(operand):
                return [later for way in self.upkeep(operand) if (later := _one_step_on(way))]
            case Until(left, right):
                pending = _Upkeep(last=self.read(formula))
                postponed = [_together((way, pending)) for way in self.upkeep(left) if pending.last is not NOTHING]
                return [*postponed, *self.upkeep(right)]


def _one_step_on(way: _Upkeep) -> _Upkeep | None:
    if way.last is ANYTHING:
        return way
    plain = not (way.forbid or way.hold) and _is_eventual(way.last)
    return replace(way, last=_strictly(way.last)) if plain else None


def _prohibitions_joined(alternatives: tuple[Formula, ...]) -> list[Formula]:
    """`!a | !b | c` offers two branches, not three: which of `a` and `b` is absent may change as it goes."""
    banning = tuple(part for part in alternatives if is_prohibition(part))
    if len(banning) < 2:
        return list(alternatives)
    return [Or(banning), *(part for part in alternatives if not is_prohibition(part))]
