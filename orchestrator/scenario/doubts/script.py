"""Scripted events that cannot do what their author meant."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from orchestrator.logic.spelling import quote, unknown
from orchestrator.model import events
from orchestrator.model.scenario import Scenario

from ..agenda import new_objects, orders, scripted_vocabulary
from ..errors import Doubt
from ..requests import triggered


def script_doubts(scenario: Scenario) -> Iterator[Doubt]:
    script, has_parking = _Script(scenario), any(region.parking for region in scenario.site.regions.values())
    for index, entry in sorted(enumerate(scenario.events), key=lambda pair: pair[1].t):
        event, keys = entry.event, ("events", index)
        if cause := script.unknown_name(event) or script.play(event):
            yield keys, f"{cause}, so the event will be ignored"
        elif isinstance(event, events.Submitted) and (count := script.tasks[event.task]) > 1:
            yield keys, f"there are {count} tasks named {quote(event.task)}; only the first counts"
        elif isinstance(event, events.AlarmRaised) and not has_parking:
            yield keys, "no region has `parking: true`, so robots will stop where they are"


class _Script:
    """What is certain while the script plays: its names, the rules in force, and whether the alarm is raised."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario, self._vocabulary = scenario, scripted_vocabulary(scenario)
        self.tasks = Counter(_task_names(scenario))
        self._rules, self._alarm = set(scenario.rules), False

    def unknown_name(self, event: events.Event) -> str | None:
        line = event.line()
        for what, known in {"robot": self._vocabulary.robots, "object": self._vocabulary.objects}.items():
            if what in line and line[what] not in known:
                return unknown(what, line[what], known)
        if "task" in line and not self._may_exist(line["task"]):
            return unknown("task", line["task"], self.tasks)
        return None

    def _may_exist(self, task: str) -> bool:
        """An occurrence of a schedule, and a broken task's successor, get their names only as the script plays."""
        retried = (entry.event.task for entry in self._scenario.events if isinstance(entry.event, events.Retried))
        return task in self.tasks or any(task.startswith(f"{stem}-") for stem in (*self._scenario.schedules, *retried))

    def play(self, event: events.Event) -> str | None:
        """Returns why the engine is sure to ignore it, if it is."""
        graph, behaviors = self._scenario.site.graph, self._scenario.behaviors.values()
        match event:
            case events.LaneClosed(one, other) | events.LaneOpened(one, other):
                if not (graph.has_edge(one, other) or graph.has_edge(other, one)):
                    return "no lane joins these regions"
            case events.Confirmed() if not any(behavior.confirm for behavior in behaviors):
                return "no behaviour has `confirm: true`"
            case events.RobotUnloaded() if all(behavior.unload is None for behavior in behaviors):
                return "no behaviour has `unload`, and without it no load is aboard"
            case events.RuleAdded() | events.RuleRemoved():
                return self._change_rules(event)
            case events.AlarmRaised() | events.AlarmCleared():
                was, self._alarm = self._alarm, isinstance(event, events.AlarmRaised)
                if was == self._alarm:
                    return "the alarm is raised already by then" if was else "no alarm is raised by then"
        return None

    def _change_rules(self, event: events.RuleAdded | events.RuleRemoved) -> str | None:
        adds = isinstance(event, events.RuleAdded)
        if adds == (event.rule in self._rules):
            return f"rule {quote(event.rule)} is in force by then" if adds else unknown("rule", event.rule, self._rules)
        self._rules ^= {event.rule}
        return None


def _task_names(scenario: Scenario) -> Iterator[str]:
    yield from (order.task for _, order in orders(scenario) if isinstance(order, events.Submitted))
    for _, item in new_objects(scenario):
        yield from (f"{template}-{item.object}" for template, _ in triggered(item, scenario, ()))
    for entry in scenario.events:
        if isinstance(entry.event, events.Retried) and entry.event.successor:
            yield entry.event.successor
