"""How quickly plans are made, in yardsticks: the time that Spot takes, in the same run, to translate b1 to b4 as one.

python -m benchmarks.speed [--skip-largest] [--assigner NAME]
"""

from __future__ import annotations

import argparse
import multiprocessing
import re
import resource
import statistics
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from typing import Any, TypeVar

from benchmarks.hospitals import make
from orchestrator.cli.planning import planner_for
from orchestrator.registry import DEFAULT_ASSIGNER, DEFAULT_TRANSLATOR, Registry
from orchestrator.scenario import HOSPITAL, load_scenario, read_scenario
from orchestrator.simulation.preview import preview

T = TypeVar("T")

SIZES = [(400, 400, 0), (4_000, 1_000, 0), (40_000, 4_000, 40)]  # length, robots, side
REPEATS = 3


def yardstick(clock: Callable[[], float] = time.perf_counter) -> float:
    import spot

    names: dict[str, str] = {}
    formulas = [task.formula for task in load_scenario(HOSPITAL).tasks[:4]]
    whole = " & ".join(f"({formula})" for formula in formulas)
    text = re.sub(r"[a-z_]+\([^()]*\)", lambda atom: names.setdefault(atom[0], f"p{len(names)}"), whole)
    began = clock()
    spot.translate(text, "buchi", "any", "low")
    return clock() - began


def first_plan(length: int, robots: int, side: int, assigner: str) -> dict[str, Any]:
    scenario = read_scenario(make(length, robots, side=side))
    planned = preview(scenario, planner_for(scenario, Registry(), DEFAULT_TRANSLATOR, assigner, 0.0))
    if any(task.state != "active" for task in planned.tasks.values()):
        raise RuntimeError("a task of a feasible hospital was not released")
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return {"seconds": planned.first_plan_seconds, "subtasks": len(planned.assignments), "megabytes": megabytes}


def afresh(measure: Callable[..., T], *arguments: object) -> T:
    """In a process of its own, with nothing cached, and its own peak memory."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(measure, *arguments).result()


def cpu_yardstick() -> float:
    """For figures in CPU time, which other work on the machine does not lengthen."""
    return statistics.median(afresh(yardstick, time.process_time) for _ in range(REPEATS))


def main(assigner: str = DEFAULT_ASSIGNER, skip_largest: bool = False) -> None:
    unit = statistics.median(afresh(yardstick) for _ in range(REPEATS))
    print(f"yardstick: {unit:.2f} s", flush=True)
    for length, robots, side in SIZES[:-1] if skip_largest else SIZES:
        runs = [afresh(first_plan, length, robots, side, assigner) for _ in range(1 if side else REPEATS)]
        seconds = statistics.median(run["seconds"] for run in runs)
        size = f"length {length:,}, {robots:,} robots, {runs[0]['subtasks']:,} subtasks"
        print(f"{size}: {seconds / unit:.2f} yardsticks ({seconds:.2f} s), {runs[0]['megabytes']:.0f} MB", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--assigner", default=DEFAULT_ASSIGNER)
    parser.add_argument("--skip-largest", action="store_true", help="leave out length 40,000, which takes minutes")
    main(**vars(parser.parse_args()))
