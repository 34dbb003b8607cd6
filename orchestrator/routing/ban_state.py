"""What is true, and which bans are open, at one point of a schedule that is read as a sequence.

A step may be added only if, for each ban that it bears on, one thing keeps the ban whole: the ban has not
opened or has closed, or one of its other facts is false. The step then waits for the events that made that so. Every
wait leads backwards in the sequence, so the real execution can neither deadlock nor break a ban, whatever its timing.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from typing import NamedTuple

from orchestrator.logic.task import Task
from orchestrator.logic.trail import Trail
from orchestrator.model.atoms import Act
from orchestrator.state.bans import NO_CHANGE, BanIndex, Change, Fact, LiveBan

Milestone = str | int
"""An event that a step can wait for: a subtask's start or a run's finish, by its id, or a numbered departure."""


class Gate(NamedTuple):
    """Events to wait for, and when the last of them is expected."""

    time: float
    milestones: tuple[Milestone, ...] = ()

    def join(self, other: Gate) -> Gate:
        if not other.milestones and other.time <= self.time:
            return self
        return Gate(max(self.time, other.time), self.milestones + other.milestones)


OPEN = Gate(0.0)


class Allowance(NamedTuple):
    """Ways in which a step is judged otherwise than against the bans as they stand."""

    context: Change = NO_CHANGE  # a start that is thought of as made
    leaving: frozenset[str] = frozenset()  # who does not count as being where it stands
    run_line: int | None = None  # the step belongs to a run that started at this line of the trace
    would_yield: Callable[[str], bool] | None = None  # who could be sent out of the way first
    run: tuple[str, Act] | None = None  # the step belongs to this run of this subtask
    lifting: Collection[LiveBan] = ()  # bans that the step itself ends


PLAIN = Allowance()


class BanState:
    """Which facts are true and which bans are open at the end of a draft, and since which milestones."""

    def __init__(self, bans: BanIndex, tasks: Mapping[str, Task], trail: Trail) -> None:
        self.bans, self._tasks, self._trail = bans, tasks, trail
        self.refusals: set[LiveBan] = set()  # that have barred some step, since someone last cleared this
        self._holders: dict[Fact, tuple[str, ...]] = {}
        self._cleared: dict[Fact, Gate] = {}  # the ends of all the stretches in which it has been true
        # None while a ban is open. One that is missing has yet to open.
        self._lifted: dict[LiveBan, Gate | None] = {w: None for w in bans.all if w.is_open(tasks)}

    def holders(self, fact: Fact) -> tuple[str, ...]:
        return self._holders.get(fact, ())

    def is_open(self, ban: LiveBan) -> bool:
        return self._lifted.get(ban, OPEN) is None

    def begin(self, facts: Iterable[Fact], holder: str) -> None:
        for fact in facts:
            self._trail.put(self._holders, fact, (*self.holders(fact), holder))

    def end(self, facts: Iterable[Fact], holder: str, when: Gate) -> None:
        for fact in facts:
            self._trail.put(self._holders, fact, tuple([other for other in self.holders(fact) if other != holder]))
            self._trail.put(self._cleared, fact, self._cleared.get(fact, OPEN).join(when))

    def open(self, bans: Iterable[LiveBan]) -> None:
        for ban in bans:
            self._trail.put(self._lifted, ban, None)

    def lift(self, bans: Iterable[LiveBan], when: Gate) -> None:
        for ban in bans:
            self._trail.put(self._lifted, ban, when)

    def gate(self, change: Change, allowance: Allowance = PLAIN) -> Gate | None:
        """What a change must wait for. None if it would break a ban at this point of the sequence."""
        gate = OPEN
        for ban, rest in self.bans.touched(change, allowance.context):
            safe = self._safeguard(ban, rest, change, allowance)
            if safe is None:
                self.refusals.add(ban)
                return None
            gate = gate.join(safe)
        return gate

    def obstacles(self, change: Change, allowance: Allowance = PLAIN) -> Iterator[tuple[LiveBan, list[Fact]]]:
        """The bans that a change would break, each with those of its facts that are true without the change."""
        for ban, rest in self.bans.touched(change, allowance.context):
            if self._safeguard(ban, rest, change, allowance) is None:
                yield ban, rest

    def _safeguard(self, ban: LiveBan, rest: list[Fact], change: Change, allowance: Allowance) -> Gate | None:
        if allowance.run_line is not None and ban.excuses(allowance.run_line, self._tasks):
            return OPEN
        if ban in allowance.lifting or (ban.opener and allowance.run and ban.spares(*allowance.run)):
            return OPEN
        opening = ban in change.opening or ban in allowance.context.opening
        best = None if opening else self._lifted.get(ban, OPEN)
        for fact in rest:
            if self._false(fact, allowance):
                cleared = self._cleared.get(fact, OPEN)
                if best is None or (cleared.time, len(cleared.milestones)) < (best.time, len(best.milestones)):
                    best = cleared
        return best

    def _false(self, fact: Fact, allowance: Allowance) -> bool:
        yields = allowance.would_yield
        return all(who in allowance.leaving or (yields is not None and yields(who)) for who in self.holders(fact))
