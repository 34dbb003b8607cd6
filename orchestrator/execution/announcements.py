"""Trace lines that must wait for lanes that have been handed to a robot in advance, since those will be driven."""

from __future__ import annotations

from orchestrator.model import events as e
from orchestrator.model.atoms import At
from orchestrator.model.commands import Drive
from orchestrator.model.events import Line
from orchestrator.model.fleet import Robot

from .journal import Journal


class Announcements:
    """Logs a pause, a closure or a new rule once no robot has a lane to set off on that would break it."""

    def __init__(self, journal: Journal) -> None:
        self.journal, self.state = journal, journal.state

    def make(self, line: Line) -> None:
        subject = _subject(line)
        holder = next((r for r in self.state.robots.values() if subject and self._holds_back(r, line, subject)), None)
        if holder:
            self.journal.update_robot(holder.name, owed=(*holder.owed, line))
        else:
            self.journal.log_line(line)

    def settle(self, name: str) -> None:
        """Write the lines that a robot's lanes were holding back, if it has now set off on the last of them."""
        robot = self.state.robots[name]
        if robot.owed and len(robot.commands) < 2:
            self.journal.update_robot(name, owed=())
            for line in robot.owed:
                self.make(line)

    def _holds_back(self, robot: Robot, line: Line, subject: frozenset[str]) -> bool:
        ahead = [command for command in robot.commands[1:] if isinstance(command, Drive)]
        if any(_subject(owed) == subject for owed in robot.owed):
            return True
        if line["event"] == e.RobotPaused.kind:
            return bool(ahead) and robot.name == line["robot"]
        if line["event"] == e.RuleAdded.kind:
            return any(self._speaks_of(line["rule"], lane.destination) for lane in ahead)
        return line["event"] == e.LaneClosed.kind and any({lane.origin, lane.destination} < subject for lane in ahead)

    def _speaks_of(self, name: str, region: str) -> bool:
        rule = self.state.rules.get(name)
        atoms = (atom for clause in (rule.clauses if rule else ()) for atom in clause)
        return any(isinstance(atom, At) and atom.region == region for atom in atoms)


def _subject(line: Line) -> frozenset[str] | None:
    """Lines with the same subject keep their order."""
    if line["event"] in (e.LaneClosed.kind, e.LaneOpened.kind):
        return frozenset((line["from"], line["to"], "a lane"))
    if line["event"] in (e.RuleAdded.kind, e.RuleRemoved.kind):
        return frozenset((line["rule"], "a rule"))
    return frozenset((line["robot"],)) if line["event"] in (e.RobotPaused.kind, e.RobotUnpaused.kind) else None
