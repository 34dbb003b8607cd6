"""Random scenarios in bulk, each trace judged by `verify`. Exits 1 on a violation or a crash.

python -m benchmarks.fuzz --seeds 2000
python -m benchmarks.fuzz --seeds 1000 --faults [--amend]
python -m benchmarks.fuzz --seeds 1000 --orders [--faults] [--amend] [--rough]

With --faults there are outside events too, and the engine is rebuilt from a SQLite database at random points.
With --orders it is rebuilt too. Scenarios have loads, confirmations, named robots, urgent tasks, live rules and alarms.
Actions fail, a simulated person steps in, and every load is audited. A kept scenario has that person's events.
With --rough as well, planning takes time and robots are handed lanes in advance, so some events are logged late.
With --amend these small plans are amended, as otherwise only large ones are.
"""

from __future__ import annotations

import argparse
import json
import sys
import tempfile
import traceback
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field
from pathlib import Path
from random import Random
from typing import Any

from benchmarks.orders.features import FEATURES
from benchmarks.orders.trial import OrdersTrial
from orchestrator.cli.progress import progress_bar
from orchestrator.execution.changes import Changes
from orchestrator.execution.engine import Engine
from orchestrator.planning.request import LARGE_PLAN
from orchestrator.simulation.simulation import Simulation
from orchestrator.store import Store
from orchestrator.verify import verify
from tests.random_orders import random_orders
from tests.random_scenarios import Document, random_scenario
from tests.ring import Trace, simulation

RESTART_CHANCE = 0.1


@dataclass
class Outcome:
    """What one scenario came to."""

    faults: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # of what was left undone, perhaps rightly
    states: Counter[str] = field(default_factory=Counter)
    features: Counter[str] = field(default_factory=Counter)


@contextmanager
def restarting(
    running: Simulation, rng: Random, amend_above: int, trial: OrdersTrial | None, chance: float = RESTART_CHANCE
) -> Iterator[None]:
    """Commits each step to a SQLite database, and by `chance` rebuilds the engine from it."""
    with tempfile.TemporaryDirectory() as folder, Store(f"sqlite:///{folder}/fleet.db") as store:

        def commit_and_perhaps_restart(changes: Changes) -> None:
            store.commit(changes)
            busy = any(robot.commands for robot in running.engine.state.robots.values())
            if (trial or busy) and rng.random() < chance:
                store.acquire()
                old = running.engine
                running.engine = Engine(old.scenario, store.load(), store.history, old.lookahead)
                running.engine.amend_above(amend_above)
                if trial:
                    trial.features.read({"event": "restart"})
                    running.clock.call_later(0, lambda: None)  # a daemon takes a step as soon as it has started

        store.acquire()
        store.load()
        running.on_changes = commit_and_perhaps_restart
        yield


def run(
    seed: int,
    faults: bool = False,
    orders: bool = False,
    amend: bool = False,
    rough: bool = False,
    budget: float = 0.0,
    keep: Path | None = None,
) -> Outcome:
    document = (random_orders if orders else random_scenario)(seed, faults)
    options = {"seed": seed, "jitter": seed % 3 / 4, "budget": budget}
    trial = OrdersTrial(document, rough=rough, **options) if orders else None
    running = trial or simulation(document, **options)
    running.engine.amend_above(amend_above := 0 if amend else LARGE_PLAN)
    try:
        with restarting(running, Random(seed), amend_above, trial) if faults or orders else nullcontext():
            (trial.play if trial else running.run)()
    finally:
        if keep:
            save(keep, seed, document, running)
    return judged(running, trial, slack=2.0 if rough else 1.0)


def save(folder: Path, name: object, document: Document, running: Simulation) -> None:
    """The scenario and its trace, for another judge. What a simulated person did is added to its events."""
    unscripted = running.person.events if isinstance(running, OrdersTrial) else []
    events = sorted(document["events"] + unscripted, key=lambda event: event["t"])
    folder.mkdir(parents=True, exist_ok=True)
    (folder / f"{name}.json").write_text(json.dumps(document | {"events": events}))
    (folder / f"{name}.jsonl").write_text("".join(json.dumps(line) + "\n" for line in running.lines))


def judged(running: Simulation, trial: OrdersTrial | None, slack: float) -> Outcome:
    trace = Trace(running.engine.scenario, running.lines)
    verdict = verify(trace.scenario, trace.lines, slack=slack)
    outcome = Outcome([str(fault) for fault in verdict.faults], states=Counter(trace.states().values()))
    for name in verdict.unfinished:
        reason = trace.summary.tasks[name].reason
        # A task that goes no further must at least say why.
        (outcome.notes if reason else outcome.faults).append(f"task {name} is left {trace.state(name)}: {reason}")
    if trial:
        outcome.faults += trial.audit.faults + [f"{plugin} failed: {cause}" for plugin, cause in running.faults]
        outcome.notes += trial.notes
        outcome.features = trial.features.counts
    return outcome


def main(seeds: int, first: int, orders: bool, **options: Any) -> int:
    counts: Counter[str] = Counter()
    times: Counter[str] = Counter()
    scenarios: Counter[str] = Counter()
    with progress_bar("scenarios") as advance:
        for seed in range(first, first + seeds):
            try:
                outcome = run(seed, orders=orders, **options)
            except Exception:
                outcome = Outcome([f"crash: {traceback.format_exc(limit=-4)}"])
            counts.update(outcome.states, violations=len(outcome.faults))
            times.update(outcome.features)
            scenarios.update(outcome.features.keys())
            for remark in [*(f"VIOLATION {fault}" for fault in outcome.faults), *outcome.notes]:
                print(f"seed {seed}: {remark}", flush=True)
            advance(seed - first + 1, seeds)
    for feature in FEATURES if orders else ():
        print(f"{feature:<40}{times[feature]:>7} times in {scenarios[feature]:>5} scenarios")
    print(f"{seeds} scenarios: " + ", ".join(f"{count} {what}" for what, count in counts.most_common()))
    return int(counts["violations"] > 0)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--seeds", type=int, default=200, help="how many scenarios")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--faults", action="store_true")
    parser.add_argument("--orders", action="store_true")
    parser.add_argument("--amend", action="store_true")
    parser.add_argument("--rough", action="store_true", help="with --orders")
    parser.add_argument("--budget", type=float, default=0.0)
    parser.add_argument("--keep", type=Path, help="a folder for each scenario and its trace")
    sys.exit(main(**vars(parser.parse_args())))
