"""When each run and ban of an agenda begins and ends, by rank.

An amendment keeps a ban by one rule: whatever it adds lies wholly before or wholly after the ban's span, and the later
of the two waits for the earlier. That is stricter than a draft, which also lets a ban be kept by its other facts.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import inf
from typing import NamedTuple

from orchestrator.logic.task import Task
from orchestrator.model.atoms import Act
from orchestrator.model.fleet import Run
from orchestrator.planning.plan import Booking
from orchestrator.routing.ban_state import OPEN, PLAIN, Allowance, Gate
from orchestrator.state.bans import Change, Fact, LiveBan

from .editor import PlanEditor

# Jobs begin and end at whole ranks. What an amendment adds goes between them, this far from its job.
DRIVE = 0.25  # a trip before a start or after an end, and a team's route before its end
FINISH = 0.125  # the finish of a run under way, after the last hop of its route


class Span(NamedTuple):
    """A stretch of ranks. It is infinite at the low end if it has begun, and at the high end if no step ends it."""

    low: float
    high: float
    opener: str | None = None  # the job whose start begins it
    end: Gate = OPEN


class Spans:
    """The spans of an editor's runs and bans, and the waits that keep two of them apart."""

    def __init__(self, editor: PlanEditor) -> None:
        self.editor, self.agenda, self.state = editor, editor.agenda, editor.state
        self._bans: dict[LiveBan, Span] = {}
        self._version = editor.version
        self._runs: dict[str, list[Run]] = {}  # by subtask
        for run in self.state.runs.values():
            self._runs.setdefault(run.subtask, []).append(run)

    def of_booking(self, booking: Booking) -> Span:
        name = booking.job.id
        return Span(booking.start_rank, booking.end_rank, name, Gate(booking.end, tuple(booking.runs) or (name,)))

    def of_run(self, run: Run) -> Span:
        if booking := self.agenda.bookings.get(run.id):
            return self.of_booking(booking)._replace(low=-inf, opener=None)
        if run.id not in self.agenda.pending:
            return Span(-inf, inf)
        route, assignments = self.agenda.routes.get(run.id), self.agenda.assignments
        assignment = assignments.get(run.id) or assignments.get(run.subtask)
        ends = max(self.editor.now, assignment.end if assignment else run.staffed_at + run.seconds_left)
        return Span(-inf, route[-1].rank + FINISH if route else self.agenda.front - 1, None, Gate(ends, (run.id,)))

    def of_subtask(self, task: Task, number: int) -> Span:
        """Of one of a bound task's own. It is infinite at both ends, from above, if it is not booked."""
        assert task.binding is not None
        if number in task.finished:
            return Span(-inf, -inf)
        if number in task.started:
            return _joined(map(self.of_run, self._runs.get(task.binding.subtasks[number], ())))
        booking = self.agenda.bookings.get(task.binding.subtasks[number])
        return self.of_booking(booking) if booking else Span(inf, inf)

    def of_ban(self, ban: LiveBan) -> Span:
        if self._version != self.editor.version:
            self._bans, self._version = {}, self.editor.version
        if ban not in self._bans:
            self._bans[ban] = self._of_ban(ban)
        return self._bans[ban]

    def of_act(self, pattern: Act) -> Iterator[Span]:
        """Of each run, booked or under way, that makes it true."""
        yield from (self.of_run(run) for run in self.state.runs.values() if pattern in run.act.patterns())
        yield from map(self.of_booking, self.bookings_with(pattern))

    def bookings_with(self, pattern: Act) -> list[Booking]:
        starting = (booking for booking in self.editor.bookings_of(pattern) if not booking.job.run)
        return [booking for booking in starting if any(pattern in act.patterns() for act in booking.acts)]

    def bans_on(self, facts: Iterable[Fact], run_line: int | None = None) -> Iterator[Span]:
        """Of the bans on these facts that the plan ever opens, but for those that excuse a run."""
        for ban in (ban for fact in facts for ban in self.editor.bans.by_fact.get(fact, ())):
            excused = run_line is not None and ban.excuses(run_line, self.state.tasks)
            if not excused and (span := self.of_ban(ban)).low < inf:
                yield span

    def bans_in(self, names: Iterable[str], region: str, run_line: int | None = None) -> Iterator[Span]:
        """The same for those on being in a region, or on entering it."""
        there = self.editor.bans.presences(names, region)
        return self.bans_on(there + self.editor.bans.entries(there), run_line)

    def separate(self, one: Span, others: Iterable[Span]) -> bool:
        """Have the later of each pair wait for the earlier. False, with nothing changed, if two overlap."""
        pairs = [sorted((one, other), key=lambda span: span.low) for other in others if other.low < inf]
        if any(first.high >= then.low for first, then in pairs):
            return False
        for first, then in pairs:
            assert then.opener is not None
            self.editor.wait(then.opener, first.end.milestones)
        return True

    def _of_ban(self, ban: LiveBan) -> Span:
        if ban.opens is None:
            return Span(-inf, inf)
        task = self.state.tasks[ban.owner]
        assert task.binding is not None
        opening = self.of_subtask(task, ban.opens)
        closing = _joined(
            self.of_subtask(task, n) for n in (task.binding.subtasks if ban.closes is None else [ban.closes])
        )
        if ban.is_succession and ban.closes is not None:
            closer = self.of_subtask(task, ban.closes)
            closing = Span(-inf, closer.low, None, Gate(closer.end.time, (closer.opener,) if closer.opener else ()))
        # One that has closed already spans nothing, and nothing need wait for it.
        return Span(inf if closing.high == -inf else opening.low, closing.high, opening.opener, closing.end)


class GatesAt:
    """For the router: what a drive at one rank must wait for before it enters a region."""

    def __init__(self, spans: Spans, rank: float) -> None:
        self.bans, self._spans, self._rank = spans.editor.bans, spans, rank

    def gate(self, change: Change, allowance: Allowance = PLAIN) -> Gate | None:
        gate = OPEN
        for span in self._spans.bans_on(change.facts, allowance.run_line):
            if span.high < self._rank:
                gate = gate.join(span.end)
            elif span.low <= self._rank:
                return None
        return gate


def _joined(spans: Iterable[Span]) -> Span:
    high, end = -inf, OPEN
    for span in spans:
        high, end = max(high, span.high), end.join(span.end)
    return Span(-inf, high, None, end)
