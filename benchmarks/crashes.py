"""`kill -9` at random instants during a stream of submissions: `python -m benchmarks.crashes`."""

import threading
import time
from collections import Counter
from itertools import count
from random import Random

import httpx

from tests.daemon import Daemon

from .shift import audit, database, formula, options, site


class Client:
    """It repeats a submission whose answer it did not get, as the API asks."""

    def __init__(self, prefix):
        self.rng, self.names = Random(prefix), (f"{prefix}{number}" for number in count())
        self.acknowledged, self.statuses, self.pending = [], Counter(), None

    def stream(self, daemon):
        while True:
            self.pending = self.pending or (next(self.names), formula(self.rng))
            try:
                status = daemon.post(*self.pending).status_code
            except httpx.TransportError:
                self.statuses["cut off"] += 1
                return
            self.statuses[status] += 1
            assert status in (200, 201, 429, 503), status
            if status in (200, 201):
                self.acknowledged.append(self.pending[0])
                self.pending = None
            else:
                time.sleep(0.05)


def main():
    chosen = options(__doc__, kills=50, seed=1)
    for kind in chosen.db:
        rng, clients = Random(chosen.seed), [Client(prefix) for prefix in "abc"]
        with database(kind) as url, Daemon(site(), url, "--speed", 200, "--max-queue", 40) as daemon:
            for _ in range(chosen.kills):
                daemon.start()
                threads = [threading.Thread(target=client.stream, args=[daemon]) for client in clients]
                for thread in threads:
                    thread.start()
                time.sleep(rng.uniform(0.02, 1.5))
                daemon.kill()
                for thread in threads:
                    thread.join()
            daemon.start().wait_until_idle()
            statuses = sum((client.statuses for client in clients), Counter())
            assert statuses["cut off"] == chosen.kills * len(clients), "a client has failed"
            print(f"{kind}: {chosen.kills} kills; answers {dict(statuses)}")
            audit(daemon, [name for one in clients for name in one.acknowledged], chosen.keep, f"crashes-{kind}")


if __name__ == "__main__":
    main()
