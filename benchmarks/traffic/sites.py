"""Random working sites in bulk, with jitter 0.5. Exits 1 if a constraint is broken or a task does not end as it must.

python -m benchmarks.traffic.sites --seeds 500 --jobs 2 [--slow] [--rough] [--amend] [--keep FOLDER]
python -m benchmarks.traffic.sites --seeds 1000 --kind formulas|orders

Odd seeds have faults. With every third seed the engine is rebuilt from a SQLite database at random points.
The kinds `formulas` and `orders` are the small scenarios of benchmarks.fuzz, with capacities, zones and `only` added.
"""

from __future__ import annotations

import sys
from contextlib import nullcontext
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from random import Random

from orchestrator_plugins.adapters.simulator import Simulator

from benchmarks.fuzz import RESTART_CHANCE, Outcome, judged, restarting, save
from benchmarks.orders.trial import OrdersTrial
from benchmarks.traffic.bulk import bulk_options, positive, run_seeds, time_limit
from benchmarks.traffic.holdings import HoldingAudit
from orchestrator.execution.changes import Changes
from orchestrator.model.adapter import AdapterContext
from orchestrator.model.commands import Drive, Perform
from orchestrator.planning.request import LARGE_PLAN
from orchestrator.registry import DEFAULT_ASSIGNER
from tests.core.rough import Rough
from tests.random_limits import with_limits
from tests.random_orders import random_orders
from tests.random_scenarios import Document, random_scenario
from tests.random_sites import random_site
from tests.ring import Trace, planner

JITTER = 0.5
SLOW_SHARE, SLOW_FACTOR = 0.02, 20
SLOWED_UP_TO = 15.0
"""Seconds. Twenty times a longer drive may pass the timeout after which a robot counts as failed, for good."""

LASTING = {"robot_moved", "robot_joined", "robot_left", "robot_unloaded", "object_moved", "object_removed"}
"""Outside events that are not undone, and so may put a task out of reach."""


@dataclass(frozen=True)
class Options:
    """What each trial is like. The command's flags of the same names explain them."""

    kind: str = "sites"
    robots: tuple[int, int] = (8, 100)
    tasks_each: int = 3
    tasks: int = 0  # on every site, whatever its fleet
    slow: bool = False
    rough: bool = False
    amend: bool = False
    assigner: str = DEFAULT_ASSIGNER
    budget: float = 0.0
    limit: float = 300.0
    keep: Path | None = None


class SlowDrives(Simulator):
    """The simulator, but now and then a drive takes many times as long."""

    def _duration(self, command: Drive | Perform) -> float:
        seconds = super()._duration(command)
        drawn = Random(f"slow/{self._settings.seed}/{command.id}").random() < SLOW_SHARE
        return seconds * (SLOW_FACTOR if drawn and isinstance(command, Drive) and seconds <= SLOWED_UP_TO else 1)


