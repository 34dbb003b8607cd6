"""Counts what really happened in a trace, so that a feature which the fuzzer draws but never reaches shows as 0."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from benchmarks.orders.audit import LoadAudit
from orchestrator.model.events import Line
from orchestrator.model.scenario import Scenario

EVENTS = ("confirmed", "rule_added", "rule_removed", "alarm_raised", "changed", "retried", "action_failed", "ignored")
TERMS = ("robots", "same_robot", "not_before", "preempt")
HITS = ("robot_failed", "robot_moved", "robot_paused", "robot_left", "robot_unloaded", "object_moved", "object_removed")
SITE_WIDE = ("cancelled", "alarm_raised", "rule_added")
FEATURES = (
    *EVENTS,
    *(f"task completed with {term}" for term in TERMS),
    *(f"load delivered{how}" for how in ("", " by a team", " on the spot", " without an object", " with unload 0")),
    *(f"{event} with a load aboard" for event in (*HITS, *SITE_WIDE, "resumed", "action_failed", "restart")),
    "run interrupted by the alarm",
    "run pre-empted",
    "parked in an alarm",
    "scenario's rule removed",
    "broken task retried",
    "task completed past patience",
    "restart",
)


class Features:
    """The number of times that each of `FEATURES` was exercised. It must see a line before the audit does."""

    def __init__(self, scenario: Scenario, audit: LoadAudit) -> None:
        self.scenario, self.audit = scenario, audit
        self.counts: Counter[str] = Counter()
        self.submitted: dict[str, Line] = {}
        self.stationary: set[str] = set()
        self.alarm = False

    def read(self, line: Line) -> None:
        event = line["event"]
        if event == "submitted":
            self.submitted[line["task"]] = line
        elif event == "started" and line["from"] == line["to"]:
            self.stationary.add(line["run"])
        elif event in ("alarm_raised", "alarm_cleared"):
            self.alarm = event == "alarm_raised"
        self.counts.update(name for name, seen in (*self._of_orders(line), *self._of_loads(line)) if seen)

    def _of_orders(self, line: Line) -> Iterator[tuple[str, object]]:
        event = line["event"]
        yield event, event in FEATURES
        yield "broken task retried", event == "retried" and "as" in line
        yield "scenario's rule removed", event == "rule_removed" and line["rule"] in self.scenario.rules
        yield "parked in an alarm", self.alarm and event == "arrived" and self.scenario.site.regions[line["at"]].parking
        if event == "interrupted":
            yield "run interrupted by the alarm", "alarm" in line.get("reason", "")
            yield "run pre-empted", "urgent" in line.get("reason", "")
        elif event == "completed":
            task = self.submitted[line["task"]]
            yield from ((f"task completed with {term}", task.get(term)) for term in TERMS)
            yield "task completed past patience", line["t"] - task["t"] > self.scenario.patience

    def _of_loads(self, line: Line) -> Iterator[tuple[str, object]]:
        event, aboard = line["event"], self.audit.aboard
        own = next((delivery for delivery in aboard if delivery.run == line.get("run")), None)
        if event in HITS:
            yield f"{event} with a load aboard", self.audit.hit_by(line)
        elif event in (*SITE_WIDE, "restart"):
            yield f"{event} with a load aboard", aboard
        elif event in ("resumed", "action_failed"):
            yield f"{event} with a load aboard", own
        elif event == "finished" and own:
            yield "load delivered", True
            yield "load delivered by a team", len(own.team) > 1
            yield "load delivered on the spot", own.run in self.stationary
            yield "load delivered without an object", not own.object
            yield "load delivered with unload 0", not own.behavior.unload
