"""The R-poset of one task: its subtasks, and the relations that make any execution of them satisfy the formula.

A subtask is a moment at which zero or more runs start together; it finishes when they all have. Subtasks are numbered
so that every relation leads from a lower number to a higher one. Number 0 is the task's release.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from orchestrator.model.atoms import Act, At, Atom

RELEASE = 0

Clause = tuple[Atom, ...]
"""Atoms that may not all be true at once: a plain prohibition if it has one, an opposed set if it has more."""

Picks = Mapping[int, int]
"""For each choice, by its id, the index of the branch that is taken."""


class Untranslatable(Exception):
    """A translator cannot turn this formula into an R-poset. The message is shown to the operator."""


@dataclass(frozen=True)
class Order:
    """`after` starts only once `before` has started or, if `strict`, has finished."""

    before: int
    after: int
    strict: bool = False


@dataclass(frozen=True)
class Ban:
    """The clause binds from the start of `opens` to the finish of `closes`, or to the task's end if that is None.

    With `opens == closes` it is part of that subtask's label. Otherwise it is a self-loop label of `closes`, whose
    last run is then not itself forbidden.
    """

    clause: Clause
    opens: int
    closes: int | None


@dataclass(frozen=True)
class Hold:
    """The presence is true from the start of `opens` to the start of `closes`, which may be the same subtask."""

    atom: At
    opens: int
    closes: int


@dataclass(frozen=True)
class Succession:
    """Between the starts of `opens` and `closes`, no other run of any of `asks` starts.

    Nor does any run start, or anyone set off for a region, so as to make a clause of `guard` true. The runs of `opens`
    itself are free to, and what is true already may stay so.
    """

    opens: int
    closes: int
    asks: tuple[Act, ...]
    guard: tuple[Clause, ...] = ()


@dataclass(frozen=True)
class Choice:
    """Exactly one branch is carried out. A branch may relate its subtasks to those of the posets around it."""

    id: int
    branches: tuple[RPoset, ...]


@dataclass(frozen=True)
class RPoset:
    """Subtasks, the relations between them, and the choices that hold further ones."""

    subtasks: Mapping[int, tuple[Act, ...]] = field(default_factory=dict)  # the runs, in the order they are started
    orders: tuple[Order, ...] = ()
    bans: tuple[Ban, ...] = ()
    holds: tuple[Hold, ...] = ()
    successions: tuple[Succession, ...] = ()
    choices: tuple[Choice, ...] = ()

    def parts(self, picks: Picks | None = None) -> Iterator[RPoset]:
        """This poset and the branches within it: those that `picks` takes, or else all."""
        stack = [self]
        while stack:
            part = stack.pop()
            yield part
            for choice in reversed(part.choices):
                stack.extend(reversed(choice.branches) if picks is None else [choice.branches[picks[choice.id]]])

    def resolve(self, picks: Picks) -> RPoset:
        """The plain R-poset that is left when every choice is made."""
        return union(self.parts(picks), choices=False) if self.choices else self

    def resolutions(self) -> Iterator[dict[int, int]]:
        """Every way to make the choices, lazily."""
        stack: list[tuple[dict[int, int], tuple[Choice, ...]]] = [({}, self.choices)]
        while stack:
            picks, pending = stack.pop()
            if not pending:
                yield picks
                continue
            choice, rest = pending[0], pending[1:]
            for index in reversed(range(len(choice.branches))):
                stack.append((picks | {choice.id: index}, choice.branches[index].choices + rest))


def union(posets: Iterable[RPoset], *, choices: bool = True) -> RPoset:
    """All that these posets ask for. Their subtasks and choices must be numbered apart."""
    parts = list(posets)
    return RPoset(
        {number: acts for part in parts for number, acts in part.subtasks.items()},
        tuple(order for part in parts for order in part.orders),
        tuple(ban for part in parts for ban in part.bans),
        tuple(hold for part in parts for hold in part.holds),
        tuple(succession for part in parts for succession in part.successions),
        tuple(choice for part in parts for choice in part.choices) if choices else (),
    )


def start_order(acts: Iterable[Act], self_loop: Iterable[Clause]) -> tuple[Act, ...]:
    """The runs of one subtask, with any that its own self-loop label names last: only the last is excused from it."""
    named = {atom for clause in self_loop for atom in clause}
    distinct = dict.fromkeys(acts)
    # One run makes both `move(box, a, c)` and `move(box, _, c)` true.
    covered = {pattern for act in distinct for pattern in act.patterns()[1:]}
    runs = [act for act in distinct if act not in covered]
    return tuple(sorted(runs, key=lambda act: not named.isdisjoint(act.patterns())))
