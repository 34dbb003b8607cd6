"""What the daemon's benchmarks share: a site, its tasks, the two databases, and the check of a trace."""

import argparse
import json
import os
import shutil
import tempfile
from collections import Counter
from contextlib import contextmanager
from itertools import product
from pathlib import Path

from tests.postgres import Postgres

REGIONS = [f"r{x}{y}" for x, y in product(range(4), repeat=2)]


def site(adapter="simulator"):
    """A grid of 4 by 4 regions with 12 robots. No run is shared, so runs can be counted against tasks."""
    steps = [(x, y, x + dx, y + dy) for x, y in product(range(4), repeat=2) for dx, dy in ((0, 1), (1, 0))]
    return {
        "format": 1,
        "regions": {name: {"x": 10 * int(name[1]), "y": 10 * int(name[2])} for name in REGIONS},
        "lanes": [{"from": f"r{x}{y}", "to": f"r{u}{v}"} for x, y, u, v in steps if max(u, v) < 4],
        "robot_types": {"scout": {"actions": ["scan"]}, "cleaner": {"actions": ["clean"]}},
        "behaviors": {
            "scan": {"needs": {"scan": 1}, "seconds": 10, "shared": False},
            "mop": {"needs": {"clean": 1}, "seconds": 20, "shared": False},
            "audit": {"needs": {"scan": 1, "clean": 1}, "seconds": 5, "shared": False},
        },
        "robots": {
            f"{kind}{n}": {"type": kind, "at": REGIONS[3 * n], "adapter": adapter}
            for kind, n in product(("scout", "cleaner"), range(6))
        },
    }


def formula(rng):
    """One run by one robot, one by a team, or two in order."""
    shape = rng.choice(["F scan({0})", "F mop({0})", "F audit({0})", "F(scan({0}) & F mop({1}))"])
    return shape.format(*rng.sample(REGIONS, 2))


def options(description, **defaults):
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--db", choices=["sqlite", "postgresql"], action="append", help="by default, both")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="write the scenario and the traces there")
    for name, value in defaults.items():
        parser.add_argument(f"--{name}", type=type(value), default=value)
    chosen = parser.parse_args()
    chosen.db = chosen.db or ["sqlite", "postgresql"]
    return chosen


@contextmanager
def database(kind):
    if kind == "sqlite":
        with tempfile.TemporaryDirectory() as folder:
            yield f"sqlite:///{folder}/fleet.db"
    else:
        with Postgres(durable=True) as server:
            yield server.create_database()


def cpu_seconds(daemon):
    return daemon.metric("process_cpu_seconds_total")


def audit(daemon, acknowledged, keep, name):
    """Every acknowledged task has completed once, no run was repeated, and the trace passes the verifier."""
    trace = daemon.trace()
    if keep:
        keep.mkdir(parents=True, exist_ok=True)
        shutil.copy(daemon.scenario, keep / f"{name}.json")
        (keep / f"{name}.jsonl").write_text("".join(f"{json.dumps(line)}\n" for line in trace))
    completed = Counter(line["task"] for line in trace if line["event"] == "completed")
    assert set(acknowledged) <= completed.keys(), set(acknowledged) - completed.keys()
    assert set(completed.values()) == {1}
    events = Counter(line["event"] for line in trace)
    asked = sum(line["formula"].count("F") for line in trace if line["event"] == "submitted")
    assert events["started"] == events["finished"] == asked, (events, asked)
    assert not [record for record in daemon.logs if "exception" in record]
    daemon.assert_sound()
    print(f"  {len(completed):,} tasks completed once each, in the {asked:,} runs that they ask for")
    print(f"  {len(trace):,} lines pass the verifier; load average {os.getloadavg()[0]:.1f} on {os.cpu_count()} cores")
