"""The strict reading of a formula: what runs that take time, for durations nobody knows, must do to satisfy it.

LTL speaks of instants. This rewrites a formula so that the left of every until is a condition that can be kept up
(prohibitions and presences), and `X` is an order between whole runs. Every translator starts from here.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

from orchestrator.model.atoms import Act, At

from .conditions import (
    ANYTHING,
    NOTHING,
    Both,
    Either,
    Forbid,
    Later,
    Present,
    Reading,
    Start,
    both,
    either,
    is_eventual,
    spread,
)
from .crossings import arrivals_joined, on_the_way, until_arrival, until_departure, while_present
from .depth import is_deep, with_room
from .formula import TRUE, Always, And, Constant, Formula, Literal, Next, Or, Until, is_prohibition, walk
from .poset import Clause, Untranslatable

MAX_GROWTH, SPARE_STEPS = 10, 20_000
"""How far a reading may outgrow its formula. Untils with a temporal left side repeat their operands."""


def read(formula: Formula) -> Reading:
    """The reading at the task's release. Raises `Untranslatable` if it has none that is safe under every timing.

    It recurses, as does whatever reads its result: see `depth.with_room`.
    """
    reader = _Reader(formula)
    reading = reader.read(formula)
    released = _without_starts(reading)
    if released is NOTHING and reader.unsafe:
        raise Untranslatable(reader.unsafe)
    if reading is NOTHING:
        raise Untranslatable("the formula is false whatever the robots do")
    if released is NOTHING:
        act = _first_start(reading)
        raise Untranslatable(
            f"it asks for {act} at the very instant of its release, but only runs that start after the release count;"
            f" write F {act}"
        )
    return released


def clauses(prohibition: Formula) -> tuple[Clause, ...]:
    """A prohibition in conjunctive normal form."""
    return with_room(lambda: _clauses(prohibition)) if is_deep(prohibition) else _clauses(prohibition)


def _clauses(prohibition: Formula) -> tuple[Clause, ...]:
    match prohibition:
        case Literal(atom):
            return ((atom,),)
        case And(parts):
            return tuple(dict.fromkeys(clause for part in parts for clause in _clauses(part)))
        case Or(parts):
            cases = spread([_clauses(part) for part in parts])
            joined = (tuple(dict.fromkeys(atom for clause in case for atom in clause)) for case in cases)
            return tuple(dict.fromkeys(joined))
    raise ValueError("not a prohibition")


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


def _strictly(eventual: Reading) -> Reading:
    match eventual:
        case Both(parts):
            return both(map(_strictly, parts))
        case Either(parts):
            return either(map(_strictly, parts))
    assert isinstance(eventual, Later)
    return replace(eventual, strict=True)


def _eventually(goal: Reading) -> Reading:
    if isinstance(goal, Later) and (goal.quiet or goal.guard):
        return replace(goal, quiet=(), guard=())  # some moment comes just before any other, so `F X a` has no gap
    return goal if is_eventual(goal) else Later(goal)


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
    """Rewrites one formula, within a limit on how far the reading may grow."""

    def __init__(self, formula: Formula) -> None:
        nodes = list(walk(formula))
        literals = [node for node in nodes if isinstance(node, Literal) and not node.negated]
        self.partial = {node.atom for node in literals if node.partial}
        self.asks = tuple(dict.fromkeys(node.atom for node in literals if isinstance(node.atom, Act)))
        self.steps_left = SPARE_STEPS + MAX_GROWTH * len(nodes)
        self.unsafe: str | None = None  # why some way to satisfy it has been left out
        self.banning = 0  # how many untils with a prohibition on their left enclose what is being read

    def step(self) -> None:
        self.steps_left -= 1
        if self.steps_left < 0:
            raise Untranslatable("its untils are nested too deeply on their left sides; split it into simpler tasks")

    def read(self, formula: Formula, *, next_: bool = False) -> Reading:
        """`next_`: the formula stands right under an `X`."""
        self.step()
        if is_prohibition(formula):
            return Forbid(_clauses(formula))
        match formula:
            case Constant(value):
                return ANYTHING if value else NOTHING
            case Literal(atom):
                return Start(atom) if isinstance(atom, Act) else Present(atom)
            case And(parts):
                return both(while_present([self.read(part, next_=next_) for part in arrivals_joined(parts)]))
            case Or(parts):
                return either([self.read(part, next_=next_) for part in _prohibitions_joined(parts)])
            case Always(operand):
                return Forbid(_clauses(operand), lasting=True)
            case Next(operand):
                steps = [self.following(case, guard) for guard, case in _by_standing_bans(operand)]
                return steps[0] if len(steps) == 1 else either(steps)
            case Until(left, right):
                if is_prohibition(left):
                    return self.banned_until(left, on_the_way(right), next_)
                return self.until(left, self.read(on_the_way(right) if left is TRUE else right), next_)

    def following(self, formula: Formula, guard: tuple[Clause, ...]) -> Reading:
        goal = self.read(formula, next_=True)
        return _strictly(goal) if is_eventual(goal) else Later(goal, strict=True, quiet=self.asks, guard=guard)

    def banned_until(self, left: Formula, right: Formula, next_: bool) -> Reading:
        self.banning += 1
        goal = self.read(right)
        self.banning -= 1
        if is_eventual(goal):
            return goal
        # Offering "it is there already" at every level of a round of visits would double the reading with each.
        return until_arrival(_clauses(left), goal, self.asks, self.partial, at_once=not (next_ or self.banning))

    def until(self, left: Formula, goal: Reading, next_: bool) -> Reading:
        if is_eventual(goal):
            return goal
        ways = self.upkeep(left)
        if _Upkeep() in ways:
            return _eventually(goal)
        ends = ((way, both([goal, way.last])) for way in ways)
        kept_up = (both([way.first, until_departure(way.forbid, way.hold, end, self.partial)]) for way, end in ends)
        if not ways:
            self.unsafe = self.unsafe or _no_upkeep(goal, next_)
        # Time passes between a finish and the next start, and the left side is meant to cover it.
        return either([_without_starts(goal) if next_ else goal, *kept_up])

    def upkeep(self, formula: Formula) -> list[_Upkeep]:
        """A behaviour has none: no constraint may rest on how long a run lasts."""
        self.step()
        if is_prohibition(formula):
            return [_Upkeep(first=Forbid(_clauses(formula)), forbid=_clauses(formula))]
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


def _no_upkeep(goal: Reading, next_: bool) -> str | None:
    if _without_starts(goal) is not NOTHING:
        return None
    if next_:
        return "in X (a U b), nothing can keep a true until b starts; write X b, or X F b"
    act = _first_start(goal)
    return (
        f"no safe way is known to keep the left side of its U true until {act} starts, as no plan may rest on how"
        f" long a run lasts; put only prohibitions and presences there, or write seq(..., {act}) or F {act}"
    )


def _by_standing_bans(formula: Formula) -> list[tuple[tuple[Clause, ...], Formula]]:
    """The operand of an `X` as alternatives, each with the standing prohibitions that stand right under the `X`."""
    match formula:
        case Until(ban) | Always(ban) if is_prohibition(ban):
            return [(_clauses(ban), formula)]
        case Until(And(parts)):
            return [(tuple(clause for part in filter(is_prohibition, parts) for clause in _clauses(part)), formula)]
        case And(parts):
            return [
                (tuple(dict.fromkeys(clause for guard, _ in case for clause in guard)), And(tuple(f for _, f in case)))
                for case in spread([_by_standing_bans(part) for part in parts])
            ]
        case Or(parts):
            alike: dict[tuple[Clause, ...], list[Formula]] = {}
            for part in parts:
                for guard, case in _by_standing_bans(part):
                    alike.setdefault(guard, []).append(case)
            return [(guard, Or(tuple(group)) if len(group) > 1 else group[0]) for guard, group in alike.items()]
    return [((), formula)]


def _one_step_on(way: _Upkeep) -> _Upkeep | None:
    if way.last is ANYTHING:
        return way
    plain = not (way.forbid or way.hold) and is_eventual(way.last)
    return replace(way, last=_strictly(way.last)) if plain else None


def _prohibitions_joined(alternatives: tuple[Formula, ...]) -> list[Formula]:
    """`!a | !b | c` offers two branches, not three: which of `a` and `b` is absent may change as it goes."""
    banning = tuple(part for part in alternatives if is_prohibition(part))
    if len(banning) < 2:
        return list(alternatives)
    return [Or(banning), *(part for part in alternatives if not is_prohibition(part))]
