"""What one simulated run costs, and what its trace says."""

from __future__ import annotations

import resource
import time
from pathlib import Path
from typing import NamedTuple

from benchmarks.fuzz import save
from benchmarks.traffic.bulk import OutOfTime, time_limit
from orchestrator.cli.planning import planner_for
from orchestrator.registry import DEFAULT_ASSIGNER, DEFAULT_TRANSLATOR, Registry
from orchestrator.scenario import read_scenario
from orchestrator.simulation.simulation import Simulation
from orchestrator.simulation.summary import summarise
from orchestrator.verify import verify
from tests.random_scenarios import Document

TABLE_HEAD = "| Measure | Target | Measured |\n|---|---|---|"


class Measured(NamedTuple):
    """With a `fault`, the figures are those of a run that does not count."""

    fault: str | None
    durations: list[float]  # of the tasks that completed, from their submission
    makespan: float
    cpu_seconds: float  # from reading the scenario to the last line of the trace
    megabytes: float  # resident at the peak. It means something only in a fresh process


def measure(
    name: str,
    document: Document,
    budget: float = 0.0,
    jitter: float = 0.0,
    assigner: str = DEFAULT_ASSIGNER,
    limit: float = 0.0,
    keep: Path | None = None,
) -> Measured:
    """Runs it as `posetfleet simulate` does. Judging the trace counts towards neither time nor memory."""
    registry, faults = Registry(), []
    began = time.process_time()
    scenario = read_scenario(document)
    planner = planner_for(scenario, registry, DEFAULT_TRANSLATOR, assigner, budget)
    running = Simulation(scenario, planner, registry.adapter("simulator"), {"jitter": jitter})
    try:
        with time_limit(limit):
            running.run()
    except OutOfTime as error:
        faults.append(f"{error}, at t = {running.clock.now():g}")
    cost = time.process_time() - began, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    if keep:
        save(keep, name, document, running)
    summary = summarise(running.lines, len(scenario.robots))
    faults += [f"{plugin} failed: {cause}" for plugin, cause in running.faults]
    faults += map(str, verify(scenario, running.lines).faults)
    undone = {name: task for name, task in summary.tasks.items() if task.duration is None}
    faults += [
        f"{len(undone)} tasks undone; {name} is {task.state.value}: {task.reason}" for name, task in undone.items()
    ]
    durations = [task.duration for task in summary.tasks.values() if task.duration is not None]
    return Measured(next(iter(faults), None), durations, summary.makespan, *cost)
