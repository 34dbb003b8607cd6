"""What one change costs a real daemon that has a large plan under way, in yardsticks of CPU time.

python -m benchmarks.changes [--subtasks N] [--samples N] [--timeout SECONDS] [--command POSETFLEET] [--budget 0]

Flags that it does not know go to `posetfleet serve`. The robots go on moving, which costs CPU time too, so each figure
is given as measured and, in brackets, less what the daemon uses in as long a time without any change.
"""

from __future__ import annotations

import argparse
import math
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from itertools import islice
from random import Random
from statistics import mean, median
from typing import NamedTuple

from benchmarks.hospitals import Document, formula_length, make
from benchmarks.metering import NO_ANSWER, MeteredDaemon, add_options
from benchmarks.speed import afresh, yardstick

TASK, FAILURE, JOIN = "One more task", "A busy robot's failure, and the next task", "One robot joins"
TARGETS = {1_000: {TASK: 0.1, FAILURE: 0.2}, 10_000: {TASK: 0.2, FAILURE: 0.4}}
LARGEST_SIDE = 40
SAMPLES_TO_A_YARDSTICK = 4
"""The speed of a virtual machine drifts within a minute, so the yardstick is taken among the samples."""

ROUTINE_SECONDS = 15.0
"""As long as a lane takes. Robots that set off together arrive together, so a shorter time could miss them all."""


class Sample(NamedTuple):
    """The daemon's CPU time and the wall time, from just before a change until it is answered and all is quiet."""

    cpu: float
    wall: float


def hospital(subtasks: int, robots: int, spare: int) -> tuple[Document, Iterator[tuple[str, str]]]:
    """A scenario with nearly so many subtasks, at about two atoms each; and more tasks, whose patients it has."""
    side = max(5, min(round(math.sqrt(subtasks / 2)), LARGEST_SIDE))
    document = make(round(2.7 * subtasks) + 9 * spare, robots, side=side)
    tasks, first, length = iter(document["tasks"].items()), {}, 0
    while length < 1.8 * subtasks:
        name, first[name] = next(tasks)
        length += formula_length(first[name])
    return document | {"tasks": first}, tasks


class Changes:
    """Makes changes to a daemon's work, one at a time, and keeps what each cost."""

    def __init__(self, daemon: MeteredDaemon, tasks: Iterator[tuple[str, str]]) -> None:
        self.daemon, self.tasks, self.rng = daemon, tasks, Random(0)
        self.samples: dict[str, list[Sample]] = {TASK: [], FAILURE: [], JOIN: []}
        self.teams_changed: list[int] = []

    def fill_up(self, subtasks: int) -> int:
        """Returns how many subtasks are then live."""
        with ThreadPoolExecutor(100) as pool:
            while (live := round(self.daemon.metric("posetfleet_live_subtasks"))) < subtasks:
                batch = islice(self.tasks, 1 + (subtasks - live) // 3)
                if not list(pool.map(lambda task: self.daemon.submit(*task), batch)):
                    raise RuntimeError("the hospital has too few tasks")
        return live

    def routine(self) -> float:
        """The share of a core that the moving robots take."""
        with self._timed(found := []):
            time.sleep(ROUTINE_SECONDS)
        return found[0].cpu / found[0].wall

    def add_task(self) -> None:
        with self._timed(self.samples[TASK]):
            self.daemon.submit(*next(self.tasks))

    def fail_robot(self) -> None:
        """It recovers afterwards, so that the fleet keeps its size."""
        robots = self.daemon.get("robots")["robots"]
        working, moving = ([r for r in robots if r["condition"] == condition] for condition in ("working", "moving"))
        name = self.rng.choice(working or moving)["name"]
        with self._timed(self.samples[FAILURE]):
            self.daemon.event("robot_failed", robot=name)
            self.daemon.submit(*next(self.tasks))
        self.daemon.event("robot_recovered", robot=name, at=self.daemon.robot(name)["at"])

    def join_robot(self) -> None:
        self.daemon.wait_until_quiet()
        before, name = self._teams(), f"new{len(self.teams_changed)}"
        with self._timed(self.samples[JOIN]):
            self.daemon.event("robot_joined", robot=name, type="junior_doctor", at="h0_0")
        self.teams_changed.append(sum(before.get(subtask, teams) != teams for subtask, teams in self._teams().items()))

    def _teams(self) -> dict[str, list[Document]]:
        """Of the subtasks that have not started."""
        assignments = self.daemon.get("plan")["assignments"]
        return {one["subtask"]: [run["team"] for run in one["runs"]] for one in assignments if not one["under_way"]}

    @contextmanager
    def _timed(self, samples: list[Sample]) -> Iterator[None]:
        self.daemon.wait_until_quiet()
        cpu, wall = self.daemon.cpu_seconds(), time.monotonic()
        yield
        self.daemon.wait_until_quiet()
        samples.append(Sample(self.daemon.cpu_seconds() - cpu, time.monotonic() - wall))


def rows(subtasks: int, chosen: argparse.Namespace, flags: list[str]) -> Iterator[list[str]]:
    document, tasks = hospital(subtasks, chosen.robots, spare=2 * chosen.samples)
    with MeteredDaemon(document, ["--max-queue", str(10 * subtasks), *flags], chosen.command, chosen.timeout) as daemon:
        daemon.start().wait_until_planned()
        changes = Changes(daemon, tasks)
        live, routine = changes.fill_up(subtasks), changes.routine()
        yield [f"{live:,}", f"No change: {routine:.1%} of a core", "", "", "", ""]
        for title, change in ((TASK, changes.add_task), (FAILURE, changes.fail_robot), (JOIN, changes.join_robot)):
            live, units = changes.fill_up(subtasks), []
            for sample in range(chosen.samples):
                if sample % SAMPLES_TO_A_YARDSTICK == 0:
                    units.append(afresh(yardstick, time.process_time))
                change()
            target, teams = TARGETS.get(subtasks, {}).get(title, ""), changes.teams_changed
            note = f", which changes {median(teams):g} teams (at most {max(teams)})" if teams else ""
            yield [f"{live:,}", title + note, str(target), *_figures(changes.samples[title], routine, median(units))]


def _figures(samples: list[Sample], routine: float, unit: float) -> list[str]:
    gross = [sample.cpu / unit for sample in samples]
    net = [max(0.0, sample.cpu - routine * sample.wall) / unit for sample in samples]
    return [f"{statistic(gross):.3f} ({statistic(net):.3f})" for statistic in (median, mean, max)]


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter, allow_abbrev=False
    )
    parser.add_argument("--subtasks", type=int, action="append", help="by default, 1,000 and then 10,000")
    parser.add_argument("--robots", type=int, default=400, help="at least 5")
    parser.add_argument("--samples", type=int, default=20, help="of each change")
    add_options(parser, timeout=300)
    chosen, flags = parser.parse_known_args()
    if chosen.samples < 1:
        parser.error("--samples must be at least 1")
    print("| Live subtasks | Change | Target | Median | Mean | Worst |\n|---|---|---|---|---|---|")
    for subtasks in chosen.subtasks or TARGETS:
        try:
            for row in rows(subtasks, chosen, flags):
                print(f"| {' | '.join(row)} |", flush=True)
        except NO_ANSWER:
            print(f"| {subtasks:,} | No answer in {chosen.timeout:g} s | | | | |", flush=True)


if __name__ == "__main__":
    main()
