"""What a commit and a start cost, on both databases: `python -m benchmarks.store`."""

import tempfile
import time
from dataclasses import replace
from itertools import count
from statistics import median

from orchestrator.execution.changes import Changes
from orchestrator.logic.poset import Order, RPoset
from orchestrator.logic.task import Binding, Task, TaskState
from orchestrator.model.atoms import Act
from orchestrator.model.commands import Drive
from orchestrator.model.fleet import Robot
from orchestrator.state.state import Counters
from orchestrator.store import Facts, Store
from tests.postgres import Postgres


def milliseconds(work, shift):
    start = time.perf_counter()
    work(shift)
    return 1000 * (time.perf_counter() - start)


def chain(number, length, **values):
    subtasks = range(1, length + 1)
    poset = RPoset(dict.fromkeys(subtasks, (Act("mop", None, "a", "a"),)), tuple(Order(n - 1, n) for n in subtasks))
    binding = Binding({}, {n: f"s{number}.{n}" for n in subtasks})
    return Task(f"t{number}", "F mop(a)", number, 0.0, poset=poset, binding=binding, **values)


class Shift:
    """400 robots, and one live task of 2,000 subtasks."""

    def __init__(self, store):
        self.store, self.lines, self.numbers = store, 0, count(1)
        self.robots = [Robot(f"m{n}", "mopper", "a", commands=(Drive(n, f"m{n}", "a", "b"),)) for n in range(400)]
        self.task = chain(0, 2000, state=TaskState.ACTIVE)
        self.start()
        self.commit([self.task], self.robots, [])

    def start(self):
        self.store.release()
        self.store.acquire()
        if state := self.store.load():
            self.task = state.tasks["t0"]

    def commit(self, tasks, robots, lines):
        self.lines += len(lines)
        tasks, robots = {task.name: task for task in tasks}, {robot.name: robot for robot in robots}
        self.store.commit(
            Changes(lines, tasks=tasks, robots=robots, counters=Counters(self.lines)), Facts(t=self.lines)
        )

    def step(self, robots):
        self.task = replace(self.task, started=self.task.started | {len(self.task.started)})
        moved = self.robots[:robots]
        self.commit([self.task], moved, [{"t": 9.0, "event": "arrived", "robot": one.name, "at": "b"} for one in moved])

    def age(self, tasks):
        for _ in range(tasks // 500):
            ended = [chain(next(self.numbers), 3, state=TaskState.COMPLETED, ended_at=9.0) for _ in range(500)]
            self.commit(ended, [], [{"t": 9.0, "event": "completed", "task": task.name} for task in ended] * 5)


WORK = {
    "commit, 1 robot": (lambda shift: shift.step(1), 200),
    "commit, 100 robots": (lambda shift: shift.step(100), 30),
    "start": (Shift.start, 9),
    "look a name up": (lambda shift: "t0" in shift.store.history, 200),
}


def report(name, young_url, old_url):
    """The two databases take turns, so that other load on the machine weighs on both alike."""
    print(f"{name}: median ms with no history, and after 20,000 ended tasks")
    with Store(young_url) as young, Store(old_url) as old:
        shifts = Shift(young), Shift(old)
        shifts[1].age(20_000)
        for what, (work, times) in WORK.items():
            rounds = [[milliseconds(work, shift) for shift in shifts] for _ in range(times)]
            without, after = map(median, zip(*rounds, strict=True))
            print(f"  {what:20} {without:8.2f} {after:8.2f}  {after / without:.2f}x")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as directory:
        report("SQLite", f"sqlite:///{directory}/young.db", f"sqlite:///{directory}/old.db")
    with Postgres(durable=True) as server:
        report("PostgreSQL", server.create_database(), server.create_database())
