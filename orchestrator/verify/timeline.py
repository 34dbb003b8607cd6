"""What was true when. The physical check writes it; formulas are judged against it."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from dataclasses import dataclass, field
from operator import attrgetter
from typing import NamedTuple

from orchestrator.model.atoms import Act, At, Atom

from .stretches import BEGINNING, NEVER, Stretches


@dataclass(eq=False, slots=True)
class Execution:
    """A run: its atom is true from `onset` until `end`."""

    act: Act
    onset: int
    end: int = NEVER
    finished: bool = False


@dataclass(eq=False, slots=True)
class Visit:
    """A robot or object is bound for a region from `onset`, and in it from `arrival` until `end`."""

    who: str
    type: str
    is_robot: bool
    region: str
    onset: int
    arrival: int = NEVER
    end: int = NEVER
    chosen: bool = True  # it was sent there, not put or found there


Spell = Execution | Visit


@dataclass(eq=False, slots=True)
class Stint:
    """One team's time on a run."""

    run: Execution
    start: int
    end: int = NEVER


class _Shelves(NamedTuple):
    """An atom's spells, shelved by length so that a few long ones do not slow every search down."""

    by_length: dict[int, list[Spell]]

    @classmethod
    def of(cls, spells: list[Spell]) -> _Shelves:
        by_length = defaultdict(list)
        for spell in spells:
            by_length[4 << ((spell.end - spell.onset).bit_length() & ~1)].append(spell)
        return cls(by_length)

    def during(self, start: int, end: int) -> list[Spell]:
        found = []
        for longest, shelf in self.by_length.items():
            low, high = bisect_left(shelf, start - longest, key=_ONSET), bisect_left(shelf, end, key=_ONSET)
            found += [spell for spell in shelf[low:high] if spell.end > start]
        return found


_ONSET = attrgetter("onset")


@dataclass
class Timeline:
    times: list[float] = field(default_factory=list)  # of each line taken in so far
    halted: dict[str, Stretches] = field(default_factory=lambda: defaultdict(list))  # failed or paused, by robot
    closed: dict[frozenset[str], Stretches] = field(default_factory=lambda: defaultdict(list))  # by a lane's ends
    stints: dict[str, list[Stint]] = field(default_factory=lambda: defaultdict(list))  # by robot or object
    takeovers: dict[str, list[Stint]] = field(default_factory=lambda: defaultdict(list))  # those on resumed runs
    _spells: dict[Atom, list[Spell]] = field(default_factory=lambda: defaultdict(list))
    _shelves: dict[Atom, _Shelves] = field(default_factory=dict)

    @property
    def now(self) -> int:
        """The position of the line being taken in."""
        return BEGINNING + len(self.times)

    def seconds_since(self, position: int) -> float:
        return self.times[-1] - self.times[position]

    def record(self, spell: Spell) -> None:
        if isinstance(spell, Execution):
            atoms: set[Atom] = {*spell.act.patterns()}
        else:
            atoms = {At(spell.who, spell.region), At(spell.type, spell.region)}
        for atom in atoms:
            self._spells[atom].append(spell)

    def during(self, atom: Atom, start: int, end: int) -> list[Spell]:
        """The atom's spells that reach into a stretch. Ask only once the recording is over."""
        if atom not in self._shelves:
            self._shelves[atom] = _Shelves.of(self._spells[atom])
        return self._shelves[atom].during(start, end)

    def runs(self, act: Act, start: int, end: int) -> list[Execution]:
        """The runs that start in a stretch."""
        spells = self._spells[act]
        chosen = spells[bisect_left(spells, start, key=_ONSET) : bisect_left(spells, end, key=_ONSET)]
        return [spell for spell in chosen if isinstance(spell, Execution)]
