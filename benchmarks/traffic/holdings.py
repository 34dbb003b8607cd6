"""An audit of what a trace does not show: a lane is held, with its end, from the moment that it is handed over."""

from __future__ import annotations

from collections import defaultdict

from orchestrator.execution.changes import Changes
from orchestrator.model.capacity import Capacities, Resource
from orchestrator.model.commands import Drive


class HoldingAudit:
    """Follows the robots' records from step to step, and notes each drive that is handed out without room."""

    def __init__(self, capacities: Capacities) -> None:
        self.capacities = capacities
        self.faults: list[str] = []
        self._held: dict[str, dict[Resource, str | None]] = {}
        self._holders: dict[Resource, set[str]] = defaultdict(set)

    def read(self, now: float, changes: Changes) -> None:
        sent = {command.robot for command in changes.commands if isinstance(command, Drive)}
        taken = []
        for name, robot in changes.robots.items():
            before = self._held.get(name, {})
            self._held[name] = held = self.capacities.along(robot.extent) if robot else {}
            for resource in before:
                self._holders[resource].discard(name)
            for resource in held:
                self._holders[resource].add(name)
            if robot and name in sent:  # an outside event may have put it where it stands
                standing = self.capacities.of_region(robot.at)
                taken += [(name, resource) for resource in held if resource not in before and resource not in standing]
        for name, resource in taken:
            holders = self._holders[resource]
            head_on = len({self._held[holder][resource] for holder in holders}) > 1
            if head_on or len(holders) > self.capacities.limits[resource]:
                others = ", ".join(sorted(holders - {name}))
                self.faults.append(f"t={now:g}: {name} is handed {resource}, which is held by {others}")
