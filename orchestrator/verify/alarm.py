"""The site alarm: no run starts or resumes, and those that can be interrupted are."""

from __future__ import annotations

from collections.abc import Iterator

from orchestrator.model.events import Line

from .intervals import is_on, switch
from .progress import RunProgress
from .teams import Teams


class Alarm:
    """Watches the teams while the alarm is raised. What it objects to is possible, so the trace is followed on."""

    def __init__(self, teams: Teams, slack: float) -> None:
        self.teams, self.timeline, self.slack = teams, teams.timeline, slack
        self.standing: dict[RunProgress, float] = {}  # interruptible runs whose team stands together, and since when
        self.stood: list[RunProgress] = []  # those whose team did so when the alarm was raised

    def objections(self, line: Line) -> Iterator[str]:
        """To a line that the teams have just taken in."""
        event, alarms = line["event"], self.timeline.alarms
        for run in [run for run, since in self.standing.items() if line["t"] > since + self.slack]:
            yield f"{run} is not interrupted by the alarm, although its team stands from t = {self.standing[run]:g}"
            self.standing[run] = float("inf")
        if event in ("alarm_raised", "alarm_cleared") and is_on(alarms) != (event == "alarm_raised"):
            switch(alarms, self.timeline.now, not is_on(alarms))
            self.standing, self.stood = {}, self._at_a_halt()
        if not is_on(alarms):
            return
        if event in ("started", "resumed"):
            yield f"{self.teams.runs[line['run']]} is {event} during an alarm"
        # A team that was driving may have been handed further lanes already.
        yield from (f"{run} sets off during an alarm" for run in self.stood if run.leg)
        halted = self._at_a_halt()
        self.stood = [run for run in self.stood if run in halted]
        self.standing = {run: self.standing.get(run, float(line["t"])) for run in halted}

    def _at_a_halt(self) -> list[RunProgress]:
        staffed = dict.fromkeys(self.teams.engaged.values())
        return [run for run in staffed if run.behavior.interruptible and not run.leg]
