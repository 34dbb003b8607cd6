"""What the daemon relies on in every adapter, as tests to inherit."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import pytest

from orchestrator.model.commands import Done
from orchestrator.model.events import RobotFailed, RobotRecovered

from .bench import Bench
from .rig import Rig

_ENDLESS = 10.0  # times the rig's timeout: an action that no test sees the end of


class AdapterConformance:
    """The tests that every adapter must pass.

    Subclass it under a name that begins with `Test`, with a fixture `rig` that gives a `Rig` with fresh robots.
    """

    @pytest.fixture
    def bench(self, rig: Rig) -> Iterator[Bench]:
        with Bench(rig) as bench:
            yield bench

    def test_a_drive_is_done_when_the_robot_has_arrived(self, bench: Bench) -> None:
        drive = bench.drive("r1", "a", "b")
        bench.done(drive)
        _check_robot(bench, "r1", "b", actions=0)
        _check_robot(bench, "r2", "a", actions=0)
        assert set(bench.reports) == {Done("r1", drive.id)}

    def test_an_action_is_done_when_the_robot_has_finished_it(self, bench: Bench) -> None:
        bench.done(bench.drive("r1", "a", "b"))
        bench.done(bench.perform("r1", "b"))
        _check_robot(bench, "r1", "b", actions=1)

    def test_the_same_action_with_a_new_id_is_done_again(self, bench: Bench) -> None:
        bench.done(bench.perform("r1", "a"))
        bench.done(bench.perform("r1", "a"))
        _check_robot(bench, "r1", "a", actions=2)

    def test_a_repeated_command_is_not_done_twice(self, bench: Bench) -> None:
        action = bench.perform("r1", "a")
        bench.send(action)
        bench.done(action)
        drive = bench.drive("r1", "a", "b")
        bench.done(drive)
        bench.send(action)
        bench.send(drive)
        bench.done(bench.drive("r2", "a", "b"))  # time enough for r1 to go wrong
        bench.done(bench.drive("r1", "b", "c"))
        _check_robot(bench, "r1", "c", actions=1)

    def test_as_many_lanes_as_it_looks_ahead_are_driven_in_order(self, bench: Bench) -> None:
        lookahead = getattr(bench.adapter, "lookahead", 0)
        assert isinstance(lookahead, int)
        assert lookahead >= 0
        route = ["a", "b", "c", "b", "a"]
        drives = []
        for index in range(len(route) - 1):
            drives.append(bench.drive("r1", route[index], route[index + 1]))
            bench.done(*drives[: max(0, len(drives) - lookahead)])
        bench.done(*drives)
        assert list(dict.fromkeys(bench.reports)) == [Done("r1", drive.id) for drive in drives]
        _check_robot(bench, "r1", "a", actions=0)

    def test_a_busy_robot_holds_up_neither_the_daemon_nor_another_robot(self, bench: Bench) -> None:
        action = bench.perform("r1", "a", _endless(bench))
        bench.done(bench.drive("r2", "a", "b"))
        assert Done("r1", action.id) not in bench.reports

    def test_a_stopped_robot_gives_up_its_action_and_takes_the_next_command(self, bench: Bench) -> None:
        action = bench.perform("r1", "a", _endless(bench))
        bench.done(bench.drive("r2", "a", "b"))  # time enough for r1 to begin
        bench.stop("r1")
        bench.done(bench.drive("r1", "a", "b"))
        assert Done("r1", action.id) not in bench.reports
        _check_robot(bench, "r1", "b", actions=0)

    def test_stopping_an_idle_robot_does_no_harm(self, bench: Bench) -> None:
        bench.stop("r1")
        drive = bench.drive("r1", "a", "b")
        bench.done(drive)
        assert set(bench.reports) == {Done("r1", drive.id)}

    def test_a_robot_can_leave_and_join_again(self, bench: Bench) -> None:
        bench.done(bench.drive("r1", "a", "b"))
        bench.adapter.detach("r1")
        bench.done(bench.drive("r2", "a", "b"))
        bench.adapter.attach(replace(bench.rig.scenario.robots["r1"], at="b"))
        bench.done(bench.drive("r1", "b", "c"))
        _check_robot(bench, "r1", "c", actions=0)

    def test_commands_under_way_at_a_restart_are_done_once(self, bench: Bench) -> None:
        bench.done(bench.drive("r2", "a", "b"))
        action, drive = bench.perform("r1", "a", 3.0), bench.drive("r2", "b", "c")
        bench.restart(r1={"commands": (action,)}, r2={"at": "b", "commands": (drive,)})
        bench.done(action, drive)
        _check_robot(bench, "r1", "a", actions=1)
        _check_robot(bench, "r2", "c", actions=0)

    def test_commands_whose_reports_a_crash_lost_are_reported_again_but_not_done_again(self, bench: Bench) -> None:
        action, drive = bench.perform("r1", "a"), bench.drive("r2", "a", "b")
        bench.done(action, drive)
        bench.restart(r1={"commands": (action,)}, r2={"commands": (drive,)})
        bench.done(action, drive)
        assert set(bench.reports) == {Done("r1", action.id), Done("r2", drive.id)}
        _check_robot(bench, "r1", "a", actions=1)
        _check_robot(bench, "r2", "b", actions=0)

    @pytest.mark.parametrize("restart", [False, True], ids=["running", "across a restart"])
    def test_a_breakdown_is_reported_and_so_is_the_repair(self, bench: Bench, restart: bool) -> None:
        rig = bench.rig
        if not (rig.break_down and rig.repair):
            pytest.skip("the rig cannot break a robot down")
        bench.done(bench.drive("r1", "a", "b"))
        rig.break_down("r1")
        bench.expect(RobotFailed, "r1")
        if restart:
            bench.restart(r1={"at": "b", "failed": True})
        rig.repair("r1")
        assert bench.expect(RobotRecovered, "r1").at == "b"
        bench.done(bench.drive("r1", "b", "c"))

    def test_a_delivery_is_loaded_driven_and_unloaded_once_though_its_commands_are_repeated(self, bench: Bench) -> None:
        load = bench.handle_load("r1", "load", "a")
        bench.done(load)
        _check_robot(bench, "r1", "a", actions=1, loaded=True)
        drive = bench.drive("r1", "a", "b")
        bench.done(drive)
        bench.send(load)
        unload = bench.handle_load("r1", "unload", "b")
        bench.send(unload)
        bench.done(unload)
        _check_robot(bench, "r1", "b", actions=2, loaded=False)
        assert set(bench.reports) == {Done("r1", command.id) for command in (load, drive, unload)}

    def test_a_restart_at_each_step_of_a_delivery_repeats_nothing(self, bench: Bench) -> None:
        load = bench.handle_load("r1", "load", "a")
        bench.done(load)
        bench.restart(r1={"commands": (load,)})  # the crash lost its report
        bench.done(load)
        drive = bench.drive("r1", "a", "b")
        bench.restart(r1={"commands": (drive,)})
        bench.done(drive)
        _check_robot(bench, "r1", "b", actions=1, loaded=True)
        unload = bench.handle_load("r1", "unload", "b", 3.0)
        for _ in ("while it is under way", "when it is done"):
            bench.restart(r1={"at": "b", "commands": (unload,)})
            bench.done(unload)
            _check_robot(bench, "r1", "b", actions=2, loaded=False)

    def test_a_stopped_robot_keeps_its_load_and_unloads_when_it_is_told_again(self, bench: Bench) -> None:
        bench.done(bench.handle_load("r1", "load", "a"))
        bench.stop("r1")
        bench.done(bench.drive("r1", "a", "b"))
        given_up = bench.handle_load("r1", "unload", "b", _endless(bench))
        bench.done(bench.drive("r2", "a", "b"))  # time enough for r1 to begin
        bench.stop("r1")
        bench.done(bench.drive("r2", "b", "c"))  # and to go wrong
        _check_robot(bench, "r1", "b", actions=1, loaded=True)
        bench.done(bench.handle_load("r1", "unload", "b"))
        assert Done("r1", given_up.id) not in bench.reports
        _check_robot(bench, "r1", "b", actions=2, loaded=False)


def _endless(bench: Bench) -> float:
    return _ENDLESS * bench.rig.timeout * bench.rig.speed


def _check_robot(bench: Bench, robot: str, region: str, actions: int, loaded: bool = False) -> None:
    if bench.rig.where:
        assert bench.rig.where(robot) == region
    if bench.rig.finished:
        assert bench.rig.finished(robot) == actions
    if bench.rig.loaded:
        assert bench.rig.loaded(robot) == loaded, f"{robot} should {'' if loaded else 'not '}have a load aboard"
