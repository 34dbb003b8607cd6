"""Small crowded scenarios against an exhaustive search. Exits 1 if they disagree on any.

python -m benchmarks.traffic.crowded --seeds 2000 [--jobs 2] [--amend]
python -m benchmarks.traffic.crowded --show SEED > scenario.yaml

--show prints a seed's scenario. Its comments have each task's verdict, and moves that do the task.
"""

from __future__ import annotations

import json
import sys
from collections import Counter
from functools import partial
from pathlib import Path

from benchmarks.fuzz import Outcome, save
from benchmarks.traffic.bulk import bulk_options, run_seeds, time_limit
from orchestrator.planning.request import LARGE_PLAN
from tests.ring import Trace, simulation
from tests.traffic.crowded import random_puzzle

LIMIT = 30.0


def jitter_of(seed: int) -> float:
    return seed % 3 / 4


def run(seed: int, limit: float = LIMIT, keep: Path | None = None, amend: bool = False, **planning: object) -> Outcome:
    puzzle = random_puzzle(seed)
    running = simulation(puzzle.document, seed, jitter_of(seed), **planning)
    running.engine.amend_above(0 if amend else LARGE_PLAN)
    try:
        with time_limit(limit):
            running.run()
    finally:
        if keep:
            save(keep, seed, puzzle.document, running)
    trace = Trace(running.engine.scenario, running.lines)
    faults = [*puzzle.disagreements(trace), *(f"{plugin} failed: {cause}" for plugin, cause in running.faults)]
    ends = Counter(f"{answer.verdict.value} and {trace.state(name)}" for name, answer in puzzle.answers.items())
    return Outcome(faults, states=ends)


def show(seed: int) -> None:
    puzzle = random_puzzle(seed)
    print(f"# posetfleet simulate FILE --budget 0 --seed {seed} --jitter {jitter_of(seed):g}")
    for name, (verdict, way) in puzzle.answers.items():
        print(f"# {name} is {verdict.value}", *way)
    for key, value in puzzle.document.items():
        if isinstance(value, dict) and value:
            print(f"{key}:", *(f"{name}: {json.dumps(item)}" for name, item in value.items()), sep="\n  ")
        elif isinstance(value, list):
            print(f"{key}:", *map(json.dumps, value), sep="\n  - ")
        else:
            print(f"{key}: {value}")


def main() -> int:
    parser = bulk_options(__doc__, seeds=200, limit=LIMIT)
    parser.add_argument("--amend", action="store_true", help="amend these small plans, as otherwise only large ones")
    parser.add_argument("--show", type=int, metavar="SEED")
    options = vars(parser.parse_args())
    if (seed := options.pop("show")) is not None:
        show(seed)
        return 0
    batch = {key: options.pop(key) for key in ("first", "seeds", "jobs")}
    return run_seeds(partial(run, **options), **batch)


if __name__ == "__main__":
    sys.exit(main())
