"""A long stream of tasks, measured tenth by tenth: `python -m benchmarks.soak`."""

import time
from concurrent.futures import ThreadPoolExecutor
from random import Random
from statistics import median, quantiles

from tests.daemon import serving

from .shift import audit, cpu_seconds, database, formula, options, site

CLIENTS = 8
LIVE = 40  # the queue's limit, which keeps the live work steady
TURN = 100


def submit(daemon, name, text):
    """Seconds until the 201."""
    while True:
        start = time.monotonic()
        answer = daemon.post(name, text)
        if answer.status_code == 201:
            return time.monotonic() - start
        assert answer.status_code in (429, 503), answer.text
        time.sleep(0.05)


class Tenth:
    """One tenth of the tasks, on one daemon. Every tenth has the same formulas."""

    def __init__(self, daemon, names):
        rng = Random(1)
        self.daemon, self.seconds, self.cpu = daemon, [], cpu_seconds(daemon)
        self.pending = [(name, formula(rng)) for name in names]

    def advance(self, count=None):
        tasks = self.pending[:count]
        del self.pending[:count]
        with ThreadPoolExecutor(CLIENTS) as pool:
            self.seconds += pool.map(lambda task: submit(self.daemon, *task), tasks)
        self.daemon.wait_until_idle()
        return self

    def figures(self):
        return {
            "median ms": 1000 * median(self.seconds),
            "p95 ms": 1000 * quantiles(self.seconds, n=20)[-1],
            "CPU ms/task": 1000 * (cpu_seconds(self.daemon) - self.cpu) / len(self.seconds),
            "memory MB": self.daemon.metric("process_resident_memory_bytes") / 1e6,
        }


def show(label, figures, digits=1):
    print(f"  {label:<14}", *(f"{value:7.{digits}f} {key}" for key, value in figures.items()))


def compare(daemon, twin, tenths):
    """The last tenth takes turns with a younger daemon's second, so that the machine's load falls on both alike."""
    Tenth(twin, tenths[0]).advance()
    last, second = Tenth(daemon, tenths[9]), Tenth(twin, tenths[1])
    while last.pending:
        last.advance(TURN)
        second.advance(TURN)
    old, young = last.figures(), second.figures()
    show("tenth 10", old)
    show("twin's tenth 2", young)
    show("ratio", {key: old[key] / young[key] for key in old}, digits=2)


def main():
    chosen, flags = options(__doc__, tasks=20_000), ("--speed", 5000, "--max-queue", LIVE)
    names, size = [f"t{number}" for number in range(chosen.tasks)], chosen.tasks // 10
    tenths = [names[tenth * size : (tenth + 1) * size] for tenth in range(10)]
    for kind in chosen.db:
        with database(kind) as url, serving(site(), url, *flags) as daemon:
            first_start = cpu_seconds(daemon)
            print(kind)
            for number, tenth in enumerate(tenths[:9], start=1):
                show(f"tenth {number}", Tenth(daemon, tenth).advance().figures())
            with database(kind) as other, serving(site(), other, *flags) as twin:
                compare(daemon, twin, tenths)
            daemon.stop()
            restart = cpu_seconds(daemon.start())
            print(f"  a start takes {restart:.1f} s of CPU with this history, and {first_start:.1f} s with none")
            audit(daemon, names[: 10 * size], chosen.keep, f"soak-{kind}")


if __name__ == "__main__":
    main()
