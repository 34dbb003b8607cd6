"""The paper's two scaling figures for every method, and then the tables of benchmarks.speed and benchmarks.quality.

python -m benchmarks.scaling [FOLDER] [--out DIRECTORY] [--seeds N] [--seconds S] [--plots-only]

It needs Linux, Spot and the `bench` extra. FOLDER holds the published instances for benchmarks.quality.
"""

from __future__ import annotations

import argparse
import logging
import multiprocessing
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from importlib.util import find_spec
from itertools import product
from pathlib import Path
from statistics import mean, median

from orchestrator_plugins.assigners.automata.baseline import SECONDS

from benchmarks.trials import ALL_PRODUCTS, FIRST_PRODUCT, Trial, mostly_answered, seeds_for, trial

LISTING = ["search", "tbcn", "contract-net"]
METHODS = [FIRST_PRODUCT, ALL_PRODUCTS, *LISTING, "cpsat", "automaton", "decomposition", "sampling"]
LENGTHS, ROBOTS = [5, 10, 15, 20, 25, 30, 70, 150, 400, 1_000, 4_000], 40
TABULATED = [15, 20, 25, 70, 400, 4_000]
FLEETS, FLEETS_LENGTH = [12, 25, 50, 100, 200, 400], 80
SUBTASKS_LENGTHS = [20, 40, 80, 160, 280, 400]
FLEET_SEEDS = 10

logging.getLogger("posetfleet.automata").disabled = True  # giving up is reported with the progress


def sweep_lengths(seeds: int, seconds: float) -> Iterator[Trial]:
    """A method is dropped after a length at which it gave up on every seed."""
    chosen = {length: seeds_for(length, ROBOTS, seeds) for length in LENGTHS}
    for number, method in enumerate(METHODS, start=1):
        for length in LENGTHS:
            trials = [_afresh(method, length, seed, seconds) for seed in chosen[length]]
            _report(f"figure 1, method {number} of {len(METHODS)}", trials)
            yield from trials
            if all(one.result.gave_up for one in trials):
                break


def _afresh(method: str, length: int, seed: int, seconds: float) -> Trial:
    """In a process of its own, forked from one that has done nothing but the imports, which take longer than most."""
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(["benchmarks.trials"])
    with ProcessPoolExecutor(1, context) as pool:
        return pool.submit(trial, method, length, ROBOTS, seed, seconds).result()


def sweep_fleet(name: str, points: list[tuple[int, int]]) -> Iterator[Trial]:
    """Points are (length, robots). Memory is not measured here, so one process serves for all."""
    chosen = {point: seeds_for(*point, FLEET_SEEDS) for point in points}
    for number, (method, (length, robots)) in enumerate(product(LISTING, points), start=1):
        trials = [trial(method, length, robots, seed, SECONDS) for seed in chosen[length, robots]]
        _report(f"figure 2, {name}, {number} of {len(LISTING) * len(points)}", trials)
        yield from trials


def _report(stage: str, trials: list[Trial]) -> None:
    first, reasons = trials[0], [one.result.gave_up for one in trials if one.result.gave_up]
    seconds, efficiency = median(one.seconds for one in trials), mean(one.result.efficiency for one in trials)
    outcome = f"{len(reasons)} gave up: {reasons[0]}" if reasons else f"η {efficiency:.2f}" if efficiency else "done"
    what = f"{first.method}, length {first.length:,}, {first.robots} robots"
    print(f"[{stage}] {what}: {seconds:.3f} s, {outcome}", file=sys.stderr, flush=True)


def table(trials: list[Trial]) -> Iterator[str]:
    yield f"| Method | {' | '.join(f'{length:,}' for length in TABULATED)} | Most memory |"
    yield "|---|" + "--:|" * (len(TABULATED) + 1)
    for method in METHODS:
        own = [one for one in trials if one.method == method]
        cells = (_cell([one for one in own if one.length == length]) for length in TABULATED)
        yield f"| {method} | {' | '.join(cells)} | {max(one.megabytes for one in own):,.0f} MB |"


def _cell(trials: list[Trial]) -> str:
    if not trials:
        return ""
    return f"{median(one.seconds for one in trials):.3f} s" if mostly_answered(trials) else "gave up"


def draw(out: Path, seeds: int, seconds: float) -> None:
    from benchmarks import plots  # late: every fresh process imports this module, and its memory is measured

    lengths = list(sweep_lengths(seeds, seconds))
    plots.against_length(lengths, seconds, out / "scaling-length.svg")
    by_robots = list(sweep_fleet("robots", [(FLEETS_LENGTH, robots) for robots in FLEETS]))
    by_subtasks = list(sweep_fleet("subtasks", [(length, ROBOTS) for length in SUBTASKS_LENGTHS]))
    plots.against_fleet(by_robots, by_subtasks, METHODS, out / "scaling-fleet.svg")
    print(f"The plots are in {out}.\n", *table(lengths), sep="\n", flush=True)


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", nargs="?", type=Path)
    parser.add_argument("--out", type=Path, default=Path(__file__).parent.parent / "docs" / "images")
    parser.add_argument("--seeds", type=int, default=3, help="formulas of each length")
    parser.add_argument("--seconds", type=float, default=SECONDS, help="of CPU, after which a method gives up")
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
