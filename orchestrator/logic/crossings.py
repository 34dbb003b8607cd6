"""Untils that end as someone enters or leaves a region: `!at(x, b) U (at(x, b) & φ)` and `at(x, b) U (!at(x, b) & φ)`.

Their two sides contradict each other, so no one moment can close the left and open the right. Nor can the instant of an
arrival be chosen. So two moments are put round the crossing, and φ is kept true from the first to the second: then it
holds at the crossing, whenever that comes.
"""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import TypeVar

from orchestrator.model.atoms import ANY_ROBOT, Act, At, Atom

from .conditions import Both, Either, Forbid, Later, Present, Reading, Start, both, either, is_eventual, spread
from .formula import And, Formula, Literal, Next, Or, Until, is_prohibition, join, walk
from .poset import Ban, Clause, Hold, RPoset, Succession, Untranslatable

T = TypeVar("T")

MAX_REPEATED = 30
"""How many nodes of a formula `on_the_way` may repeat. In a chain of such steps, each doubles the rest."""


def until_arrival(
    forbid: tuple[Clause, ...], goal: Reading, asks: tuple[Act, ...], partial: Container[Atom], *, at_once: bool
) -> Reading:
    """The clauses bind until the goal, which may need a presence that they forbid.

    `asks` are the task's runs, one of which may bring an object there. `at_once`: it may be there already.
    A `partial` presence can be made true by a robot that does not count, and whose arrival breaks the ban.
    """
    banned = {atom for clause in forbid for atom in clause if isinstance(atom, At)}
    if not banned or banned.isdisjoint(_needed(goal)):
        return Later(goal, forbid=forbid)
    ways: list[Reading] = []
    for case in _cases(goal):
        arrival = next((atom for atom in _needed(case) if (atom,) in forbid), None)
        sole = None if (alone := _sole_presence(case)) in partial else alone
        if sole or not arrival or not (upkeep := _upkeep(case)):
            # If the arrival is all that it takes, the first one ends the until, and so cannot break it.
            ways.append(Later(case, forbid=tuple(clause for clause in forbid if sole not in clause)))
        else:
            ways += [*_arriving(forbid, arrival, upkeep, asks, arrival in partial), *[case] * at_once]
    return either(ways)


def until_departure(
    forbid: tuple[Clause, ...], hold: tuple[At, ...], goal: Reading, partial: Container[Atom]
) -> Reading:
    """The clauses bind and the presences last until the goal, which may forbid one of those presences."""
    if not hold or all((atom,) not in _banned(goal) for atom in hold):
        return Later(goal, forbid=forbid, hold=hold)
    ways = []
    for case in _cases(goal):
        left = next((atom for atom in hold if (atom,) in _banned(case)), None)
        if left in partial:
            raise Untranslatable(
                f"it keeps {left} true until that is false, but with robots or same_robot only some robots keep it"
                " true, and all must leave; name the robot in its place"
            )
        upkeep = _upkeep(case) if left else None
        ways.append(Later(_leaving(forbid, hold, left, upkeep) if left and upkeep else case, forbid=forbid, hold=hold))
    return either(ways)


def while_present(parts: list[Reading]) -> list[Reading]:
    """Conjuncts without the alternatives that forbid a presence beside them, as "it has left already" does.

    A rejection would otherwise blame that contradiction, and hide the real cause.
    """
    present = {(part.atom,) for part in parts if isinstance(part, Present)}

    def forbids(way: Reading) -> bool:
        items = way.parts if isinstance(way, Both) else (way,)
        return any(not present.isdisjoint(_banned(item)) for item in items if not isinstance(item, Either))

    def possible(choice: Either) -> Reading:
        kept = [way for way in choice.parts if not forbids(way)]
        return either(kept) if kept else choice

    return [possible(part) if isinstance(part, Either) else part for part in parts] if present else parts


