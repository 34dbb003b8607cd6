"""Many seeded trials, in several processes, each with a limit on its CPU time."""

from __future__ import annotations

import argparse
import signal
import traceback
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager, nullcontext
from functools import partial
from multiprocessing import get_context
from pathlib import Path

from benchmarks.fuzz import Outcome
from orchestrator.cli.progress import progress_bar
from orchestrator.registry import DEFAULT_ASSIGNER


class OutOfTime(BaseException):
    """Not an Exception, which the planner would contain as the fault of a plugin."""


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """In CPU time, so that other work on the machine fails no trial."""

    def expire(*_: object) -> None:
        raise OutOfTime(f"not ended after {seconds:g} s of CPU time")

    before = signal.signal(signal.SIGPROF, expire)
    signal.setitimer(signal.ITIMER_PROF, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, before)


def positive(text: str) -> int:
    if (number := int(text)) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return number


def common_options(description: str | None, limit: float) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--assigner", default=DEFAULT_ASSIGNER)
    parser.add_argument("--limit", type=float, default=limit, help="seconds of CPU time for each scenario; 0: no limit")
    parser.add_argument("--keep", type=Path, help="a folder for each scenario and its trace")
    return parser


def bulk_options(description: str | None, seeds: int, limit: float) -> argparse.ArgumentParser:
    parser = common_options(description, limit)
    parser.add_argument("--seeds", type=positive, default=seeds, help="how many scenarios")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--jobs", type=positive, default=1, help="how many processes")
    parser.add_argument("--budget", type=float, default=0.0)
    return parser


def contained(trial: Callable[[int], Outcome], seed: int) -> Outcome:
    """A crash or a timeout becomes a fault, which says where the code was."""
    try:
        return trial(seed)
    except (Exception, OutOfTime) as error:
        frames = reversed(traceback.extract_tb(error.__traceback__)[-5:])
        where = " < ".join(f"{Path(frame.filename).name}:{frame.lineno}" for frame in frames)
        return Outcome([f"{type(error).__name__}: {error} (at {where})"])


def run_seeds(trial: Callable[[int], Outcome], first: int, seeds: int, jobs: int) -> int:
    """Prints a line for each seed with faults or notes, and then the totals. Returns the exit status."""
    counts: Counter[str] = Counter()
    failed, numbers = [], range(first, first + seeds)
    processes = ProcessPoolExecutor(jobs, get_context("spawn")) if jobs > 1 else nullcontext()
    with processes as pool, progress_bar("scenarios") as advance:
        outcomes = (pool.map if pool else map)(partial(contained, trial), numbers)
        for seed, outcome in zip(numbers, outcomes, strict=True):
            counts += outcome.states
            failed += [seed] * bool(outcome.faults)
            if remarks := outcome.faults or outcome.notes:
                more = f" (and {len(remarks) - 1} more)" if remarks[1:] else ""
                print(f"seed {seed}: {'FAULT ' * bool(outcome.faults)}{remarks[0]}{more}", flush=True)
            advance(seed - first + 1, seeds)
    print(f"{seeds} scenarios, {len(failed)} at fault: " + ", ".join(f"{n} {what}" for what, n in counts.most_common()))
    return int(bool(failed))
