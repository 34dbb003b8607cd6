"""How good the executed plans are: two hospitals with default settings, and four sets of published instances.

python -m benchmarks.quality [FOLDER] [--every N] [--assigner NAME] [--budget SECONDS]

FOLDER holds any of mspsp.jsonl, jobshop.jsonl, dcmrta.jsonl, and deliveries.jsonl with its grids/. They are not ours to
ship: see docs/benchmarks.md.
"""

from __future__ import annotations

import argparse
import json
import statistics
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import Any, NamedTuple

from rich.console import Console
from rich.progress import track

from benchmarks.hospitals import Document, make
from orchestrator.cli.planning import DEFAULT_BUDGET, planner_for
from orchestrator.model.scenario import Scenario
from orchestrator.registry import DEFAULT_ASSIGNER, DEFAULT_TRANSLATOR, Registry
from orchestrator.scenario import HOSPITAL, load_scenario, read_scenario
from orchestrator.simulation.simulation import Simulation
from orchestrator.simulation.summary import Summary, summarise
from orchestrator.verify import verify

Instance = dict[str, Any]

SETS = {
    "mspsp": ("MSPSP", "the proved optima", "+1%"),
    "jobshop": ("Job shop", "the proved optima", "+1%"),
    "dcmrta": ("DCMRTA", "the best published", "-5%"),
}
INSTANCE_BUDGET = 5.0
DELIVERIES = "deliveries"


class Row(NamedTuple):
    """One line of the printed table."""

    measure: str
    target: str
    figure: str


def execute(scenario: Scenario, assigner: str, budget: float) -> Summary:
    """The summary of a simulated run whose trace has been verified."""
    registry = Registry()
    planner = planner_for(scenario, registry, DEFAULT_TRANSLATOR, assigner, budget)
    simulation = Simulation(scenario, planner, registry.adapter("simulator"), {})
    lines = simulation.run()
    summary = summarise(lines, len(scenario.robots))
    if faults := [*simulation.faults, *verify(scenario, lines).faults]:
        raise RuntimeError(f"the run is at fault: {faults[0]}")
    if not summary.all_done:
        raise RuntimeError("a task was left undone")
    return summary


def scenario_of(instance: Instance) -> Document:
    """One task, so that its duration is the makespan. A worker is a robot, and an activity is a behaviour."""
    regions = instance.get("locations", ["site"])
    homes = instance.get("worker_start") or [regions[0]] * len(instance["workers"])
    kinds = ["-".join(["can", *sorted(skills)]) for skills in instance["workers"]]
    atoms = {a["id"]: f"do-{a['id']}({a.get('start', regions[0])})" for a in instance["activities"]}
    orders = [f"!{atoms[later]} U {atoms[earlier]}" for earlier, later in instance["precedences"]]
    pairs = [(i, j) for i in range(len(regions)) for j in range(i)]
    return {
        "format": 1,
        "regions": {name: {} for name in regions},
        "lanes": [{"from": regions[i], "to": regions[j], "length": instance["travel"][i][j]} for i, j in pairs],
        "robot_types": {kind: {"actions": skills} for kind, skills in zip(kinds, instance["workers"], strict=True)},
        "behaviors": {f"do-{a['id']}": {"needs": a["needs"], "seconds": a["duration"]} for a in instance["activities"]},
        "robots": {f"w{i}": {"type": kind, "at": homes[i]} for i, kind in enumerate(kinds)},
        "tasks": {"project": " & ".join([*(f"F {atom}" for atom in atoms.values()), *orders])},
    }


def warehouse_of(instance: Instance, grid: str) -> Document:
    """A MovingAI grid, with a second to a step and no capacities. Each goal or delivery is a task of its own."""
    rows = grid.splitlines()[4:]
    cells = {(x, y): f"c{x}_{y}" for y, row in enumerate(rows) for x, mark in enumerate(row) if mark == "."}
    pairs = [(name, cells.get(other)) for (x, y), name in cells.items() for other in ((x + 1, y), (x, y + 1))]
    return {
        "format": 1,
        "regions": {name: {"x": x, "y": y} for (x, y), name in cells.items()},
        "lanes": [{"from": a, "to": b} for a, b in pairs if b],
        "robot_types": {"carrier": {"actions": ["carry"]}},
        "behaviors": {"deliver": {"needs": {"carry": 1}, "seconds": 0, "shared": False}},
        "robots": {f"r{i}": {"type": "carrier", "at": cells[x, y]} for i, (x, y) in enumerate(instance["starts"])},
        "tasks": {f"t{i}": f"F at(r{i}, {cells[x, y]})" for i, (x, y) in enumerate(instance.get("goals", ()))},
        "events": [
            {"t": t, "event": "submitted", "task": f"d{i}", "formula": f"F deliver({cells[x, y]}, {cells[u, v]})"}
            for i, (t, (x, y), (u, v)) in enumerate(instance.get("deliveries", ()))
        ],
    }


