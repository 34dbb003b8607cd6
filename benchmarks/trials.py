"""One method on one generated hospital: the points of benchmarks.scaling. Linux only, as Spot is."""

from __future__ import annotations

import os
import re
import resource
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path

from orchestrator_plugins.assigners.automata.baseline import Baseline

from benchmarks.hospitals import formula_length, make
from orchestrator.execution.engine import Engine
from orchestrator.execution.preview import preview
from orchestrator.logic.parser import parse
from orchestrator.logic.task import Binding
from orchestrator.model.scenario import Scenario
from orchestrator.planning.assigner import Assigner
from orchestrator.planning.draft import Draft
from orchestrator.planning.planner import Planner
from orchestrator.planning.problem import Problem
from orchestrator.planning.products import all_products
from orchestrator.planning.release import released
from orchestrator.planning.world import World
from orchestrator.registry import Registry
from orchestrator.scenario import read_scenario

FIRST_PRODUCT, ALL_PRODUCTS = "first product", "all products"
POLL_SECONDS = 0.1


@dataclass(frozen=True)
class Result:
    gave_up: str | None = None  # why
    subtasks: int = 0
    efficiency: float = 0.0
    products: int = 0


@dataclass(frozen=True)
class Trial:
    method: str
    size: int  # the length asked for; the last task takes it a little over
    length: int
    robots: int
    seconds: float  # of CPU, with those of Spot's process
    megabytes: float  # resident at the peak, with those of Spot's process
    result: Result


def trial(method: str, size: int, robots: int, seed: int, seconds: float, megabytes: int) -> Trial:
    """`method` is an assigner's name or one of the two products. Memory means something only in a fresh process."""
    document = make(size, robots, seed)
    scenario = read_scenario(document)
    run = _method(method, seconds, megabytes)
    # Imports and the start of Spot's process are not charged to the formula.
    run(read_scenario(document | {"tasks": {"warm": "F record(w0_1)"}}))
    with _peaks() as peaks:
        began = _cpu_seconds()
        result = run(scenario)
        took = _cpu_seconds() - began
    length = sum(map(formula_length, document["tasks"].values()))
    return Trial(method, size, length, robots, took, sum(peaks.values()) / 1024, result)


def _method(name: str, seconds: float, megabytes: int) -> Callable[[Scenario], Result]:
    registry = Registry()
    if name in (FIRST_PRODUCT, ALL_PRODUCTS):
        return lambda scenario: _products(scenario, registry, seconds, every=name == ALL_PRODUCTS)
    factory = registry.factory("assigner", name)
    capped = isinstance(factory, type) and issubclass(factory, Baseline)
    assigner = factory(seconds, megabytes) if capped else factory()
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
    count = subtasks = 0
    for product in all_products(world, state):
        count, subtasks = count + 1, subtasks or len(product)
        if not every:
            break
        if time.process_time() > ends:
            return Result(f"more than {seconds:g} s", subtasks, products=count)
    return Result(None if count else "no product", subtasks, products=count)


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


def _children() -> list[Path]:
    """Those that the main thread has started."""
    return [Path("/proc", pid) for pid in Path(f"/proc/self/task/{os.getpid()}/children").read_text().split()]


def _cpu_seconds() -> float:
    ended = resource.getrusage(resource.RUSAGE_CHILDREN)
    running = sum(int((child / "schedstat").read_text().split()[0]) for child in _children())
    return time.process_time() + ended.ru_utime + ended.ru_stime + running / 1e9


@contextmanager
def _peaks() -> Iterator[dict[Path, int]]:
    """Kilobytes by process. They are polled, because Spot's is killed at the cap, and its figure goes with it."""
    peaks: dict[Path, int] = {}
    ended = threading.Event()

    def read() -> None:
        for process in (Path("/proc/self"), *_children()):
            with suppress(OSError):
                peaks.update((process, int(n)) for n in re.findall(r"VmHWM:\s*(\d+)", (process / "status").read_text()))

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
