"""What a mishap and the next unrelated submission cost a real daemon, in yardsticks of CPU time; and after a restart.

python -m benchmarks.stalls [--mishap NAME] [--seeds N] [--timeout SECONDS] [--command POSETFLEET] [--budget 0]

Flags that it does not know go to `posetfleet serve`. It exits with 1 if a figure misses the target.
"""

from __future__ import annotations

import argparse
import math
import sys
import time
from itertools import product
from typing import NamedTuple

from benchmarks.metering import NO_ANSWER, MeteredDaemon, add_options
from benchmarks.mishaps import MISHAPS, MOMENT, Mishap, make
from benchmarks.speed import cpu_yardstick

TARGET = 1.0
MARGIN = 0.25
"""Seconds before the mishap at which the measuring starts, and after it at which the submission is sent."""


class Outcome(NamedTuple):
    """CPU seconds, which are infinite where the daemon did not answer or did not come to rest."""

    mishap: float
    restart: float
    robots_move: bool


def measure(mishap: Mishap, flags: list[str], command: str | None, timeout: float) -> Outcome:
    """The scenario's script plays the mishap, so that its events come at one instant.

    If the daemon is still at its first plan by then, it starts again with a later mishap.
    """
    moment = MOMENT
    while True:
        with MeteredDaemon(mishap.scenario(moment), flags, command, timeout) as daemon:
            daemon.start().wait_until_planned()
            clock = daemon.get("fleet")
            if (wait := (moment - clock["t"]) / clock["speed"] - MARGIN) > 0:
                time.sleep(wait)
                return _befall(daemon, mishap)
        moment = max(2 * moment, math.ceil(1.5 * clock["t"]))


def _befall(daemon: MeteredDaemon, mishap: Mishap) -> Outcome:
    cost = _cost_of_answer(daemon, "unrelated", mishap.unrelated[0], delay=2 * MARGIN)
    if cost < math.inf:
        _check_order(daemon, mishap)
    daemon.kill()
    daemon.start()
    return Outcome(cost, _cost_of_answer(daemon, "unrelated-too", mishap.unrelated[1]), _robots_move(daemon))


def _cost_of_answer(daemon: MeteredDaemon, name: str, formula: str, delay: float = 0.0) -> float:
    before = daemon.cpu_seconds()
    time.sleep(delay)
    try:
        daemon.submit(name, formula)
        daemon.wait_until_quiet()
    except NO_ANSWER:
        return math.inf
    return daemon.cpu_seconds() - before


def _check_order(daemon: MeteredDaemon, mishap: Mishap) -> None:
    """A submission that slipped in before the mishap would flatter the daemon."""
    trace, last = daemon.trace(), mishap.events[-1].items()
    befell = next((i for i, line in enumerate(trace) if last <= line.items()), len(trace))
    if not any(line.get("task") == "unrelated" for line in trace[befell:]):
        raise RuntimeError("the trace does not show the mishap before the unrelated task")


def _robots_move(daemon: MeteredDaemon) -> bool:
    """Some robot gets to another region."""
    deadline, places = time.monotonic() + daemon.timeout, set()
    try:
        while len(places) < 2 and time.monotonic() < deadline:
            places.add(tuple(robot["at"] for robot in daemon.get("robots")["robots"]))
            time.sleep(0.5)
    except NO_ANSWER:
        return False
    return len(places) > 1


def _figure(yardsticks: float) -> str:
    return f"{yardsticks:.2f}" if yardsticks < math.inf else "no answer"


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter, allow_abbrev=False
    )
    parser.add_argument("--mishap", choices=MISHAPS, action="append", help="by default, all")
    parser.add_argument("--seeds", type=int, default=3, help="how many")
    parser.add_argument("--first-seed", type=int, default=0)
    add_options(parser, timeout=120)
    chosen, flags = parser.parse_known_args()
    unit, met = cpu_yardstick(), True
    print(f"yardstick: {unit:.2f} s of CPU time; target: {TARGET:g}\n")
    print("| Mishap | Seed | With the next submission | After a restart | Robots move |\n|---|---|---|---|---|")
    for name, seed in product(chosen.mishap or MISHAPS, range(chosen.first_seed, chosen.first_seed + chosen.seeds)):
        outcome = measure(make(name, seed), flags, chosen.command, chosen.timeout)
        figures = outcome.mishap / unit, outcome.restart / unit
        met = met and outcome.robots_move and max(figures) <= TARGET
        cells = name, str(seed), *map(_figure, figures), "yes" if outcome.robots_move else "no"
        print(f"| {' | '.join(cells)} |", flush=True)
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
