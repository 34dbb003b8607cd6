"""A long stream of tasks, measured tenth by tenth: `python -m benchmarks.soak`."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor
from random import Random
from statistics import median, quantiles

from tests.daemon import serving

from .shift import audit, cpu_seconds, database, formula, options, site

CLIENTS = 8
LIVE = 40  # the queue's limit, which keeps the live work steady


def submit(daemon, name, text):
    """Seconds until the 201."""
    while True:
        start = time.monotonic()
        answer = daemon.post(name, text)
        if answer.status_code == 201:
            return time.monotonic() - start
        assert answer.status_code in (429, 503), answer.text
        time.sleep(0.05)


def yardstick(times, done):
    """Times a fixed piece of work now and then, to show when it is the machine that has slowed down."""
    while not done.wait(0.2):
        start = time.thread_time()
        sum(map(len, map(str, range(10_000))))
        times.append(time.thread_time() - start)


def measure(daemon, names, rng):
    before, times, done = cpu_seconds(daemon), [], threading.Event()
    with ThreadPoolExecutor(CLIENTS + 1) as pool:
        pool.submit(yardstick, times, done)
        try:
            seconds = list(pool.map(submit, [daemon] * len(names), names, [formula(rng) for _ in names]))
        finally:
            done.set()
    return {
        "median ms": 1000 * median(seconds),
        "p99 ms": 1000 * quantiles(seconds, n=100)[-1],
        "CPU ms/task": 1000 * (cpu_seconds(daemon) - before) / len(names),
        "memory MB": daemon.metric("process_resident_memory_bytes") / 1e6,
        "yardstick ms": 1000 * median(times or [0]),
    }


def main():
    chosen = options(__doc__, tasks=20_000)
    for kind in chosen.db:
        names, size = [f"t{number}" for number in range(chosen.tasks)], chosen.tasks // 10
        flags = "--speed", 5000, "--max-queue", LIVE
        with database(kind) as url, serving(site(), url, *flags) as daemon:
            first_start, tenths = cpu_seconds(daemon), []
            print(kind)
            for tenth in range(10):
                tenths.append(measure(daemon, names[tenth * size : (tenth + 1) * size], Random(1)))
                print(f"  tenth {tenth + 1:2}:", *(f"{value:7.1f} {key}" for key, value in tenths[-1].items()))
            print("  last / second:", *(f"{tenths[9][key] / value:5.2f} {key}" for key, value in tenths[1].items()))
            daemon.wait_until_idle()
            daemon.stop()
            restart = cpu_seconds(daemon.start())
            print(f"  a start takes {restart:.1f} s of CPU with this history, and {first_start:.1f} s with none")
            audit(daemon, names[: 10 * size], chosen.keep, f"soak-{kind}")


if __name__ == "__main__":
    main()
