"""Whether one interval of the trace satisfies a formula, by the four rules for runs that take time."""

from __future__ import annotations

from bisect import bisect_right
from functools import cached_property, reduce

from orchestrator.logic.formula import Always, And, Constant, Literal, Next, Or, Until
from orchestrator.model.atoms import Act, At

from .bans import Bans
from .crews import Crew
from .excuses import Excuses
from .intervals import BEGINNING, Interval, Intervals, around, gaps, union, within
from .subformulas import FlatFormula, Subformula
from .timeline import ObservedRun, Visit
from .witnesses import Witness, best, both, either, plainly, until


class Evaluation:
    """The evaluation of one formula over the positions from `first` to `last`.

    If the task is not `complete`, one more position stands for the future, in which everything goes well. The formula
    then fails only if a prohibition has been broken beyond repair.
    """

    def __init__(self, flat: FlatFormula, excuses: Excuses, first: int, last: int, complete: bool, crew: Crew) -> None:
        self.flat, self.timeline, self.crew = flat, excuses.timeline, crew
        self.first, self.last, self.complete = first, last, complete
        self.end = last + (1 if complete else 2)
        self.bans = Bans(excuses, first, last)

    def holds(self) -> bool:
        witnesses: dict[Subformula, list[Witness]] = {}
        for part in self.flat.parts:
            witnesses[part] = self._witnesses(part, [witnesses.pop(operand) for operand in part.operands])
        return any(witness.start <= self.first for witness in witnesses[self.flat.whole])

    def counted(self, act: Act) -> list[ObservedRun]:
        """Rule 4: the runs that start after the release and finish, or still may."""
        return [run for run in self._begun(act) if (run.finished if run.end <= self.last else not self.complete)]

    def contributors(self) -> set[str]:
        """Whoever is in a run or presence that the formula asks for."""
        members = {member.name for act in self.flat.asks for run in self._begun(act) for member in run.members}
        return members | {visit.who for atom in self.flat.wanted_presences for visit in self._visits(atom)}

    def _begun(self, act: Act) -> list[ObservedRun]:
        return [run for run in self.timeline.runs(act, self.first + 1, self.last + 1) if self.crew.did(run, self.last)]

    def _visits(self, atom: At) -> list[Visit]:
        found = self.timeline.during(atom, self.first, self.last + 1)
        return [visit for visit in found if isinstance(visit, Visit) and self.crew.made(visit, atom)]

    def _witnesses(self, part: Subformula, operands: list[list[Witness]]) -> list[Witness]:
        if part.prohibition:
            fails = self.bans.broken if part.standing else self.bans.false
            return plainly(gaps(fails(part.formula, part.goals), self.first, self.end))
        match part.formula:
            case Constant(value):
                return [Witness(self.first, self.end)] if value else []
            case Literal(atom):
                return self._atom(atom, part.standing)
            case Or():
                return either(witness for witnesses in operands for witness in witnesses)
            case And():
                return self._conjunction(part.operands, operands)
            case Until():
                left, right = operands
                return self._bridged(part, until(left, self._seen_through(part.operands[0], left, right)))
            case Next():
                return self._next(operands[0])
            case Always():
                return self._bridged(part, [witness for witness in best(operands[0]) if witness.end == self.end])

    def _atom(self, atom: Act | At, standing: bool) -> list[Witness]:
        if standing and not self.complete:  # an outside event may have spoilt it, and it is no prohibition
            return [Witness(self.first, self.end)]
        future = [] if self.complete else [Witness(self.last + 1, self.end)]
        if isinstance(atom, Act):
            return future + [
                Witness(run.onset, run.end if run.end <= self.last else self.end, run.onset, frozenset([run]))
                for run in self.counted(atom)
            ]
        present = union((visit.arrival, visit.end) for visit in self._visits(atom))
        return future + plainly(within(present, self.first, self.last + 1))

    def _conjunction(self, parts: list[Subformula], operands: list[list[Witness]]) -> list[Witness]:
        now = [witnesses for part, witnesses in zip(parts, operands, strict=True) if not isinstance(part.formula, Next)]
        joint = reduce(both, now) if now else [Witness(self.first, self.end)]
        for part, witnesses in zip(parts, operands, strict=True):
            if part.prohibition:
                joint = self._beside(joint, part)
            elif isinstance(part.formula, Next):
                joint = self._followed(joint, witnesses)
        return joint

    def _beside(self, witnesses: list[Witness], ban: Subformula) -> list[Witness]:
        """Rule 1: the prohibition is true when each run starts, with no excuse, and is kept for as long as it lasts."""
        runs = {run for witness in witnesses for run in witness.runs}
        if not runs:
            return witnesses
        false = self.bans.false(ban.formula, frozenset())
        broken = self.bans.broken(ban.formula, frozenset()) if false else []
        spoilt = {run for run in runs if around(false, run.onset) or within(broken, run.onset, run.end)}
        return [witness for witness in witnesses if spoilt.isdisjoint(witness.runs)]

    def _seen_through(self, left: Subformula, kept: list[Witness], ends: list[Witness]) -> list[Witness]:
        """Rule 2: a prohibition left of `U` lasts until the goal's runs have finished. They do not count against it."""
        if not left.prohibition:
            return ends
        lapses = gaps([(witness.start, witness.end) for witness in kept], self.first, self.end)
        return [self._after_lapses(left, lapses, goal) if goal.runs else goal for goal in ends]

    def _after_lapses(self, ban: Subformula, lapses: Intervals, goal: Witness) -> Witness:
        start, finish = min(run.onset for run in goal.runs), goal.finish
        if not within(lapses, start, finish):
            return goal
        lapses = within(self.bans.broken_despite(ban.formula, ban.goals, goal.runs, start, finish), start, finish)
        return goal._replace(start=lapses[-1][1] if lapses else start)

    def _bridged(self, part: Subformula, witnesses: list[Witness]) -> list[Witness]:
        """Rule 3 for a `U` or `G` right under `X`: notes how far back from each position its prohibitions were kept."""
        if not part.under_next:
            return witnesses
        left = part.operands[0]
        bans = left.operands if isinstance(left.formula, And) and not left.prohibition else [left]
        breaches = (one for ban in bans if ban.prohibition for one in self.bans.breaches(ban.formula, ban.goals))
        pieces, start, since = [], self.first, BEGINNING
        for breach in sorted(breaches):
            pieces.append(Witness(start, breach.start + 1, kept_since=since))
            start, since = breach.start + 1, max(since, breach.onset)
        pieces.append(Witness(start, self.end, kept_since=since))
        return both(witnesses, [piece for piece in pieces if piece.start < piece.end])

    def _followed(self, witnesses: list[Witness], sequels: list[Witness]) -> list[Witness]:
        """Rule 3, first half: beside runs, `X` is read from the line at which the last of them finishes."""
        ready = union((witness.start, witness.end) for witness in sequels)
        after_runs = [
            witness for witness in witnesses if witness.runs and around(ready, min(witness.finish, self.end - 1))
        ]
        return after_runs + both([witness for witness in witnesses if not witness.runs], sequels)

    def _next(self, witnesses: list[Witness]) -> list[Witness]:
        """Rule 3, second half: the operand's runs are yet to start, and no other that the task asks for comes first."""
        return plainly(union(map(self._reach, witnesses)))

    def _reach(self, witness: Witness) -> Interval:
        """The positions for which this witness is what comes next."""
        if not self.complete:  # only its prohibitions are judged
            return max(self.first, witness.kept_since), witness.end
        return max(self._quiet_since(witness), witness.kept_since), min(witness.end, witness.oldest)

    def _quiet_since(self, witness: Witness) -> int:
        own = {run.onset for run in witness.runs}
        index = bisect_right(self._starts, witness.start) - 1
        while self._starts[index] in own:
            index -= 1
        return self._starts[index]

    @cached_property
    def _starts(self) -> list[int]:
        """The release, and each start of a run that the task asks for."""
        runs = (run for act in self.flat.asks for run in self._begun(act))
        return sorted({self.first, *(run.onset for run in runs)})
