"""VDA 5050 vehicles in traffic, with a `kill -9` of the daemon: `python -m benchmarks.vda5050_traffic [SCENARIO]`.

Every robot of the scenario becomes one of our simulated vehicles, on Mosquitto. The trace is verified, and a witness on
the broker checks from the vehicles' own positions that no region, lane or zone ever held too many.
"""

import argparse
import json
import shutil
import sys
import tempfile
from collections import Counter
from pathlib import Path

from ruamel.yaml import YAML

from orchestrator.scenario import HOSPITAL, load_scenario
from orchestrator.verify import verify
from tests.vda5050.traffic import crashed_in_traffic


def keep(daemon, trace, folder):
    folder.mkdir(parents=True, exist_ok=True)
    shutil.copy(daemon.scenario, folder / "vda5050-traffic.json")
    (folder / "vda5050-traffic.jsonl").write_text("".join(json.dumps(line) + "\n" for line in trace), encoding="utf-8")


def judge(daemon, witness, trace):
    """Prints the figures, and returns what went wrong."""
    verdict, events = verify(load_scenario(daemon.scenario), trace, timing=False), Counter(t["event"] for t in trace)
    states = Counter(verdict.states.values())
    errors = [record["message"] for record in daemon.logs if record["level"] == "error"]
    print(f"tasks                {', '.join(f'{count} {state}' for state, count in states.items())}")
    print(f"lanes driven         {events['arrived']} in {trace[-1]['t']:.0f} s")
    print(f"robots failed, moved {events['robot_failed']}, {events['robot_moved']}")
    print(f"faults in the trace  {len(verdict.faults)}")
    print(f"positions witnessed  {witness.states}, of which {len(witness.faults)} overfill a place")
    rejected = [f"task {name} is rejected" for name, state in verdict.states.items() if state == "rejected"]
    return [*map(str, verdict.faults), *witness.faults, *rejected, *errors]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenario", nargs="?", type=Path, default=HOSPITAL.with_name("warehouse.yaml"))
    parser.add_argument("--speed", type=float, default=5, help="of the vehicles' and the daemon's clocks")
    parser.add_argument("--shift", type=float, default=600, help="seconds for which schedules are played")
    parser.add_argument("--patience", type=float, default=1800, help="wall seconds before a wait fails")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="write the scenario and the trace here")
    options, flags = parser.parse_known_args()  # the others go to `posetfleet serve`
    load_scenario(options.scenario)  # for its errors, which name the line
    document = YAML(typ="safe").load(options.scenario)
    with tempfile.TemporaryDirectory() as folder:
        times = {"shift": options.shift, "patience": options.patience}
        with crashed_in_traffic(document, Path(folder), options.speed, *flags, **times) as (daemon, witness, driving):
            trace = daemon.trace()
            if options.keep:
                keep(daemon, trace, options.keep)
            print(f"vehicles             {len(document['robots'])}, of which {driving} drove at the kill")
            faults = judge(daemon, witness, trace)
    sys.exit("\n".join(faults[:20]) or None)


if __name__ == "__main__":
    main()
