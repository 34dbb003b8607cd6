"""Outside events about robots, objects and lanes: whether each applies, and what it changes."""

from __future__ import annotations

from dataclasses import replace

from orchestrator.model import events as e
from orchestrator.model.atoms import spell
from orchestrator.model.events import Event
from orchestrator.model.fleet import Object, Robot
from orchestrator.model.scenario import Scenario

from .announcements import Announcements
from .journal import Journal
from .loads import Loads
from .runs import Runs

RobotEvent = e.RobotFailed | e.RobotRecovered | e.RobotMoved | e.RobotPaused | e.RobotUnpaused | e.RobotLeft
LaneEvent = e.LaneClosed | e.LaneOpened


class Outside:
    """Checks and applies outside events about robots, objects and lanes."""

    def __init__(self, scenario: Scenario, journal: Journal, runs: Runs) -> None:
        self.scenario, self.journal, self.state, self.runs = scenario, journal, journal.state, runs
        self.loads, self.announcements = Loads(runs), Announcements(journal)

    def objection(self, event: Event) -> str | None:
        """Why the event does not apply."""
        region = getattr(event, "at", None)
        if region is not None and region not in self.scenario.site.regions:
            return f"there is no region {spell(region)}"
        if isinstance(event, RobotEvent | e.RobotUnloaded | e.Confirmed):
            robot = self.state.robots.get(event.robot)
            return self._robot_objection(robot, event) if robot else f"there is no robot {spell(event.robot)}"
        if isinstance(event, LaneEvent):
            return self._lane_objection(event)
        match event:
            case e.RobotJoined(name, kind):
                return self._entry_objection(name, kind, "robot", kind in self.scenario.robot_types)
            case e.ObjectAppeared(name, kind):
                return self._entry_objection(name, kind, "object", kind in self.scenario.object_types)
            case e.ObjectMoved(name) | e.ObjectRemoved(name) if name not in self.state.objects:
                return f"there is no object {spell(name)}"
        return None

    def apply(self, event: Event) -> None:
        journal = self.journal
        if isinstance(event, RobotEvent):
            self._apply_to_robot(event)
            return
        if isinstance(event, e.ObjectMoved | e.ObjectRemoved):
            self._apply_to_object(event)
            return
        if isinstance(event, e.RobotUnloaded):
            self._unload(event)
            return
        self.announcements.make(event.line())
        match event:
            case e.RobotJoined(name, kind, at, adapter, options):
                journal.put_robot(Robot(name, kind, at, adapter, options, displaced=True))
            case e.ObjectAppeared(name, kind, at):
                journal.put_object(Object(name, kind, at))
            case e.LaneClosed(one, other):
                journal.put_closed(self.state.closed | {(one, other), (other, one)})
            case e.LaneOpened(one, other):
                journal.put_closed(self.state.closed - {(one, other), (other, one)})

    def _apply_to_object(self, event: e.ObjectMoved | e.ObjectRemoved) -> None:
        self._interrupt(event.object)
        self.runs.give_up_object(event.object)
        self.journal.log_line(event.line())
        if isinstance(event, e.ObjectMoved):
            self.journal.put_object(replace(self.state.objects[event.object], at=event.at))
        else:
            self.journal.remove_object(event.object)
        if run := self.loads.of_object(event.object):
            self.loads.take_off(run, event.at if isinstance(event, e.ObjectMoved) else run.at)

    def _unload(self, event: e.RobotUnloaded) -> None:
        self._interrupt(event.robot)
        self.journal.log_line(event.line())
        self.loads.take_off(self.state.runs[self.journal.load_of[event.robot]], event.at)

    def _remove(self, event: e.RobotLeft) -> None:
        self.journal.log_line(event.line())
        self.journal.remove_robot(event.robot)
        if run := self.loads.of(event.robot):
            self.loads.take_off(run, run.at)

    def _apply_to_robot(self, event: RobotEvent) -> None:
        journal, name = self.journal, event.robot
        driving, heading = self.state.robots[name].driving, self.state.robots[name].heading
        if isinstance(event, e.RobotPaused | e.RobotUnpaused):
            self.announcements.make(event.line())
            journal.update_robot(name, paused=isinstance(event, e.RobotPaused), since=journal.now, lagging=False)
        elif isinstance(event, e.RobotFailed):
            journal.log_line(event.line())
            self._halt(name)
            journal.update_robot(name, failed=True, stranded=driving, stranded_on=heading)
        elif isinstance(event, e.RobotLeft):
            self._halt(name)
            self._remove(event)
        else:
            self._halt(name)
            journal.log_line(event.line())
            failed = self.state.robots[name].failed and isinstance(event, e.RobotMoved)
            journal.update_robot(name, at=event.at, stranded=False, stranded_on=(), failed=failed, displaced=True)
            self.loads.follow(name)
        if isinstance(event, e.RobotRecovered | e.RobotUnpaused | e.RobotLeft):
            for run in [run for run in self.state.runs.values() if name in run.barred]:
                self.runs.forgive(run, [name])

    def _halt(self, robot: str) -> None:
        self._interrupt(robot)
        self.journal.stop(robot)
        self.announcements.settle(robot)

    def _interrupt(self, who: str) -> None:
        if who in self.journal.run_of:
            self.runs.interrupt(self.state.runs[self.journal.run_of[who]])

    def _lane_objection(self, event: LaneEvent) -> str | None:
        graph, one, other = self.scenario.site.graph, event.origin, event.destination
        if not (graph.has_edge(one, other) or graph.has_edge(other, one)):
            return f"there is no lane between {spell(one)} and {spell(other)}"
        closed = (one, other) in self.state.closed
        if closed == isinstance(event, e.LaneClosed):
            return f"the lane is {'closed' if closed else 'open'} already"
        return None

    def _entry_objection(self, name: str, kind: str, what: str, known: bool) -> str | None:
        names = self.state.robots, self.state.objects, self.scenario.robot_types, self.scenario.object_types
        if any(name in group for group in names):
            return f"the name {spell(name)} is taken"
        return None if known else f"there is no {what} type {spell(kind)}"

    def _robot_objection(self, robot: Robot, event: Event) -> str | None:
        run = self.state.runs.get(self.journal.run_of.get(robot.name, "")) or self.loads.of(robot.name)
        objections = {
            e.RobotFailed: robot.failed and "has failed already",
            e.RobotRecovered: not robot.failed and "has not failed",
            e.RobotPaused: robot.paused and "is paused already",
            e.RobotUnpaused: not robot.paused and "is not paused",
            e.RobotUnloaded: not (run and run.carriers) and "has no load aboard",
            e.RobotLeft: self.loads.is_astray(robot.name) and "has a load aboard; report robot_unloaded first",
            e.Confirmed: not (run and run.unconfirmed) and "is at no action that needs confirming",
        }
        objection = objections.get(type(event))
        return f"{spell(robot.name)} {objection}" if objection else None
