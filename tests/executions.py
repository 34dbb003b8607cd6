"""Small executions, and what it means for an R-poset to accept one, by brute force.

Time is positions: 0 is the release, and a fact is true from its start up to, but not at, its end.
"""

from collections import Counter
from itertools import combinations_with_replacement, count, product
from typing import NamedTuple

from orchestrator.logic.poset import RELEASE
from orchestrator.model.atoms import Act, At


class Span(NamedTuple):
    """A run, or a stay in a region."""

    atom: Act | At
    start: int
    end: int
    serial: int = 0  # tells apart two that are otherwise alike

    def makes_true(self, atom):
        return atom in self.atom.patterns() if isinstance(self.atom, Act) else atom == self.atom


class Moment(NamedTuple):
    """When a subtask starts, and the runs that serve it."""

    start: int
    runs: tuple[Span, ...] = ()

    @property
    def end(self):
        return max((run.end for run in self.runs), default=self.start + 1)


def length(execution):
    """How many positions it has."""
    return max((span.end for span in execution), default=0) + 1


def true_at(execution, atom, position, excused=()):
    return any(s.start <= position < s.end and s.makes_true(atom) and s not in excused for s in execution)


def accepts(poset, execution):
    return completion(poset, execution) is not None


def completion(poset, execution, *, exclusive=False):
    """The end of some way to find the poset in the execution, or None. If `exclusive`, a run serves one subtask."""
    for picks in poset.resolutions():
        plain = poset.resolve(picks)
        for moments in _matchings(plain, execution, sorted(plain.subtasks), {RELEASE: Moment(0)}):
            runs = [run for moment in moments.values() for run in moment.runs]
            if _lasting_bans_kept(plain, execution, moments) and not (exclusive and len(set(runs)) < len(runs)):
                return max(moment.end for moment in moments.values())
    return None


def _matchings(poset, execution, numbers, moments):
    if not _relations_kept(poset, execution, moments, max(moments)):
        return
    if not numbers:
        yield moments
        return
    for moment in _moments(poset.subtasks[numbers[0]], execution):
        yield from _matchings(poset, execution, numbers[1:], moments | {numbers[0]: moment})


def _moments(acts, execution):
    if not acts:
        return map(Moment, range(length(execution)))
    together = product(*([span for span in execution if span.makes_true(act)] for act in acts))
    return (Moment(runs[0].start, runs) for runs in together if len({run.start for run in runs}) == 1)


def _relations_kept(poset, execution, moments, number):
    """Those that end at this subtask. They all begin at one with no higher a number."""
    now = moments[number]
    return (
        all(
            now.start >= (moments[order.before].end if order.strict else moments[order.before].start)
            for order in poset.orders
            if order.after == number
        )
        and all(
            _kept(execution, ban.clause, moments[ban.opens].start, now.end, now.runs[-1:] * (ban.opens != number))
            for ban in poset.bans
            if ban.closes == number
        )
        and all(
            true_at(execution, hold.atom, position)
            for hold in poset.holds
            if hold.closes == number
            for position in range(moments[hold.opens].start, now.start + 1)
        )
        and not any(
            moments[succession.opens].start < span.start <= now.start and any(map(span.makes_true, succession.asks))
            for succession in poset.successions
            if succession.closes == number
            for span in execution
            if span not in now.runs
        )
        and all(
            _guarded(execution, clause, moments[succession.opens], now)
            for succession in poset.successions
            if succession.closes == number
            for clause in succession.guard
        )
    )


def _guarded(execution, clause, first, then):
    """Nothing that begins between two moments, other than their own runs, makes the clause true."""
    return not any(
        any(map(span.makes_true, clause)) and all(true_at(execution, atom, span.start) for atom in clause)
        for span in execution
        if first.start < span.start <= then.start and span not in then.runs
    )


def _lasting_bans_kept(poset, execution, moments):
    end = max(moment.end for moment in moments.values())
    return all(_kept(execution, ban.clause, moments[ban.opens].start, end) for ban in poset.bans if ban.closes is None)


def _kept(execution, clause, start, end, excused=()):
    return not any(all(true_at(execution, atom, at, excused) for atom in clause) for at in range(start, end))


def interleavings(acts):
    """Every order of the starts and finishes of one run of each, one event at each position."""

    def extend(position, waiting, under_way, finished):
        if not (waiting or under_way):
            yield finished
        for run in under_way:
            others = tuple(other for other in under_way if other != run)
            yield from extend(position + 1, waiting, others, (*finished, run._replace(end=position)))
        for act in waiting:
            yield from extend(position + 1, waiting - Counter([act]), (*under_way, Span(act, position, 0)), finished)

    return list(extend(1, Counter(acts), (), ()))


def every_execution(acts, most_runs):
    bags = (bag for size in range(most_runs + 1) for bag in combinations_with_replacement(acts, size))
    return [execution for bag in bags for execution in interleavings(bag)]


def near_execution(rng, poset, atoms):
    """One that does what some branch of the poset asks for, more or less, with a few stray runs and stays."""
    picks = {choice.id: rng.randrange(len(choice.branches)) for part in poset.parts() for choice in part.choices}
    plain, serials = poset.resolve(picks), count()
    moments = {RELEASE: Moment(0)}
    for number, acts in sorted(plain.subtasks.items()):
        bounds = (
            moments[o.before].end if o.strict else moments[o.before].start for o in plain.orders if o.after == number
        )
        start = max(1, max(bounds, default=0) + rng.choice([-1, 0, 0, 1, 1, 1, 2, 3, 4]))
        moments[number] = Moment(
            start, tuple(Span(act, start, start + rng.randint(1, 3), next(serials)) for act in acts)
        )
    spans = [run for moment in moments.values() for run in moment.runs]
    for hold in plain.holds:
        start = moments[hold.opens].start + (rng.random() < 0.1)
        spans.append(Span(hold.atom, start, max(start, moments[hold.closes].start) + rng.choice([0, 1, 1, 1, 2])))
    for atom in rng.choices(atoms, k=rng.choice([0, 0, 1, 1, 2, 3])) if atoms else ():
        start = rng.randint(isinstance(atom, Act), length(spans))
        spans.append(Span(atom, start, start + rng.randint(1, 4), next(serials)))
    return tuple(spans)