def arrivals_joined(conjuncts: tuple[Formula, ...]) -> Sequence[Formula]:
    """`!p U (p & φ) & !p U (p & ψ)` as `!p U (p & φ & ψ)`: there is one first arrival, and one last lane to it."""
    for part in conjuncts:  # every `&` is read here, and few have such an until
        if isinstance(part, Until) and isinstance(part.left, Literal) and not isinstance(part.right, Literal):
            return _joined(conjuncts)
    return conjuncts


def _joined(conjuncts: tuple[Formula, ...]) -> list[Formula]:
    joined: dict[At | int, Formula] = {}
    present = _asked(conjuncts)
    for position, part in enumerate(_arrived(part, present) for part in conjuncts):
        key = _awaited(part) or position
        if isinstance(first := joined.get(key), Until) and isinstance(part, Until):
            part = Until(first.left, join(And, [first.right, part.right]))
        joined[key] = part
    return list(joined.values())


def on_the_way(goal: Formula) -> Formula:
    """`move(x, a, c) & at(x, b)` is true only in mid-run, and the run lasts at least until `x` first gets to `c`.

    What spans the whole run, or follows it, stays beside the run. The rest has to hold as `x` passes. Any other
    presence may be true at the start instead, so that is the first of two branches.
    """
    parts = goal.parts if isinstance(goal, And) else ()
    if len(asked := _asked(parts) if parts else []) < 2:
        return goal
    runs = [atom for atom in asked if isinstance(atom, Act)]
    if len(runs) != 1 or (run := runs[0]).stationary:
        return goal
    elsewhere = [atom for atom in asked if isinstance(atom, At) and atom.region != run.origin]
    carried = any(atom.who == run.object for atom in elsewhere)
    ahead = [atom.region != run.destination for atom in elsewhere]
    # With no object, the run is known to be under way only while no robot at all is at its destination.
    if not (carried or (any(ahead) and (run.object or all(ahead)))):
        return goal
    beside = dict.fromkeys(part for part in parts if isinstance(part, Next) or is_prohibition(part))
    passing = [part for part in parts if part not in beside and not (isinstance(part, Literal) and part.atom == run)]
    if any(isinstance(node, Or) for node in passing):  # a branch could ask for another run at the same time
        return goal
    not_arrived, moment = Literal(At(run.object or ANY_ROBOT, run.destination), negated=True), join(And, passing)
    if carried:
        return And((Literal(run), *beside, Until(not_arrived, moment)))
    if next(islice(walk(moment), MAX_REPEATED, None), None):
        return goal
    return And((Literal(run), *beside, Or((moment, Until(not_arrived, moment)))))


def first_arrivals(poset: RPoset) -> Iterator[tuple[int, Hold]]:
    """The arrivals that `until_arrival` has put between two moments: the first of them, and the second's presence.

    A robot should be on its last lane at the first: earlier, what opens there could bar its way, or bar its entry.
    """
    lifted = {(ban.closes, ban.clause) for ban in poset.bans if ban.opens != ban.closes}
    relations: tuple[Ban | Hold | Succession, ...] = (*poset.bans, *poset.holds, *poset.successions)
    firsts = {r.closes: r.opens for r in relations if r.opens != r.closes and poset.subtasks.get(r.opens) == ()}
    visits = {hold.opens for hold in poset.holds if hold.opens == hold.closes}  # a first moment is never one
    for hold in poset.holds:
        first = firsts.get(hold.opens)
        if (
            first is not None
            and first not in visits
            and (first, (hold.atom,)) in lifted
            and not poset.subtasks[hold.opens]
        ):
            yield first, hold


def _asked(conjuncts: Iterable[Formula]) -> list[Atom]:
    return [part.atom for part in conjuncts if isinstance(part, Literal) and not part.negated]


def _awaited(formula: Formula) -> At | None:
    """The `p` of `!p U (p & ...)`."""
    match formula:
        case Until(Literal(At() as atom, negated=True), And(parts)) if atom in _asked(parts):
            return atom
    return None


def _arrived(formula: Formula, present: list[Atom]) -> Formula:
    """Beside `p`, the arrival that ends `!p U (p & ...)` or `!p U (p U ...)` is now."""
    match formula:
        case Until(Literal(At() as atom, negated=True), goal) if atom in present:
            if _awaited(formula) or (isinstance(goal, Until) and atom in _asked([goal.left])):
                return goal
    return formula


