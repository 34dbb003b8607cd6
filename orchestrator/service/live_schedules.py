"""The schedules in force: the scenario's, and those that have been put or deleted over HTTP since."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import fields, replace
from typing import Any, TypedDict

from orchestrator.execution.schedules import Schedules
from orchestrator.model.scenario import Recurrence, Scenario
from orchestrator.scenario import parse_schedule
from orchestrator.store import Facts

from .scenario_record import digest


class Edit(TypedDict):
    """What is stored of a schedule that has been put or deleted."""

    body: Any  # as it was put. None: the scenario's schedule of this name has been deleted
    replaces: str | None  # the digest of the scenario's schedule of this name at that time, if there was one


def standing_edits(scenario: Scenario, stored: Mapping[str, Edit]) -> dict[str, Edit]:
    """Without those whose name the scenario has defined or redefined since: the later edit wins."""
    edits = {}
    for name, edit in stored.items():
        own = _digest_of(scenario, name)
        if (own == edit["replaces"]) if own else (edit["body"] is not None):
            edits[name] = Edit(body=edit["body"], replaces=own)
    return edits


def _digest_of(scenario: Scenario, name: str) -> str | None:
    if (schedule := scenario.schedules.get(name)) is None:
        return None
    # Without defaults, so that a field which a later release adds does not look like an edit.
    return digest({one.name: value for one in fields(schedule) if (value := vars(schedule)[one.name]) != one.default})


class LiveSchedules:
    """The schedules in force, with what must be stored for a restart to carry them on."""

    def __init__(self, scenario: Scenario, facts: Facts, t: float, calendar: float) -> None:
        self._scenario = scenario
        self._edits = standing_edits(scenario, facts.schedules)
        self._in_force = {name: one for name, one in scenario.schedules.items() if name not in self._edits}
        for name, edit in self._edits.items():
            if edit["body"] is not None:
                self._in_force[name] = parse_schedule(name, edit["body"], scenario)
        self.timers = Schedules(self._in_force, facts.fired, t, calendar, facts.skipped)

    def __contains__(self, name: str) -> bool:
        return name in self._in_force

    def put(self, schedule: Recurrence, body: Any, t: float, calendar: float) -> None:
        self._in_force[schedule.name] = schedule
        self._note(schedule.name, body, t, calendar)

    def delete(self, name: str, t: float, calendar: float) -> None:
        del self._in_force[name]
        self._note(name, None, t, calendar)

    def recorded_in(self, facts: Facts) -> Facts:
        return replace(facts, schedules=self._edits, fired=self.timers.fired, skipped=self.timers.skipped)

    def _note(self, name: str, body: Any, t: float, calendar: float) -> None:
        edit = Edit(body=body, replaces=_digest_of(self._scenario, name))
        self._edits = standing_edits(self._scenario, self._edits | {name: edit})
        self.timers = Schedules(self._in_force, self.timers.fired, t, calendar, self.timers.skipped)
