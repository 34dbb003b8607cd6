"""Reads the robots' routes off the engine, which may change them without reporting any change."""

from __future__ import annotations

import time
from collections.abc import Mapping

from orchestrator.execution.engine import Engine

SHARE = 0.02
"""Of the control loop's time. A reading passes over the whole fleet, so a large one is not read at every step."""

Routes = Mapping[str, tuple[str, ...]]


def whole_routes(engine: Engine) -> Routes:
    """Each begins with the region that its robot is in, so that a later snapshot can tell how much of it is left."""
    robots = engine.state.robots
    return {name: (robots[name].at, *route) for name, route in engine.routes().items()}


class RouteReader:
    """Gives the engine's routes, or the last reading if another would cost too much just now."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._routes: Routes = {}
        self._next_at = 0.0  # on the monotonic clock

    def read(self) -> Routes:
        """The same object for as long as they have not changed."""
        if time.monotonic() >= self._next_at:
            began = time.thread_time()
            if (routes := whole_routes(self._engine)) != self._routes:
                self._routes = routes
            self._next_at = time.monotonic() + (time.thread_time() - began) / SHARE
        return self._routes
