"""Whether one stretch of the trace satisfies a formula, by the four rules for runs that take time."""

from __future__ import annotations

from bisect import bisect_right
from functools import cached_property, reduce

from orchestrator.logic.formula import Always, And, Constant, Literal, Next, Or, Until
from orchestrator.model.atoms import Act, At

from .bans import Bans
from .excuses import Excuses
from .outline import Outline, Part
from .stretches import Stretches, around, gaps, union, within
from .timeline import Execution, Visit
from .ways import Way, best, both, either, plainly, until


class Hearing:
    """One formula over the positions from `first` to `last`.

    If the task is not `complete`, one more position stands for the future, in which everything goes well. The formula
    then fails only if a prohibition has been broken beyond repair.
    """

    def __init__(self, outline: Outline, excuses: Excuses, first: int, last: int, complete: bool) -> None:
        self.outline, self.timeline = outline, excuses.timeline
        self.first, self.last, self.complete = first, last, complete
        self.end = last + (1 if complete else 2)
        self.bans = Bans(excuses, first, last)

    def holds(self) -> bool:
        ways: dict[Part, list[Way]] = {}
        for part in self.outline.parts:
            ways[part] = self._ways(part, [ways.pop(operand) for operand in part.operands])
        return any(way.start <= self.first for way in ways[self.outline.whole])

    def counted(self, act: Act) -> list[Execution]:
        """Rule 4: the runs that start after the release and finish, or still may."""
        runs = self.timeline.runs(act, self.first + 1, self.last + 1)
        return [run for run in runs if (run.finished if run.end <= self.last else not self.complete)]

    def _ways(self, part: Part, operands: list[list[Way]]) -> list[Way]:
        if part.prohibition:
            fails = self.bans.broken if part.standing else self.bans.false
            return plainly(gaps(fails(part.formula, part.welcome), self.first, self.end))
        match part.formula:
            case Constant(value):
                return [Way(self.first, self.end)] if value else []
            case Literal(atom):
                return self._atom(atom, part.standing)
            case Or():
                return either(way for ways in operands for way in ways)
            case And():
                return self._conjunction(part.operands, operands)
            case Until():
                left, right = operands
                return until(left, self._seen_through(part.operands[0], left, right))
            case Next():
                return self._next(operands[0])
            case Always():
                return [way for way in best(operands[0]) if way.end == self.end]

    def _atom(self, atom: Act | At, standing: bool) -> list[Way]:
        if standing and not self.complete:  # an outside event may have spoilt it, and it is no prohibition
            return [Way(self.first, self.end)]
        future = [] if self.complete else [Way(self.last + 1, self.end)]
        if isinstance(atom, Act):
            return future + [
                Way(run.onset, run.end if run.end <= self.last else self.end, run.onset, frozenset([run]))
                for run in self.counted(atom)
            ]
        visits = (spell for spell in self.timeline.during(atom, self.first, self.last + 1) if isinstance(spell, Visit))
        present = union((visit.arrival, visit.end) for visit in visits)
        return future + plainly(within(present, self.first, self.last + 1))

    def _conjunction(self, parts: list[Part], operands: list[list[Way]]) -> list[Way]:
        now = [ways for part, ways in zip(parts, operands, strict=True) if not isinstance(part.formula, Next)]
        joint = reduce(both, now) if now else [Way(self.first, self.end)]
        for part, ways in zip(parts, operands, strict=True):
            if part.prohibition:
                joint = self._beside(joint, part)
            elif isinstance(part.formula, Next):
                joint = self._followed(joint, ways)
        return joint

    def _beside(self, ways: list[Way], ban: Part) -> list[Way]:
        """Rule 1: the prohibition is true when each run starts, with no excuse, and is kept for as long as it lasts."""
        runs = {run for way in ways for run in way.runs}
        if not runs:
            return ways
        false = self.bans.false(ban.formula, frozenset())
        broken = self.bans.broken(ban.formula, frozenset()) if false else []
        spoilt = {run for run in runs if around(false, run.onset) or within(broken, run.onset, run.end)}
        return [way for way in ways if spoilt.isdisjoint(way.runs)]

    def _seen_through(self, left: Part, kept: list[Way], goals: list[Way]) -> list[Way]:
        """Rule 2: a prohibition left of `U` lasts until the goal's runs have finished. They do not count against it."""
        if not left.prohibition:
            return goals
        lapses = gaps([(way.start, way.end) for way in kept], self.first, self.end)
        return [self._after_lapses(left, lapses, goal) if goal.runs else goal for goal in goals]

    def _after_lapses(self, ban: Part, lapses: Stretches, goal: Way) -> Way:
        start, finish = min(run.onset for run in goal.runs), goal.finish
        if not within(lapses, start, finish):
            return goal
        lapses = within(self.bans.broken_despite(ban.formula, ban.welcome, goal.runs, start, finish), start, finish)
        return goal._replace(start=lapses[-1][1] if lapses else start)

    def _followed(self, ways: list[Way], sequels: list[Way]) -> list[Way]:
        """Rule 3, first half: beside runs, `X` is read from the line at which the last of them finishes."""
        ready = union((way.start, way.end) for way in sequels)
        after_runs = [way for way in ways if way.runs and around(ready, min(way.finish, self.end - 1))]
        return after_runs + both([way for way in ways if not way.runs], sequels)

    def _next(self, ways: list[Way]) -> list[Way]:
        """Rule 3, second half: the operand's runs are yet to start, and no other that the task asks for comes first."""
        if not self.complete:
            return [Way(self.first, self.end)]
        return plainly(union((self._quiet_since(way), min(way.end, way.oldest)) for way in ways))

    def _quiet_since(self, way: Way) -> int:
        own = {run.onset for run in way.runs}
        index = bisect_right(self._starts, way.start) - 1
        while self._starts[index] in own:
            index -= 1
        return self._starts[index]

    @cached_property
    def _starts(self) -> list[int]:
        """The release, and each start of a run that the task asks for."""
        runs = (run for act in self.outline.asks for run in self.timeline.runs(act, self.first + 1, self.last + 1))
        return sorted({self.first, *(run.onset for run in runs)})
