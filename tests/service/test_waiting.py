from dataclasses import replace

import pytest

from orchestrator.model.capacity import Resource
from orchestrator.model.commands import Drive
from orchestrator.model.fleet import Robot
from orchestrator.service.publisher import Snapshot
from orchestrator.service.waiting import explained_waits
from orchestrator.state.state import State
from orchestrator.traffic.waits import Wait
from tests.random_scenarios import random_scenario
from tests.ring import simulation

LANE, REGION = Resource.lane("j4", "j3"), Resource.region("j3")


def reasons(waits, **r2):
    robots = {name: Robot(name, "scout", at) for name, at in {"r2": "j4", "r5": "j5", "r7": "j3", "r9": "j2"}.items()}
    robots["r2"] = replace(robots["r2"], **r2)
    snapshot = Snapshot(State(robots), (), {}, waits={name: Wait(*wait, 0.0) for name, wait in waits.items()})
    return {name: one.reason for name, one in explained_waits(snapshot).items()}


@pytest.mark.parametrize(
    ("holders", "ahead", "r2", "ending"),
    [
        (["r2"], [], {"failed": True}, "which r2 holds; r2 has failed"),
        ([], ["r5"], {"failed": True}, "which r5 is to pass first"),
        (["r5", "r2"], [], {"paused": True}, "which r5, r2 hold; r2 is paused"),
        (["r2"], ["r5", "r9"], {}, "which r2 holds and r5, r9 are to pass first"),
    ],
)
def test_a_wait_names_its_place_and_who_is_in_the_way(holders, ahead, r2, ending):
    assert reasons({"r7": (LANE, holders, ahead)}, **r2) == {"r7": f"r7 waits at j3 for lane j3-j4, {ending}"}


def test_a_wait_names_the_fault_at_the_head_of_its_queue():
    said = reasons({"r9": (REGION, ["r7"], []), "r7": (LANE, ["r2"], ["r9"])}, failed=True)
    assert said["r9"] == "r9 waits at j2 for region j3, which r7 holds; further ahead, r2 has failed"


@pytest.mark.parametrize(
    ("at", "heading", "route"), [("a", "b", "bcbd"), ("c", "", "bd"), ("b", "d", "d"), ("b", "e", "e"), ("e", "", "")]
)
def test_a_route_that_was_read_a_moment_ago_is_shown_from_where_the_robot_is_now(at, heading, route):
    robot = Robot("r1", "scout", at, commands=tuple(Drive(1, "r1", at, end) for end in heading))
    assert Snapshot(State({}), (), {}, routes={"r1": tuple("abcbd")}).route(robot) == tuple(route)


@pytest.mark.parametrize("seed", range(4))
def test_the_index_of_shared_subtasks_follows_every_change(seed):
    running, snapshots = simulation(random_scenario(seed, True)), [Snapshot(State({}), (), {})]
    running.on_changes = lambda changes: snapshots.append(snapshots[-1].after(changes))
    running.run()
    assert any(snapshot.served for snapshot in snapshots)
    assert all(snapshot.served == Snapshot(snapshot.state, (), {}).served for snapshot in snapshots)
