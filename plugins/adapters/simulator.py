"""Adapter `simulator`: robots that do as they are told, on the daemon's clock."""

from __future__ import annotations

import random
from collections import deque
from collections.abc import Callable
from functools import partial

from pydantic import BaseModel, ConfigDict, Field

from orchestrator.hookspecs import Adapter, AdapterContext, hookimpl
from orchestrator.model.commands import Command, Done, Drive, Perform, Stop
from orchestrator.model.fleet import Robot


@hookimpl
def posetfleet_adapters() -> dict[str, Callable[[AdapterContext], Adapter]]:
    return {"simulator": Simulator}


class Settings(BaseModel):
    """The scenario's `adapters.simulator`: how much random delay the robots have."""

    model_config = ConfigDict(extra="forbid")

    seed: int = 0
    jitter: float = Field(0.0, ge=0, allow_inf_nan=False)  # 0.5: each drive and action takes up to 50% longer


class Simulator:
    """Simulated robots, with seeded jitter."""

    def __init__(self, context: AdapterContext) -> None:
        self._context = context
        self._settings = Settings.model_validate(context.settings)
        self._types: dict[str, str] = {}
        self._queues: dict[str, deque[Drive | Perform]] = {}
        self._latest: dict[str, int] = {}

    def attach(self, robot: Robot) -> None:
        self._types[robot.name] = robot.type
        self._queues[robot.name] = deque()
        self._latest[robot.name] = -1

    def detach(self, robot: str) -> None:
        self._queues.pop(robot).clear()
        del self._types[robot], self._latest[robot]

    def send(self, command: Command) -> None:
        if command.id <= self._latest[command.robot]:
            return
        self._latest[command.robot] = command.id
        queue = self._queues[command.robot]
        if isinstance(command, Stop):
            queue.clear()
            return
        queue.append(command)
        if len(queue) == 1:
            self._begin(queue)

    def close(self) -> None:
        for queue in self._queues.values():
            queue.clear()

    def _begin(self, queue: deque[Drive | Perform]) -> None:
        self._context.clock.call_later(self._duration(queue[0]), partial(self._end, queue, queue[0]))

    def _end(self, queue: deque[Drive | Perform], command: Drive | Perform) -> None:
        if not queue or queue[0] is not command:  # it was stopped
            return
        queue.popleft()
        self._context.report(Done(command.robot, command.id))
        if queue:
            self._begin(queue)

    def _duration(self, command: Drive | Perform) -> float:
        seconds = self._context.scenario.command_seconds(command, self._types[command.robot])
        if not self._settings.jitter:
            return seconds
        # Seeded by the command, so that a restart does not change what follows.
        return seconds * (1 + self._settings.jitter * random.Random(f"{self._settings.seed}/{command.id}").random())
