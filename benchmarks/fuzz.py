"""Random scenarios in bulk, each trace judged by `verify`. Exits 1 on a violation; a crash ends it with its seed.

python -m benchmarks.fuzz --seeds 2000
python -m benchmarks.fuzz --seeds 1000 --faults [--amend]

With --faults there are outside events too, and the engine is rebuilt from a SQLite database at random points.
With --amend these small plans are amended, as otherwise only large ones are.
"""

from __future__ import annotations

import argparse
import json
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from random import Random

from orchestrator.cli.progress import progress_bar
from orchestrator.execution.changes import Changes
from orchestrator.execution.engine import Engine
from orchestrator.planning.request import LARGE_PLAN
from orchestrator.simulation.simulation import Simulation
from orchestrator.store import Store
from orchestrator.verify import verify
from tests.random_scenarios import random_scenario
from tests.ring import Trace, simulation

RESTART_CHANCE = 0.1


@contextmanager
def restarting(running: Simulation, rng: Random, amend_above: int) -> Iterator[None]:
    with tempfile.TemporaryDirectory() as folder, Store(f"sqlite:///{folder}/fleet.db") as store:

        def commit_and_perhaps_restart(changes: Changes) -> None:
            store.commit(changes)
            if any(robot.commands for robot in running.engine.state.robots.values()) and rng.random() < RESTART_CHANCE:
                store.acquire()
                running.engine = Engine(running.engine.scenario, store.load(), store.history)
                running.engine.amend_above(amend_above)

        store.acquire()
        store.load()
        running.on_changes = commit_and_perhaps_restart
        yield


def run(seed: int, faults: bool, amend: bool, budget: float, keep: Path | None) -> Trace:
    document = random_scenario(seed, faults)
    running = simulation(document, seed=seed, jitter=seed % 3 / 4, budget=budget)
    running.engine.amend_above(amend_above := 0 if amend else LARGE_PLAN)
    if faults:
        with restarting(running, Random(seed), amend_above):
            running.run()
    else:
        running.run()
    if keep:
        keep.mkdir(parents=True, exist_ok=True)
        (keep / f"{seed}.json").write_text(json.dumps(document))
        (keep / f"{seed}.jsonl").write_text("".join(json.dumps(line) + "\n" for line in running.lines))
    return Trace(running.engine.scenario, running.lines)


def main(seeds: int, first: int, faults: bool, amend: bool, budget: float, keep: Path | None) -> int:
    counts: Counter[str] = Counter()
    with progress_bar("scenarios") as advance:
        for seed in range(first, first + seeds):
            try:
                trace = run(seed, faults, amend, budget, keep)
            except Exception as error:
                error.add_note(f"seed {seed}")
                raise
            verdict = verify(trace.scenario, trace.lines)
            counts.update(trace.states().values(), violations=len(verdict.faults))
            for fault in verdict.faults:
                print(f"seed {seed}: {fault}")
            for name in verdict.unfinished:
                print(f"seed {seed}: task {name} is left {trace.state(name)}: {trace.summary.tasks[name].reason}")
            advance(seed - first + 1, seeds)
    print(f"{seeds} scenarios: " + ", ".join(f"{count} {what}" for what, count in counts.most_common()))
    return int(counts["violations"] > 0)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--seeds", type=int, default=200, help="how many scenarios")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--faults", action="store_true")
    parser.add_argument("--amend", action="store_true")
    parser.add_argument("--budget", type=float, default=0.0)
    parser.add_argument("--keep", type=Path, help="a folder for each scenario and its trace")
    sys.exit(main(**vars(parser.parse_args())))
