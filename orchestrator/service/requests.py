"""Clients' requests: each is put to the engine, and answered once what came of it is stored."""

from __future__ import annotations

import logging
from typing import Any

from orchestrator.execution.changes import Changes
from orchestrator.execution.engine import Engine
from orchestrator.logic.spelling import quote
from orchestrator.logic.task import TaskState
from orchestrator.model.events import (
    Cancelled,
    Changed,
    Event,
    ObjectAppeared,
    Retried,
    RobotJoined,
    RobotMoved,
    RobotPaused,
    RobotRecovered,
    RobotUnpaused,
)
from orchestrator.model.fleet import Robot
from orchestrator.scenario.references import object_exists

from .adapters import Adapters
from .errors import Conflict, Invalid, NotReady, Overloaded, Refusal, Unknown
from .inbox import Accepted, DeleteSchedule, Pause, PutSchedule, Request, Retry, Submit, Tell
from .live_schedules import LiveSchedules
from .repeats import is_repeat
from .wiring import Wiring

log = logging.getLogger(__name__)

OperatorEvent = RobotPaused | RobotUnpaused | RobotMoved | RobotRecovered
"""What an adapter is told of, unless it has reported it itself."""


class RequestHandler:
    """Passes clients' requests to the engine, and holds each answer until its effects are committed."""

    def __init__(
        self, wiring: Wiring, engine: Engine, adapters: Adapters, paused: bool, schedules: LiveSchedules
    ) -> None:
        self._wiring, self._engine, self._adapters, self._schedules = wiring, engine, adapters, schedules
        self.paused = paused
        self.bodies: dict[str, Any] = {}  # of the submissions that await their verdict
        self._offers: dict[str, Submit] = {}
        self._retries: dict[str, Retry] = {}  # by the task that goes on, until that has been planned
        self._open: set[Request[Any]] = set()
        self._answers: list[tuple[Request[Any], object]] = []  # held until the commit
        self._for_adapters: list[OperatorEvent] = []  # likewise
        self._parked: list[Request[Any]] = []  # about a name whose fate is not stored yet

    def receive(self, requests: list[Request[Any]]) -> None:
        """From now on they are sure of an answer."""
        self._open.update(requests)

    def take(self, now: float, request: Request[Any]) -> None:
        try:
            if isinstance(request, Submit):
                self._submit(now, request)
            elif isinstance(request, Tell):
                self._tell(now, request)
            elif isinstance(request, Retry):
                self._retry(now, request)
            elif isinstance(request, PutSchedule):
                self._put_schedule(now, request)
            elif isinstance(request, DeleteSchedule):
                self._delete_schedule(now, request)
            elif isinstance(request, Pause):
                self.paused = request.paused
                self._answers.append((request, None))
        except Refusal as refusal:
            self._answer(request, refusal)

    def apply(self, now: float, event: Event) -> str | None:
        """An event from an operator or from the script, as opposed to a robot's own report."""
        reason = self._engine.handle(now, event)
        if reason is None and isinstance(event, OperatorEvent):
            self._for_adapters.append(event)
        return reason

    def retry_parked(self, now: float) -> None:
        parked, self._parked = self._parked, []
        for request in parked:
            self.take(now, request)

    def committed(self, changes: Changes, planning: bool = False) -> None:
        """`planning`: a round is under way, or about to begin."""
        events, self._for_adapters = self._for_adapters, []
        for event in events:
            if isinstance(event, RobotMoved | RobotRecovered):
                self._adapters.placed(event.robot, event.at)
            else:
                self._adapters.pause(event.robot, isinstance(event, RobotPaused))
        for name, reason in changes.refused.items():
            self._judge(name, Invalid(reason))
        for name, task in changes.tasks.items():
            if task.state is not TaskState.SUBMITTED:
                self._judge(name, Accepted(task, new=True))
        self._answer_retries(changes, planning)
        answers, self._answers = self._answers, []
        for request, answer in answers:
            self._answer(request, answer)
        if self._parked and changes:
            self._wiring.inbox.wake()

    def close(self, reason: str) -> None:
        for request in list(self._open):
            self._answer(request, NotReady(reason))

    def _submit(self, now: float, request: Submit) -> None:
        name, live = request.task.task, self._engine.state.tasks
        if name in self._offers:
            self._parked.append(request)
        elif stored := self._wiring.store.task(name):
            if not is_repeat(request, stored, self._wiring.scenario):
                raise Conflict(f"task {name} exists, and was submitted with another body")
            self._answer(request, Accepted(stored.task, new=False))
        elif name in live:
            self._parked.append(request)
        elif len(live) + len(self._offers) >= (limit := self._wiring.settings.max_queue):
            raise Overloaded(f"the queue is full: {limit} tasks have not ended")
        elif taken := [item.object for item in request.task.objects if item.object in self._engine.state.objects]:
            raise Invalid(object_exists(taken[0]))
        else:
            self._engine.offer(now, request.task, unstored=True)
            self._offers[name], self.bodies[name] = request, request.body

    def _tell(self, now: float, request: Tell) -> None:
        event = request.event
        if isinstance(event, Cancelled | Changed | Retried) and event.task in self._offers:
            self._parked.append(request)
        elif isinstance(event, RobotJoined) and event.robot not in self._engine.state.robots:
            self._join(now, request, event)
        elif isinstance(event, ObjectAppeared) and event.object in self._engine.state.objects:
            self._answers.append((request, self.apply(now, event) and object_exists(event.object)))
        else:
            self._answers.append((request, self.apply(now, event)))

    def _join(self, now: float, request: Tell, event: RobotJoined) -> None:
        if self._adapters.has(event.robot):  # it has left in this very batch
            self._parked.append(request)
            return
        self._adapters.try_out(Robot(event.robot, event.type, event.at, event.adapter, event.options))
        if reason := self._engine.handle(now, event):
            self._adapters.withdraw(event.robot)
        self._answers.append((request, reason))

    def _retry(self, now: float, request: Retry) -> None:
        successor = self._engine.successor(request.task)
        if request.task in self._retries:
            self._parked.append(request)
        elif reason := self.apply(now, Retried(request.task, successor)):
            self._answers.append((request, Conflict(reason)))
        else:
            self._retries[successor or request.task] = request

    def _answer_retries(self, changes: Changes, planning: bool) -> None:
        """Until the next plan, a task that has been retried would still give the reason for which it was blocked."""
        outdated = planning and changes.schedule is None
        for name in list(self._retries):
            task = changes.tasks.get(name) or self._engine.state.tasks.get(name)
            state = task.state if task else None  # only the load of an ended task goes on
            if not (state is TaskState.SUBMITTED or (state is TaskState.BLOCKED and outdated)):
                self._answer(self._retries.pop(name), task)

    def _put_schedule(self, now: float, request: PutSchedule) -> None:
        name = request.schedule.name
        self._answers.append((request, name not in self._schedules))
        self._schedules.put(request.schedule, request.body, now, self._wiring.clock.calendar())
        log.info("schedule put", extra={"t": now, "schedule": name, "formula": request.schedule.formula})

    def _delete_schedule(self, now: float, request: DeleteSchedule) -> None:
        if request.name not in self._schedules:
            raise Unknown(f"there is no schedule {quote(request.name)}")
        self._schedules.delete(request.name, now, self._wiring.clock.calendar())
        self._answers.append((request, None))
        log.info("schedule deleted", extra={"t": now, "schedule": request.name})

    def _judge(self, name: str, verdict: Accepted | Refusal) -> None:
        if request := self._offers.pop(name, None):
            del self.bodies[name]
            self._answer(request, verdict)

    def _answer(self, request: Request[Any], answer: object) -> None:
        self._open.remove(request)
        if isinstance(answer, Refusal):
            request.answer.set_exception(answer)
        else:
            request.answer.set_result(answer)
