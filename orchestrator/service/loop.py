"""The control loop: take in what is queued, commit it with its consequences, and only then act."""

from __future__ import annotations

import logging
import math
import time
from collections import Counter, deque
from collections.abc import Iterable
from concurrent.futures import Future
from dataclasses import dataclass, field, replace

from orchestrator.execution.changes import Changes
from orchestrator.execution.engine import Engine
from orchestrator.model.commands import Command, Stop
from orchestrator.model.events import Line
from orchestrator.planning.request import PlanResult
from orchestrator.state.state import State
from orchestrator.store import Facts, StoreError

from .adapters import Adapters
from .inbox import Inbox, Item, Request
from .live_schedules import LiveSchedules
from .planner_thread import PlannerThread
from .publisher import Snapshot
from .requests import RequestHandler
from .route_reader import RouteReader
from .wiring import Wiring

log = logging.getLogger(__name__)

IDLE = 0.25  # the longest wait, in wall seconds: the lease and the adapters are looked at this often
PRUNE_EVERY = 10.0
REPLAN_AFTER = 1.0  # the pause after a round that raised
ROUND_ATTEMPTS = 3
ROUTING_SLICE = 3_000  # search states, after which traffic leaves the rest of its work to the next step
_ROUTINE = {"departed", "arrived", "started", "finished"}


@dataclass
class Carryover:
    """What a control loop that has raised hands on to the next one."""

    in_doubt: tuple[Facts, Changes] | None = None  # a commit that may or may not have been stored
    stops: list[Stop] = field(default_factory=list)  # stored and not sent; the state has no trace of them
    skipped: set[str] = field(default_factory=set)  # entries of the script on which the engine raised

    def resolve(self, stored: Facts, inbox: Inbox) -> None:
        """Find out what became of the last commit. If it was lost, its reports are heard again."""
        if self.in_doubt and self.in_doubt[0].wall == stored.wall:
            self.stops += [command for command in self.in_doubt[1].commands if isinstance(command, Stop)]
            inbox.settle()
        self.in_doubt = None
        inbox.rewind()


