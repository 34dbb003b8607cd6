"""Outside events about robots, objects and lanes: whether each applies, and what it changes."""

from __future__ import annotations

from dataclasses import replace

from orchestrator.model import events as e
from orchestrator.model.atoms import spell
from orchestrator.model.commands import Drive
from orchestrator.model.events import Event, Line
from orchestrator.model.fleet import Object, Robot
from orchestrator.model.scenario import Scenario

from .journal import Journal
from .runs import Runs

RobotEvent = e.RobotFailed | e.RobotRecovered | e.RobotMoved | e.RobotPaused | e.RobotUnpaused | e.RobotLeft
LaneEvent = e.LaneClosed | e.LaneOpened


class Outside:
    """Checks and applies outside events about robots, objects and lanes."""

    def __init__(self, scenario: Scenario, journal: Journal, runs: Runs) -> None:
        self.scenario, self.journal, self.state, self.runs = scenario, journal, journal.state, runs

    def objection(self, event: Event) -> str | None:
        """Why the event does not apply."""
        region = getattr(event, "at", None)
        if region is not None and region not in self.scenario.site.regions:
            return f"there is no region {spell(region)}"
        if isinstance(event, RobotEvent):
            robot = self.state.robots.get(event.robot)
            return _robot_objection(robot, event) if robot else f"there is no robot {spell(event.robot)}"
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
            self._interrupt(event.object)
            self.runs.give_up_object(event.object)
        self._announce(event.line())
        match event:
            case e.RobotJoined(name, kind, at, adapter, options):
                journal.put_robot(Robot(name, kind, at, adapter, options, displaced=True))
            case e.ObjectAppeared(name, kind, at):
                journal.put_object(Object(name, kind, at))
            case e.ObjectMoved(name, at):
                journal.put_object(replace(self.state.objects[name], at=at))
            case e.ObjectRemoved(name):
                journal.remove_object(name)
            case e.LaneClosed(one, other):
                journal.put_closed(self.state.closed | {(one, other), (other, one)})
            case e.LaneOpened(one, other):
                journal.put_closed(self.state.closed - {(one, other), (other, one)})

    def settle(self, name: str) -> None:
        """Write the lines that a robot's lanes were holding back, if it has now set off on the last of them."""
        robot = self.state.robots[name]
        if robot.owed and len(robot.commands) < 2:
            self.journal.update_robot(name, owed=())
            for line in robot.owed:
                self._announce(line)

    def _apply_to_robot(self, event: RobotEvent) -> None:
        journal, name = self.journal, event.robot
        driving = self.state.robots[name].driving
        if isinstance(event, e.RobotPaused | e.RobotUnpaused):
            self._announce(event.line())
            journal.update_robot(name, paused=isinstance(event, e.RobotPaused), since=journal.now, lagging=False)
        elif isinstance(event, e.RobotFailed):
            journal.log_line(event.line())
            self._halt(name)
            journal.update_robot(name, failed=True, stranded=driving)
        else:
            self._halt(name)
            journal.log_line(event.line())
            if isinstance(event, e.RobotLeft):
                journal.remove_robot(name)
            else:
                failed = self.state.robots[name].failed and isinstance(event, e.RobotMoved)
                journal.update_robot(name, at=event.at, stranded=False, failed=failed, displaced=True)
        if isinstance(event, e.RobotRecovered | e.RobotUnpaused | e.RobotLeft):
            for run in [run for run in self.state.runs.values() if name in run.barred]:
                journal.put_run(replace(run, barred=run.barred - {name}))

    def _halt(self, robot: str) -> None:
        self._interrupt(robot)
        self.journal.stop(robot)
        self.settle(robot)

    def _interrupt(self, who: str) -> None:
        if who in self.journal.run_of:
            self.runs.interrupt(self.state.runs[self.journal.run_of[who]])

    def _announce(self, line: Line) -> None:
        """A lane that has been handed to a robot will be driven, so a pause or a closure takes effect only after it."""
        subject = _subject(line)
        holder = next((r for r in self.state.robots.values() if subject and _holds_back(r, line, subject)), None)
        if holder:
            self.journal.update_robot(holder.name, owed=(*holder.owed, line))
        else:
            self.journal.log_line(line)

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


def _robot_objection(robot: Robot, event: RobotEvent) -> str | None:
    objections = {
        e.RobotFailed: robot.failed and "has failed already",
        e.RobotRecovered: not robot.failed and "has not failed",
        e.RobotPaused: robot.paused and "is paused already",
        e.RobotUnpaused: not robot.paused and "is not paused",
    }
    objection = objections.get(type(event))
    return f"{spell(robot.name)} {objection}" if objection else None


def _subject(line: Line) -> frozenset[str] | None:
    if line["event"] in (e.LaneClosed.kind, e.LaneOpened.kind):
        return frozenset((line["from"], line["to"], "a lane"))
    return frozenset((line["robot"],)) if line["event"] in (e.RobotPaused.kind, e.RobotUnpaused.kind) else None


def _holds_back(robot: Robot, line: Line, subject: frozenset[str]) -> bool:
    ahead = [command for command in robot.commands[1:] if isinstance(command, Drive)]
    if any(_subject(owed) == subject for owed in robot.owed):
        return True
    if line["event"] == e.RobotPaused.kind:
        return bool(ahead) and robot.name == line["robot"]
    return line["event"] == e.LaneClosed.kind and any({lane.origin, lane.destination} < subject for lane in ahead)
