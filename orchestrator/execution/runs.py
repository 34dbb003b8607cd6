"""The life of a run: its team acts at the origin, drives lane by lane, regrouping in each region, and may unload."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace

from orchestrator.logic.task import Task
from orchestrator.model.atoms import Act
from orchestrator.model.commands import Perform
from orchestrator.model.fleet import Behavior, Run, RunPhase
from orchestrator.planning.agenda import Ended
from orchestrator.planning.plan import run_id
from orchestrator.planning.schedule import Team
from orchestrator.state.preemption import may_preempt
from orchestrator.state.state import names_of

from .actions import Actions
from .journal import Journal
from .tasks.tracker import TaskTracker

RETRIES = 2
"""How many times a team repeats a failed action before the run goes to another."""


class Runs:
    """Takes runs through their phases."""

    def __init__(self, journal: Journal, tracker: TaskTracker, behaviors: Mapping[str, Behavior]) -> None:
        self.journal, self.state, self.tracker, self.behaviors = journal, journal.state, tracker, behaviors
        self.on_yield: Callable[[], None] = lambda: None  # a run has been interrupted as its team regrouped
        self.on_unconfirmed: Callable[[Run], None] = lambda _: None  # its team has acted, and waits for a person
        self.actions = Actions(journal, behaviors)

    def start(self, subtask: str, acts: Sequence[Act], teams: Sequence[Team]) -> None:
        journal, now, tasks = self.journal, self.journal.now, tuple(self.tracker.serves.get(subtask, ()))
        for index, (act, team) in enumerate(zip(acts, teams, strict=True)):
            assert act.origin is not None
            name, ends = run_id(subtask, index), {"from": act.origin, "to": act.destination}
            line = journal.log("started", run=name, behavior=act.behavior, object=act.object, **ends, team=dict(team))
            self._staff(Run(name, subtask, act, dict(team), act.origin, line, now, now, 0.0, tasks=tasks))
        patterns = [pattern for act in acts for pattern in act.patterns()]
        self.tracker.monitor.came_true(patterns, started=patterns)
        self.tracker.start(subtask)
        if not acts:
            self.tracker.finish(subtask)

    def resume(self, run: Run, team: Team, at: str) -> None:
        """Time that has passed is no evidence of work done, so the team does the whole action, unless it is loaded."""
        seconds = 0.0 if run.carriers else self.behaviors[run.act.behavior].seconds
        self.journal.log("resumed", run=run.id, team=dict(team), seconds=seconds)
        run = replace(run, team=dict(team), at=at, keeps_object=True, load_moved=False)
        self._staff(replace(run, staffed_at=self.journal.now))

    def regroup(self, run: Run) -> None:
        """One member has done its command. When all have, the team has reached the next region, or finished acting."""
        robots = [self.state.robots[name] for name in run.team]
        if run.due or any(robot.commands for robot in robots):
            return
        run = replace(run, at=robots[0].at, seconds_left=0.0)
        if run.unconfirmed:
            self.journal.put_run(run)
            self.journal.log("confirmation_due", run=run.id, robots=list(run.team))
            self.on_unconfirmed(run)
        elif run.phase is RunPhase.UNLOADING:
            self._finish(run)
        elif run.phase is RunPhase.ACTING and self.behaviors[run.act.behavior].unload is not None:
            self.journal.log("loaded", run=run.id)
            self._go_on(replace(run, carriers=run.team))
        else:
            self._go_on(run)

    def confirm(self, run: Run) -> None:
        self.journal.put_run(run := replace(run, unconfirmed=False))
        self.regroup(run)

    def deliver(self, run: Run) -> None:
        """Its team is at the destination, with no waypoint left."""
        if run.carriers:
            self.journal.log("unloading", run=run.id)
            self.actions.begin(run)
        else:
            self._finish(run)

    def retry(self, run: Run, failed: Perform, reason: str) -> bool:
        """Have a failed action repeated. False if the team has given up, and the run needs another."""
        robot = self.state.robots[failed.robot]
        self.journal.begin(robot, ())
        if not robot.able:
            self.interrupt(run)
        elif run.failures >= RETRIES:
            complaints = {**run.complaints, robot.name: reason}
            self.interrupt(replace(run, barred=run.barred | {robot.name}, complaints=complaints))
        else:
            self.actions.repeat(run, robot.name)
            return True
        return False

    def forgive(self, run: Run, robots: Collection[str]) -> None:
        """These robots may take up the run again, though they have given up on it."""
        complaints = {name: words for name, words in run.complaints.items() if name not in robots}
        self.journal.put_run(replace(run, barred=run.barred.difference(robots), complaints=complaints))

    def interrupt(self, run: Run, reason: str | None = None) -> None:
        """Members on a lane drive on to its end; the object stays where the team last regrouped.

        If one of them has made a first arrival with it, it stays there instead: it would get no second entry.
        """
        if entered := self.tracker.arrivals.entered_by(run):
            self._leave_object(run := replace(run, at=entered))
        self._stop_acting(run)
        self.journal.log("interrupted", run=run.id, at=run.at, **({"reason": reason} if reason else {}))
        run = replace(run, phase=RunPhase.INTERRUPTED, team={}, stops_at=None, yields=False)
        seconds = 0.0 if run.carriers else self.behaviors[run.act.behavior].seconds
        self.journal.put_run(run := replace(run, seconds_left=seconds, due=frozenset(), unconfirmed=False))
        self.abandon_if_unneeded(run)

    def interrupt_if_wanted(self, run: Run) -> bool:
        """For an alarm or an urgent task. A team on a lane goes on until it has regrouped, with its object."""
        interruptible = self.behaviors[run.act.behavior].interruptible
        wanted = run.team and interruptible and (run.yields or self.state.alarm)
        if not wanted or any(self.state.robots[name].driving for name in run.team):
            return False
        self.interrupt(run, "an urgent task needs its robots" if run.yields else "the alarm is raised")
        return True

    def preempt(self, run: Run, urgent: Collection[Task]) -> None:
        """The planner wants its robots for these tasks. The run may have moved on since it looked."""
        served = [self.state.tasks[name] for name in self.tracker.serves.get(run.subtask, ())]
        if may_preempt(self.state, urgent, run, served, self.behaviors[run.act.behavior]):
            names = run.preempted_for.union(task.name for task in urgent)
            self.journal.put_run(run := replace(run, yields=True, preempted_for=names))
            self.interrupt_if_wanted(run)

    def forget_preemptions(self) -> None:
        """An outside event may make an urgent task let a run resume, and then need its robots again."""
        for run in [run for run in self.state.runs.values() if run.preempted_for and not run.yields]:
            self.journal.put_run(replace(run, preempted_for=frozenset()))

    def abandon(self, run: Run) -> None:
        self._stop_acting(run)
        item = self.state.objects.get(run.act.object or "")
        if item and not (item.name in self.journal.run_of or self.state.carriers_of(item.name)):
            run = replace(run, at=item.at)  # it may have been moved since the run was interrupted
        self.journal.log("abandoned", run=run.id, at=run.at)
        self._end(run, RunPhase.ABANDONED)

    def abandon_if_unneeded(self, run: Run) -> None:
        """For one that has no team."""
        if not (run.carriers or self.tracker.is_needed(run)):
            self.abandon(run)

    def give_up_object(self, item: str) -> None:
        """An outside event is about to move it, so the run that it was kept for can no longer count on it."""
        for run in [run for run in self.state.runs.values() if run.act.object == item and run.keeps_object]:
            self.journal.put_run(replace(run, keeps_object=False))

    def abandon_unneeded(self) -> None:
        """Abandon the runs that no task needs: at once, or where a team on a lane next regroups."""
        for run in [run for run in self.state.runs.values() if not self.tracker.is_needed(run)]:
            if run.carriers or (run.team and not self.behaviors[run.act.behavior].interruptible):
                continue
            if heading := [end for name in run.team for end in self.state.robots[name].heading]:
                self.journal.put_run(replace(run, phase=RunPhase.STOPPING, stops_at=heading[0], yields=False))
            else:
                self.abandon(run)

    def _go_on(self, run: Run) -> None:
        """Its team stands together, and has done all that it was told."""
        if run.yields and self.state.tasks.keys().isdisjoint(run.preempted_for):
            run = replace(run, yields=False)
        self.journal.put_run(run := run if run.stops_at else replace(run, phase=RunPhase.DRIVING))
        self._leave_object(run)
        there = run.at == run.act.destination and not self._may_be_passing(run)
        if there and not run.carriers:
            self._finish(run)
        elif run.at == run.stops_at:
            self.abandon(run)
        elif self.interrupt_if_wanted(run):
            self.on_yield()
        elif there:
            self.deliver(run)

    def _may_be_passing(self, run: Run) -> bool:
        """A task still wants its object somewhere else. The plan says whether this run is to take it there first."""
        if not run.act.object or run.act.stationary or run.stops_at:
            return False
        names, tasks = names_of(self.state.objects[run.act.object]), self.state.tasks
        holds = (hold for region, some in self.journal.bans.holds_in.items() if region != run.at for hold in some)
        return any(hold.atom.who in names and hold.opens not in tasks[hold.owner].started for hold in holds)

    def _staff(self, run: Run) -> None:
        for robot in run.team:
            if self.state.robots[robot].displaced:
                self.journal.update_robot(robot, displaced=False)
        if run.carriers:
            self._go_on(run)
        else:
            self.actions.begin(run)
        self.actions.dispatch()

    def _stop_acting(self, run: Run) -> None:
        for name in run.team:
            if not self.state.robots[name].driving:
                self.journal.stop(name)

    def _leave_object(self, run: Run) -> None:
        if run.act.object and (item := self.state.objects[run.act.object]).at != run.at:
            self.journal.put_object(replace(item, at=run.at))

    def _finish(self, run: Run) -> None:
        self.journal.log("finished", run=run.id)
        self.tracker.credit(run.subtask, [run.act], [run.team], {})
        self._end(run, RunPhase.FINISHED)

    def _end(self, run: Run, phase: RunPhase) -> None:
        run = replace(run, carriers={}, due=frozenset(), unconfirmed=False)
        self.journal.put_run(replace(run, phase=phase, outcome=phase.value, ended_at=self.journal.now))
        self.journal.reached.append(run.id)
        self.journal.note(Ended(run.id))
        if not any(other.subtask == run.subtask for other in self.state.runs.values()):
            self.tracker.finish(run.subtask)