def scenario_of(seed: int, options: Options) -> Document:
    faults = bool(seed % 2)
    if options.kind != "sites":
        return with_limits((random_orders if options.kind == "orders" else random_scenario)(seed, faults), seed)
    least, most = options.robots
    robots = round(least * (most / least) ** Random(f"robots/{seed}").random())  # as many from 8 to 16 as 50 to 100
    return random_site(robots, options.tasks or robots * options.tasks_each, seed, faults=faults * (2 + robots // 3))


def simulation_of(document: Document, seed: int, options: Options) -> Rough:
    if options.kind == "orders":
        running: Rough = OrdersTrial(document, seed, JITTER, options.budget, rough=False)
    else:
        running = Rough(document, seed, jitter=JITTER)
    scenario, rng = running.engine.scenario, Random(f"rough/{seed}")
    running.planner = planner(scenario, assigner=options.assigner, budget=options.budget)
    running.engine.amend_above(0 if options.amend else LARGE_PLAN)
    if options.rough:
        running.delay, running.engine.lookahead = rng.choice([0, 0.3, 1]), {"simulator": rng.choice([0, 1, 2, 4])}
    if options.slow:
        settings = {"seed": seed, "jitter": JITTER}
        running.adapter = SlowDrives(AdapterContext(scenario, settings, running.clock, running.handle))
    return running


def run(seed: int, options: Options) -> Outcome:
    document = scenario_of(seed, options)
    running = simulation_of(document, seed, options)
    try:
        with time_limit(options.limit):
            outcome = play(running, seed, options)
    finally:
        if options.keep:
            save(options.keep, seed, document, running)
    return with_ends_judged(outcome, Trace(running.engine.scenario, running.lines), options.kind == "sites")


def play(running: Rough, seed: int, options: Options) -> Outcome:
    trial = running if isinstance(running, OrdersTrial) else None
    audit, engines = HoldingAudit(running.engine.scenario.site.capacities), {running.engine}
    # A site has some hundred steps for each robot, so this comes to a few restarts.
    chance = 0.03 / len(running.engine.scenario.robots) if options.kind == "sites" else RESTART_CHANCE
    rebuilding = restarting(running, Random(seed), 0 if options.amend else LARGE_PLAN, trial, chance)
    with rebuilding if seed % 3 == 0 else nullcontext():
        commit = running.on_changes

        def audit_and_commit(changes: Changes) -> None:
            audit.read(running.clock.now(), changes)
            commit(changes)
            if running.engine not in engines:
                engines.add(running.engine)
                running.clock.call_later(0, lambda: None)  # a daemon takes a step as soon as it has started

        running.on_changes = audit_and_commit
        (trial.play if trial else running.run)()
    outcome = judged(running, trial, slack=1.0 + 4 * running.delay)
    outcome.faults += audit.faults + [f"{plugin} failed: {cause}" for plugin, cause in running.faults if not trial]
    outcome.states["restarts"] = len(engines) - 1
    return outcome


def with_ends_judged(outcome: Outcome, trace: Trace, all_feasible: bool) -> Outcome:
    """Every fault clears, so every task ends, unless an event has changed a small scenario for good."""
    allowed = {"completed", "cancelled"} if all_feasible else {"completed", "cancelled", "rejected"}
    if not all_feasible and is_changed_for_good(trace):
        allowed |= {"blocked", "waiting"}
    tasks = trace.summary.tasks
    wrong = [
        f"task {name} is {state}: {tasks[name].reason}"
        for name, state in trace.states().items()
        if state not in allowed
    ]
    return replace(outcome, faults=outcome.faults + wrong)


def is_changed_for_good(trace: Trace) -> bool:
    """A robot that recovers elsewhere than it last stood has been moved. One whose action fails may be barred."""
    places = {name: robot.at for name, robot in trace.scenario.robots.items()}
    for line in trace.lines:
        event = line["event"]
        if event in (*LASTING, "action_failed") or (event == "robot_recovered" and line["at"] != places[line["robot"]]):
            return True
        if event == "arrived":
            places[line["robot"]] = line["at"]
    return False


def main() -> int:
    parser = bulk_options(__doc__, seeds=20, limit=Options.limit)
    parser.add_argument("--kind", choices=["sites", "formulas", "orders"], default=Options.kind)
    parser.add_argument("--robots", type=positive, nargs=2, default=Options.robots, metavar=("LEAST", "MOST"))
    parser.add_argument(
        "--tasks-each", type=positive, default=Options.tasks_each, help="tasks for each robot of a site"
    )
    parser.add_argument("--tasks", type=positive, default=0, help="so many on every site instead")
    parser.add_argument("--slow", action="store_true", help="one drive in 50 takes 20 times as long")
    parser.add_argument("--rough", action="store_true", help="lanes are handed in advance, and planning takes time")
    parser.add_argument("--amend", action="store_true", help="amend small plans, as otherwise only large ones")
    chosen = vars(parser.parse_args())
    batch = {key: chosen.pop(key) for key in ("first", "seeds", "jobs")}
    options = Options(**chosen)
    if not 4 <= options.robots[0] <= options.robots[1]:
        parser.error("--robots takes a least number of 4 or more, and then a number that is no smaller")
    if options.slow and options.kind == "orders":
        parser.error("--slow does not go with --kind orders, whose robots are of another make")
    return run_seeds(partial(run, options=options), **batch)


if __name__ == "__main__":
    sys.exit(main())
