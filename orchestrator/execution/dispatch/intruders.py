"""Robots that a release, an outside event or an older run leaves in a forbidden region.

A plan sends each of them out, but at an estimated time and by one exit. If another opens first, that must be used.
"""

from __future__ import annotations

from collections.abc import Callable

from orchestrator.execution.journal import Journal
from orchestrator.execution.permit import Permit


class Intruders:
    """The robots that may be standing in a forbidden region."""

    def __init__(self, journal: Journal, permit: Permit) -> None:
        self.journal, self.state, self.permit = journal, journal.state, permit
        self._suspects: dict[str, None] = {}
        for name, robot in self.state.robots.items() if permit.bans.regions else ():
            ends = (self.state.runs[journal.run_of[name]].goal,) if name in journal.run_of else robot.places[-1:]
            if not all(permit.is_unrestricted(name, region) for region in ends):
                self._suspects[name] = None

    def set_off(self, robot: str, origin: str) -> None:
        """Once it has had a permitted lane to take, it is where it is by the plan."""
        if self.state.robots[robot].displaced and not self.permit.enclosures(robot, origin):
            self.journal.update_robot(robot, displaced=False)
        self.clear(robot)

    def clear(self, robot: str) -> None:
        """It has set off. On a way out through forbidden regions, it is still an intruder at the lane's end."""
        if robot in self._suspects and self.permit.may_stay(robot):
            del self._suspects[robot]

    def could_leave(self, has_goal: Callable[[str], bool]) -> bool:
        """One of them stands idle, with a lane that it may take."""
        for name in [name for name in self._suspects if name in self.state.robots and self.permit.is_free(name)]:
            if self.permit.may_stay(name):
                self.clear(name)
            elif not has_goal(name) and self.permit.may_leave(name):
                return True
        return False
