"""Published instances on grids with one robot to a cell. Exits 1 if a run is at fault or leaves a task undone.

python -m benchmarks.traffic.published FOLDER [--only TEXT...] [--budget SECONDS] [--jitter J]

FOLDER holds deliveries.jsonl, paths.jsonl or both, and their grids/. They are not ours to ship: see docs/benchmarks.md.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import mean

from benchmarks.quality import Instance, Row, instances, warehouse_of
from benchmarks.speed import afresh, cpu_yardstick
from benchmarks.traffic.bulk import common_options
from benchmarks.traffic.measure import TABLE_HEAD, Measured, measure
from tests.random_scenarios import Document

FILES = ("deliveries.jsonl", "paths.jsonl")
PATHS_BUDGET = 5.0
SERVICE_TARGETS = {"1-per-second": 25, "2-per-second": 34, "10-per-second": 93}

Runner = Callable[[Instance, float, float], Measured]
"""Takes an instance, a budget and a jitter."""


def scenario_of(instance: Instance, folder: Path) -> Document:
    grid = (folder / "grids" / instance["map"]).read_text(encoding="utf-8")
    return warehouse_of(instance, grid) | {"capacity": {"regions": 1, "lanes": 1}}


def delivery_rows(chosen: list[Instance], run: Runner, budget: float, unit: float) -> Iterator[Row]:
    for instance in chosen:
        name, result = instance["name"], run(instance, budget, 0.0)
        targets = [f"{limit} s, 20 yardsticks" for rate, limit in SERVICE_TARGETS.items() if name.endswith(f"-{rate}")]
        figure = result.fault or f"{mean(result.durations):.1f} s (best published: {instance['best']:.1f} s)"
        title = f"Mean service time, {name}, `--budget {budget:g}`"
        yield Row(title, "".join(targets), f"{figure}, {cost(result, unit)}")


def path_rows(chosen: list[Instance], run: Runner, budget: float, jitter: float, unit: float) -> Iterator[Row]:
    """An instance without a best known sum is run, but counts towards neither mean."""
    ratios, delays = [], []
    for instance in chosen:
        name, best, result = instance["name"], instance["best"], run(instance, budget, 0.0)
        total = sum(result.durations)
        against = f"{total / best:.3f} × the best known" if best else "none known"
        yield Row(
            f"Summed task time, {name}", "", f"{result.fault or f'{total:,.0f} s ({against})'}, {cost(result, unit)}"
        )
        if result.fault:
            continue
        ratios += [total / best] if best else []
        if jitter:
            delayed = run(instance, budget, jitter)
            delay = sum(delayed.durations) / total
            delays += [delay] if best and not delayed.fault else []
            figure = delayed.fault or f"{delay:.3f} × undelayed"
            yield Row(f"With `--jitter {jitter:g}`", "", f"{figure}, {cost(delayed, unit)}")
    if known := sum(bool(instance["best"]) for instance in chosen):
        yield Row(f"Mean summed task time over the best known, `--budget {budget:g}`", "1.05", average(ratios, known))
        if jitter:
            yield Row(f"The same with `--jitter {jitter:g}`, over our undelayed sum", "1.32", average(delays, known))


def cost(result: Measured, unit: float) -> str:
    return f"{result.cpu_seconds / unit:.1f} yardsticks"


def average(ratios: list[float], of: int) -> str:
    return f"{mean(ratios):.3f} ({len(ratios)} of {of} solved, worst {max(ratios):.3f})" if ratios else "none solved"


def main() -> int:
    parser = common_options(__doc__, limit=600.0)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", nargs="+", default=[""], metavar="TEXT", help="in an instance's name, or its file's")
    parser.add_argument("--budget", type=float, help=f"by default 0 for deliveries and {PATHS_BUDGET:g} for paths")
    parser.add_argument("--jitter", type=float, default=0.5, help="of a second run of each path instance; 0: none")
    options = parser.parse_args()
    paths = [options.folder / name for name in FILES]
    if not any(path.is_file() for path in paths):
        parser.error(f"{options.folder} holds neither {' nor '.join(FILES)}")
    deliveries, goals = (chosen_from(path, options.only) for path in paths)
    if not deliveries + goals:
        parser.error(f"no instance has {' or '.join(options.only)} in its name")
    if missing := {one["map"] for one in deliveries + goals if not (options.folder / "grids" / one["map"]).is_file()}:
        parser.error(f"{options.folder / 'grids'} lacks {', '.join(sorted(missing))}")
    results: list[Measured] = []

    def run(instance: Instance, budget: float, jitter: float) -> Measured:
        name, document = instance["name"] + "-delayed" * bool(jitter), scenario_of(instance, options.folder)
        results.append(afresh(measure, name, document, budget, jitter, options.assigner, options.limit, options.keep))
        return results[-1]

    print(f"yardstick: {(unit := cpu_yardstick()):.2f} s\n\n{TABLE_HEAD}", flush=True)
    budget = PATHS_BUDGET if options.budget is None else options.budget
    for rows in (
        delivery_rows(deliveries, run, options.budget or 0.0, unit),
        path_rows(goals, run, budget, options.jitter, unit),
    ):
        for row in rows:
            print(f"| {' | '.join(row)} |", flush=True)
    return int(any(result.fault for result in results))


def chosen_from(path: Path, texts: list[str]) -> list[Instance]:
    listed = instances(path) if path.is_file() else []
    return [one for one in listed if any(text in f"{path.stem} {one['name']}" for text in texts)]


if __name__ == "__main__":
    sys.exit(main())
