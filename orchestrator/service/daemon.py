"""Leader election: a daemon stands by until it has the lock, leads, and waits out the database's outages."""

from __future__ import annotations

import logging
import threading
import time
from dataclasses import replace

from orchestrator.model.events import RobotJoined
from orchestrator.model.scenario import Scenario
from orchestrator.registry import Registry
from orchestrator.store import Deposed, Store, StoreError, Unavailable

from .adapters import Adapters
from .clock import Clock
from .errors import CannotServe
from .inbox import Inbox
from .loop import Carryover, ControlLoop
from .metrics import Metrics
from .planner_thread import PlannerThread
from .publisher import Publisher
from .revision import revise
from .scenario_record import completed, record
from .settings import Settings
from .wiring import Wiring

log = logging.getLogger(__name__)

RETRY = 0.25
LONG_OUTAGE = 60.0
"""After so many seconds without the lease the adapters are closed, or their messages would pile up unread."""

STANDBY = "this daemon is a standby: another is in charge"
NO_DATABASE = "the database is unavailable"
STOPPING = "the daemon is stopping"
RECOVERING = "the daemon is recovering from an internal error"


class Daemon:
    """One daemon, as standby or leader. `run` is the control loop's thread; the rest may be used from any."""

    def __init__(self, scenario: Scenario, settings: Settings, registry: Registry) -> None:
        publisher, clock = Publisher(), Clock(settings.speed)
        metrics = Metrics(publisher, lambda: self.hindrance is None, clock.now)
        store = Store(settings.db)
        self.wiring = Wiring(scenario, settings, registry, store, clock, Inbox(), publisher, metrics)
        for name in _adapter_names(scenario):  # a standby must not find out only when it takes over
            registry.adapter(name)
        self._planner = PlannerThread(self.wiring)
        self._adapters = Adapters(self.wiring)
        self._hindrance: str | None = "the daemon is starting"
        self._told: object = None  # the trouble that was logged last
        self._lease_seen = time.monotonic()
        self._stopping = threading.Event()
        self.settled = threading.Event()  # it has had its first go at taking charge

    @property
    def hindrance(self) -> str | None:
        """Why it takes no tasks now. None if it does."""
        if self._stopping.is_set():
            return STOPPING
        return self._hindrance or (None if self.wiring.store.in_charge else NO_DATABASE)

    def stop(self) -> None:
        self._stopping.set()
        self.wiring.inbox.wake()

    def run(self) -> None:
        """Until `stop`. Raises `CannotServe` or `StoreError` if it cannot go on."""
        try:
            while not self._stopping.is_set():
                try:
                    if self.wiring.store.acquire():
                        self._lead()
                    else:
                        self._wait(STANDBY)
                except Unavailable as error:
                    self._wait(NO_DATABASE, error)
                except Deposed as error:
                    log.warning("deposed", extra={"cause": str(error)})
        finally:
            self._stopping.set()
            self.wiring.inbox.refuse_requests(STOPPING)
            self.wiring.store.close()

    def _lead(self) -> None:
        past = Carryover()
        try:
            while not self._stopping.is_set():
                try:
                    self._control(past)
                except Unavailable as error:
                    self._wait(NO_DATABASE, error)
                    self._close_adapters_if_cut_off()
                except (Deposed, CannotServe):
                    raise
                except Exception as error:
                    self._recover(error)
        finally:
            self.wiring.publisher.snapshot = None
            self._adapters.close()
            self.wiring.inbox.forget_reports()

    def _control(self, past: Carryover) -> None:
        loop, reason = self._open(past), RECOVERING
        try:
            loop.step()
            self._hindrance = self._told = None
            log.info("in charge", extra={"database": self.wiring.store.url, "fence": self.wiring.store.fence})
            self.settled.set()
            while not self._stopping.is_set():
                self._lease_seen = time.monotonic()
                loop.step()
            loop.step(last=True)
            reason = STOPPING
        except StoreError as error:
            reason = STANDBY if isinstance(error, Deposed) else NO_DATABASE
            raise
        finally:
            self._hindrance = self._hindrance or reason
            loop.close(reason)

    def _open(self, past: Carryover) -> ControlLoop:
        wiring, store = self.wiring, self.wiring.store
        state, facts = store.load(), store.facts()
        past.resolve(facts, wiring.inbox)
        wiring.clock.origin = facts.origin or wiring.clock.origin
        current = record(wiring.scenario)
        before = completed(facts.scenario or current, wiring.scenario)
        if state and before != current:
            now = wiring.clock.resume(facts)
            changes = revise(wiring.scenario, wiring.registry, state, before, now, store.url, facts.schedules)
            store.commit(changes, wiring.clock.stamp(replace(facts, scenario=current)))
            log.info("the edited scenario is applied")
            state, facts = store.load(), store.facts()
        self._adapters.open(state.robots if state else wiring.scenario.robots)
        facts = replace(facts, scenario=current)
        return ControlLoop(wiring, self._adapters, self._planner, state, facts, past)

    def _recover(self, error: Exception) -> None:
        if not self.settled.is_set() and isinstance(error, StoreError):
            raise error
        log.error("internal error; starting again from the database", exc_info=error)
        self.wiring.metrics.internal_errors.inc()
        self._wait(RECOVERING, seconds=1.0)

    def _wait(self, hindrance: str, error: Unavailable | None = None, seconds: float = RETRY) -> None:
        if error:
            self.wiring.metrics.database_errors.inc()
        if (told := (hindrance, str(error))) != self._told:
            self._told = told
            log.log(logging.ERROR if error else logging.INFO, hindrance, extra={"cause": str(error)} if error else {})
        self._hindrance = hindrance
        self.settled.set()
        self.wiring.inbox.refuse_requests(hindrance)
        self._stopping.wait(seconds)

    def _close_adapters_if_cut_off(self) -> None:
        if self.wiring.store.in_charge:
            self._lease_seen = time.monotonic()
        elif time.monotonic() - self._lease_seen > LONG_OUTAGE:
            self._adapters.close()


def _adapter_names(scenario: Scenario) -> set[str]:
    joining = (entry.event for entry in scenario.events if isinstance(entry.event, RobotJoined))
    return {robot.adapter for robot in scenario.robots.values()} | {event.adapter for event in joining}
