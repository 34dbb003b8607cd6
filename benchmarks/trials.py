"""One method on one generated hospital: the points of benchmarks.scaling. Linux only, as Spot is."""

from __future__ import annotations

import gc
import math
import os
import re
import resource
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from itertools import count, islice
from pathlib import Path

from orchestrator_plugins.assigners.automata.baseline import Baseline

from benchmarks.hospitals import Document, formula_length, make
from orchestrator.execution.engine import Engine
from orchestrator.logic.parser import parse
from orchestrator.logic.task import Binding
from orchestrator.model.scenario import Scenario
from orchestrator.planning.assigner import Assigner
from orchestrator.planning.draft import Draft
from orchestrator.planning.planner import Planner
from orchestrator.planning.problem import Problem
from orchestrator.planning.products import all_products
from orchestrator.planning.world import World
from orchestrator.registry import Registry
from orchestrator.scenario import read_scenario
from orchestrator.simulation.preview import preview
from orchestrator.state.release import released

FIRST_PRODUCT, ALL_PRODUCTS = "first product", "all products"
POLL_SECONDS = 0.1
WALL_SECONDS = 3600


@dataclass(frozen=True)
class Result:
    gave_up: str | None = None  # why
    subtasks: int = 0
    efficiency: float = 0.0


@dataclass(frozen=True)
class Trial:
    method: str
    length: int
    robots: int
    seconds: float  # of CPU, with those of Spot's process
    megabytes: float  # resident at the peak, with those of Spot's process
    result: Result


def mostly_answered(trials: list[Trial]) -> bool:
    return 2 * sum(not trial.result.gave_up for trial in trials) > len(trials)


def seeds_for(length: int, robots: int, how_many: int) -> list[int]:
    """The first seeds that give just this length: with most, the last task takes it over."""
    return list(islice((seed for seed in count() if _length(make(length, robots, seed)) == length), how_many))


def _length(document: Document) -> int:
    return sum(map(formula_length, document["tasks"].values()))


def trial(method: str, length: int, robots: int, seed: int, seconds: float) -> Trial:
    """`method` is an assigner's name or one of the two products. Memory means something only in a fresh process."""
    document, strangers = make(length, robots, seed), _children()
    scenario, run = read_scenario(document), _method(method, seconds)
    # Imports and the start of Spot's process are not charged to the formula.
    run(read_scenario(document | {"tasks": {"warm": "F record(w0_1)"}}))
    gc.collect()
    workers = _children() - strangers
    for pid in workers:  # a cap on CPU time, unlike the assigner's own, does not depend on what else the machine does
        cap = math.ceil(_running_seconds(pid) + seconds)
        resource.prlimit(pid, resource.RLIMIT_CPU, (cap, cap + 1))
    with _peaks({os.getpid(), *workers}) as peaks:
        began = _cpu_seconds(workers)
        result = run(scenario)
        took = _cpu_seconds(workers) - began
    return Trial(method, _length(document), robots, took, sum(peaks.values()) / 1024, result)


def _method(name: str, seconds: float) -> Callable[[Scenario], Result]:
    registry = Registry()
    if name in (FIRST_PRODUCT, ALL_PRODUCTS):
        return lambda scenario: _products(scenario, registry, seconds, every=name == ALL_PRODUCTS)
    factory = registry.factory("assigner", name)
    capped = isinstance(factory, type) and issubclass(factory, Baseline)
    assigner = factory(WALL_SECONDS + seconds) if capped else factory()
    return lambda scenario: _plan(scenario, registry, assigner)


def _products(scenario: Scenario, registry: Registry, seconds: float, *, every: bool) -> Result:
    ends = time.process_time() + seconds
    world, engine, translator = World(scenario), Engine(scenario), registry.translator()
    for submitted in scenario.tasks:
        engine.handle(0.0, submitted)
    state = engine.state
    for name, task in state.tasks.items():
        poset = translator.translate(parse(task.formula, world.vocabulary))
        state.tasks[name] = released(state, replace(task, poset=poset, binding=Binding()))
    subtasks = 0
    for product in all_products(world, state):
        subtasks = subtasks or len(product)
        if not every:
            break
        if time.process_time() > ends:
            return Result(f"more than {seconds:g} s", subtasks)
    return Result(None if subtasks else "no product", subtasks)


class _Watched:
    """The planner finishes what an assigner leaves undone. Such a plan must not be put down to the assigner."""

    def __init__(self, assigner: Assigner) -> None:
        self.assigner = assigner

    def assign(self, problem: Problem, budget: float) -> Draft:
        answer = self.assigner.assign(problem, budget)
        draft = answer if isinstance(answer, Draft) else Draft.following(problem, answer)
        if problem.notes.get("status") == "gave up":
            raise _GaveUp(problem.notes["reason"])
        if not draft.complete:
            raise _GaveUp("it left subtasks out")
        return draft


class _GaveUp(BaseException):
    """Not an Exception, which the planner would contain."""


def _plan(scenario: Scenario, registry: Registry, assigner: Assigner) -> Result:
    try:
        planned = preview(scenario, Planner(scenario, registry.translator(), _Watched(assigner)))
    except _GaveUp as reason:
        return Result(str(reason))
    if planned.faults or any(task.state != "active" for task in planned.tasks.values()):
        raise RuntimeError(f"a feasible hospital was not planned: {planned.faults}")
    return Result(None, len(planned.assignments), planned.efficiency)


def _children() -> set[int]:
    """Those that this thread has started."""
    return set(map(int, Path("/proc/thread-self/children").read_text().split()))


def _running_seconds(pid: int) -> float:
    return int(Path(f"/proc/{pid}/schedstat").read_text().split()[0]) / 1e9


def _cpu_seconds(workers: set[int]) -> float:
    ended = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + ended.ru_utime + ended.ru_stime + sum(map(_running_seconds, workers & _children()))


@contextmanager
def _peaks(pids: set[int]) -> Iterator[dict[int, int]]:
    """Kilobytes by process. They are polled, because Spot's is killed at the cap, and its figure goes with it."""
    peaks: dict[int, int] = {}
    ended = threading.Event()

    def read() -> None:
        for pid in pids:
            with suppress(OSError):
                if found := re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text()):
                    peaks[pid] = int(found[1])

    def poll() -> None:
        while not ended.wait(POLL_SECONDS):
            read()

    poller = threading.Thread(target=poll)
    poller.start()
    try:
        yield peaks
    finally:
        ended.set()
        poller.join()
        read()
