"""What a large site costs, and how the cost grows with the tasks. Exits 1 if a run is at fault or leaves a task undone.

python -m benchmarks.traffic.scale [--only size|growth] [--robots 400] [--tasks 2000]
"""

from __future__ import annotations

import argparse
import sys

from benchmarks.speed import afresh
from benchmarks.traffic.bulk import common_options, positive
from benchmarks.traffic.measure import TABLE_HEAD, Measured, measure
from tests.random_sites import random_site

GROWTH = 10


def run(robots: int, tasks: int, options: argparse.Namespace) -> Measured:
    settings = options.budget, options.jitter, options.assigner, options.limit, options.keep
    return afresh(measure, f"{robots}-robots-{tasks}-tasks", random_site(robots, tasks, options.seed), *settings)


def size_row(options: argparse.Namespace) -> bool:
    result = run(options.robots, options.tasks, options)
    spent = f"{result.makespan:,.0f} s in {result.cpu_seconds:,.1f} s of CPU time"
    figure = result.fault or f"{result.makespan / result.cpu_seconds:.1f} ×"
    title = f"Simulated time over CPU time, {options.robots:,} robots and {options.tasks:,} tasks"
    print(f"| {title} | 10 ×, 1 GB | {figure} ({spent}), {result.megabytes:,.0f} MB |", flush=True)
    return not result.fault


def growth_row(options: argparse.Namespace) -> bool:
    """Both runs have the same site, and the same rate of arrivals."""
    robots, tasks = options.growth_robots, options.growth_tasks
    few, many = run(robots, tasks, options), run(robots, GROWTH * tasks, options)
    figure = few.fault or many.fault or f"{many.cpu_seconds / few.cpu_seconds:.1f} ×"
    title = f"CPU time of {GROWTH * tasks:,} tasks over that of {tasks:,}, {robots:,} robots"
    print(f"| {title} | 12 × | {figure} ({many.cpu_seconds:,.1f} s and {few.cpu_seconds:,.1f} s) |", flush=True)
    return not (few.fault or many.fault)


def main() -> int:
    rows = {"size": size_row, "growth": growth_row}
    parser = common_options(__doc__, limit=3600.0)
    parser.add_argument("--only", choices=list(rows))
    parser.add_argument("--robots", type=positive, default=400)
    parser.add_argument("--tasks", type=positive, default=2000)
    parser.add_argument("--growth-robots", type=positive, default=50)
    parser.add_argument("--growth-tasks", type=positive, default=200, help="of the shorter run")
    parser.add_argument("--seed", type=int, default=0, help="of the site")
    parser.add_argument("--budget", type=float, default=0.0)
    parser.add_argument("--jitter", type=float, default=0.0)
    options = parser.parse_args()
    if min(options.robots, options.growth_robots) < 4:
        parser.error("a site needs at least 4 robots")
    print(TABLE_HEAD)
    sound = [row(options) for name, row in rows.items() if options.only in (None, name)]
    return int(not all(sound))


if __name__ == "__main__":
    sys.exit(main())
