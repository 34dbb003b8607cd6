"""A far job in a steady stream of short near ones, at 110% load and in virtual time. Exits 1 if it ends too late.

python -m benchmarks.starvation [--assigner search] [--case steady] [--budget 0.05]

Its bound is `patience`, plus its own drive and action, plus the time that the fleet needs for the older jobs that are
open when it is submitted. Each case is also run with endless patience, for as long as the stream lasts.
"""

from __future__ import annotations

import argparse
import sys
from itertools import pairwise
from math import ceil
from typing import NamedTuple

from orchestrator.verify import verify
from tests.random_scenarios import Document
from tests.ring import registry, simulation

LOAD = 1.1
SECONDS = 10.0  # of each job's action
CORRIDOR = ["dock", "hall1", "hall2", "hall3", "annex"]
LANE = 25.0  # metres, at 1 m/s
OWN_TIME = LANE * (len(CORRIDOR) - 1) + SECONDS
ENDLESS = 1e9
FOR_SMALL_PLANS = ("automaton", "decomposition", "sampling")
"""These translate all live tasks as one formula, which only the case with one robot keeps small enough."""


class Case(NamedTuple):
    """A fleet, when the far job comes, and how many near jobs come all at once just before and just after it."""

    robots: int
    patience: float
    far_at: float
    older: int = 0
    younger: int = 0

    @property
    def stream_seconds(self) -> float:
        """Long enough to outlast the bound well."""
        return self.far_at + 2 * (self.patience + OWN_TIME) + self.older * SECONDS / self.robots


CASES = {
    "one robot": Case(robots=1, patience=120, far_at=150),
    "steady": Case(robots=3, patience=300, far_at=200),
    "first come": Case(robots=3, patience=0, far_at=200),
    "older backlog": Case(robots=3, patience=60, far_at=20, older=160),
    "younger backlog": Case(robots=3, patience=120, far_at=20, older=9, younger=160),
}


class Result(NamedTuple):
    """How the far job fared."""

    seconds: float | None  # from submission to completion. None: it had not ended when the stream did
    bound: float
    backlog: int  # the most jobs that were open at once

    @property
    def in_time(self) -> bool:
        return self.seconds is not None and self.seconds <= self.bound + 1e-3


def scenario(case: Case, patience: float) -> Document:
    gap = SECONDS / case.robots / LOAD
    times = [round(number * gap, 3) for number in range(ceil(case.stream_seconds / gap))]
    times += [case.far_at - 0.5] * case.older + [case.far_at + 0.5] * case.younger
    jobs = [(t, f"near{number}", "F scan(dock)") for number, t in enumerate(sorted(times))]
    jobs.append((case.far_at, "far", "F scan(annex)"))
    return {
        "format": 1,
        "patience": patience,
        "regions": {name: {"x": LANE * number, "y": 0} for number, name in enumerate(CORRIDOR)},
        "lanes": [{"from": one, "to": other} for one, other in pairwise(CORRIDOR)],
        "robot_types": {"scout": {"actions": ["scan"]}},
        "behaviors": {"scan": {"needs": {"scan": 1}, "seconds": SECONDS, "shared": False}},
        "robots": {f"s{number}": {"type": "scout", "at": "dock"} for number in range(case.robots)},
        "events": [{"t": t, "event": "submitted", "task": name, "formula": text} for t, name, text in sorted(jobs)],
    }


def measure(case: Case, assigner: str, patient: bool = False, budget: float = 0.0) -> Result:
    """`patient`: no task ever gets old enough to go first. The bound is the case's own all the same."""
    running = simulation(scenario(case, ENDLESS if patient else case.patience), assigner=assigner, budget=budget)
    while "far" not in running.ended and running.clock.now() < case.stream_seconds:
        running.clock.advance(running.engine.wake_at)
        running.step()
    assert not running.faults, running.faults
    assert not (faults := verify(running.engine.scenario, running.lines).faults), faults
    seconds, older, backlog, live = None, 0, 0, 0
    for line in running.lines:
        if line.get("task") == "far" and line["event"] == "submitted":
            older = live
        elif line.get("task") == "far" and line["event"] == "completed":
            seconds = line["t"] - case.far_at
        live += {"submitted": 1, "completed": -1}.get(line["event"], 0)
        backlog = max(backlog, live)
    return Result(seconds, case.patience + OWN_TIME + ceil(older / case.robots) * SECONDS, backlog)


def main(assigners: list[str] | None, cases: list[str] | None, budget: float) -> int:
    print(
        f"{'case':<17}{'assigner':<15}{'patience':>9}{'backlog':>9}{'bound':>7}{'far job':>9}{'endless patience':>18}"
    )
    late = 0
    for name in cases or CASES:
        case = CASES[name]
        for assigner in assigners or sorted(registry().factories("assigner")):
            if assigner in FOR_SMALL_PLANS and case.robots > 1:
                continue
            result, without = (measure(case, assigner, patient, budget) for patient in (False, True))
            took, otherwise = ("starved" if one.seconds is None else f"{one.seconds:.0f}" for one in (result, without))
            figures = f"{case.patience:>9g}{result.backlog:>9}{result.bound:>7g}{took:>9}{otherwise:>18}"
            print(f"{name:<17}{assigner:<15}{figures}{'' if result.in_time else '  OVER'}", flush=True)
            late += not result.in_time
    return int(late > 0)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--assigner", dest="assigners", action="append", help="by default, all")
    parser.add_argument("--case", dest="cases", choices=CASES, action="append", help="by default, all")
    parser.add_argument("--budget", type=float, default=0.0, help="wall seconds to improve each plan")
    sys.exit(main(**vars(parser.parse_args())))
