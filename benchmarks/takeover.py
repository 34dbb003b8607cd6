"""How soon a standby takes over from a killed or frozen leader: `python -m benchmarks.takeover`."""

import signal
import time
from itertools import count
from random import Random
from statistics import median

from tests.daemon import Daemon, until

from .shift import audit, database, formula, options, site


def take_over(leader, standby, how):
    """Seconds from the signal until the standby's /readyz answers 200."""
    start = time.monotonic()
    leader.process.send_signal(how)
    until(standby.is_ready)
    return time.monotonic() - start


def thaw(frozen, leader):
    """Returns how many commands it sent and how many lines it wrote."""
    leader.wait_until_idle()
    trace, now = leader.trace(), time.time()
    frozen.process.send_signal(signal.SIGCONT)
    assert frozen.post("from the past", "F scan(r00)").status_code == 503
    until(lambda: frozen.logged("closed", since=now))
    return len(frozen.logged("sent", since=now)), len(leader.trace()) - len(trace)


def main():
    chosen, rng, names = options(__doc__, rounds=10), Random(1), (f"t{number}" for number in count())
    seconds, thawed, acknowledged = {signal.SIGKILL: [], signal.SIGSTOP: []}, [], []
    with database("postgresql") as url:
        daemons = [Daemon(site("watched"), url, "--speed", 50, plugins=["tests.service.unruly"]) for _ in range(2)]
        with daemons[0] as leader, daemons[1] as standby:
            leader.start()
            standby.start(ready=False)
            for how in list(seconds) * chosen.rounds:
                acknowledged += [leader.submit(next(names), formula(rng))["name"] for _ in range(10)]
                time.sleep(rng.uniform(0, 0.3))
                seconds[how].append(take_over(leader, standby, how))
                leader, standby = standby, leader
                if how == signal.SIGSTOP:
                    thawed.append(thaw(standby, leader))
                else:
                    standby.wait()
                    standby.start(ready=False)
            leader.wait_until_idle()
            for how, times in seconds.items():
                print(
                    f"{how.name} x {len(times)}: ready after {median(times):.2f} s (median), {max(times):.2f} s (most)"
                )
            commands, lines = map(sum, zip(*thawed, strict=True))
            print(f"thawed leaders sent {commands} commands and wrote {lines} lines")
            audit(leader, acknowledged, chosen.keep, "takeover")


if __name__ == "__main__":
    main()
