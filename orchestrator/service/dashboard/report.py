"""A simulation as one HTML file: the dashboard's views, over a recording of every scene."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from orchestrator.execution.changes import Changes
from orchestrator.execution.engine import Engine
from orchestrator.model.scenario import Scenario
from orchestrator.simulation.simulation import Simulation
from orchestrator.state.state import State

from ..publisher import Snapshot
from ..route_reader import whole_routes
from .page import report_page
from .patch import Patch, Scene, difference
from .runs import Estimates
from .scene import Painter
from .site import describe


@contextmanager
def reporting(simulation: Simulation, title: str, path: Path) -> Iterator[None]:
    """Records what is simulated within the block, and writes it even if the block is cut short."""
    scenario, listener = simulation.engine.scenario, simulation.on_changes
    recorder = Recorder(scenario)

    def on_changes(changes: Changes) -> None:
        recorder.record(simulation.clock.now(), changes, simulation.engine)
        listener(changes)

    simulation.on_changes = on_changes
    with path.open("w", encoding="utf-8", errors="backslashreplace") as file:  # a file's name may be in any encoding
        try:
            yield
        finally:
            recording = {"title": title, "site": describe(scenario), "frames": recorder.frames}
            file.write(report_page(f"{title} · posetfleet", recording))


class Recorder:
    """Records a simulation for replay, as a timed patch for each change of the scene."""

    def __init__(self, scenario: Scenario) -> None:
        self._estimates = Estimates()
        self._painter = Painter(scenario, self._estimates)
        self._snapshot = Snapshot(State({}), (), {})
        self._scene: Scene = {}
        self.frames: list[tuple[float, Patch]] = []

    def record(self, now: float, changes: Changes, engine: Engine | None = None) -> None:
        """Without the engine that made the changes, routes end with the lanes that have been handed over."""
        self._snapshot = self._snapshot.after(changes)
        if engine:
            self._snapshot = replace(self._snapshot, routes=whole_routes(engine), waits=engine.waits())
        self._estimates.note(self._snapshot.assignments)
        self._painter.remember_tasks(changes.tasks.values())
        self._painter.remember_runs(changes.runs.values())
        scene = self._painter.paint(self._snapshot, {})
        if patch := difference(self._scene, scene):
            self.frames.append((now, patch))
        self._scene = scene
