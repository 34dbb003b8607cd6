"""What a commit, a start and a takeover cost, on both databases: `python -m benchmarks.store`."""

import signal
import subprocess
import sys
import tempfile
import threading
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
from orchestrator.planning.state import Counters
from orchestrator.store import Facts, Store
from tests.postgres import Postgres


def milliseconds(work, times):
    took = []
    for _ in range(times):
        start = time.perf_counter()
        work()
        took.append(time.perf_counter() - start)
    return 1000 * median(took)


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

    def figures(self):
        return {
            "commit, 1 robot": milliseconds(lambda: self.step(1), 200),
            "commit, 100 robots": milliseconds(lambda: self.step(100), 20),
            "start": milliseconds(self.start, 5),
            "look a name up": milliseconds(lambda: "t0" in self.store.history, 100),
            "prune, nothing due": milliseconds(lambda: self.store.prune(before=1.0), 10),
        }


def beside_a_busy_thread(work):
    """The planner is one. Each time that a database driver lets go of the GIL, it waits to get it back."""
    done = threading.Event()

    def spin():
        while not done.is_set():
            pass

    threading.Thread(target=spin).start()
    try:
        return milliseconds(work, 5)
    finally:
        done.set()


def report(name, url):
    with Store(url) as store:
        shift = Shift(store)
        young = shift.figures()
        shift.age(20_000)
        print(f"{name}: median ms with no history, and after 20,000 ended tasks")
        for what, old in shift.figures().items():
            print(f"  {what:20} {young[what]:8.2f} {old:8.2f}  {old / young[what]:.2f}x")
        print(f"  commit, 100 robots, beside a busy thread: {beside_a_busy_thread(lambda: shift.step(100)):.0f}")
        print(f"  prune, one batch: {milliseconds(lambda: store.prune(before=10.0), 10):.0f}")


def takeover(url, fate):
    """Seconds from a signal to a leader that is committing flat out, to its standby's first commit."""
    command = [sys.executable, "-m", "tests.store.leader", url]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as leader, Store(url) as standby:
        try:
            for _ in range(100):
                leader.stdout.readline()
            leader.send_signal(fate)
            start = time.perf_counter()
            while not standby.acquire():
                time.sleep(0.25)
            standby.load()
            standby.commit(Changes())
            return time.perf_counter() - start
        finally:
            leader.kill()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as directory:
        report("SQLite", f"sqlite:///{directory}/fleet.db")
    with Postgres(durable=True) as server:
        report("PostgreSQL", server.create_database())
        for fate in signal.SIGKILL, signal.SIGSTOP:
            worst = max(takeover(server.create_database(), fate) for _ in range(5))
            print(f"  takeover after {fate.name}, worst of 5: {worst:.2f} s")
