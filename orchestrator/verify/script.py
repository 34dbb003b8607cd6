"""Checks that a trace has its scenario's tasks and events, so that it cannot pass by dropping or rewording one."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

from orchestrator.logic.parser import FormulaError
from orchestrator.logic.templates import fill
from orchestrator.model.events import Line, ObjectAppeared, Submitted
from orchestrator.model.scenario import Scenario, Scripted

from .lifecycle import TaskHistory
from .site_state import ROUNDING
from .verdict import Fault

_Subject = tuple[str, ...]
_NAMES = {  # by an event's kind, or else by its first word. Any other is about a task
    "robot": ("robot",),
    "confirmed": ("robot",),
    "object": ("object",),
    "lane": ("from", "to"),
    "rule_added": ("rule", "formula"),
    "rule_removed": ("rule",),
    "alarm": (),
}


def _subject(line: Line) -> _Subject:
    """What an outside event is about: its kind and the names in it."""
    kind = str(line.get("event"))
    keys = _NAMES.get(kind if kind in _NAMES else kind.partition("_")[0], ("task",))
    return kind, *(str(line.get(key)) for key in keys)


class Script:
    """A scenario's tasks and events, beside the trace in which they must appear."""

    def __init__(self, scenario: Scenario, lines: Sequence[Line]) -> None:
        self.scenario, self.lines = scenario, lines
        unheeded = (line.get("what") for line in lines if line["event"] == "ignored")
        self.ignored = {_subject(what) for what in unheeded if isinstance(what, dict)}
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

    def submissions(self, histories: Mapping[str, TaskHistory]) -> dict[str, Line]:
        """Each task's line, with the scenario's own formula and terms. A name that a client took first has none."""
        scripted = {
            event.task: event.line()
            for entry in reversed(self.entries)
            if isinstance(event := entry.event, Submitted)
            and event.task in histories
            and self.lines[histories[event.task].submitted]["t"] >= entry.t - ROUNDING
            and ("submitted", event.task) not in self.ignored
        }
        return {name: self.lines[history.submitted] | scripted.get(name, {}) for name, history in histories.items()}

    def early_work(self, histories: Mapping[str, TaskHistory]) -> list[Fault]:
        """No run starts before each initial task has had its answer: a late release would dodge its prohibitions."""
        first = next((position for position, line in enumerate(self.lines) if line["event"] == "started"), None)
        for name in (task.task for task in self.scenario.tasks):
            if first is not None and (name not in histories or histories[name].answered > first):
                return [Fault(first + 1, f"a run starts before task {name} is released, waiting or rejected")]
        return []

    def omissions(self, times: Sequence[float], slack: float) -> Iterator[Fault]:
        """Scripted events that the trace goes on without. One may come late: a daemon can be down when it is due."""
        logged: dict[_Subject, list[float]] = {_subject(entry.event.line()): [] for entry in self.entries}
        for line in reversed(self.lines if logged else ()):
            what = line.get("what") if line["event"] == "ignored" else line
            if isinstance(what, dict) and (subject := _subject(what)) in logged:
                logged[subject].append(line["t"])
        for entry in self.entries:
            unmatched = logged[subject := _subject(entry.event.line())]
            while unmatched and unmatched[-1] < entry.t - ROUNDING:
                unmatched.pop()
            if unmatched:
                unmatched.pop()
            elif (position := bisect_right(times, entry.t + slack)) < len(times):
                event = f"{subject[0]} ({', '.join(subject[1:])})".removesuffix(" ()")
                yield Fault(position + 1, f"the scenario's event {event}, due at t = {entry.t:g}, has not happened")
