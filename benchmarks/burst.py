"""Many submissions at one instant, each on its own connection: `python -m benchmarks.burst`."""

import asyncio
import json
import resource
import time
from collections import Counter
from random import Random
from statistics import median

from tests.daemon import serving

from .shift import audit, cpu_seconds, database, formula, options, site


async def submit(connection, body):
    reader, writer = connection
    head = f"POST /api/v1/tasks HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\nContent-Length: {len(body)}\r\n\r\n"
    writer.write((head + body).encode())
    status = int((await reader.read()).split()[1])
    writer.close()
    return status, time.monotonic()


async def burst(address, bodies):
    """Each one's status, and the seconds from the burst's start to its answer."""
    connections = [await asyncio.open_connection(address.host, address.port) for _ in bodies]
    start = time.monotonic()
    answers = await asyncio.gather(*map(submit, connections, bodies))
    return [(status, moment - start) for status, moment in answers]


def main():
    chosen = options(__doc__, tasks=1000, speed=500.0)
    most = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(most, chosen.tasks + 1000), most))
    for kind in chosen.db:
        rng, names = Random(1), [f"t{number}" for number in range(chosen.tasks)]
        bodies = [json.dumps({"name": name, "formula": formula(rng)}) for name in names]
        with database(kind) as url, serving(site(), url, "--speed", chosen.speed) as daemon:
            before = cpu_seconds(daemon)
            statuses, seconds = zip(*asyncio.run(burst(daemon.http.base_url, bodies)), strict=True)
            print(f"{kind}: answers {dict(Counter(statuses))} after {median(seconds):.1f} s (median),", end=" ")
            print(f"{max(seconds):.1f} s (most), for {cpu_seconds(daemon) - before:.1f} s of the daemon's CPU")
            daemon.wait_until_idle(patience=3600)
            accepted = [name for name, status in zip(names, statuses, strict=True) if status == 201]
            assert daemon.metric("posetfleet_tasks") == len(accepted), "a task that was refused is stored"
            audit(daemon, accepted, chosen.keep, f"burst-{kind}")


if __name__ == "__main__":
    main()