def _arriving(
    forbid: tuple[Clause, ...], arrival: At, upkeep: Later, asks: tuple[Act, ...], partial: bool
) -> list[Later]:
    """The ban lifts as a robot sets off on its last lane, or as a run that brings an object starts."""
    # If nobody can enter, then whoever is there at the second moment has stayed since it came.
    stays = any(isinstance(item, Later) and arrival in item.hold for item in _conditions(upkeep.goal))
    kept = tuple(clause for clause in forbid if arrival not in clause)
    on_its_way = replace(
        upkeep,
        forbid=_distinct(upkeep.forbid, kept),
        hold=tuple(atom for atom in upkeep.hold if atom != arrival),
        guard=_distinct(upkeep.guard, [(arrival,)] * (stays or partial)),
    )
    brings = (act for act in asks if (act.object, act.destination) == arrival and not act.stationary)
    barred = on_its_way.quiet or on_its_way.guard  # so that only a run of the first moment itself could bring it
    carried = [Later(both([Start(act), on_its_way]), guard=forbid) for act in brings if barred]
    return [Later(step, forbid=forbid) for step in (*carried, on_its_way)]


def _leaving(forbid: tuple[Clause, ...], hold: tuple[At, ...], left: At, upkeep: Later) -> Later:
    """The hold ends, and the goal's moment comes once the robot has gone. If it is to keep out, it may not return."""
    standing = (item for item in _conditions(upkeep.goal) if not isinstance(item, Forbid) or item.lasting)
    keeps_out = any(left in clause for item in standing for clause in _banned(item))
    return replace(
        upkeep,
        forbid=_distinct(forbid, (clause for clause in upkeep.forbid if left not in clause)),
        hold=_distinct(upkeep.hold, (atom for atom in hold if atom != left)),
        guard=_distinct(upkeep.guard, [(left,)] * keeps_out),
    )


def _upkeep(case: Reading) -> Later | None:
    """A step to the case that keeps it true on the way. None if it starts a run, which no crossing can be timed to."""
    items = list(_conditions(case))
    if any(isinstance(item, Start) for item in items):
        return None
    steps = [item for item in items if isinstance(item, Later)]
    return Later(
        case,
        forbid=_distinct(_banned(case)),
        hold=_distinct(_needed(case)),
        quiet=_distinct(*(step.quiet for step in steps)),
        guard=_distinct(*(step.guard for step in steps)),
    )


def _cases(goal: Reading) -> list[Reading]:
    """`&` distributed over every `|` that asks something of this moment."""
    if isinstance(goal, Both):
        return [both(case) for case in spread([_cases(part) for part in goal.parts])]
    if isinstance(goal, Either) and not is_eventual(goal):
        return [case for part in goal.parts for case in _cases(part)]
    return [goal]


def _conditions(reading: Reading) -> Iterator[Reading]:
    """What `&` and `|` join."""
    stack = [reading]
    while stack:
        if isinstance(item := stack.pop(), Both | Either):
            stack.extend(reversed(item.parts))
        else:
            yield item


def _needed(reading: Reading) -> Iterator[At]:
    for item in _conditions(reading):
        yield from (item.atom,) if isinstance(item, Present) else item.hold if isinstance(item, Later) else ()


def _banned(reading: Reading) -> Iterator[Clause]:
    for item in _conditions(reading):
        yield from item.clauses if isinstance(item, Forbid) else item.forbid if isinstance(item, Later) else ()


def _sole_presence(case: Reading) -> At | None:
    """The presence that makes a case true, if all else in it can come later."""
    now = [item for item in _conditions(case) if not is_eventual(item)]
    return now[0].atom if len(now) == 1 and isinstance(now[0], Present) else None


def _distinct(*groups: Iterable[T]) -> tuple[T, ...]:
    return tuple(dict.fromkeys(item for group in groups for item in group))