def makespan(instance: Instance, assigner: str, budget: float) -> float:
    return execute(read_scenario(scenario_of(instance)), assigner, budget).makespan


def hospital_rows(assigner: str, budget: float) -> Iterator[Row]:
    for name, scenario, target in (
        ("hospital.yaml", load_scenario(HOSPITAL), 1_670),
        ("length 400 on 40 robots, seed 0", read_scenario(make(400, 40, 0)), 40_000),
    ):
        total = sum(task.duration or 0.0 for task in execute(scenario, assigner, budget).tasks.values())
        yield Row(f"Summed task duration, {name}", f"{target:,} s", f"{total:,.0f} s")


def delivery_rows(path: Path, assigner: str, budget: float) -> Iterator[Row]:
    """The published figures have one robot to a cell, so they are no target here, only something to compare with."""
    for instance in instances(path):
        grid = (path.parent / "grids" / instance["map"]).read_text(encoding="utf-8")
        tasks = execute(read_scenario(warehouse_of(instance, grid)), assigner, budget).tasks.values()
        mean = statistics.mean(task.duration or 0.0 for task in tasks)
        figure = f"{mean:.1f} s (`--budget {budget:g}`; best published, with capacities: {instance['best']:.1f} s)"
        yield Row(f"Mean service time, {instance['name']}", "", figure)


def instances(path: Path) -> list[Instance]:
    return [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines()]


def instance_row(path: Path, assigner: str, budget: float, every: int) -> Row:
    title, reference, target = SETS[path.stem]
    published = instances(path)
    gaps = []
    # Each in a new process, so that each pays for importing the solver, as a run of `simulate` does.
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        for instance in track(published[::every], title, console=Console(stderr=True), transient=True):
            gaps.append(pool.submit(makespan, instance, assigner, budget).result() / instance["best"] - 1)
    sample = f"{len(gaps)} of {len(published)} instances, worst {max(gaps):+.1%}"
    return Row(f"{title}, mean makespan against {reference}", target, f"{statistics.mean(gaps):+.2%} ({sample})")


def rows(
    folder: Path | None, assigner: str = DEFAULT_ASSIGNER, budget: float | None = None, every: int = 1
) -> Iterator[Row]:
    yield from hospital_rows(assigner, DEFAULT_BUDGET if budget is None else budget)
    for path in instance_files(folder) if folder else ():
        if path.stem == DELIVERIES:  # hundreds of rounds each, so by default they get no budget
            yield from delivery_rows(path, assigner, budget or 0.0)
        else:
            yield instance_row(path, assigner, INSTANCE_BUDGET if budget is None else budget, every)


def instance_files(folder: Path) -> list[Path]:
    return [path for name in (DELIVERIES, *SETS) if (path := folder / f"{name}.jsonl").is_file()]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", nargs="?", type=Path, help="without it, only the hospitals are run")
    parser.add_argument("--every", type=int, default=1, help="run every Nth instance; all of them take 25 minutes")
    parser.add_argument("--assigner", default=DEFAULT_ASSIGNER)
    parser.add_argument("--budget", type=float, help="by default the product's for hospitals, 0 for deliveries, else 5")
    arguments = parser.parse_args()
    if arguments.folder and not instance_files(arguments.folder):
        parser.error(f"{arguments.folder} holds none of {', '.join(f'{name}.jsonl' for name in (DELIVERIES, *SETS))}")
    if arguments.every < 1:
        parser.error("--every must be at least 1")
    print("| Measure | Target | Measured |\n|---|---|---|")
    for row in rows(**vars(arguments)):
        print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