class ControlLoop:
    """Drives one engine, a transaction at a time.

    After any exception both are dropped, and new ones start from the database.
    """

    def __init__(
        self,
        wiring: Wiring,
        adapters: Adapters,
        planner: PlannerThread,
        state: State | None,
        facts: Facts,
        past: Carryover,
    ) -> None:
        self._wiring, self._adapters, self._planner, self._facts, self._past = wiring, adapters, planner, facts, past
        scenario, store = wiring.scenario, wiring.store
        self._script = deque(entry for entry in store.unplayed(scenario.script) if entry[0] not in past.skipped)
        stored = state.copy() if state else State({})
        self._snapshot = Snapshot(stored, store.assignments(), store.counts())
        # On a clock that is sped up, this machine's own hiccups would look like robots falling behind.
        leniency = max(1.0, wiring.clock.speed / 10)
        self._engine = Engine(scenario, state, store.history, adapters.lookahead, leniency)
        self._engine.spend_on_routes(wiring.settings.budget, ROUTING_SLICE)
        self._engine.recall(self._snapshot.assignments)
        self._routes = RouteReader(self._engine)
        self._now = wiring.clock.resume(facts)
        self._schedules = LiveSchedules(scenario, facts, self._now, wiring.clock.calendar())
        self._requests = RequestHandler(wiring, self._engine, adapters, facts.paused, self._schedules)
        self._round: Future[PlanResult] | None = None
        self._failed_rounds = 0
        self._plan_at = self._prune_at = 0.0  # on the monotonic clock
        self._begun = False

    def step(self, *, last: bool = False) -> None:
        """One transaction. The last one stores what has been heard, and sets nothing new going."""
        store = self._wiring.store
        items = self._wiring.inbox.take(self._longest_wait() if self._begun and not last else 0)
        self._requests.receive([item for item in items if isinstance(item, Request)])
        if not store.in_charge:
            store.confirm()
        now = max(self._now, self._wiring.clock.now()) if self._begun else self._now
        played = self._play(now)
        self._now = now
        self._take_in(items)
        self._adopt()
        if not (self._requests.paused or last):
            self._engine.dispatch(now)
        may_plan = not last and self._round is None and time.monotonic() >= self._plan_at
        request = self._engine.plan_request(now) if may_plan else None
        changes = self._engine.drain()
        self._commit(changes, played)
        self._act(changes)
        self._requests.committed(changes, planning=request is not None or self._round is not None)
        if request is not None:
            self._round = self._planner.start(request)
        self._adapters.check()
        self._planner.report_if_slow()
        self._prune()

    def close(self, reason: str) -> None:
        self._requests.close(reason)

    def _longest_wait(self) -> float:
        clock = self._wiring.clock
        moments = [clock.now() + self._schedules.timers.seconds_to_next(clock.now(), clock.calendar())]
        moments.append(self._script[0][1].t if self._script else math.inf)
        # A time that had come by the last step waits for something else: a round, or the end of a pause.
        if (wake_at := self._engine.wake_at) is not None and wake_at > self._now:
            moments.append(wake_at)
        return min(IDLE, clock.wall_seconds_until(min(moments)))

    def _play(self, now: float) -> list[str]:
        """The scenario's own tasks and events, each at its own time unless the trace is past that."""
        played = []
        while self._script and self._script[0][1].t <= now:
            key, entry = self._script.popleft()
            self._now = max(self._now, entry.t)
            try:
                self._requests.apply(self._now, entry.event)
            except StoreError:
                raise
            except Exception:
                self._past.skipped.add(key)
                raise
            played.append(key)
        for task in self._schedules.timers.due(now, self._wiring.clock.calendar(), self._engine.state.tasks):
            self._engine.handle(now, task)
        return played

    def _take_in(self, items: Iterable[Item]) -> None:
        self._requests.retry_parked(self._now)
        for item in items:
            if isinstance(item, Request):
                self._requests.take(self._now, item)
                continue
            try:
                self._engine.handle(self._now, item)
            except Exception:
                self._wiring.inbox.discard(item)  # or it would bring down the next engine too
                raise

    def _adopt(self) -> None:
        if self._round is None or not self._round.done():
            return
        finished, self._round = self._round, None
        error = finished.exception()
        self._failed_rounds = self._failed_rounds + 1 if error else 0
        if error and self._failed_rounds < ROUND_ATTEMPTS:
            log.error("a planning round failed", exc_info=error)
            self._wiring.metrics.internal_errors.inc()
            self._plan_at = time.monotonic() + REPLAN_AFTER
            self._engine.adopt(self._now, None)
        else:  # raising drops the submissions that are not stored, and one of them may be the cause
            self._engine.adopt(self._now, finished.result())

    def _commit(self, changes: Changes, played: list[str]) -> None:
        facts = self._schedules.recorded_in(replace(self._facts, paused=self._requests.paused))
        if changes or played or facts != self._facts or not self._begun:
            facts = self._wiring.clock.stamp(facts)
            self._past.in_doubt = facts, changes
            with self._wiring.metrics.commit.time():
                self._wiring.store.commit(changes, facts, requests=self._requests.bodies, played=played)
            self._report(self._facts, facts)
            self._facts, self._past.in_doubt = facts, None
        self._wiring.inbox.settle()

    def _report(self, old: Facts, new: Facts) -> None:
        """What has been stored that the trace does not show."""
        if new.paused != old.paused:
            log.info("fleet paused" if new.paused else "fleet resumed", extra={"t": self._now})
        self._wiring.metrics.skipped.inc((Counter(new.skipped) - Counter(old.skipped)).total())

    def _act(self, changes: Changes) -> None:
        left = {line["robot"] for line in changes.lines if line["event"] == "robot_left"}
        self._adapters.act(changes.commands if self._begun else self._backlog(changes), changes.robots, left)
        self._past.stops.clear()
        metrics = self._wiring.metrics
        metrics.count_ended(changes.tasks.values())
        metrics.count_preemptions(self._snapshot.state.runs, changes.runs.values())
        metrics.count_traffic(changes.lines, changes.waited)
        self._publish(changes)
        self._begun = True
        for line in changes.lines:
            _log(line)

    def _publish(self, changes: Changes) -> None:
        old = self._snapshot
        self._snapshot = new = replace(
            old.after(changes),
            paused=self._requests.paused,
            scripted=len(self._script),
            schedules=self._schedules.timers.statuses,
            rules=old.rules if changes.rules is None and self._begun else dict(self._engine.rules),
            routes=self._routes.read(),
            waits=self._engine.waits(),
        )
        if changes or not self._begun or _beside_changes(new) != _beside_changes(old):
            self._wiring.publisher.publish(new, changes.lines)

    def _backlog(self, changes: Changes) -> list[Command]:
        """After a start: all that robots may not have heard."""
        commands = {one.id: one for one in (*self._past.stops, *self._engine.unanswered(), *changes.commands)}
        return [commands[number] for number in sorted(commands)]

    def _prune(self) -> None:
        retention, store = self._wiring.settings.retention, self._wiring.store
        if retention is None or time.monotonic() < self._prune_at:
            return
        if store.prune(self._now - retention):  # a batch at a time, with robots' reports in between
            self._snapshot = replace(self._snapshot, counts=store.counts())
            self._wiring.publisher.publish(self._snapshot)
            self._prune_at = time.monotonic() + IDLE / 5
        else:
            self._prune_at = time.monotonic() + min(PRUNE_EVERY, retention / self._wiring.clock.speed)


def _beside_changes(snapshot: Snapshot) -> tuple[object, ...]:
    """What may differ from one step to the next though the engine reports no change."""
    return snapshot.paused, snapshot.schedules, snapshot.routes, snapshot.waits


def _log(line: Line) -> None:
    level = logging.DEBUG if line["event"] in _ROUTINE else logging.INFO
    if log.isEnabledFor(level):  # a robot's options may hold its credentials
        log.log(level, line["event"], extra={key: line[key] for key in line if key not in ("event", "options")})
