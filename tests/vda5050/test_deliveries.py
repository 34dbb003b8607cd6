"""A behaviour with `unload`: what a vehicle is told at each end."""

from dataclasses import replace

import pytest
from orchestrator_plugins.adapters.vda5050.adapter import MasterControl
from orchestrator_plugins.adapters.vda5050.settings import read_settings, reversed_stages

from orchestrator.model.commands import Failed
from orchestrator.model.events import RobotFailed
from orchestrator.scenario import read_scenario
from orchestrator.testing import Bench, Rig, bench_scenario
from tests.daemon import serving, until
from tests.ring import ring, robots
from tests.vda5050.fleets import over_mqtt
from tests.vda5050.mishaps import finish_out_of_touch, stating
from tests.vda5050.yard import Yard


def delivering(settings):
    """The bench's scenario, with an `unload` for its one behaviour."""
    scenario = bench_scenario("vda5050", settings, {name: {"manufacturer": "acme"} for name in ("r1", "r2")})
    return replace(scenario, behaviors={"scan": replace(scenario.behaviors["scan"], unload=1.0)})


@pytest.mark.parametrize(
    ("actions", "sent"),
    [
        ([], [(kind, {"duration": 1}) for kind in ("pick", "drop", "scan")]),
        ([{"parameters": {"way": "$stage"}}], [("pick", {"way": "load"}), ("drop", {"way": "unload"}), ("scan", {})]),
        (
            [{"stage": "unload", "type": "tip", "parameters": {}}, {"type": "work", "parameters": {}}],
            [("work", {}), ("tip", {}), ("work", {})],
        ),
    ],
)
def test_loading_is_pick_and_unloading_is_drop_unless_mapped_otherwise(set_up, actions, sent):
    bench, _, r1 = set_up(actions=actions)
    bench.done(bench.handle_load("r1", "load", "a"))
    bench.done(bench.handle_load("r1", "unload", "a"))
    bench.done(bench.perform("r1", "a"))
    assert r1.actions == sent


def test_a_mapping_that_would_pick_at_the_destination_is_warned_of(settings, caplog):
    with Bench(Rig(MasterControl, delivering(settings | {"actions": [{"behavior": "scan", "type": "pick"}]}))):
        assert 'actions.0: a scout is told to "pick" when it is to unload in "scan"; add a `stage`' in caplog.text
    scenario = delivering(settings | {"actions": [{"stage": "unload", "type": "tip"}, {"type": "pick"}]})
    assert list(reversed_stages(read_settings(scenario.adapters["vda5050"], scenario), scenario)) == []


def test_a_pick_that_was_finished_out_of_touch_does_not_pass_for_the_drop(set_up, skip_time):
    bench, yard, r1 = set_up(lambda r1: setattr(r1.vehicle, "advance", lambda _: None))
    bench.handle_load("r1", "load", "a")
    finish_out_of_touch(bench, yard, r1, skip_time)
    bench.done(bench.handle_load("r1", "unload", "a"))
    assert (r1.vehicle.loads, yard.finished("r1")) == ([], 2)


def test_a_fatal_error_that_fails_a_drop_is_reported_with_its_hint(set_up):
    bench, _, r1 = set_up()
    bench.handle_load("r1", "unload", "a", 1e6)
    bench.until(lambda: bench.latencies)
    (drop,) = (each for each in list(r1.vehicle.actions.values()) if each["actionType"] == "drop")
    error = {"errorType": "forks", "errorLevel": "FATAL", "errorDescription": "jammed", "errorHint": "free the mast"}
    r1.says = stating(actionStates=[drop | {"actionStatus": "FAILED"}], errors=[error])
    assert (
        bench.expect(Failed, "r1").reason == bench.expect(RobotFailed, "r1").reason == "forks: jammed (free the mast)"
    )


def test_a_daemon_has_a_pallet_picked_once_and_dropped_once_through_a_kill_and_jammed_forks(
    settings, stack, sqlite_url
):
    behaviors = {"deliver": {"needs": {"carry": 1}, "object": ["box"], "seconds": 4, "unload": 6}}
    site = ring(robots=robots(c1="carrier a"), behaviors=behaviors, tasks={"t": "F deliver(box1, a, c)"})
    document = over_mqtt(site, settings | {"resend": 0.1})
    yard = stack.enter_context(Yard(read_scenario(document), speed=60))
    c1, finish = yard["c1"], yard["c1"].vehicle._finish_action

    def jammed(action):
        if action.action_type != "drop":
            return finish(action)
        c1.vehicle._set_status(action, "FAILED")
        c1.vehicle.actions[action.action_id]["resultDescription"] = "the place is taken"
        return c1.vehicle._warn("dropError", "an obstacle under the forks", actionId=action.action_id)

    c1.vehicle._finish_action = jammed
    daemon = stack.enter_context(serving(document, sqlite_url, "--budget", 0))
    until(lambda: c1.vehicle.loads)
    daemon.kill()
    reason = daemon.start().wait_for("t", "blocked")["reason"]
    assert "the place is taken; dropError: an obstacle under the forks" in reason
    assert (yard.where("c1"), c1.vehicle.loads) == ("c", [{"loadId": "box1"}])

    del c1.vehicle._finish_action
    daemon.event("retried", task="t")
    daemon.wait_for("t", "completed")
    daemon.assert_sound(timing=False)
    pick, drop = ("pick", {"duration": 4, "loadId": "box1"}), ("drop", {"duration": 6, "loadId": "box1"})
    assert c1.actions == [pick, *[drop] * 4]
    assert (yard.finished("c1"), c1.vehicle.loads) == (2, [])
