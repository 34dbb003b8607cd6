"""How robots' reports and clients' requests reach the control loop."""

from __future__ import annotations

import threading
from concurrent.futures import Future
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, Generic, NamedTuple, TypeVar

from orchestrator.logic.task import Task
from orchestrator.model.adapter import Report
from orchestrator.model.events import Event, Submitted
from orchestrator.model.scenario import Recurrence

from .errors import NotReady

T = TypeVar("T")


@dataclass(eq=False)
class Request(Generic[T]):
    """A client's request to the control loop, with a future for its answer.

    It is answered only once its consequences are stored. Cancelling the future in time withdraws it.
    """

    answer: Future[T] = field(default_factory=Future, init=False)


class Accepted(NamedTuple):
    """The answer to a submission: the task as it is stored."""

    task: Task
    new: bool  # False: the same submission was made before


@dataclass(eq=False)
class Submit(Request[Accepted]):
    """A request to take in a task. `body` is what the client sent, by which a repeat is recognised."""

    task: Submitted
    body: Any
    received: datetime | None = None  # which gave the body's times of day their meaning


@dataclass(eq=False)
class Retry(Request[Task | None]):
    """A request to retry a task. The answer is that task or its successor, or None if it has ended."""

    task: str


@dataclass(eq=False)
class PutSchedule(Request[bool]):
    """A request to add a schedule, or to replace the one of that name. The answer is whether it is new."""

    schedule: Recurrence
    body: Any


@dataclass(eq=False)
class DeleteSchedule(Request[None]):
    """A request to end a schedule. The tasks that it has submitted stay."""

    name: str


@dataclass(eq=False)
class Tell(Request[str | None]):
    """A request to apply an outside event. The answer is None, or the reason why the event did not apply."""

    event: Event


@dataclass(eq=False)
class Pause(Request[None]):
    """A request to pause the whole fleet, or to let it go on."""

    paused: bool


Item = Report | Request[Any]


class Inbox:
    """A queue that remembers each report until it is stored, so that a failed commit loses none."""

    def __init__(self) -> None:
        self._items: list[Item] = []
        self._unsettled: list[Report] = []
        self._changed = threading.Condition()
        self._woken = False

    def put(self, item: Item) -> None:
        with self._changed:
            self._items.append(item)
            self._changed.notify()

    def wake(self) -> None:
        with self._changed:
            self._woken = True
            self._changed.notify()

    def take(self, timeout: float) -> list[Item]:
        """All that is queued, in order, after waiting a while for the first."""
        with self._changed:
            self._changed.wait_for(lambda: self._items or self._woken, timeout)
            items, self._items, self._woken = self._items, [], False
        self._unsettled += [item for item in items if not isinstance(item, Request)]
        return [item for item in items if not isinstance(item, Request) or item.answer.set_running_or_notify_cancel()]

    def settle(self) -> None:
        """The reports that were taken are stored."""
        self._unsettled = []

    def discard(self, report: Report) -> None:
        self._unsettled = [other for other in self._unsettled if other is not report]

    def rewind(self) -> None:
        """The reports that were taken are not stored: they come first again."""
        with self._changed:
            self._items[:0], self._unsettled = self._unsettled, []

    def refuse_requests(self, reason: str) -> None:
        with self._changed:
            requests = [item for item in self._items if isinstance(item, Request)]
            self._items = [item for item in self._items if not isinstance(item, Request)]
        for request in requests:
            if request.answer.set_running_or_notify_cancel():
                request.answer.set_exception(NotReady(reason))

    def forget_reports(self) -> None:
        """Another daemon has been in charge, and has heard from the robots itself."""
        with self._changed:
            self._items, self._unsettled = [item for item in self._items if isinstance(item, Request)], []
