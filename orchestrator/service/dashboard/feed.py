"""Live updates for the dashboard. Scenes are painted off the control loop, and only while a client is connected."""

from __future__ import annotations

import asyncio
import contextlib
import json
import time
from collections.abc import AsyncIterator
from functools import cached_property
from typing import Any

from orchestrator.logic.task import TaskState
from orchestrator.store import StoreError

from ..daemon import STOPPING, Daemon
from ..publisher import Snapshot
from .patch import Scene, difference
from .runs import Estimates
from .scene import Painter
from .site import describe

PERIOD = 0.15
HEARTBEAT = 2.0
SHARE = 0.1
"""Of one processor, which painting may take from the planner and the control loop. Scenes then come less often."""

ENDED_TASKS = 100
ENDED_RUNS = 2_000


class Feed:
    """The dashboard's stream of server-sent events. All its readers share each scene that is painted."""

    def __init__(self, daemon: Daemon) -> None:
        self._daemon, self._wiring = daemon, daemon.wiring
        self._estimates = Estimates()
        self._painter = Painter(self._wiring.scenario, self._estimates)
        self.readers = 0
        self._painting: asyncio.Task[Scene] | None = None
        self._stale_at = 0.0  # on the monotonic clock
        self._recalled: Snapshot | None = None  # what had ended by this one has been read from the store
        self._latest_end = 0.0
        self._subscription = contextlib.ExitStack()  # for as long as the feed lives
        self._subscription.enter_context(
            self._wiring.publisher.listening(lambda snapshot, _: self._estimates.note(snapshot.assignments))
        )

    async def events(self, may_write: bool) -> AsyncIterator[str]:
        """The site, the whole scene, then patches. A slow reader gets fewer and larger ones, so nothing piles up."""
        self.readers += 1
        try:
            async for event in self._events(may_write):
                yield event
        finally:
            self.readers -= 1

    async def _events(self, may_write: bool) -> AsyncIterator[str]:
        clock, site = self._wiring.clock, await asyncio.shield(self._site)
        yield _event("site", {"site": site, "mayWrite": may_write, "speed": clock.speed})
        sent: Scene = {}
        due = 0.0
        while (snapshot := self._wiring.publisher.snapshot) and (hindrance := self._daemon.hindrance) != STOPPING:
            scene = await self._current(snapshot)
            patch, sent = difference(sent, scene), scene
            if patch or time.monotonic() >= due:
                yield _event("patch", {"t": clock.now(), "hindrance": hindrance, "patch": patch})
                due = time.monotonic() + HEARTBEAT
            await asyncio.sleep(PERIOD)

    @cached_property
    def _site(self) -> asyncio.Task[dict[str, Any]]:
        return asyncio.create_task(asyncio.to_thread(describe, self._wiring.scenario))

    async def _current(self, snapshot: Snapshot) -> Scene:
        if self._painting is None or (self._painting.done() and time.monotonic() >= self._stale_at):
            self._painting = asyncio.create_task(asyncio.to_thread(self._paint, snapshot))
        return await asyncio.shield(self._painting)  # a reader who leaves must not stop it for the others

    def _paint(self, snapshot: Snapshot) -> Scene:
        began = time.thread_time()
        if not self._daemon.hindrance:
            with contextlib.suppress(StoreError):  # the control loop reports it, and the live state is still known
                self._recall(snapshot)
        scene = self._painter.paint(snapshot, self._wiring.publisher.telemetry)
        self._stale_at = time.monotonic() + max(PERIOD / 2, (time.thread_time() - began) / SHARE)
        return scene

    def _recall(self, snapshot: Snapshot) -> None:
        store, before = self._wiring.store, self._recalled
        if before is None or before.counts != snapshot.counts:
            tasks = store.tasks([state for state in TaskState if state.ended], limit=ENDED_TASKS, newest_first=True)
            self._painter.remember_tasks(reversed(tasks), ENDED_TASKS)
        if before is None or before.state.runs is not snapshot.state.runs:
            runs = store.runs(self._latest_end, ENDED_RUNS + len(snapshot.state.runs))
            self._painter.remember_runs(runs, ENDED_RUNS)
            self._latest_end = max([self._latest_end, *(run.ended_at or 0.0 for run in runs)])
        self._recalled = snapshot


def _event(name: str, data: object) -> str:
    return f"event: {name}\ndata: {json.dumps(data, separators=(',', ':'))}\n\n"
