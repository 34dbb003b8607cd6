"""The kit fails the adapters that it should."""

import pytest
from orchestrator_plugins.adapters.simulator import Simulator

from orchestrator import testing
from orchestrator.model.commands import Done, Drive, Perform, Stop


class Unstoppable(Simulator):
    def send(self, command):
        if not isinstance(command, Stop):
            super().send(command)


class Hasty(Simulator):
    def _duration(self, command):
        return 0


class Overreaching(Simulator):
    """It claims a lookahead, and each lane replaces the one before."""

    lookahead = 1

    def send(self, command):
        self._queues[command.robot].clear()
        super().send(command)


class Garbling(Simulator):
    def send(self, command):
        self._context.report(Done(command.robot, command.id + 1000))
        super().send(command)


def failures(factory, test, **looks):
    rig = testing.Rig(factory, testing.bench_scenario("simulator"), speed=500, timeout=0.3, **looks)
    with testing.Bench(rig) as bench, pytest.raises(AssertionError) as failure:
        getattr(testing.AdapterConformance(), test)(bench)
    return str(failure.value)


@pytest.mark.parametrize(
    ("adapter", "test", "message"),
    [
        (Unstoppable, "test_a_stopped_robot_gives_up_its_action_and_takes_the_next_command", "waited in vain"),
        (Hasty, "test_a_busy_robot_holds_up_neither_the_daemon_nor_another_robot", "not in"),
        (Overreaching, "test_as_many_lanes_as_it_looks_ahead_are_driven_in_order", "waited in vain"),
        (Garbling, "test_a_drive_is_done_when_the_robot_has_arrived", "answers no command"),
    ],
)
def test_a_faulty_adapter_fails(adapter, test, message):
    assert message in failures(adapter, test)


def test_an_adapter_that_repeats_a_finished_action_after_a_restart_fails():
    finished, places = [], {"r1": "a", "r2": "a"}

    class Amnesiac(Simulator):
        """Its robots outlive it, and it never asks them what they have done."""

        def _end(self, queue, command):
            finished.extend([command.robot] * isinstance(command, Perform))
            places.update({command.robot: command.destination} if isinstance(command, Drive) else {})
            super()._end(queue, command)

    test = "test_commands_whose_reports_a_crash_lost_are_reported_again_but_not_done_again"
    assert "2 == 1" in failures(Amnesiac, test, where=places.get, finished=finished.count)


def test_an_adapter_that_takes_unloading_for_a_repeat_of_loading_fails():
    class OncePerRun(Simulator):
        runs = ()

        def send(self, command):
            if not isinstance(command, Perform) or command.run not in self.runs:
                self.runs += (getattr(command, "run", None),)
                super().send(command)

    test = "test_a_delivery_is_loaded_driven_and_unloaded_once_though_its_commands_are_repeated"
    assert "waited in vain" in failures(OncePerRun, test)


def test_an_adapter_whose_robot_sheds_its_load_when_it_is_stopped_fails():
    aboard = set()

    class Shedding(Simulator):
        def send(self, command):
            if isinstance(command, Stop):
                aboard.discard(command.robot)
            elif isinstance(command, Perform) and command.stage == "load":
                aboard.add(command.robot)
            super().send(command)

    test = "test_a_stopped_robot_keeps_its_load_and_unloads_when_it_is_told_again"
    assert "r1 should have a load aboard" in failures(Shedding, test, loaded=aboard.__contains__)
