"""Holds a trace to its scenario's tasks and events, so that it cannot pass by dropping or rewording the hard part."""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

from orchestrator.logic.parser import FormulaError
from orchestrator.logic.templates import fill
from orchestrator.model.events import Line, ObjectAppeared, Submitted
from orchestrator.model.scenario import Scenario, Scripted

from .lifecycle import Life
from .verdict import Fault

_Subject = tuple[str, ...]
_NAMES = {"robot": ("robot",), "object": ("object",), "lane": ("from", "to")}


def _subject(line: Line) -> _Subject:
    """What an outside event is about: its kind and the names in it."""
    kind = str(line.get("event"))
    return kind, *(str(line.get(key)) for key in _NAMES.get(kind.partition("_")[0], ("task",)))


class Script:
    def __init__(self, scenario: Scenario, lines: Sequence[Line]) -> None:
        self.scenario, self.lines = scenario, lines
        unheeded = (line.get("what") for line in lines if line["event"] == "ignored")
        self.ignored = Counter(_subject(what) for what in unheeded if isinstance(what, dict))
        self.entries = [entry for scripted in scenario.script for entry in (scripted, *self._triggered(scripted))]

    def _triggered(self, scripted: Scripted) -> Iterator[Scripted]:
        event = scripted.event
        if not isinstance(event, ObjectAppeared) or _subject(event.line()) in self.ignored:
            return
        for template in self.scenario.templates.values():
            if template.trigger == event.type:
                with suppress(FormulaError):  # a value is missing, so there is no formula to hold the trace to
                    formula = fill(template.formula, {**event.values, "object": event.object, "at": event.at})
                    yield Scripted(scripted.t, Submitted(f"{template.name}-{event.object}", formula))

    def formulas(self, lives: Mapping[str, Life]) -> dict[str, str]:
        """The scenario's own wording of its tasks. A name that a client took first is not the scenario's."""
        return {
            event.task: event.formula
            for entry in reversed(self.entries)
            if isinstance(event := entry.event, Submitted)
            and event.task in lives
            and self.lines[lives[event.task].submitted]["t"] >= entry.t
            and ("submitted", event.task) not in self.ignored
        }

    def early_moves(self, lives: Mapping[str, Life]) -> list[Fault]:
        """No robot is sent off before the initial tasks are in."""
        moves = (position for position, line in enumerate(self.lines) if line["event"] in ("departed", "started"))
        if (first := next(moves, None)) is None:
            return []
        late = [
            task.task for task in self.scenario.tasks if task.task not in lives or lives[task.task].submitted > first
        ]
        return [Fault(first + 1, f"robots are at work before task {name} is submitted") for name in late[:1]]

    def omissions(self, times: Sequence[float], slack: float) -> Iterator[Fault]:
        """Scripted events that the trace goes on without. One may come late: a daemon can be down when it is due."""
        logged = self.ignored + Counter(map(_subject, self.lines))
        for entry in self.entries:
            subject = _subject(entry.event.line())
            logged[subject] -= 1
            if logged[subject] < 0 and (position := bisect_right(times, entry.t + slack)) < len(times):
                event = f"{subject[0]} ({', '.join(subject[1:])})"
                yield Fault(position + 1, f"the scenario's event {event} at t = {entry.t:g} is not in the trace")
