"""The life of a run: its team acts at the origin, then drives lane by lane, regrouping in each region."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from orchestrator.model.atoms import Act
from orchestrator.model.commands import Perform
from orchestrator.model.fleet import Behavior, Run, RunPhase
from orchestrator.planning.agenda import Ended
from orchestrator.planning.plan import run_id
from orchestrator.planning.schedule import Team
from orchestrator.state.state import names_of

from .journal import Journal
from .tasks.tracker import TaskTracker

RETRIES = 2
"""How many times a team repeats a failed action before the run goes to another."""


class Runs:
    """Takes runs through their phases, and commands their teams to act."""

    def __init__(self, journal: Journal, tracker: TaskTracker, behaviors: Mapping[str, Behavior]) -> None:
        self.journal, self.state, self.tracker, self.behaviors = journal, journal.state, tracker, behaviors

    def start(self, subtask: str, acts: Sequence[Act], teams: Sequence[Team]) -> None:
        journal, now = self.journal, self.journal.now
        for index, (act, team) in enumerate(zip(acts, teams, strict=True)):
            assert act.origin is not None
            name, ends = run_id(subtask, index), {"from": act.origin, "to": act.destination}
            line = journal.log("started", run=name, behavior=act.behavior, object=act.object, **ends, team=dict(team))
            seconds = self.behaviors[act.behavior].seconds
            self._staff(Run(name, subtask, act, dict(team), act.origin, line, now, now, seconds))
        patterns = [pattern for act in acts for pattern in act.patterns()]
        self.tracker.monitor.came_true(patterns, started=patterns)
        self.tracker.start(subtask)
        if not acts:
            self.tracker.finish(subtask)

    def resume(self, run: Run, team: Team, at: str) -> None:
        """Time that has passed is no evidence of work done, so the team does the whole action."""
        seconds = self.behaviors[run.act.behavior].seconds
        self.journal.log("resumed", run=run.id, team=dict(team), seconds=seconds)
        run = replace(run, phase=RunPhase.ACTING, team=dict(team), at=at, keeps_object=True)
        self._staff(replace(run, staffed_at=self.journal.now, seconds_left=seconds, failures=0))

    def regroup(self, run: Run) -> None:
        """One member has done its command. When all have, the team has reached the next region, or finished acting."""
        robots = [self.state.robots[name] for name in run.team]
        if any(robot.commands for robot in robots):
            return
        drives_on = run.phase is RunPhase.ACTING and run.at != run.act.destination
        run = replace(run, phase=RunPhase.DRIVING if drives_on else run.phase, at=robots[0].at, seconds_left=0.0)
        self.journal.put_run(run)
        self._leave_object(run)
        if run.at == run.act.destination and not self._may_be_passing(run):
            self.finish(run)
        elif run.at == run.stops_at:
            self.abandon(run)

    def finish(self, run: Run) -> None:
        self.journal.log("finished", run=run.id)
        self._end(run, RunPhase.FINISHED)

    def retry(self, run: Run, failed: Perform) -> bool:
        """Repeat a failed action. False if the team has given up, and the run needs another."""
        robot = self.state.robots[failed.robot]
        self.journal.begin(robot, ())
        if run.failures >= RETRIES or not robot.able:
            barred = run.barred | {robot.name} if robot.able else run.barred
            self.interrupt(replace(run, barred=barred))
            return False
        self.journal.put_run(run := replace(run, failures=run.failures + 1, staffed_at=self.journal.now))
        self._perform(run, robot.name)
        return True

    def interrupt(self, run: Run) -> None:
        """Members on a lane drive on to its end; the object stays where the team last regrouped.

        If one of them has made a first arrival with it, it stays there instead: it would get no second entry.
        """
        if entered := self.tracker.arrivals.entered_by(run):
            self._leave_object(run := replace(run, at=entered))
        self._stop_acting(run)
        self.journal.log("interrupted", run=run.id, at=run.at)
        run = replace(run, phase=RunPhase.INTERRUPTED, team={}, stops_at=None)
        self.journal.put_run(run := replace(run, seconds_left=self.behaviors[run.act.behavior].seconds))
        if not self.tracker.is_needed(run):
            self.abandon(run)

    def abandon(self, run: Run) -> None:
        self._stop_acting(run)
        self.journal.log("abandoned", run=run.id, at=run.at)
        self._end(run, RunPhase.ABANDONED)

    def give_up_object(self, item: str) -> None:
        """An outside event is about to move it, so the run that it was kept for can no longer count on it."""
        for run in [run for run in self.state.runs.values() if run.act.object == item and run.keeps_object]:
            self.journal.put_run(replace(run, keeps_object=False))

    def abandon_unneeded(self) -> None:
        """Abandon the runs that no task needs: at once, or where a team on a lane next regroups."""
        for run in [run for run in self.state.runs.values() if not self.tracker.is_needed(run)]:
            if run.team and not self.behaviors[run.act.behavior].interruptible:
                continue
            if heading := [end for name in run.team for end in self.state.robots[name].heading]:
                self.journal.put_run(replace(run, phase=RunPhase.STOPPING, stops_at=heading[0]))
            else:
                self.abandon(run)

    def _may_be_passing(self, run: Run) -> bool:
        """A task still wants its object somewhere else. The plan says whether this run is to take it there first."""
        if not run.act.object or run.act.stationary or run.stops_at:
            return False
        names, tasks = names_of(self.state.objects[run.act.object]), self.state.tasks
        holds = (hold for region, some in self.journal.bans.holds_in.items() if region != run.at for hold in some)
        return any(hold.atom.who in names and hold.opens not in tasks[hold.owner].started for hold in holds)

    def _staff(self, run: Run) -> None:
        self.journal.put_run(run)
        for robot in run.team:
            if self.state.robots[robot].displaced:
                self.journal.update_robot(robot, displaced=False)
            self._perform(run, robot)

    def _perform(self, run: Run, robot: str) -> None:
        act = run.act
        self.journal.command(
            Perform, robot, run.id, act.behavior, run.team[robot], act.object, run.at, run.seconds_left
        )

    def _stop_acting(self, run: Run) -> None:
        for name in run.team:
            if not self.state.robots[name].driving:
                self.journal.stop(name)

    def _leave_object(self, run: Run) -> None:
        if run.act.object and (item := self.state.objects[run.act.object]).at != run.at:
            self.journal.put_object(replace(item, at=run.at))

    def _end(self, run: Run, phase: RunPhase) -> None:
        self.journal.put_run(replace(run, phase=phase, outcome=phase.value, ended_at=self.journal.now))
        self.journal.reached.append(run.id)
        self.journal.note(Ended(run.id))
        if not any(other.subtask == run.subtask for other in self.state.runs.values()):
            self.tracker.finish(run.subtask)
