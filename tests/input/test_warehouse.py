"""The bundled warehouse, and `posetfleet demo warehouse`."""

import signal
import subprocess
import sys
from dataclasses import replace

from orchestrator.cli.demo import SHIFT, _one_shift
from orchestrator.scenario import HOSPITAL, load_scenario
from tests.ring import judged, simulate

from .command import posetfleet

WAREHOUSE = HOSPITAL.with_name("warehouse.yaml")


def test_check_has_no_warning_for_it_until_its_crossing_loses_its_zone(tmp_path):
    assert posetfleet("check", WAREHOUSE).stdout.endswith("50 robots, 26 tasks, 0 events, 0 warnings\n")
    (file := tmp_path / "site.yaml").write_text(WAREHOUSE.read_text("utf-8").replace("  crossing:", "#"), "utf-8")
    assert '[["s11", "d9"], ["d11", "s9"]]' in posetfleet("check", file).stderr


def test_a_shift_has_an_end_and_its_orders_are_done_within_the_capacities():
    shift = _one_shift(load_scenario(WAREHOUSE))
    assert not shift.schedules and SHIFT / 2 < shift.events[-1].t <= SHIFT
    trace = judged(simulate(replace(shift, events=shift.events[::3]), jitter=0.5))
    assert set(trace.states().values()) == {"completed"}
    assert {run.behavior for run in trace.runs()} == set(shift.behaviors)


def test_a_demo_that_stays_takes_orders_until_it_is_stopped(tmp_path):
    command = [sys.executable, "-m", "orchestrator.cli", "demo", "warehouse", "--stay", "--speed", "60", "--port", "0"]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, encoding="utf-8") as demo:
        try:
            assert "50 simulated robots" in demo.stdout.readline()
            assert "completed" in next(line for line in demo.stdout if " min " in line)
        finally:
            demo.send_signal(signal.SIGINT)
        assert demo.wait(60) == 0
    assert not list(tmp_path.iterdir())


def test_the_demo_refuses_a_site_that_it_cannot_serve():
    assert "leave out either" in posetfleet("demo", "warehouse", "--mqtt").stderr
    assert posetfleet("demo", "factory").exit_code == 2
