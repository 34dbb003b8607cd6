"""The paper's two scaling figures for every method, and then the tables of benchmarks.speed and benchmarks.quality.

python -m benchmarks.scaling [FOLDER] [--out DIRECTORY] [--seeds N] [--seconds S] [--plots-only]

It needs Linux, Spot and the `bench` extra. FOLDER holds the published instances for benchmarks.quality.
"""

from __future__ import annotations

import argparse
import logging
import subprocess
import sys
from collections.abc import Iterator
from importlib.util import find_spec
from itertools import product
from pathlib import Path
from statistics import mean, median

from orchestrator_plugins.assigners.automata.baseline import MEGABYTES, SECONDS

from benchmarks.speed import afresh
from benchmarks.trials import ALL_PRODUCTS, FIRST_PRODUCT, Trial, trial

LISTING = ["search", "tbcn", "contract-net"]
METHODS = [FIRST_PRODUCT, ALL_PRODUCTS, *LISTING, "cpsat", "automaton", "decomposition", "sampling"]
LENGTHS, ROBOTS = [5, 10, 15, 20, 25, 30, 40, 70, 100, 200, 400, 1_000, 4_000], 40
FLEETS, FLEETS_LENGTH = [12, 25, 50, 100, 200, 400], 80
SUBTASKS_LENGTHS = [20, 40, 80, 160, 280, 400]
FLEET_SEEDS = 10

logging.getLogger("posetfleet.automata").disabled = True  # giving up is reported with the progress


def sweep_lengths(seeds: int, seconds: float) -> Iterator[Trial]:
    """A method is dropped after a length at which it gave up on every seed."""
    for number, method in enumerate(METHODS, start=1):
        for length in LENGTHS:
            trials = [afresh(trial, method, length, ROBOTS, seed, seconds, MEGABYTES) for seed in range(seeds)]
            _report(f"figure 1, method {number} of {len(METHODS)}", trials)
            yield from trials
            if all(one.result.gave_up for one in trials):
                break


def sweep_fleet(name: str, points: list[tuple[int, int]]) -> Iterator[Trial]:
    """Points are (length, robots). Memory is not measured here, so one process serves for all."""
    for number, (method, (length, robots)) in enumerate(product(LISTING, points), start=1):
        trials = [trial(method, length, robots, seed, SECONDS, MEGABYTES) for seed in range(FLEET_SEEDS)]
        _report(f"figure 2, {name}, {number} of {len(LISTING) * len(points)}", trials)
        yield from trials


def _report(stage: str, trials: list[Trial]) -> None:
    first, reasons = trials[0], [one.result.gave_up for one in trials if one.result.gave_up]
    seconds, efficiency = median(one.seconds for one in trials), mean(one.result.efficiency for one in trials)
    outcome = f"{len(reasons)} gave up: {reasons[0]}" if reasons else f"η {efficiency:.2f}" if efficiency else "done"
    what = f"{first.method}, length {first.size:,}, {first.robots} robots"
    print(f"[{stage}] {what}: {seconds:.3f} s, {outcome}", file=sys.stderr, flush=True)


def table(trials: list[Trial]) -> Iterator[str]:
    """Single trials, so that each figure belongs to one formula."""
    yield "| Method | Longest answered | CPU time | Peak memory | Shortest given up |"
    yield "|---|--:|--:|--:|--:|"
    for method in METHODS:
        own = sorted((one for one in trials if one.method == method), key=lambda one: one.length)
        failed = next((f"{one.length:,}" for one in own if one.result.gave_up), "none")
        best = next((one for one in reversed(own) if not one.result.gave_up), None)
        longest = f"{best.length:,} | {best.seconds:.2f} s | {best.megabytes:,.0f} MB" if best else "none | |"
        yield f"| {method} | {longest} | {failed} |"


def draw(out: Path, seeds: int, seconds: float) -> None:
    from benchmarks import plots  # late: every fresh process imports this module, and its memory is measured

    lengths = list(sweep_lengths(seeds, seconds))
    plots.against_length(lengths, seconds, MEGABYTES, out / "scaling-length.svg")
    by_robots = list(sweep_fleet("robots", [(FLEETS_LENGTH, robots) for robots in FLEETS]))
    by_subtasks = list(sweep_fleet("subtasks", [(length, ROBOTS) for length in SUBTASKS_LENGTHS]))
    plots.against_fleet(by_robots, by_subtasks, METHODS, out / "scaling-fleet.svg")
    print(f"The plots are in {out}.\n", *table(lengths), sep="\n", flush=True)


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", nargs="?", type=Path)
    parser.add_argument("--out", type=Path, default=Path(__file__).parent.parent / "docs" / "images")
    parser.add_argument("--seeds", type=int, default=3, help="formulas of each length")
    parser.add_argument("--seconds", type=float, default=SECONDS, help="after which a method gives up")
    parser.add_argument("--plots-only", action="store_true", help="leave out the speed and quality tables")
    arguments = parser.parse_args()
    if missing := [name for name in ("matplotlib", "spot") if find_spec(name) is None]:
        parser.error(f'{" and ".join(missing)} not found: on Linux x86-64, run pip install ".[bench]"')
    if arguments.seeds < 1 or not 0 < arguments.seconds < 1e6:
        parser.error("--seeds must be at least 1, and --seconds between 0 and 1,000,000")
    if arguments.folder and not arguments.folder.is_dir():
        parser.error(f"{arguments.folder} is not a directory")
    try:
        arguments.out.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        parser.error(f"--out: {error}")
    return arguments


def main() -> int:
    arguments = _arguments()
    draw(arguments.out, arguments.seeds, arguments.seconds)
    tables = [["benchmarks.speed"], ["benchmarks.quality", *filter(None, [arguments.folder])]]
    status = 0
    for command in [] if arguments.plots_only else tables:
        print(f"\n{command[0]}", flush=True)
        status |= subprocess.run([sys.executable, "-m", *command], check=False).returncode != 0
    return status


if __name__ == "__main__":
    sys.exit(main())
